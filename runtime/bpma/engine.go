package bpma

import (
	"slices"

	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/runtime/internal/raw"
	"github.com/matchgen/matchgen/runtime/table"
)

// An Engine searches with a block's automata. Any of the deterministic ones may be missing.
type Engine struct {
	Automaton Automaton
	First     table.Lists `doc:"The threads, as state<<8 | cost, that begin with each ASCII symbol, with any other, and with every symbol."`
	Alphabet  table.Alphabet
	Forward   *DFA       `doc:"Accepts where an item ends."`
	Backward  *DFA       `doc:"Accepts the reversed prefixes of items."`
	Reversed  *Automaton `doc:"Stands in for Backward."`
	Remaining table.U32  `doc:"Stands in for Forward's shifts: the symbols from each state to its item's end, with no deletions."`
	Deletions int        `doc:"The most deletions in one item."`
	Windows   bool       `doc:"Shift windows over the text, instead of reading all of it forward."`

	Finder finder `doc:"Only in files of an earlier release: finds ends in place of Forward."`
	Inert  string `doc:"In a sequence with no limit on gaps, 1 for each byte that can only be skipped."`

	Shortest int `doc:"The fewest symbols in an item's occurrence."`
	Lookback int `doc:"If not 0, an item's occurrence has an end within so many symbols of its start, and of each end before."`

	Word          bool
	Nearest       bool `doc:"All goes by the earliest end, not the leftmost start."`
	Gapped        bool `doc:"Of equally distant occurrences the shortest wins."`
	PreferLongest bool
	K             int

	Captures capturer `doc:"Finds the groups of an exact block's regexps."`
}

type finder interface {
	find(s *search, text string) bool
}

type capturer interface {
	GroupCount(pattern int) int
	Groups(slots []int, text string, m runtime.Match)
}

// Find implements [runtime.Engine].
func (e *Engine) Find(text string) (runtime.Match, bool) { return e.first(text, false) }

// Prefix implements [runtime.Engine].
func (e *Engine) Prefix(text string) (runtime.Match, bool) { return e.first(text, true) }

func (e *Engine) first(text string, anchored bool) (m runtime.Match, ok bool) {
	s := e.begin(0)
	defer s.end()
	if s.anchored = anchored; !s.advance(text) {
		return m, false
	}
	m, _ = s.choose(text)
	return m, true
}

// All implements [runtime.Engine].
func (e *Engine) All(text string, at int, yield func(runtime.Match) bool) {
	s := e.begin(at)
	defer s.end()
	for s.advance(text) {
		if m, _ := s.choose(text); !yield(m) {
			return
		}
	}
}

// Overlapping implements [runtime.Engine].
func (e *Engine) Overlapping(text string, at int, yield func(runtime.Match) bool) {
	s := e.begin(at)
	defer s.end()
	for s.advance(text) {
		for _, m := range s.found {
			if !yield(m) {
				return
			}
		}
	}
}

// Whole serves [runtime.Matcher.Nearest].
func (e *Engine) Whole(text string, yield func(runtime.Match) bool) {
	s := e.begin(0)
	defer s.end()
	for s.anchored = true; s.advance(text); {
		if s.at == len(text) {
			slices.SortStableFunc(s.found, func(a, b runtime.Match) int { return a.Distance - b.Distance })
			slices.Values(s.found)(yield)
		}
	}
}

// Lookup implements [runtime.Engine].
func (e *Engine) Lookup(text string) (pattern int, ok bool) {
	e.Whole(text, func(m runtime.Match) bool {
		pattern, ok = m.Pattern, true
		return false
	})
	return pattern, ok
}

// GroupCount serves [runtime.Matcher.Groups].
func (e *Engine) GroupCount(pattern int) int {
	if e.Captures == nil {
		return 0
	}
	return e.Captures.GroupCount(pattern)
}

// Groups serves [runtime.Matcher.Groups].
func (e *Engine) Groups(slots []int, text string, m runtime.Match) {
	e.Captures.Groups(raw.LendInts(slots), raw.LendText(text), m)
}

// AllSettled is All on a window of a stream. It stops before the first match that more text could
// change, and returns the offset from which to go on.
func (e *Engine) AllSettled(text string, at int, yield func(runtime.Match) bool) (resume int) {
	s := e.begin(at)
	defer s.end()
	for s.advance(text) {
		resume = s.earliest()
		m, settled := s.choose(text)
		if !settled {
			return resume
		}
		if !yield(m) {
			return m.End
		}
	}
	s.catchUp(text, len(text))
	return s.earliest()
}

// Horizon returns the earliest start of a match of Overlapping that may end at len(text) or later.
func (e *Engine) Horizon(text string, at int) int {
	s := e.begin(at)
	defer s.end()
	for s.advance(text) {
	}
	s.catchUp(text, len(text))
	return s.earliest()
}
