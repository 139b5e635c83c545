package bpma

import (
	"cmp"
	"slices"

	"github.com/matchgen/matchgen/runtime"
)

// A RuleList adds to an engine the methods that answer for each entry alone. They make a pass for each
// entry, in which only its threads begin.
type RuleList struct{ *Engine }

// everyEntry is the only entry of a search that begins them all.
const everyEntry = -1

// A listed match of Each comes with the offset from which a stream would find it again.
type listed struct {
	runtime.Match
	from int
}

// Matching serves [runtime.Matcher.Matching].
func (e *RuleList) Matching(text string, yield func(pattern int) bool) {
	s := e.begin(0)
	defer s.end()
	for entry := range e.Automaton.Entries {
		if s.alone(entry, 0); s.advance(text) && !yield(entry) {
			return
		}
	}
}

// First serves [runtime.Matcher.First].
func (e *RuleList) First(text string) (m runtime.Match, ok bool) {
	s := e.begin(0)
	defer s.end()
	for entry := range e.Automaton.Entries {
		if s.alone(entry, 0); s.advance(text) {
			m, _ = s.choose(text)
			return m, true
		}
	}
	return m, false
}

// Each serves [runtime.Matcher.Each].
func (e *RuleList) Each(text string, at int, ends []int, yield func(runtime.Match) bool) {
	e.each(text, at, ends, false, yield)
}

// EachSettled is Each on a window of a stream. It stops before the first match that more text could
// change or precede, and returns the offset from which to go on.
func (e *RuleList) EachSettled(text string, at int, ends []int, yield func(runtime.Match) bool) (resume int) {
	return e.each(text, at, ends, true, yield)
}

func (e *RuleList) each(text string, at int, ends []int, partial bool, yield func(runtime.Match) bool) (resume int) {
	s := e.begin(at)
	defer s.end()
	s.listed = s.listed[:0]
	undecided := len(text)
	for entry := range e.Automaton.Entries {
		if s.alone(entry, at); ends != nil {
			s.alone(entry, max(at, ends[entry]))
		}
		if from := s.list(text, partial); partial {
			undecided = min(undecided, from)
		}
	}
	slices.SortFunc(s.listed, func(a, b listed) int { return cmp.Or(a.Start-b.Start, a.Pattern-b.Pattern) })
	resume = undecided
	for _, m := range s.listed {
		if m.Start >= undecided {
			resume = min(resume, m.from)
		} else if !yield(m.Match) {
			return at
		}
	}
	return resume
}

// list adds the search's matches to listed, and returns the offset from which more text could add others.
func (s *search) list(text string, partial bool) (undecided int) {
	for s.advance(text) {
		from := s.earliest()
		m, settled := s.choose(text)
		if partial && !settled {
			return from
		}
		s.listed = append(s.listed, listed{m, from})
	}
	if partial {
		s.catchUp(text, len(text))
	}
	return s.earliest()
}

func (s *search) alone(entry, at int) {
	s.only, s.ends = entry, ends{through: at, found: s.ends.found[:0], batch: 1}
	s.restart(at)
}
