package keyword

import (
	"math/bits"

	"github.com/matchgen/matchgen/runtime/internal/raw"
	"github.com/matchgen/matchgen/runtime/table"
)

// An Index is a hash table of the entries, which answers Lookup faster than the trie where no case is folded.
// Because the keys are known, the hash reads only as much of the text as tells them apart.
type Index struct {
	Words  table.Strings
	Stride int // the hash reads eight bytes at each multiple of this, and the last eight
	Shift  uint8
	// Slots is probed in order from Hash>>Shift to the next 0, without wrapping round.
	// A slot holds an entry plus one in 22 bits, under the low 9 bits of its hash.
	Slots table.U32
}

// Hash returns the hash of a text that is not empty.
func (x *Index) Hash(text string) uint64 {
	mix := func(a, b uint64) uint64 {
		hi, lo := bits.Mul64(a^0x9E3779B97F4A7C15, b^0xD6E8FEB86659FD93)
		return hi ^ lo
	}
	n := len(text)
	switch {
	case n < 4:
		return mix(uint64(text[0])|uint64(text[n/2])<<8|uint64(text[n-1])<<16, uint64(n))
	case n < 8:
		return mix(uint64(raw.U32(text, 0))|uint64(raw.U32(text, n-4))<<32, uint64(n))
	}
	h := raw.U64(text, 0)
	for i := x.Stride; i < n-8; i += x.Stride {
		h = mix(h, raw.U64(text, i))
	}
	return mix(h, raw.U64(text, n-8)+uint64(n))
}

func (x *Index) lookup(text string) (pattern int, ok bool) {
	if text == "" {
		return 0, false
	}
	hash := x.Hash(text)
	for i := int(hash >> (x.Shift & 63)); ; i++ {
		slot := raw.U32(string(x.Slots), 4*i)
		if slot == 0 {
			return 0, false
		}
		if pattern = int(slot&(1<<22-1)) - 1; slot>>22 == uint32(hash&511) && x.word(pattern) == text {
			return pattern, true
		}
	}
}

func (x *Index) word(pattern int) string {
	bounds := raw.U64(string(x.Words.Bounds), 4*pattern)
	return x.Words.Text[uint32(bounds) : bounds>>32]
}
