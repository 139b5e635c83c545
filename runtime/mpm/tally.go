package mpm

import (
	"math"
	"math/bits"
)

// A tally counts the occurrences inside each rule of a text, and uses the counts to walk to them in order.
//
// An occurrence is owned by the smallest rule that holds it, except that a rule no longer than a
// block of the base level owns all that it holds. So each has one owner, and those of a rule's left
// part come before its own, which come before those of its right part.
type tally struct {
	text     *Grammar
	base     int
	blocks   [64][]uint64 // by level from base up, then by block
	suffixes [64]uint64   // by the bit length of their length
}

// sum adds counts, and sticks at the largest. Only a set of patterns in a text near MaxLen gets there.
func sum(a, b uint64) uint64 {
	if total, carry := bits.Add64(a, b, 0); carry == 0 {
		return total
	}
	return math.MaxUint64
}

func (t *tally) isBase(x node) bool { return x.len <= blockLen(t.base) }

// fill computes the counts. ownedByBlocks is called for each level from the base up, and returns
// how many occurrences each block owns; owned does so for one other rule.
func (t *tally) fill(ownedByBlocks func(level int) []uint64, owned func(node) uint64) {
	for level := t.base; level < t.text.levels(); level++ {
		counts := ownedByBlocks(level)
		if t.blocks[level] = counts; level == t.base {
			continue
		}
		pairs, below := t.text.Pairs[level-1], t.blocks[level-1]
		for id, own := range counts {
			counts[id] = sum(own, sum(below[pairs.At(2*id)], below[pairs.At(2*id+1)]))
		}
	}
	t.fillSuffix(t.text.root(), owned)
}

func (t *tally) fillSuffix(x node, owned func(node) uint64) {
	if t.isTabled(x) {
		return
	}
	count := owned(x)
	if !t.isBase(x) {
		left, right := t.text.children(x)
		t.fillSuffix(right, owned)
		count = sum(count, sum(t.count(left), t.count(right)))
	}
	t.suffixes[bits.Len64(uint64(x.len))] = count
}

// isTabled reports whether x has its count in blocks. A block below the base is met only as a suffix.
func (t *tally) isTabled(x node) bool { return x.isBlock() && x.len >= blockLen(t.base) }

func (t *tally) count(x node) uint64 {
	if t.isTabled(x) {
		return t.blocks[levelOf(x.len)][x.id]
	}
	return t.suffixes[bits.Len64(uint64(x.len))]
}

// mayStartNearSplit reports false if no occurrence in x starts within distance bytes before its
// split. Both x and distance must be longer than a block of the base level.
func (t *tally) mayStartNearSplit(x node, distance int64) bool {
	left, right := t.text.children(x)
	if t.count(x) > t.count(left)+t.count(right) {
		return true
	}
	// Go down the right edge of the left part, to the shortest block that covers the distance.
	level, id := levelOf(left.len), left.id
	for ; blockLen(level)/2 >= distance; level-- {
		id = t.text.Pairs[level-1].At(2*id + 1)
	}
	return t.blocks[level][id] > 0
}

// A visitor is given a rule that owns occurrences, its offset in the text, and how many of them to
// skip. It returns false to stop the walk.
type visitor func(x node, offset int64, skip uint64) bool

// walk visits the owners of the occurrences in x in order, but for the first skip occurrences.
func (t *tally) walk(x node, offset int64, skip uint64, visit visitor) bool {
	total := t.count(x)
	if skip >= total {
		return true
	}
	if t.isBase(x) {
		return visit(x, offset, skip)
	}
	left, right := t.text.children(x)
	if !t.walk(left, offset, skip, visit) {
		return false
	}
	skip -= min(skip, t.count(left))
	own := total - sum(t.count(left), t.count(right))
	if (skip < own || total == math.MaxUint64) && !visit(x, offset, skip) {
		return false
	}
	return t.walk(right, offset+left.len, skip-min(skip, own), visit)
}
