package table

import "unicode"

// Letters says which runes above ASCII belong to a word; nil means none. As an interface, it keeps
// Unicode's tables out of the programs that do not need them.
type Letters interface {
	Has(r rune) bool
}

// UnicodeLetters are Unicode's letters, combining marks and decimal digits.
type UnicodeLetters struct{}

// Has implements [Letters].
func (UnicodeLetters) Has(r rune) bool {
	if 0x4E00 <= r && r <= 0x9FFF || 0xAC00 <= r && r <= 0xD7A3 { // most of Chinese and Korean text
		return true
	}
	return unicode.IsLetter(r) || unicode.IsMark(r) || unicode.IsDigit(r)
}
