package symbol

import (
	"math"
	"unicode/utf8"

	"github.com/matchgen/matchgen/runtime/internal/raw"
	"github.com/matchgen/matchgen/runtime/table"
)

const highBits = 0x8080808080808080

// At returns the symbol at offset i and its width in bytes.
func At(text string, i int, bytes bool) (r rune, width int) {
	if c := text[i]; c < utf8.RuneSelf || bytes {
		return rune(c), 1
	}
	return utf8.DecodeRuneInString(text[i:])
}

// Before returns the symbol that ends at offset i and its width in bytes.
func Before(text string, i int, bytes bool) (r rune, width int) {
	if c := text[i-1]; c < utf8.RuneSelf || bytes {
		return rune(c), 1
	}
	return utf8.DecodeLastRuneInString(text[:i])
}

// Ahead returns the offset n symbols after i. If there are fewer, it returns len(text) and false.
func Ahead(text string, i, n int, bytes bool) (offset int, ok bool) {
	if n > len(text)-i {
		return len(text), false
	}
	if bytes {
		return i + n, true
	}
	for n > 0 && i < len(text) {
		if i+8 <= len(text) && raw.U64(text, i)&highBits == 0 {
			i, n = i+min(n, 8), n-8
		} else {
			i, n = Next(text, i, false), n-1
		}
	}
	return i, n <= 0
}

// Distance returns how far r is from the nearest member of a set, given as ascending pairs of bounds.
func Distance(set table.U32, r rune) int {
	pairs := set.Len() / 2
	lo, hi := 0, pairs
	for lo < hi {
		if mid := (lo + hi) / 2; set.At(2*mid+1) < int(r) {
			lo = mid + 1
		} else {
			hi = mid
		}
	}
	d := math.MaxInt32
	if lo < pairs {
		d = max(0, set.At(2*lo)-int(r))
	}
	if lo > 0 {
		d = min(d, int(r)-set.At(2*lo-1))
	}
	return d
}
