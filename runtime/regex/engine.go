package regex

import (
	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/runtime/internal/kernel"
	"github.com/matchgen/matchgen/runtime/internal/raw"
)

// Submatch serves [runtime.Regexp]. It finds the first match, and fills in all its slots.
func (m *Machine) Submatch(slots []int, text string) bool {
	at := 0
	switch u := &m.Whole; {
	case u.Traces:
		match, ok := m.Find(text)
		return ok && m.traceOutcome(slots, text, outcome{match.Pattern, match.Start, match.End, found})
	case u.Walks && m.Quick != 0 && len(text) <= quickBytes && !m.Contains(text):
		return false // which the backtracker would be slow to see
	case m.isShort(text):
		unset(slots)
		b, end := backtracker{m: m}, 0
		if at, end = b.findShort(text, 0, slots); end != gaveUp {
			slots[0], slots[1] = at, end
			return end >= 0
		} else if b.work > b.budget() { // it would give up again, on the match and on the captures
			return m.traceOutcome(slots, text, m.find(text, at, nil, false))
		}
	}
	return m.find(text, at, slots, false).kind >= found
}

// traceOutcome fills in the slots of a match, and reports whether there is one.
func (m *Machine) traceOutcome(slots []int, text string, o outcome) bool {
	match, ok := o.result()
	if slots[0], slots[1] = match.Start, match.End; ok {
		m.trace(slots, text, match)
	}
	return ok
}

// fill completes the slots of a match.
func (s *search) fill(slots []int, text string, o outcome) {
	if slots[0], slots[1] = o.start, o.end; len(slots) > 2 && (o.kind != captured || s.m.Merges) {
		if unset(slots); s.m.Entries[o.entry].Traces || !s.findGroups(slots, text, o.match()) {
			s.traceGroups(slots, text, o.match())
		}
	}
	s.soiled = true
}

// find is the general search for the first match that starts at or after at.
func (m *Machine) find(text string, at int, slots []int, eager bool) (o outcome) {
	s := search{backtracker: backtracker{m: m, soiled: true, eager: eager && !m.Merges}}
	var c course
	at = m.earliest(text, at)
	switch c.open(m, wholeUnit, at); {
	case m.Words != nil:
		if match, ok := m.Words.Find(raw.LendText(text)); ok {
			o = outcome{0, match.Start, match.End, found}
		}
	case m.Merges:
		o = s.findMerged(text, eager)
	case m.isShort(text) && (len(text)-at <= kernel.ShortText || m.Filter == nil): // trying starts has not paid
		o = s.scan(&c, text, at, len(text))
	case m.Filter == nil || len(text) <= kernel.ShortText:
		o = s.next(&c, nil, text, at, slots)
	default:
		o = s.findFar(&c, text, at, slots)
	}
	if slots != nil && o.kind >= found {
		s.fill(slots, text, o)
	}
	s.close()
	return o
}

func (s *search) findFar(c *course, text string, at int, slots []int) outcome {
	var cursor kernel.Cursor
	if s.m.Brief && slots == nil && !c.Anchored {
		o := s.m.walkStarts(&cursor, text, at, -1, len(text)+1)
		if at = o.start; o.kind == found {
			return o
		}
	}
	return s.next(c, &cursor, text, at, slots)
}

func (s *search) findMerged(text string, eager bool) outcome {
	if eager && len(text) <= mergeStride {
		if len(s.sift(text, anyEntry)) > 0 {
			return outcome{kind: found}
		}
		return outcome{}
	}
	var g merge
	s.openAll(&g, text, 0)
	return s.nextMerged(&g, text, 0)
}

func (s *search) openAll(g *merge, text string, at int) {
	g.open(s, at)
	g.longest = s.m.Longest
	s.admitRest(g, text)
}

// Prefix implements [runtime.Engine].
func (m *Machine) Prefix(text string) (runtime.Match, bool) {
	s := search{backtracker: backtracker{m: m}}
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
	s := search{backtracker: backtracker{m: m}}
	w := s.remember()
	s.bestIsLazy = true
	s.finish(&w.table, text, w.start(wholeUnit, reportsEvery|addsStart, edgeKind), 0)
	if ok = s.best != 0 && s.end == len(text); ok {
		pattern = m.info(&w.table, s.best) >> 2
	}
	s.close()
	return pattern, ok
}
