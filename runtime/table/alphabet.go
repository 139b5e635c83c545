package table

import "unicode/utf8"

// An Alphabet maps each symbol to its class: the symbols that an automaton does not tell apart.
// An invalid byte has the class of U+FFFD.
type Alphabet struct {
	Bytes  bool   // a symbol is a byte, and Direct maps them all
	Size   int    // number of classes
	Direct string // 256 classes, by byte; above ASCII they count only if Bytes is set
	Blocks U16    // for each run of 64 runes, the number of its leaf
	Leaves U16    // 64 classes for each leaf
	Rest   int    // class of the runes past the last block
}

// At returns the class and the width in bytes of the symbol at offset i.
func (a *Alphabet) At(text string, i int) (class, width int) {
	if c := text[i]; c < utf8.RuneSelf || a.Bytes {
		return int(a.Direct[c]), 1
	}
	r, width := utf8.DecodeRuneInString(text[i:])
	return a.of(r), width
}

// Before returns the class and the width in bytes of the symbol that ends at offset i.
func (a *Alphabet) Before(text string, i int) (class, width int) {
	if c := text[i-1]; c < utf8.RuneSelf || a.Bytes {
		return int(a.Direct[c]), 1
	}
	r, width := utf8.DecodeLastRuneInString(text[:i])
	return a.of(r), width
}

func (a *Alphabet) of(r rune) int {
	if block := int(r >> 6); block < a.Blocks.Len() {
		return a.Leaves.At(a.Blocks.At(block)<<6 | int(r&63))
	}
	return a.Rest
}
