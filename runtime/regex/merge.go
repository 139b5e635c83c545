package regex

// A merge searches many units side by side. One pass of the filter tells each where its starts may be,
// and a queue takes them in the order of the text. A unit is searched only when it comes first in
// the queue, so one that the match of another passes over costs nothing.
//
// It costs the filter, a gate for each landmark found, and the search of the starts before those that
// pass. It serves All for large or mixed sets, and Each and Overlapping always.

import (
	"math"

	"github.com/matchgen/matchgen/runtime/internal/credit"
	"github.com/matchgen/matchgen/runtime/internal/kernel"
)

// mergeStride is how far the filter or a unit runs ahead of a match that waits.
const mergeStride = 4 << 10

// A racer is a unit's part in a merge.
type racer struct {
	course
	at, last int     // the starts still to be tried
	previous int     // for Each, the end of its last match
	next     outcome // its next match, if that is known
	cost     int     // the bytes that finding it read
	queued   bool    // it is in the queue, or the caller has it
	alive    int     // for Overlapping, the last offset at which it had a thread
}

// A turn is a place in the queue.
type turn struct {
	start, rank  int
	entry, racer int32
}

func (a turn) before(b turn) bool {
	return a.start < b.start || a.start == b.start && (a.rank < b.rank || a.rank == b.rank && a.entry < b.entry)
}

// lists holds the racers of the units that a search has met.
type lists struct {
	courses []racer
	places  []int32 // by unit, its index in courses if it has one, and else anything
	queue   []turn  // a heap
	entries []int32
}

func (l *lists) reset() { l.courses, l.queue, l.entries = l.courses[:0], l.queue[:0], l.entries[:0] }

// find returns the index of a unit's racer, or -1.
func (l *lists) find(unit int) int {
	if unit < len(l.places) {
		if i := int(l.places[unit]); i < len(l.courses) && l.courses[i].number == unit {
			return i
		}
	}
	return -1
}

// enter makes a racer for a unit that has none. Pointers to the others do not last.
func (l *lists) enter(m *Machine, unit, at int) int {
	if l.places == nil {
		l.places = make([]int32, firstEntryUnit+len(m.Entries))
	}
	i := len(l.courses)
	l.places[unit], l.courses = int32(i), append(l.courses, racer{})
	r := &l.courses[i]
	r.open(m, unit, at)
	r.at, r.last, r.previous = at, -1, -1
	return i
}

func (l *lists) push(t turn) {
	i := len(l.queue)
	for l.queue = append(l.queue, t); i > 0 && t.before(l.queue[(i-1)/2]); i = (i - 1) / 2 {
		l.queue[i] = l.queue[(i-1)/2]
	}
	l.queue[i] = t
}

func (l *lists) pop() {
	n := len(l.queue) - 1
	t, i := l.queue[n], 0
	for child := 1; child < n; i, child = child, 2*child+1 {
		if child+1 < n && l.queue[child+1].before(l.queue[child]) {
			child++
		}
		if !l.queue[child].before(t) {
			break
		}
		l.queue[i] = l.queue[child]
	}
	l.queue[i] = t
	l.queue = l.queue[:n]
}

// A merge is how far the filter has come.
type merge struct {
	cursor      kernel.Cursor
	at          int  // no match starts before it
	longest     bool // of the matches with one start, the longest comes first, and not the lowest entry
	fed         int  // every landmark before it has been dealt out
	atCandidate bool // and there is a candidate
	// No landmark still to come belongs to a start before bound. It is math.MaxInt after the last.
	bound              int
	runStart, runUntil int // the last run of bytes that can lead up to a landmark
	// Work on matches that others then displaced is booked, and up to jointUntil All scans for Whole.
	waste      credit.Account
	jointUntil int
}

func (g *merge) open(s *search, at int) {
	s.remember()
	g.at, g.fed, g.runStart, g.runUntil = at, at, at, at
	if g.waste = credit.Open(at, 4+min(len(s.m.Entries)/4, 1<<10)); s.m.Filter == nil {
		g.bound = math.MaxInt
	}
}

// racerOf returns the index of a unit's racer, and makes one if need be. Ends are those of Each.
func (s *search) racerOf(g *merge, unit int, ends []int) int {
	l := &s.memory.lists
	i := l.find(unit)
	if i < 0 {
		i = l.enter(s.m, unit, g.at)
		if r := &l.courses[i]; ends != nil {
			r.previous = ends[s.memory.entriesOf(unit)[0]]
			r.at = max(r.at, r.previous)
		}
	}
	return i
}

// requeue puts a racer in the queue, by its next match if that is known, unless it has no starts left.
func (s *search) requeue(g *merge, i int) {
	l := &s.memory.lists
	r := &l.courses[i]
	// Until its match is known, a racer must come before every match that it might beat.
	t := turn{start: r.at, entry: int32(r.number - firstEntryUnit), racer: int32(i)}
	if g.longest {
		t.rank = math.MinInt
	}
	if r.next.kind != none {
		t.start = r.next.start
	}
	if r.next.kind >= found {
		if t.entry = int32(r.next.entry); g.longest {
			t.rank = -r.next.end
		}
	}
	if r.queued = r.next.kind != none || r.at <= r.last; r.queued {
		l.push(t)
	}
}

// resume lets a racer that pull gave out go on from an offset.
func (s *search) resume(g *merge, i, at int) {
	r := &s.memory.lists.courses[i]
	r.at, r.next = at, outcome{}
	s.requeue(g, i)
}

