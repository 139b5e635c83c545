package brute

import (
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/matchgen/matchgen/internal/testutil/blocktest"
)

// Rand draws the parts of a test case.
type Rand struct{ *rand.Rand }

// Seeded returns a Rand that draws the same on every run.
func Seeded(seed int) Rand { return Rand{blocktest.Seeded(uint64(seed))} }

// Pick returns one of the choices.
func (r Rand) Pick(choices ...string) string { return blocktest.Pick(r.Rand, choices...) }

// Join returns from least to most of the parts, one after another.
func (r Rand) Join(parts []string, least, most int) string {
	return blocktest.Draw(r.Rand, parts, least+r.IntN(most-least+1))
}

// Garble returns a word after so many edits of any kind.
func (r Rand) Garble(word string, alphabet []string, edits int) string {
	symbols := strings.Split(word, "")
	for ; edits > 0 && len(symbols) > 1; edits-- {
		switch i := r.IntN(len(symbols) - 1); r.IntN(6) {
		case 0:
			symbols = slices.Delete(symbols, i, i+1)
		case 1:
			symbols = slices.Insert(symbols, i, r.Pick(alphabet...))
		case 2:
			symbols[i], symbols[i+1] = symbols[i+1], symbols[i]
		default:
			symbols[i+r.IntN(2)] = r.Pick(alphabet...)
		}
	}
	return strings.Join(symbols, "")
}
