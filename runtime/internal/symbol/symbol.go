// Package symbol steps through text by symbols: runes, or bytes where a block says so.
// An invalid byte is one rune, as in package regexp.
package symbol

import (
	"unicode/utf8"

	"github.com/matchgen/matchgen/runtime/internal/raw"
)

// Next returns the offset of the symbol after the one at i, which must be inside text.
func Next(text string, i int, bytes bool) int {
	if bytes || text[i] < utf8.RuneSelf {
		return i + 1
	}
	_, size := utf8.DecodeRuneInString(text[i:])
	return i + size
}

// Back returns the offset n symbols before i, or 0 if there are fewer.
func Back(text string, i, n int, bytes bool) int {
	if bytes {
		return max(0, i-n)
	}
	for n > 0 && i > 0 {
		if i >= 8 && raw.U64(text, i-8)&highBits == 0 {
			i, n = i-min(n, 8), n-8
		} else {
			_, size := utf8.DecodeLastRuneInString(text[:i])
			i, n = i-size, n-1
		}
	}
	return i
}

// Floor returns the start of the symbol that holds offset i.
func Floor(text string, i int, bytes bool) int {
	if bytes || i >= len(text) || utf8.RuneStart(text[i]) {
		return i
	}
	for start := i - 1; start >= max(0, i-(utf8.UTFMax-1)); start-- {
		if utf8.RuneStart(text[start]) {
			if Next(text, start, false) > i {
				return start
			}
			break
		}
	}
	return i
}

// Ceil returns the first offset at or after i where a symbol starts or the text ends.
func Ceil(text string, i int, bytes bool) int {
	if start := Floor(text, i, bytes); start < i {
		return Next(text, start, bytes)
	}
	return i
}

// Whole returns text without a last rune that more bytes could complete.
func Whole(text string) string {
	for start := len(text) - 1; start >= max(0, len(text)-(utf8.UTFMax-1)); start-- {
		if utf8.RuneStart(text[start]) && !utf8.FullRuneInString(text[start:]) {
			return text[:start]
		}
	}
	return text
}
