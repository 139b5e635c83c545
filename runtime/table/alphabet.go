package table

import (
	"unicode/utf8"

	"github.com/matchgen/matchgen/runtime/internal/raw"
)

// An Alphabet maps each symbol to its class: the symbols that an automaton does not tell apart.
// An invalid byte has the class of U+FFFD.
type Alphabet struct {
	_      incomparable
	Bytes  bool   // a symbol is a byte, and Direct maps them all
	Size   int    // number of classes
	Direct string // 256 classes, by byte; above ASCII they count only if Bytes is set
	Blocks U16    // for each run of 64 runes, the number of its leaf
	Leaves U16    // 64 classes for each leaf
	Rest   int    // class of the runes past the last block
}

// At returns the class and the width in bytes of the symbol at offset i.
func (a *Alphabet) At(text string, i int) (class, width int) {
	c := text[i]
	if c < utf8.RuneSelf || a.Bytes {
		return int(a.Direct[c]), 1
	}
	if isPair(c, text, i+1) {
		return a.of(int(c&31), text[i+1]), 2
	}
	r, width := utf8.DecodeRuneInString(text[i:])
	return a.of(int(r>>6), byte(r)), width
}

// Before returns the class and the width in bytes of the symbol that ends at offset i.
func (a *Alphabet) Before(text string, i int) (class, width int) {
	c := text[i-1]
	if c < utf8.RuneSelf || a.Bytes {
		return int(a.Direct[c]), 1
	}
	if i > 1 && isPair(text[i-2], text, i-1) {
		return a.of(int(text[i-2]&31), c), 2
	}
	r, width := utf8.DecodeLastRuneInString(text[:i])
	return a.of(int(r>>6), byte(r)), width
}

// isPair reports whether lead and the byte at offset i are a rune, as most letters beyond ASCII are.
func isPair(lead byte, text string, i int) bool {
	return lead-0xC2 < 0xE0-0xC2 && uint(i) < uint(len(text)) && text[i]&0xC0 == 0x80
}

func (a *Alphabet) of(block int, low byte) int {
	if 2*block >= len(a.Blocks) {
		return a.Rest
	}
	leaf := int(raw.U16(string(a.Blocks), 2*block))
	return int(raw.U16(string(a.Leaves), leaf<<7|int(low&63)<<1))
}
