// Package lanes holds the kernels that sift text for approximate occurrences, many alignments or
// many slices at a time. They read keys, one byte for each symbol. Each may pass an alignment that
// is no occurrence, but never fails one that is.
package lanes

//go:generate go run -C ../avo ./lanes -out ../lanes/lanes_amd64.s

import "github.com/matchgen/matchgen/runtime/internal/raw"

// maxKeys bounds the keys for one call into assembly, which cannot be preempted.
const maxKeys = 64 << 10

// ASCII returns the length of the longest prefix of text that has only ASCII.
func ASCII(text string) int {
	const high = 0x8080808080808080
	i := 0
	for ; i+64 <= len(text); i += 64 {
		a := raw.U64(text, i) | raw.U64(text, i+8) | raw.U64(text, i+16) | raw.U64(text, i+24)
		b := raw.U64(text, i+32) | raw.U64(text, i+40) | raw.U64(text, i+48) | raw.U64(text, i+56)
		if (a|b)&high != 0 {
			break
		}
	}
	for i+8 <= len(text) && raw.U64(text, i)&high == 0 {
		i += 8
	}
	for i < len(text) && text[i] < 0x80 {
		i++
	}
	return i
}
