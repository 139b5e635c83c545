package kernel

import (
	"math/bits"

	"github.com/matchgen/matchgen/runtime/table"
)

// ShortText is the longest text for which setting up a search costs as much as the search.
const ShortText = 128

// First returns the first candidate in a text of up to ShortText bytes, or -1. It costs less than a Cursor.
func First(f *table.Filter, text string) int {
	end := len(text) - f.Min + 1
	if end <= 0 {
		return -1
	}
	if low, high, ok := shortMasks(f, text, end); ok {
		if low|high == 0 || f.Sieve == nil {
			return firstBit(low, high)
		}
		if start := firstSifted(f.Sieve, text, Block{low, 0}); start >= 0 {
			return start
		}
		return firstSifted(f.Sieve, text, Block{high, 64})
	}
	var out [1]Block
	for n, at := 0, 0; at < end; {
		if n, at = scan(f, text, at, end, out[:]); n > 0 {
			if start := firstSifted(f.Sieve, text, out[0]); start >= 0 {
				return start
			}
		}
	}
	return -1
}

// firstProbed is FirstProbed for a text of any length.
func firstProbed(probes []table.Probe, text string, end int) int {
	var out [groupBlocks]Block
	for n, at := 0, 0; at < end; {
		if n, at = Probes(probes, text, at, at+min(end-at, MaxStride), out[:]); n > 0 {
			return out[0].Base + bits.TrailingZeros64(out[0].Mask)
		}
	}
	return -1
}

func firstBit(low, high uint64) int {
	if low|high == 0 {
		return -1
	}
	i := bits.TrailingZeros64(low)
	return i + bits.TrailingZeros64(high)&-(i>>6)
}
