package symbol

import "github.com/matchgen/matchgen/runtime/internal/raw"

// Equal reports whether two strings of one length have the same bytes, with fold the case of ASCII
// letters aside. It also returns how many bytes it passed before the last eight that it compared.
func Equal(a, b string, fold bool) (equal bool, passed int) {
	var caseBits uint64
	if fold {
		caseBits = highBits >> 2
	}
	if len(a) < 8 {
		return a == "" || differences(raw.Padded(a, 0), raw.Padded(b, 0), caseBits) == 0, 0
	}
	last := len(a) - 8
	for ; passed < last; passed += 8 {
		if differences(raw.U64(a, passed), raw.U64(b, passed), caseBits) != 0 {
			return false, passed
		}
	}
	return differences(raw.U64(a, last), raw.U64(b, last), caseBits) == 0, last
}

// differences returns the bits in which eight bytes differ, less those of caseBits in a letter.
func differences(a, b, caseBits uint64) uint64 {
	const ones = highBits >> 7
	lower := a&^highBits | highBits>>2
	letters := (lower + (0x80-'a')*ones) &^ (lower + (0x7F-'z')*ones) &^ a
	return (a ^ b) &^ (letters >> 2 & caseBits)
}
