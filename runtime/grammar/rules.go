package grammar

import (
	"math/bits"
	"slices"
	"sync"

	"github.com/matchgen/matchgen/runtime/internal/raw"
	"github.com/matchgen/matchgen/runtime/table"
)

// Rules say what matches once an automaton has read the terminals of a production.
//
// What matches at one offset is a bit vector: a bit for each production, set only if it is
// reported, and then one for each nonterminal. Each set is closed under chain rules.
type Rules struct {
	Productions  int
	Nonterminals int
	Longest      int         `doc:"The most terminals in one production."`
	Outputs      table.Lists `doc:"By state: a length, the bit needed after it or 0, and the set that then matches."`
	Sets         table.Lists `doc:"Each as 64-bit words after their indices. Set 0 matches everywhere."`
}

// Both kinds of list in Rules hold records of three values.
const recordBytes = 12

// A history is the bit vectors of the offsets near the one being decided, in a circular array.
type history struct {
	rules      *Rules
	everywhere []int // the reported productions that derive the empty string
	words      int   // in one vector
	owners     []int // the offset whose vector each slot holds; any other has only set 0
	vectors    []uint64
	states     []uint32 // the recursive engine's stack
}

var histories sync.Pool

// newHistory returns a history that holds any span+1 neighbouring offsets.
func newHistory(rules *Rules, span int) *history {
	h, _ := histories.Get().(*history)
	if h == nil {
		h = new(history)
	}
	slots := 1 << bits.Len(uint(span))
	h.rules, h.words = rules, (rules.Productions+rules.Nonterminals+63)/64
	h.owners = slices.Grow(h.owners[:0], slots)[:slots]
	h.vectors = slices.Grow(h.vectors[:0], slots*h.words)[:slots*h.words]
	h.everywhere, h.owners[0] = h.everywhere[:0], -1
	h.add(0, 0)
	h.reportVector(0, 0, func(_, production int) bool {
		h.everywhere = append(h.everywhere, production)
		return true
	})
	for i := range h.owners {
		h.owners[i] = -1
	}
	return h
}

func (h *history) release() {
	h.rules = nil
	histories.Put(h)
}

func (h *history) slot(offset int) int { return offset & (len(h.owners) - 1) }

func (h *history) vector(slot int) []uint64 { return h.vectors[slot*h.words:][:h.words] }

// holds reports whether an output's condition is met at an offset.
func (h *history) holds(offset, bit int) bool {
	slot := h.slot(offset)
	return bit == 0 || h.owners[slot] == offset && h.vectors[slot*h.words+bit>>6]>>(bit&63)&1 != 0
}

// add records that a set matches at an offset.
func (h *history) add(offset, set int) {
	slot := h.slot(offset)
	vector := h.vector(slot)
	if h.owners[slot] != offset {
		h.owners[slot] = offset
		for i := 0; i < len(vector); i++ { // a call to clear costs more than these few stores
			vector[i] = 0
		}
		if len(h.everywhere) > 0 {
			include(vector, h.rules.Sets.At(0))
		}
	}
	include(vector, h.rules.Sets.At(set))
}

func include(vector []uint64, set table.U32) {
	for i := 0; i < len(set); i += recordBytes {
		vector[raw.U32(string(set), i)] |= raw.U64(string(set), i+4)
	}
}

// quiet reports whether nothing at an offset is to be reported. It may be wrong if it says no.
func (h *history) quiet(offset int) bool {
	return h.owners[h.slot(offset)] != offset && len(h.everywhere) == 0
}

// report yields the productions that match at an offset, as starting at start.
func (h *history) report(offset, start int, yield func(int, int) bool) bool {
	if slot := h.slot(offset); h.owners[slot] == offset {
		return h.reportVector(slot, start, yield)
	}
	for _, production := range h.everywhere {
		if !yield(start, production) {
			return false
		}
	}
	return true
}

func (h *history) reportVector(slot, start int, yield func(int, int) bool) bool {
	for i, word := range h.vector(slot) {
		for ; word != 0; word &= word - 1 {
			production := i<<6 + bits.TrailingZeros64(word)
			if production >= h.rules.Productions {
				return true
			}
			if !yield(start, production) {
				return false
			}
		}
	}
	return true
}
