//go:build purego || !amd64

package kernel

import (
	"strings"

	"github.com/matchgen/matchgen/runtime/table"
)

// FirstProbed returns the first offset before end that passes the probes, or -1.
func FirstProbed(probes []table.Probe, text string, end int) int {
	return firstProbed(probes, text, end)
}

// ShortIndex returns the first start of a needle in text, or -1.
func ShortIndex(needle *table.Needle, text string) int { return strings.Index(text, needle.Text) }

func shortMasks(*table.Filter, string, int) (low, high uint64, ok bool) { return 0, 0, false }

func pearson(*table.Pearson, string, int, int, []Block) (n, next int) {
	panic("matchgen: the Pearson stage needs AVX-512")
}

func gramMasks(g *table.Grams, multiplier uint64, text string, out []Block) {
	gramMasksGo(g, multiplier, text, out)
}

func wholePairs(g *table.Grams, text string, at, end int, out []Block) (n, next int) {
	return pairsGo(g, text, at, end, out)
}

func (b *Batch) fill(s *table.Sieve, text string, blocks []Block) (used, tried int) {
	return b.fillGo(s, text, blocks)
}
