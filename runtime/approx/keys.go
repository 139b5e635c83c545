package approx

import (
	"slices"
	"unicode/utf8"

	"github.com/matchgen/matchgen/runtime/internal/lanes"
	"github.com/matchgen/matchgen/runtime/internal/raw"
)

// keys gives the kernels one byte for each symbol of a chunk: the symbol itself if it is a byte or
// ASCII, and else its low seven bits with the eighth set.
type keys struct {
	from   int
	copied []byte
	wide   []wideRune // ascending
}

// A wideRune has the index of a key for more than one byte, and the extra bytes up to and with it.
type wideRune struct{ index, extra int32 }

// of returns the keys of text[from:to].
func (k *keys) of(text string, from, to int, bytes bool) string {
	k.from, k.wide, text = from, k.wide[:0], text[from:to]
	if bytes {
		return text
	}
	i := lanes.ASCII(text)
	if i == len(text) {
		return text
	}
	k.copied, k.wide = slices.Grow(k.copied[:0], len(text)), slices.Grow(k.wide, len(text)/2)
	copied, wide := k.copied[:len(text)], k.wide[:len(text)/2]
	n, runes := copy(copied, text[:i]), 0
	for ; i < len(text); n++ {
		c := text[i]
		switch {
		case c-0xC2 < 0x1E && i+1 < len(text) && text[i+1]&0xC0 == 0x80:
			c, i = 0x80|c<<6|text[i+1]&0x3F, i+2
		case c >= utf8.RuneSelf:
			r, width := utf8.DecodeRuneInString(text[i:])
			if c, i = 0x80|byte(r), i+width; width == 1 {
				copied[n] = c
				continue
			}
		case i+8 <= len(text) && raw.U64(text, i)&0x8080808080808080 == 0:
			run := copy(copied[n:], text[i:i+lanes.ASCII(text[i:])])
			i, n = i+run, n+run-1
			continue
		default:
			copied[n] = c
			i++
			continue
		}
		copied[n], wide[runes] = c, wideRune{int32(n), int32(i - n - 1)}
		runes++
	}
	k.wide = wide[:runes]
	return raw.String(copied[:n])
}

// offset returns where in the text the symbol of key i starts.
func (k *keys) offset(i int) int {
	before, _ := slices.BinarySearchFunc(k.wide, i, func(w wideRune, i int) int { return int(w.index) - i })
	if before == 0 {
		return k.from + i
	}
	return k.from + i + int(k.wide[before-1].extra)
}
