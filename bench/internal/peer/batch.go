//go:build hyperscan || pcre2

package peer

import (
	"strings"
	"unicode/utf8"
)

// A batch is inputs laid end to end, so that one call into C searches them all.
type batch struct {
	text   []byte
	bounds []uint32 // input i is text[bounds[i]:bounds[i+1]]
}

func newBatch(inputs []string) batch {
	b := batch{bounds: []uint32{0}}
	for _, input := range inputs {
		b.text = append(b.text, input...)
		b.bounds = append(b.bounds, uint32(len(b.text)))
	}
	b.text = append(b.text, 0) // so that even an empty batch has an address
	return b
}

// needsUTF8 reports whether a regexp names more than ASCII. The C peers are faster on bytes.
func needsUTF8(source string) bool {
	return utf8.RuneCountInString(source) < len(source) || strings.Contains(source, `\p`)
}
