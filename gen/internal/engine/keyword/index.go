package keyword

import (
	"math/bits"
	"slices"

	"github.com/matchgen/matchgen/gen/internal/pack"
	"github.com/matchgen/matchgen/runtime/keyword"
	"github.com/matchgen/matchgen/spec"
)

// index returns the words and, unless case is folded, the hash table that reads the least of each and
// still seldom collides. It leaves that out if the words collide even when it reads them whole.
func (s *set) index() *keyword.Index {
	words := pack.Strings(s.words)
	if s.Case != spec.CaseExact {
		if !slices.ContainsFunc(s.trie().slots, func(s slot) bool { return s.tail != 0 }) {
			return nil
		}
		return &keyword.Index{Words: words, Fold: true}
	}
	// A sparse table spares most misses a second probe, while it is small enough to stay in cache.
	size := bits.Len(uint(max(2*len(s.words), min(4*len(s.words), 1<<15)) - 1))
	x := &keyword.Index{Words: words, Shift: uint8(64 - size)}
	for _, x.Stride = range []int{1 << 30, 32, 16, 8} {
		if slots := fillSlots(x, s.words, 1<<size); slots != nil {
			x.Slots, x.Blank = numbers(slots, 4), blanks>>32
			return x
		}
	}
	return &keyword.Index{Words: words}
}

func fillSlots(x *keyword.Index, words []string, size int) []int32 {
	slots := make([]int32, size+1)
	allowance := len(words) + 16 // extra probes; a good hash needs half as many
words:
	for entry, word := range words {
		if len(word) < 4 {
			continue
		}
		hash := x.Hash(word)
		i := int(hash >> x.Shift)
		for ; slots[i] != 0; i++ {
			if words[slots[i]&(1<<22-1)-1] == word {
				continue words
			}
			if allowance--; allowance < 0 {
				return nil
			}
		}
		if slots[i] = int32(hash&511)<<22 | int32(entry+1); i == len(slots)-1 {
			slots = append(slots, 0)
		}
	}
	return slots
}
