package order

import (
	"math"

	"github.com/matchgen/matchgen/runtime"
)

// Leftmost makes All's choice in an exact block from occurrences that arrive by ascending end,
// without reading any text twice. It holds the matches that All would report if the text ended here.
// Call Release when done.
type Leftmost struct {
	Longest bool // prefer=longest
	At      int  // the end of the last match reported; occurrences that start before it do not count
	queue
}

// Offer considers an occurrence, and reports whether it is chosen for now.
func (l *Leftmost) Offer(m runtime.Match) bool {
	if m.Start < l.At {
		return false
	}
	items := l.items()
	if l.head == l.tail || items[l.tail-1].End <= m.Start {
		items = l.grow()
		items[l.tail] = m
		l.tail++
		return true
	}
	lo, hi := l.head, l.tail-1 // find the first chosen match that m overlaps
	for lo < hi {
		if middle := int(uint(lo+hi) >> 1); items[middle].End <= m.Start {
			lo = middle + 1
		} else {
			hi = middle
		}
	}
	rival := items[lo]
	better := m.Pattern < rival.Pattern
	if l.Longest && m.End != rival.End {
		better = true
	}
	if m.Start > rival.Start || m.Start == rival.Start && !better {
		return false
	}
	items[lo], l.tail = m, lo+1
	return true
}

// First returns the start of the first waiting match, or math.MaxInt if none waits.
func (l *Leftmost) First() int {
	if l.head == l.tail {
		return math.MaxInt
	}
	return l.items()[l.head].Start
}

// Flush yields the matches that start before an offset, which the caller knows no later
// occurrence will. It returns false if yield did.
func (l *Leftmost) Flush(before int, yield func(runtime.Match) bool) bool {
	for l.First() < before {
		m := l.items()[l.head]
		l.head++
		l.At = m.End
		if !yield(m) {
			return false
		}
	}
	return true
}
