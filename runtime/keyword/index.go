package keyword

import (
	"math/bits"

	"github.com/matchgen/matchgen/runtime/internal/raw"
	"github.com/matchgen/matchgen/runtime/internal/symbol"
	"github.com/matchgen/matchgen/runtime/table"
)

// An Index is the entries' text, which spares a walk down the unbranched end of one. Where no case is
// folded it is also a hash table, which answers Lookup faster than the trie. Because the keys are known,
// the hash reads only as much of the text as tells them apart.
type Index struct {
	Words  table.Strings
	Fold   bool // ASCII case makes no difference
	Stride int  // the hash reads eight bytes at each multiple of this, and the last eight
	Shift  uint8
	// Slots is probed in order from Hash>>Shift to the next 0, without wrapping round.
	// A slot holds an entry plus one in 22 bits, under the low 9 bits of its hash.
	Slots table.U32
	Blank uint32 // flipped in every slot, to make it printable
}

// ends returns the first and last eight bytes of a text of four or more, or overlapping pieces
// that hold all of a shorter one. Up to 16 bytes, no branch depends on the length.
func ends(text string) (front, back uint64) {
	last, inner := len(text)-4, min(len(text)>>3<<2, 4)
	return uint64(raw.U32(text, 0)) | uint64(raw.U32(text, inner))<<32,
		uint64(raw.U32(text, last)) | uint64(raw.U32(text, last-inner))<<32
}

func mix(a, b uint64) uint64 {
	hi, lo := bits.Mul64(a^0x9E3779B97F4A7C15, b^0xD6E8FEB86659FD93)
	return hi ^ lo
}

// Hash returns the hash of a text of four bytes or more. The trie answers for shorter ones.
func (x *Index) Hash(text string) uint64 {
	n := len(text)
	front, back := ends(text)
	for i := x.Stride; i < n-8; i += x.Stride {
		front = mix(front, raw.U64(text, i))
	}
	return mix(front, back+uint64(n))
}

// Lookup implements [runtime.Engine].
func (a *Automaton) Lookup(text string) (pattern int, ok bool) {
	x, n := a.Index, len(text)
	if x == nil || x.Slots == "" || n < 4 {
		return a.lookupInTrie(text)
	}
	front, back := ends(text)
	hash := mix(front, back+uint64(n))
	if n-8 > x.Stride {
		hash = x.Hash(text)
	}
	for i := int(hash >> (x.Shift & 63)); ; i++ {
		slot := raw.U32(string(x.Slots), 4*i) ^ x.Blank
		if slot == 0 {
			return 0, false
		}
		if slot>>22 != uint32(hash&511) {
			continue
		}
		pattern = int(slot&(1<<22-1)) - 1
		if word := x.word(pattern); len(word) == n {
			if f, b := ends(word); f == front && b == back && (n <= 16 || word == text) {
				return pattern, true
			}
		}
	}
}

func (x *Index) spells(text, word string) bool {
	if !x.Fold {
		return text == word
	}
	equal, _ := symbol.Equal(text, word, true)
	return equal
}

func (x *Index) word(pattern int) string {
	bounds := raw.U64(string(x.Words.Bounds), 4*pattern)
	return x.Words.Text[uint32(bounds) : bounds>>32]
}
