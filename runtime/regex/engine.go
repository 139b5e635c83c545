package regex

import (
	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/runtime/internal/kernel"
	"github.com/matchgen/matchgen/runtime/internal/raw"
)

// Find implements [runtime.Engine].
func (m *Machine) Find(text string) (runtime.Match, bool) {
	if m.Words != nil {
		match, ok := m.Words.Find(raw.LendText(text))
		match.Pattern = 0
		return match, ok
	}
	s := search{m: m}
	o := s.find(text, nil)
	s.close()
	return o.result()
}

// Contains serves [runtime.Matcher.Contains]. It stops as soon as there is sure to be a match.
func (m *Machine) Contains(text string) (ok bool) {
	if m.Words != nil {
		_, ok = m.Words.Find(raw.LendText(text))
		return ok
	}
	s := search{m: m}
	if m.Merges && len(text) <= mergeStride {
		ok = len(s.sift(text, anyEntry)) > 0
	} else {
		s.eager = !m.Merges
		ok = s.find(text, nil).kind >= found
	}
	s.close()
	return ok
}

// Submatch serves [runtime.Regexp]. It finds the first match, and fills in all its slots.
func (m *Machine) Submatch(slots []int, text string) (ok bool) {
	if m.Words != nil {
		match, ok := m.Find(text)
		slots[0], slots[1] = match.Start, match.End
		return ok
	}
	s := search{m: m, soiled: true}
	o := s.find(text, slots)
	if ok = o.kind >= found; ok {
		s.fill(slots, text, o)
	}
	s.close()
	return ok
}

// AllSubmatches serves [runtime.Regexp]. It is All, and fills in slots before each call of yield.
func (m *Machine) AllSubmatches(slots []int, text string, yield func(runtime.Match) bool) {
	s := search{m: m, soiled: true}
	s.all(text, 0, -1, slots, yield)
}

// fill completes the slots of a match.
func (s *search) fill(slots []int, text string, o outcome) {
	if slots[0], slots[1] = o.start, o.end; o.kind != captured || s.m.Merges {
		unset(slots)
		s.groups(slots, text, o.match())
	}
	s.soiled = true
}

// find returns the first match.
func (s *search) find(text string, slots []int) outcome {
	const at = 0
	m := s.m
	if m.Merges {
		var g merge
		s.openAll(&g, text, at)
		return s.nextMerged(&g, text, at)
	}
	var c course
	c.open(m, wholeUnit, at)
	if m.Filter == nil || len(text) <= kernel.ShortText {
		return s.next(&c, nil, text, at, slots)
	}
	var cursor kernel.Cursor
	return s.next(&c, &cursor, text, at, slots)
}

func (s *search) openAll(g *merge, text string, at int) {
	g.open(s, at)
	g.longest = s.m.Longest
	s.admitRest(g, text)
}

// All implements [runtime.Engine].
func (m *Machine) All(text string, at int, yield func(runtime.Match) bool) {
	s := search{m: m}
	s.all(text, at, -1, nil, yield)
}

// AllSettled serves [runtime.Scanner].
func (m *Machine) AllSettled(text string, at int, yield func(runtime.Match) bool) (resume int) {
	s := search{m: m, more: true}
	return s.all(text, at, -1, nil, yield)
}

// all yields the matches from at on, with package regexp's rule that an empty match may not touch the
// one before, which ended at previous. It returns the offset before which no other starts.
// It closes the search.
func (s *search) all(text string, at, previous int, slots []int, yield func(runtime.Match) bool) (resume int) {
	m := s.m
	if m.Words != nil {
		return m.allWords(text, at, s.more, slots, yield)
	}
	var g merge
	var c course
	if c.open(m, wholeUnit, at); m.Merges {
		s.openAll(&g, text, at)
	}
	for at <= len(text) {
		var o outcome
		if m.Merges {
			o = s.nextMerged(&g, text, at)
		} else {
			o = s.next(&c, &g.cursor, text, at, slots)
		}
		if o.kind < found {
			at = o.start
			break
		}
		if slots != nil {
			s.fill(slots, text, o)
		}
		if o.end > previous && !yield(o.match()) {
			break
		}
		at, previous = m.pastMatch(text, o), o.end
	}
	s.close()
	return min(at, len(text))
}

func (m *Machine) allWords(text string, at int, more bool, slots []int, yield func(runtime.Match) bool) (resume int) {
	undecided := len(text)
	if more {
		undecided = m.floor(text, max(0, len(text)-int(m.Whole.Max)))
	}
	resume = max(at, undecided)
	m.Words.All(raw.LendText(text), at, raw.LendYield(func(match runtime.Match) bool {
		if match.Start >= undecided {
			return false
		}
		if match.Pattern, resume = 0, max(resume, match.End); slots != nil {
			slots[0], slots[1] = match.Start, match.End
		}
		return yield(match)
	}))
	return resume
}

// Prefix implements [runtime.Engine].
func (m *Machine) Prefix(text string) (runtime.Match, bool) {
	s := search{m: m}
	var c course
	c.open(m, wholeUnit, 0)
	end, _ := s.attempt(&c, text, 0, nil)
	if end == gaveUp {
		end = s.walk(&c, text, 0)
	}
	s.close()
	if end < 0 {
		return runtime.Match{}, false
	}
	return runtime.Match{Pattern: s.entry, End: end}, true
}

// Lookup implements [runtime.Engine].
func (m *Machine) Lookup(text string) (pattern int, ok bool) {
	s := search{m: m}
	w := s.remember()
	s.bestIsLazy = true
	s.finish(&w.table, text, w.start(wholeUnit, reportsEvery|addsStart, edgeKind), 0)
	if ok = s.best != 0 && s.end == len(text); ok {
		pattern = m.info(&w.table, s.best) >> 2
	}
	s.close()
	return pattern, ok
}
