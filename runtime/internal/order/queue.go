// Package order turns occurrences, in the order that an engine finds them, into the orders that the API promises.
package order

import (
	"sync"

	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/runtime/internal/raw"
)

// A queue holds matches in place while they are few, and in pooled memory after that.
type queue struct {
	head, tail int
	spill      *[]runtime.Match
	small      [8]runtime.Match
}

var spills sync.Pool

func (q *queue) items() []runtime.Match {
	if q.spill != nil {
		return *q.spill
	}
	return q.small[:]
}

// Len returns the number of matches that are waiting.
func (q *queue) Len() int { return q.tail - q.head }

// grow makes room for one more match, and returns the items.
func (q *queue) grow() []runtime.Match {
	if q.head == q.tail {
		q.head, q.tail = 0, 0
	}
	if items := q.items(); q.tail < len(items) {
		return items
	}
	return q.makeRoom()
}

func (q *queue) makeRoom() []runtime.Match {
	waiting := q.items()[q.head:q.tail]
	if 2*len(waiting) > len(q.items()) {
		if q.spill == nil {
			if q.spill, _ = spills.Get().(*[]runtime.Match); q.spill == nil {
				q.spill = new([]runtime.Match)
			}
		}
		if len(*q.spill) < 2*len(waiting) {
			*q.spill = make([]runtime.Match, 4*len(waiting))
		}
	}
	q.head, q.tail = 0, copy(q.items(), waiting)
	return q.items()
}

// Release drops the waiting matches and gives back any pooled memory.
func (q *queue) Release() {
	q.head, q.tail = 0, 0
	if q.spill != nil {
		spills.Put(raw.Pooled(q.spill))
		q.spill = nil
	}
}
