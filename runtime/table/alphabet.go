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
	Rest   int    // class of the runes past the last page or block

	// A trie of the runes, in which equal pages and equal leaves are stored once. Its cells count from
	// '#' in each byte, so that most take one character of source.
	Pages     U16    // for each 4,096 runes, the number of its page; the first has page 0
	Runs      U16    // for each page, the number of the leaf of each of its 64 runs of 64 runes
	Low, High string // for each leaf, the low and high bytes of 64 classes; High is empty if all are 0

	// If Letters is set, the trie does not tell the runes of words from others past U+07FF, which would take
	// 20 KB. For a rune that Letters has, Twins turns the trie's class into the true one. Its cells are as in Pages.
	Letters Letters
	Twins   U16

	// Blocks and Leaves are the trie of files from earlier generators.
	//
	// Deprecated: the generator writes Pages.
	Blocks, Leaves U16
}

// The zeros of the cells of an Alphabet's trie.
const (
	byteZero = '#'
	wordZero = byteZero<<8 | byteZero
)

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
	return a.ofLong(r), width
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
	return a.ofLong(r), width
}

// ofLong returns the class of a rune past U+07FF.
func (a *Alphabet) ofLong(r rune) int {
	class := a.of(int(r>>6), byte(r))
	if a.Letters != nil && a.Letters.Has(r) {
		return int(raw.U16(string(a.Twins), 2*class) - wordZero)
	}
	return class
}

// isPair reports whether lead and the byte at offset i are a rune, as most letters beyond ASCII are.
func isPair(lead byte, text string, i int) bool {
	return lead-0xC2 < 0xE0-0xC2 && uint(i) < uint(len(text)) && text[i]&0xC0 == 0x80
}

// of returns the class of the rune that is low&63 into a run of 64.
func (a *Alphabet) of(run int, low byte) int {
	if 2*(run>>6) >= len(a.Pages) {
		if 2*run >= len(a.Blocks) {
			return a.Rest
		}
		leaf := int(raw.U16(string(a.Blocks), 2*run))
		return int(raw.U16(string(a.Leaves), leaf<<7|int(low&63)<<1))
	}
	if run >= 64 {
		run = int(raw.U16(string(a.Pages), 2*(run>>6))-wordZero)<<6 | run&63
	}
	at := int(raw.U16(string(a.Runs), 2*run)-wordZero)<<6 | int(low&63)
	class := int(raw.U8(a.Low, at) - byteZero)
	if a.High != "" {
		class |= int(raw.U8(a.High, at)-byteZero) << 8
	}
	return class
}
