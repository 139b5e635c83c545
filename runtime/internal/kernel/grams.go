package kernel

import (
	"math/bits"

	"github.com/matchgen/matchgen/runtime/internal/raw"
	"github.com/matchgen/matchgen/runtime/table"
)

// grams looks every offset up in the hashed set. It is plain Go everywhere, because vector
// gathers fetch table entries no faster than scalar loads do.
func grams(g *table.Grams, text string, at, end int, out []Block) (n, next int) {
	for at < end && n < len(out) {
		var mask uint64
		count := min(64, end-at)
		for _, multiplier := range g.Multipliers {
			mask |= gramMask(g, multiplier, text, at, count)
		}
		n = keep(out, n, Block{mask, at})
		at += count
	}
	return n, at
}

// gramMask goes from the last offset to the first, so that adding each answer is one instruction.
func gramMask(g *table.Grams, multiplier uint64, text string, at, count int) (mask uint64) {
	slots, fold, shift := g.Slots, g.Fold, g.Shift&63
	hit := func(word uint64) uint64 { return uint64(raw.U8(slots, int((word|fold)*multiplier>>shift))) }
	i := at + count
	for ; i > at && i+7 > len(text); i-- {
		mask = mask*2 + hit(raw.Padded(text, i-1))
	}
	for ; i-8 >= at; i -= 8 {
		a := hit(raw.U64(text, i-1))*2 + hit(raw.U64(text, i-2))
		b := hit(raw.U64(text, i-3))*2 + hit(raw.U64(text, i-4))
		mask = mask*16 + (a*4 + b)
		c := hit(raw.U64(text, i-5))*2 + hit(raw.U64(text, i-6))
		d := hit(raw.U64(text, i-7))*2 + hit(raw.U64(text, i-8))
		mask = mask*16 + (c*4 + d)
	}
	for ; i > at; i-- {
		mask = mask*2 + hit(raw.U64(text, i-1))
	}
	return mask
}

// sieve drops the candidates whose first bytes are not in the set, and returns how many blocks are left.
func sieve(s *table.Sieve, text string, blocks []Block) (n int) {
	for _, b := range blocks {
		n = keep(blocks, n, Block{sieveBlock(s, text, b), b.Base})
	}
	return n
}

func sieveBlock(s *table.Sieve, text string, b Block) uint64 {
	if b.Mask == 0 {
		return 0
	}
	if b.Base+bits.Len64(b.Mask)+7 <= len(text) {
		return sift(s, text[b.Base:], b.Mask)
	}
	var padded [64 + 8]byte // too near the end of the text to load whole words from
	copy(padded[:], text[b.Base:])
	return sift(s, raw.String(padded[:]), b.Mask)
}

func sift(s *table.Sieve, text string, mask uint64) (kept uint64) {
	for ; mask != 0; mask &= mask - 1 {
		word := raw.U64(text, bits.TrailingZeros64(mask)) | s.Fold
		bit := s.Bit(word, raw.U8(s.Shifts, s.Slot(word)))
		with := kept | mask&-mask
		if raw.U32(s.Bits, bit>>5<<2)&(1<<(bit&31)) != 0 { // a conditional move, since nothing predicts it
			kept = with
		}
	}
	return kept
}
