package regex

// Scanning finds a match with automata alone: a forward one for its end, and a reverse one for its
// start. It costs a load for each symbol whatever the text, and is chosen where starts are too many to
// try one by one.

import (
	"math/bits"
	"unicode/utf8"
)

// shortOvershoot is how far any scan may read past its match before the next one is told what failed there.
const shortOvershoot = 16

// forward returns the automaton that searches a unit, or tries one start of it, and its first state.
func (s *search) forward(c *course, text string, at int, searching bool) (t *Table, state int) {
	m, kind := s.m, s.m.kindBefore(text, at)
	s.best = 0
	if s.bestIsLazy = m.Forward == nil || c.number != m.tabled() || at < c.doomedUntil; !s.bestIsLazy {
		if searching {
			kind += kindCount
		}
		return m.Forward, int(m.Forward.Starts[kind])
	}
	w, mode := s.remember(), m.preference()|addsStart
	if searching {
		mode = m.searching(c.Unit)
	}
	return &w.table, w.start(c.number, mode, kind)
}

// finish walks on until nothing better than s.best can match. It returns where it stopped, and
// whether the answer depends on text that is still to come.
func (s *search) finish(t *Table, text string, state, i int) (stop int, open bool) {
	bits := stopBit
	if s.eager {
		bits |= matchBit
	}
	state, i, stopped := s.advance(t, text, state, i, len(text), bits)
	if !stopped && !s.more {
		s.note(t, s.move(t, state, s.m.Alphabet.Size), i)
	}
	return i, !stopped && s.more
}

// walk tries one start with the automaton, and answers as backtrack does.
func (s *search) walk(c *course, text string, start int) (end int) {
	const cycles = 5 // for each byte
	t, state := s.forward(c, text, start, false)
	stop, open := s.finish(t, text, state, start)
	switch s.reached = stop; {
	case open:
		return undecided
	case s.best == 0:
		s.work = cycles * min(stop-start, 1<<24)
		return failed
	}
	s.work, s.entry = cycles*min(stop-s.end, 1<<24), s.m.info(t, s.best)>>2
	return s.end
}

// scan searches from first until it has a match, or until none is under way past last.
func (s *search) scan(c *course, text string, first, last int) outcome {
	m := s.m
	var t *Table
	var state int
	if first < c.doomedUntil && c.doomed != 0 && c.clears == s.memory.clears {
		first, last = c.doomedAt, max(last, c.doomedUntil)
		s.best, s.bestIsLazy = 0, true
		t, state = &s.memory.table, s.memory.restart(c, m.kindBefore(text, first))
	} else {
		t, state = s.forward(c, text, first, true)
	}
	c.doomed = 0
	// First find any match's end, in strides between which the scan may be called off.
	i, stopped := first, false
	for stride := 8; ; stride = min(2*stride, 1<<24) {
		limit := max(min(last, len(text)-1)+1, i+min(stride, len(text)-i))
		if state, i, stopped = s.advance(t, text, state, i, limit, stopBit|matchBit); stopped || i == len(text) {
			break
		}
		if m.info(t, state) == idleInfo {
			return clearBefore(i)
		}
		if reach := int(c.Max) + 2*utf8.UTFMax; !c.Scans && c.Max >= 0 && i-last > 2*reach {
			return clearBefore(m.floor(text, i-reach)) // some match is always under way, but none began so early
		}
	}
	// Then read on for a match that is preferred to it.
	if !stopped || !s.eager && m.info(t, state)&stopBit == 0 {
		var open bool
		if i, open = s.finish(t, text, state, i); open {
			s.reached = i
			if s.best == 0 && m.info(t, state) == idleInfo {
				return outcome{start: i, kind: pending}
			}
			return outcome{start: s.horizon(c.number, text, first), kind: pending}
		}
	}
	switch s.reached = i; {
	case s.best == 0:
		return clearBefore(len(text) + 1)
	case s.eager:
		return outcome{start: first, kind: found}
	}
	o := outcome{m.info(t, s.best) >> 2, first, s.end, found}
	if u := &m.Entries[o.entry]; u.Min == u.Max {
		o.start = o.end - int(u.Min)
	} else if !c.Anchored && o.end-first > int(u.Min) {
		o.start, _ = s.startOf(c, o.entry, text, first, o.end)
	}
	// Only threads in a loop are worth dooming. No later one ever joins a thread in a counted repeat,
	// so those would pile up, and make every state a new one.
	looped := c.Max < 0 && i-o.end > max(shortOvershoot, int(m.Overshoot))
	if looped || o.end < c.doomedUntil {
		c.doomsMore = looped
		s.doom(c, text, o, i)
	}
	return o
}

// scanStretch is scan where trying starts did not pay. If the automaton then meets new states all the
// time, it pays even less, and the starts are allowed that much more work from here on.
func (s *search) scanStretch(c *course, text string, first, last int) outcome {
	const learnCycles, longEnough, mostStrain = 600, 1024, 7
	if s.memory != nil {
		s.memory.learnt = 0
	}
	o := s.scan(c, text, first, last)
	if bytes := max(o.start, o.end) - first; bytes >= longEnough && s.memory != nil {
		ratio := min(s.memory.learnt, 1<<20) * learnCycles / scanCycles / bytes
		c.strain = max(c.Strain, uint8(min(bits.Len(uint(ratio)), mostStrain)))
	}
	return o
}

// doom prepares the next scan of a course for the text that this one read in vain, up to stop.
// Only the lazy automaton can be told, so a generated one first hands over to it.
func (s *search) doom(c *course, text string, o outcome, stop int) {
	c.doomedUntil, c.linearUntil = max(c.doomedUntil, stop), max(c.linearUntil, stop)
	if s.bestIsLazy && !c.Anchored {
		c.doomed, c.clears, c.doomedAt, c.doomAhead = s.best, s.memory.clears, o.end, o.start < o.end
		if !c.doomAhead {
			c.doomedAt = s.m.after(text, o.end)
		}
	}
}

// startOf returns the leftmost start, no less than floor, of the preferred match, which is an entry's and
// ends at end. It also says how far back it read.
func (s *search) startOf(c *course, entry int, text string, floor, end int) (start, stop int) {
	if t := s.m.Reverse; t != nil && c.number == s.m.tabled() {
		return s.retreat(t, text, int(t.Starts[s.m.kindAt(text, end)]), floor, end)
	}
	return s.lazyStartOf(entry, text, floor, end)
}

func (s *search) lazyStartOf(entry int, text string, floor, end int) (start, stop int) {
	w := s.remember()
	return s.retreat(&w.table, text, w.start(firstEntryUnit+entry, readsBack, s.m.kindAt(text, end)), floor, end)
}

// horizon returns the leftmost start, no less than floor, from which a match of a unit may still be
// under way at the end of the text.
func (s *search) horizon(unit int, text string, floor int) int {
	w := s.remember()
	state := w.start(unit, readsBack|fromAnywhere, edgeKind)
	if start, _ := s.retreat(&w.table, text, state, floor, len(text)); start >= 0 {
		return start
	}
	return len(text)
}
