package regex

import (
	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/runtime/internal/raw"
)

// All implements [runtime.Engine].
func (m *Machine) All(text string, at int, yield func(runtime.Match) bool) {
	switch {
	case len(text)-at < int(m.Whole.Min):
	case m.Runs:
		m.allRuns(text, at, yield)
	case m.Whole.Anchored && at == 0:
		if match, ok := m.Find(text); ok {
			yield(match)
		}
	default:
		m.allWith(nil, text, at, yield)
	}
}

// AllSubmatches serves [runtime.Regexp]. It is All, and fills in slots before each call of yield.
func (m *Machine) AllSubmatches(slots []int, text string, yield func(runtime.Match) bool) {
	m.allWith(slots, text, 0, yield)
}

func (m *Machine) allWith(slots []int, text string, at int, yield func(runtime.Match) bool) {
	s := search{backtracker: backtracker{m: m, soiled: true}}
	previous := -1
	u := &m.Whole
	// A short text is listed by the backtracker alone, for as long as that pays.
	backtracks := slots != nil && !u.Traces || !u.Walks && !m.Brief
	for backtracks && m.Direct && len(text) <= shortText && !u.Anchored {
		start, end := s.findShort(text, at, slots)
		if end == failed {
			return
		} else if end == gaveUp {
			at = start
			break
		}
		o := outcome{s.entry, start, end, captured}
		if slots != nil {
			s.fill(slots, text, o)
		}
		if at = m.pastMatch(text, o); end > previous && !yield(o.match()) || len(text)-at < int(m.Whole.Min) {
			return
		}
		previous = end
	}
	s.soiled = true
	s.all(text, at, previous, slots, yield)
}

// AllSettled serves [runtime.Scanner].
func (m *Machine) AllSettled(text string, at int, yield func(runtime.Match) bool) (resume int) {
	s := search{backtracker: backtracker{m: m, more: true}}
	if m.Runs { // a run that ends before the text does is settled
		settled := m.set(m.Whole.Run).Back(text, at, len(text))
		m.allRuns(text[:settled], at, yield)
		return settled
	}
	return s.all(text, at, -1, nil, yield)
}

// all yields the matches from at on, with package regexp's rule that an empty match may not touch the
// one before, which ended at previous. It returns the offset before which no other starts, and closes the search.
func (s *search) all(text string, at, previous int, slots []int, yield func(runtime.Match) bool) (resume int) {
	m := s.m
	if m.Words != nil {
		return m.allWords(text, at, s.more, slots, yield)
	}
	var g merge
	var c course
	at = m.earliest(text, at)
	if c.open(m, wholeUnit, at); m.Merges {
		s.openAll(&g, text, at)
	}
	// Before until, starts.go may try the starts. Those up to last need no candidate from the filter.
	last, until := -1, 0
	if m.Filter == nil {
		last = len(text)
	}
	if m.Brief && (slots == nil || c.Traces) && !c.Anchored && (m.Filter != nil || !c.Scans) {
		until = m.walkable(text, s.more)
	}
	for wanted := true; at <= len(text); {
		var o outcome
		if at < until && at >= c.linearUntil {
			switch {
			case slots != nil || c.Min == 0:
				o = m.walkStarts(&g.cursor, text, at, last, until)
				at = o.start
			case c.LeadMax == 0:
				at, wanted = m.walkAll(&g.cursor, text, at, until, yield)
			default:
				at, wanted = m.walkLeads(&g.cursor, text, at, until, yield)
			}
			if !wanted {
				break
			}
		}
		switch {
		case at > len(text):
			o = clearBefore(at)
		case o.kind == found:
		case m.Merges:
			o = s.nextMerged(&g, text, at)
		case m.Filter != nil:
			o = s.next(&c, &g.cursor, text, at, slots)
		case at < c.doomedUntil && !c.Anchored:
			o = s.scan(&c, text, at, len(text))
		default:
			o = s.resolve(&c, text, at, len(text), slots)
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
