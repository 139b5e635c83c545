package regex

// The methods for a list of rules. Matching and First need no order in the text, so they settle each
// landmark as the filter finds it, and look at no entry again once it has matched.

import (
	"math"
	"slices"

	"github.com/matchgen/matchgen/runtime"
)

// fewUnmarked is the most entries without a landmark that are quicker to scan for in turn than together.
const fewUnmarked = 2

// What a sifting wants.
type wish uint8

const (
	everyEntry wish = iota
	lowestEntry
	anyEntry
)

// Matching serves [runtime.Matcher.Matching].
func (m *Machine) Matching(text string, yield func(pattern int) bool) {
	if len(m.Entries) == 1 {
		if m.Contains(text) {
			yield(0)
		}
		return
	}
	s := search{backtracker: backtracker{m: m}}
	matched := s.sift(text, everyEntry)
	slices.Sort(matched)
	for _, entry := range matched {
		if !yield(int(entry)) {
			break
		}
	}
	s.close()
}

// First serves [runtime.Matcher.First].
func (m *Machine) First(text string) (runtime.Match, bool) {
	if len(m.Entries) == 1 {
		return m.Find(text)
	}
	s := search{backtracker: backtracker{m: m}}
	var o outcome
	if matched := s.sift(text, lowestEntry); len(matched) > 0 {
		l := &s.memory.lists
		r := &l.courses[l.find(m.alone(int(matched[len(matched)-1])))]
		o = s.resolve(&r.course, text, r.next.start, len(text), nil)
	}
	s.close()
	return o.result()
}

// sift returns entries that match, in the order found. Each has a racer, whose next.start is at or
// before its first match.
func (s *search) sift(text string, want wish) []int32 {
	m, ceiling := s.m, math.MaxInt
	var g merge
	g.open(s, 0)
	l := &s.memory.lists
	s.eager = true
	for at := 0; m.Filter != nil && ceiling > 0; at++ {
		if at = g.cursor.Next(m.Filter, text, at); at < 0 {
			break
		}
		for entry, pc := range m.landmarksAt(text, at) {
			if entry < ceiling && s.settle(&g, entry, text, pc, at) {
				ceiling = want.ceilingAfter(entry)
			}
		}
	}
	if unmarked := s.memory.units[restUnit]; len(unmarked) > 0 && int(unmarked[0]) < ceiling {
		s.siftUnmarked(&g, text, want, ceiling)
	}
	s.eager = false
	return l.entries
}

// ceilingAfter returns the least entry that is of no interest once one has matched.
func (w wish) ceilingAfter(entry int) int {
	return [...]int{everyEntry: math.MaxInt, lowestEntry: entry, anyEntry: 0}[w]
}

// settle reports whether an entry has a match with a landmark at an offset, and if so records it.
func (s *search) settle(g *merge, entry int, text string, pc, at int) bool {
	unit := s.m.alone(entry)
	end := s.passes(g, unit, text, nil, pc, at)
	if end == failed {
		return false
	}
	r := &s.memory.lists.courses[s.racerOf(g, unit, nil)]
	if end >= 0 && pc == int(r.Start) && s.m.floor(text, at) == at { // the gate was the whole entry
		s.record(r, entry, at)
		return true
	}
	return s.tryStarts(r, entry, text, s.firstStart(&r.course, text, r.at, at), at)
}

func (s *search) tryStarts(r *racer, entry int, text string, first, last int) bool {
	o := s.resolve(&r.course, text, first, last, nil)
	if r.at = o.start; o.kind != none {
		s.record(r, entry, o.start)
	}
	return o.kind != none
}

func (s *search) record(r *racer, entry, start int) {
	r.next.start, r.at = start, math.MaxInt
	s.memory.lists.entries = append(s.memory.lists.entries, int32(entry))
}