// admit tells a unit that it may have a match with a landmark from first to last.
func (s *search) admit(g *merge, i int, text string, first, last int) {
	r := &s.memory.lists.courses[i]
	if r.last = max(r.last, last); !r.queued && r.at <= len(text) {
		r.at = max(r.at, g.at)
		if first > r.at {
			r.at = s.firstStart(&r.course, text, r.at, first)
		}
		s.requeue(g, i)
	}
}

// pull returns the racer with the first match, or pending one, that starts from g.at to limit, or -1.
func (s *search) pull(g *merge, text string, ends []int, limit int) int {
	l := &s.memory.lists
	for {
		start := math.MaxInt
		if len(l.queue) > 0 {
			start = l.queue[0].start
		}
		switch {
		case min(start, g.bound) > limit:
			return -1
		case start >= g.bound:
			s.feed(g, text, ends)
			continue
		}
		i := int(l.queue[0].racer)
		l.pop()
		switch r := &l.courses[i]; {
		case start < g.at:
			if r.next.kind != none {
				if r.doomed = 0; !g.waste.Spend(r.cost, g.at) {
					g.jointUntil = g.waste.Stretch(min(g.at, len(text)), 0, len(text))
				}
			}
			r.at, r.next = g.at, outcome{}
		case r.next.kind != none:
			return i
		default:
			r.next = s.resolve(&r.course, text, r.at, min(r.last, r.at+min(mergeStride, len(text)-r.at)), nil)
			if r.cost = max(r.next.end, s.reached) - r.next.start; r.next.kind == none {
				r.at = r.next.start
			}
		}
		s.requeue(g, i)
	}
}

// feed moves the filter on to its next candidate or, if it stands at one, deals that out.
func (s *search) feed(g *merge, text string, ends []int) {
	m, limit := s.m, s.filterLimit(text)
	if g.fed < g.at {
		g.fed, g.atCandidate = g.at, false
	}
	if g.atCandidate {
		s.deal(g, text, ends, g.fed)
		g.fed++
	}
	if g.fed >= limit {
		if g.bound, g.atCandidate = math.MaxInt, false; s.more {
			for _, entry := range s.memory.units[wholeUnit] {
				if !m.Entries[entry].Unmarked {
					s.admit(g, s.racerOf(g, m.alone(int(entry)), ends), text, g.fed, len(text))
				}
			}
		}
		return
	}
	if len(s.memory.lists.queue) > 0 {
		limit = g.fed + min(limit-g.fed, mergeStride)
	}
	c := g.cursor.NextBefore(m.Filter, text, g.fed, limit)
	if g.atCandidate = c >= 0 && c < limit; !g.atCandidate {
		c = limit
	}
	if from := max(g.runUntil, g.at); from < c {
		if start := m.set(m.Landmarks.Lead).Back(text, from, c); start > g.runUntil {
			g.runStart = start
		}
	}
	g.fed, g.runUntil = c, c
	g.bound = m.floor(text, max(0, min(g.runStart, c-int(m.Landmarks.LeadMax))))
}

// deal admits the entries that have a landmark at a candidate, and whose match may go on from there.
func (s *search) deal(g *merge, text string, ends []int, at int) {
	for entry, pc := range s.m.landmarksAt(text, at) {
		if s.passes(g, s.m.alone(entry), text, ends, pc, at) != failed {
			s.admit(g, s.racerOf(g, s.m.alone(entry), ends), text, at, at)
		}
	}
}

// passes is gate for a unit of a merge. It fails a landmark that the unit has left behind, and asks no
// more where the unit scans anyway.
func (s *search) passes(g *merge, unit int, text string, ends []int, pc, at int) int {
	const cheapGate = 256
	l := &s.memory.lists
	if i := l.find(unit); i >= 0 {
		if r := &l.courses[i]; at < r.at || at <= r.last {
			return failed
		} else if at < r.linearUntil {
			return gaveUp
		}
	}
	end := s.gate(text, pc, at)
	if work := s.work; end == failed && work > cheapGate {
		i := s.racerOf(g, unit, ends)
		l.courses[i].spend(work, at, len(text))
	}
	return end
}

// alone returns the number of the unit that searches for an entry by itself. That is one with tables if it can be.
func (m *Machine) alone(entry int) int {
	if unit := m.tabled(); m.unit(unit).Start == m.Entries[entry].Start {
		return unit
	}
	return firstEntryUnit + entry
}

// admitRest enters the entries that have no landmark, as one unit.
func (s *search) admitRest(g *merge, text string) {
	if m := s.m; m.Rest.Unmarked {
		s.admit(g, s.racerOf(g, m.tabled(), nil), text, g.at, len(text))
	}
}

// nextMerged is next for a machine that merges.
func (s *search) nextMerged(g *merge, text string, at int) outcome {
	l := &s.memory.lists
	for g.at = at; g.at < g.jointUntil; {
		i := s.racerOf(g, wholeUnit, nil)
		o := s.scan(&l.courses[i].course, text, g.at, g.jointUntil-1)
		if g.jointUntil = max(g.jointUntil, l.courses[i].doomedUntil); o.kind != none {
			return o
		}
		g.at = o.start
	}
	if i := l.find(wholeUnit); i >= 0 {
		l.courses[i].doomed = 0
	}
	i := s.pull(g, text, nil, len(text))
	if i < 0 {
		return clearBefore(len(text) + 1)
	}
	o := l.courses[i].next
	if o.kind >= found {
		s.resume(g, i, s.m.pastMatch(text, o))
	}
	return o
}

// pastMatch returns where the search goes on after a match.
func (m *Machine) pastMatch(text string, o outcome) int {
	if o.start == o.end {
		return m.after(text, o.end)
	}
	return o.end
}
