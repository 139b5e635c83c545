// Package raw holds the runtime's uses of package unsafe.
package raw

import "unsafe"

// String views b as a string, so that both kinds of text share one search path.
func String(b []byte) string { return unsafe.String(unsafe.SliceData(b), len(b)) }

// U8 loads the byte at offset i of s. Like the wider loads, which are little-endian and need no
// alignment, it checks no bounds: it is for inner loops whose own condition, or whose table's
// construction, keeps i in range.
func U8(s string, i int) byte { return *(*byte)(unsafe.Add(unsafe.Pointer(unsafe.StringData(s)), i)) }

// Padded loads eight bytes from an offset inside s, with zeros for those past its end.
func Padded(s string, i int) uint64 {
	if i+8 <= len(s) {
		return U64(s, i)
	}
	return tail(s, i)
}

func tail(s string, i int) (word uint64) {
	if len(s) >= 8 {
		return U64(s, len(s)-8) >> (8 * (i + 8 - len(s)) & 63)
	}
	for j := len(s) - 1; j >= i; j-- {
		word = word<<8 | uint64(s[j])
	}
	return word
}

// Bools loads eight booleans, as bytes of 0 and 1.
func Bools(b *[8]bool) uint64 { return U64(unsafe.String((*byte)(unsafe.Pointer(b)), len(b)), 0) }
