package symbol

import (
	"strings"
	"testing"
)

func TestEqualFoldsOnlyASCIILetters(t *testing.T) {
	for _, around := range [][2]int{{0, 0}, {3, 2}, {7, 0}, {0, 9}, {12, 3}} {
		spell := func(c byte) string {
			return strings.Repeat("\xff", around[0]) + string([]byte{c}) + strings.Repeat("z", around[1])
		}
		for pair := range 1 << 16 {
			a, b := byte(pair), byte(pair>>8)
			exact, _ := Equal(spell(a), spell(b), false)
			folded, _ := Equal(spell(a), spell(b), true)
			if exact != (a == b) || folded != (a == b || a^b == 0x20 && (a|0x20)-'a' < 26) {
				t.Fatalf("%q and %q: got %v and, folded, %v", spell(a), spell(b), exact, folded)
			}
		}
	}
}
