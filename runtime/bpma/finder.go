package bpma

import (
	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/runtime/internal/raw"
	"github.com/matchgen/matchgen/runtime/internal/symbol"
)

// A Finder is a literal engine whose occurrences end wherever an item does. Under the subpattern
// option its entries are the shortest factors.
type Finder struct {
	Engine runtime.Engine
	Firsts int `doc:"The entries before this one belong to first items."`
}

// maxBatch is how many ends are asked for at once. Batches start at one, so that Find reads no further than it must.
const maxBatch = 256

// ends is the Finder's answers that a search has yet to use.
type ends struct {
	found   []end
	next    int
	through int // no end up to here is missing
	batch   int
}

type end struct {
	at    int
	first bool
}

// find moves to the next end of an item that matters.
func (s *search) find(text string) bool {
	for e, started := &s.ends, s.started(); ; e.next++ {
		if e.next == len(e.found) && !s.refill(text) {
			s.at = len(text)
			return false
		}
		if found := e.found[e.next]; found.at > s.at && (found.first || started) {
			s.at = found.at
			return true
		}
	}
}

func (s *search) refill(text string) bool {
	e := &s.ends
	e.found, e.next, e.through = e.found[:0], 0, max(e.through, s.at)
	if e.through == len(text) {
		return false
	}
	last := e.through
	e.through = len(text)
	from := symbol.Back(text, last, s.Lookback, s.Alphabet.Bytes)
	s.Finder.Engine.Overlapping(raw.LendText(text), from, raw.LendYield(func(m runtime.Match) bool {
		// Matches with one end come in order of entry, so the first tells whether any is of a first item.
		if m.End > last {
			e.found, last = append(e.found, end{m.End, m.Pattern < s.Finder.Firsts}), m.End
		}
		if len(e.found) == e.batch {
			e.through = last
		}
		return len(e.found) < e.batch
	}))
	e.batch = min(2*e.batch, maxBatch)
	return len(e.found) > 0
}
