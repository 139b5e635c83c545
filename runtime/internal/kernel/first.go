package kernel

import (
	"math/bits"

	"github.com/matchgen/matchgen/runtime/internal/raw"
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
	if f.Grams != nil {
		return firstGram(f, text, end)
	}
	low, high, ok := shortMasks(f, text, end)
	if !ok {
		var c Cursor
		return c.Next(f, text, 0)
	}
	if low|high != 0 && f.Sieve != nil {
		if low = sieveBlock(f.Sieve, text, Block{low, 0}); low == 0 {
			high = sieveBlock(f.Sieve, text, Block{high, 64})
		}
	}
	return firstBit(low, high)
}

// firstGram goes offset by offset, since it would pay for each that it tested past the first candidate.
func firstGram(f *table.Filter, text string, end int) int {
	g := f.Grams
	slots, fold, shift := g.Slots, g.Fold, g.Shift&63
	first, last := g.Multipliers[0], g.Multipliers[len(g.Multipliers)-1]
	var word uint64
	for i := 0; i < end; i++ {
		if i+8 <= len(text) {
			word = raw.U64(text, i)
		} else if word >>= 8; i == 0 {
			word = raw.Padded(text, 0)
		}
		hit := raw.U8(slots, int((word|fold)*first>>shift))
		if first != last {
			hit |= raw.U8(slots, int((word|fold)*last>>shift))
		}
		if s := f.Sieve; hit != 0 {
			if bit := s.Bit(word|fold, raw.U8(s.Shifts, s.Slot(word|fold))); raw.U8(s.Bits, bit>>3)>>(bit&7)&1 != 0 {
				return i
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
