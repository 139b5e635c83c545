package kernel

import (
	"math/bits"

	"github.com/matchgen/matchgen/runtime/internal/raw"
	"github.com/matchgen/matchgen/runtime/table"
)

// ShortText is the longest text for which setting up a search costs as much as the search.
const ShortText = 128

// First returns the first candidate in a text, or -1. Up to twice ShortText bytes it costs less than a Cursor.
func First(f *table.Filter, text string) int { return FirstBefore(f, text, len(text)) }

// FirstBefore is First for the candidates before a limit.
func FirstBefore(f *table.Filter, text string, limit int) int {
	if f.Busy {
		return firstByOffset(f, text, min(limit, len(text)-f.Min+1))
	}
	var out [2]Block
	for n, at, end := 0, 0, min(limit, len(text)-f.Min+1); at < end; {
		if low, high, ok := shortMasks(f, text[at:], min(end-at, ShortText)); !ok {
			n, at = scan(f, text, at, end, out[:1])
		} else if at += ShortText; low|high == 0 {
			continue
		} else if sieveOf(f) == nil {
			return at - ShortText + firstBit(low, high)
		} else {
			n, out = 2, [2]Block{{low, at - ShortText}, {high, at - 64}}
		}
		for _, b := range out[:n] {
			if start := firstSifted(sieveOf(f), text, b); start >= 0 {
				return start
			}
		}
	}
	return -1
}

// firstByOffset tests one offset at a time. A first stage would test a whole block, mostly past the first candidate.
func firstByOffset(f *table.Filter, text string, end int) int {
	g, s := f.Grams, f.Sieve
	slots, fold, shift := g.Slots, g.Fold, g.Shift&63
	one, other := g.Multipliers[0], g.Multipliers[len(g.Multipliers)-1]
	atStart := [...]byte{1: 0b1, 2: 0b1010, 4: 0b1000}[g.Stride] // the bits for a q-gram at offset 0
	var word uint64
	for start := range end {
		if start+8 <= len(text) {
			word = raw.U64(text, start)
		} else if word >>= 8; start == 0 {
			word = raw.Padded(text, 0)
		}
		slot := raw.U8(slots, int((word|fold)*one>>shift))
		if one != other {
			slot |= raw.U8(slots, int((word|fold)*other>>shift))
		}
		if w := word | s.Fold; slot&atStart != 0 && hasBit(s, s.Bit(w, raw.U8(s.Shifts, s.Slot(w)))) != 0 {
			return start
		}
	}
	return -1
}

// firstProbed is FirstProbed for a text of any length.
func firstProbed(probes []table.Probe, text string, end int) int {
	var out [groupBlocks]Block
	for n, at := 0, 0; at < end; {
		if n, at = Probes(probes, text, at, at+min(end-at, MaxScan), out[:]); n > 0 {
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
