package order

import (
	"slices"

	"github.com/matchgen/matchgen/runtime"
)

// ByEnd puts occurrences into Overlapping's order: by end, then by pattern. Call Release when done.
type ByEnd struct {
	queue
	unsorted bool
}

// insertionLimit is how far Add moves a match before it leaves the order to one sort in Flush.
const insertionLimit = 16

func compare(a, b runtime.Match) int {
	if a.End != b.End {
		return a.End - b.End
	}
	return a.Pattern - b.Pattern
}

// Add takes an occurrence.
func (o *ByEnd) Add(m runtime.Match) {
	items := o.grow()
	i := o.tail
	o.tail++
	for ; i > o.head && !o.unsorted && compare(items[i-1], m) > 0; i-- {
		items[i] = items[i-1]
		o.unsorted = o.tail-i > insertionLimit
	}
	items[i] = m
}

// Flush yields the occurrences that end at or before an offset, which the caller knows no later
// occurrence will. It returns false if yield did.
func (o *ByEnd) Flush(through int, yield func(runtime.Match) bool) bool {
	items := o.items()
	if o.unsorted {
		slices.SortFunc(items[o.head:o.tail], compare)
		o.unsorted = false
	}
	for o.head < o.tail && items[o.head].End <= through {
		o.head++
		if !yield(items[o.head-1]) {
			return false
		}
	}
	return true
}
