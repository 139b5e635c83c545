package kernel

// The second stage of a keyword filter. It costs about four cycles for each candidate, where the
// wrong branches of a search that tried the candidate would cost fifty.

import (
	"math/bits"

	"github.com/matchgen/matchgen/runtime/internal/raw"
	"github.com/matchgen/matchgen/runtime/table"
)

// A Batch is up to 64 candidates that have been through the sieve.
type Batch struct {
	Passed uint64 // a bit for each of Starts
	Base   int
	Starts [64 + 8]uint16 // ascending, from Base; the kernel writes eight at a time
}

// fillGo sifts as many blocks as fit a batch, at least one. It returns their number and that of their candidates.
func (b *Batch) fillGo(s *table.Sieve, text string, blocks []Block) (used, tried int) {
	b.Base = blocks[0].Base
	for ; used < len(blocks) && tried+bits.OnesCount64(blocks[used].Mask) <= 64; used++ {
		for mask := blocks[used].Mask; mask != 0; mask &= mask - 1 {
			b.Starts[tried&63] = uint16(blocks[used].Base - b.Base + bits.TrailingZeros64(mask))
			tried++
		}
	}
	var passed uint64
	text = text[b.Base:]
	for i := tried - 1; i >= 0; i-- {
		word := raw.Padded(text, int(b.Starts[i&63])) | s.Fold
		passed = 2*passed + hasBit(s, s.Bit(word, raw.U8(s.Shifts, s.Slot(word))))
	}
	b.Passed = passed
	return used, tried
}

func hasBit(s *table.Sieve, bit int) uint64 {
	return uint64((raw.U32(s.Bits, bit>>5<<2) ^ s.Blank) >> (bit & 31) & 1)
}

// firstSifted returns the first candidate of a block that passes the sieve, if there is one, or -1.
func firstSifted(s *table.Sieve, text string, b Block) int {
	for mask := b.Mask; mask != 0; mask &= mask - 1 {
		start := b.Base + bits.TrailingZeros64(mask)
		if s == nil {
			return start
		}
		if word := raw.Padded(text, start) | s.Fold; hasBit(s, s.Bit(word, raw.U8(s.Shifts, s.Slot(word)))) != 0 {
			return start
		}
	}
	return -1
}
