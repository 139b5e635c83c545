package regex

// Overlapping needs the leftmost start for every end, which no deterministic automaton carries. Where
// ends.go cannot serve, a merge finds where each unit next matches, and from there its threads are
// simulated, each with its start, until they have all died. That costs a step for each thread and
// symbol, but only near matches.

import (
	"slices"

	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/runtime/internal/order"
)

// A walker is a thread of the simulation. Walkers are in the order of their starts.
type walker struct {
	state, racer int32
	start        int
}

// Overlapping implements [runtime.Engine].
func (m *Machine) Overlapping(text string, at int, yield func(runtime.Match) bool) {
	s := search{backtracker: backtracker{m: m}}
	done := -1
	if !m.Merges {
		at, done = s.eachEnd(text, at, yield)
	}
	if at <= len(text) {
		s.simulateAll(text, at, done, yield)
	}
	s.close()
}

// simulateAll yields the occurrences that start from at on and end past done.
func (s *search) simulateAll(text string, at, done int, yield func(runtime.Match) bool) {
	var g merge
	g.open(s, at)
	s.admitRest(&g, text)
	w := s.memory
	l := &w.lists // its entries are the racers that are being simulated
	w.walkers[0] = w.walkers[0][:0]
	var ended order.ByEnd
	for i := at; i <= len(text); {
		for {
			limit := i
			if len(l.entries) == 0 {
				limit = len(text)
			}
			racer := s.pull(&g, text, nil, limit)
			if racer < 0 {
				break
			}
			i, l.entries = l.courses[racer].next.start, append(l.entries, int32(racer))
		}
		if len(l.entries) == 0 {
			break
		}
		next := s.simulate(text, i, i > done, &ended)
		if !ended.Flush(i, yield) {
			break
		}
		i = next
		l.entries = slices.DeleteFunc(l.entries, func(racer int32) bool {
			r := &l.courses[racer]
			if r.alive != i {
				r.doomed = 0
				s.resume(&g, int(racer), i)
			}
			return r.alive != i
		})
	}
	ended.Release()
}

// simulate starts the active units at offset i, and moves all walkers over the symbol there.
// If they are wanted, it adds the matches that end before that symbol, and returns the offset after it.
func (s *search) simulate(text string, i int, wanted bool, ended *order.ByEnd) int {
	m, w := s.m, s.memory
	walkers, next := w.walkers[0], w.walkers[1][:0]
	for _, racer := range w.lists.entries {
		for _, entry := range w.entriesOf(w.lists.courses[racer].number) {
			walkers = append(walkers, walker{w.extent(m, int(entry)).first, racer, i})
		}
	}
	class, width := m.classAt(text, i)
	conditions := holds(m.kindBefore(text, i), m.kindOf(class))
	w.beginVisit()
	for _, from := range walkers {
		var accepted int
		w.threads, accepted = w.step(m, w.threads[:0], uint32(from.state), conditions, class, false)
		if wanted && accepted >= 0 && from.start < i {
			ended.Add(runtime.Match{Pattern: accepted, Start: from.start, End: i})
		}
		for _, state := range w.threads {
			next = append(next, walker{int32(state), from.racer, from.start})
			w.lists.courses[from.racer].alive = i + width
		}
	}
	w.walkers = [2][]walker{next, walkers}
	return i + width
}

// Horizon serves [runtime.Scanner].
func (m *Machine) Horizon(text string, at int) int {
	s := search{backtracker: backtracker{m: m}}
	horizon := len(text)
	for entry := range m.Entries {
		if u := &m.Entries[entry]; u.Max >= 0 {
			horizon = min(horizon, m.floor(text, max(at, len(text)-int(u.Max))))
		} else if horizon > at {
			horizon = min(horizon, s.horizon(firstEntryUnit+entry, text, at))
		}
	}
	s.close()
	return horizon
}