// siftUnmarked records the entries below ceiling that have no landmark and match.
func (s *search) siftUnmarked(g *merge, text string, want wish, ceiling int) {
	l := &s.memory.lists
	from := len(l.entries)
	sure := s.scanUnmarked(text, 0, want)
	candidates := l.entries[from:]
	l.entries = l.entries[:from] // it grows no faster than candidates is read
	for _, entry := range candidates {
		if entry := int(entry); entry < ceiling {
			r := &l.courses[s.racerOf(g, s.m.alone(entry), nil)]
			if sure {
				s.record(r, entry, 0)
			} else if !s.tryStarts(r, entry, text, 0, len(text)) {
				continue
			}
			ceiling = want.ceilingAfter(entry)
		}
	}
}

// scanUnmarked appends to lists.entries, ascending, the entries without a landmark that have a match
// from at on, and reports true. Where one automaton for them all does not pay, it appends them all.
func (s *search) scanUnmarked(text string, at int, want wish) (sure bool) {
	l, unmarked := &s.memory.lists, s.memory.units[restUnit]
	from := len(l.entries)
	if len(unmarked) > fewUnmarked && !s.more && s.scanRest(text, at, want) {
		return true
	}
	l.entries = append(l.entries[:from], unmarked...)
	return false
}

// scanRest is scanUnmarked by one automaton. It gives up, and reports false, if the cache keeps filling.
func (s *search) scanRest(text string, at int, want wish) bool {
	const mostClears = 1
	m, w := s.m, s.memory
	l, t := &w.lists, &w.table
	from, clears, enough := len(l.entries), w.clears, len(w.units[restUnit])
	if want == anyEntry {
		enough = 1
	}
	mode := m.searching(&m.Rest)&^prefersLongest | reportsEvery
	state, last := w.start(restUnit, mode, m.kindBefore(text, at)), 0
	s.bestIsLazy = false
	for i := at; i <= len(text) && w.clears-clears <= mostClears; {
		limit, stopped := i+min(len(text)-i, mergeStride), false // so that the loop sees the clears in time
		if state, i, stopped = s.advance(t, text, state, i, limit, stopBit|matchBit); !stopped && i == len(text) {
			state, i = s.move(t, state, m.Alphabet.Size), i+1
		}
		if state != last || w.clears != clears {
			last = state
			l.addNew(from, key(w.cache.Key(state)).reports())
		}
		if len(l.entries)-from >= enough || m.info(t, state)&stopBit != 0 {
			return true
		}
	}
	return w.clears-clears <= mostClears
}

// addNew adds to the ascending entries from an index on those that are not among them.
func (l *lists) addNew(from int, entries []uint32) {
	for _, entry := range entries {
		if i, ok := slices.BinarySearch(l.entries[from:], int32(entry)); !ok {
			l.entries = slices.Insert(l.entries, from+i, int32(entry))
		}
	}
}

// Each serves [runtime.Matcher.Each].
func (m *Machine) Each(text string, at int, ends []int, yield func(runtime.Match) bool) {
	m.each(text, at, ends, false, yield)
}

// EachSettled serves [runtime.Matcher.EachScanner].
func (m *Machine) EachSettled(text string, at int, ends []int, yield func(runtime.Match) bool) (resume int) {
	return m.each(text, at, ends, true, yield)
}

func (m *Machine) each(text string, at int, ends []int, more bool, yield func(runtime.Match) bool) (resume int) {
	s := search{backtracker: backtracker{m: m, more: more}}
	if len(m.Entries) == 1 {
		previous := -1
		if ends != nil {
			previous = ends[0]
		}
		return s.all(text, max(at, previous), previous, nil, yield)
	}
	var g merge
	g.open(&s, at)
	l := &s.memory.lists
	s.scanUnmarked(text, at, everyEntry)
	for _, entry := range l.entries {
		s.admit(&g, s.racerOf(&g, m.alone(int(entry)), ends), text, at, len(text))
	}
	resume = len(text)
	for i := s.pull(&g, text, ends, len(text)); i >= 0; i = s.pull(&g, text, ends, len(text)) {
		r := &l.courses[i]
		if r.next.kind == pending || r.next.end > r.previous && !yield(r.next.match()) {
			resume = r.next.start
			break
		}
		r.previous = r.next.end
		s.resume(&g, i, m.pastMatch(text, r.next))
	}
	s.close()
	return resume
}
