package symbol

import (
	"unicode/utf8"

	"github.com/matchgen/matchgen/runtime/table"
)

// Letters returns the letters of a block's symbols: Unicode's, unless they are bytes.
func Letters(bytes bool) table.Letters {
	if bytes {
		return nil
	}
	return table.UnicodeLetters{}
}

// Alone reports whether no word symbol touches text[start:end], as the word option demands.
func Alone(text string, start, end int, letters table.Letters) bool {
	return !WordBefore(text, start, letters) && !WordAt(text, end, letters)
}

// WordBefore reports whether a letter, mark, digit or underscore ends at offset i.
func WordBefore(text string, i int, letters table.Letters) bool {
	if i == 0 {
		return false
	}
	if c := text[i-1]; c < utf8.RuneSelf || letters == nil {
		return asciiWord(c)
	}
	r, _ := utf8.DecodeLastRuneInString(text[:i])
	return letters.Has(r)
}

// WordAt reports whether a letter, mark, digit or underscore starts at offset i.
func WordAt(text string, i int, letters table.Letters) bool {
	if i >= len(text) {
		return false
	}
	if c := text[i]; c < utf8.RuneSelf || letters == nil {
		return asciiWord(c)
	}
	r, _ := utf8.DecodeRuneInString(text[i:])
	return letters.Has(r)
}

func asciiWord(c byte) bool { return (c|0x20)-'a' < 26 || c-'0' < 10 || c == '_' }
