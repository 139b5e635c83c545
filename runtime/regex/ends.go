package regex

// Overlapping by automata: a forward one reports every end, and a reverse one finds the start for each.
// That is far quicker than the simulation of overlapping.go, until it has to read long matches back
// from many ends. It serves a machine that searches its entries as one unit.

import (
	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/runtime/internal/credit"
	"github.com/matchgen/matchgen/runtime/internal/kernel"
)

const (
	// endsLeg is how far the forward automaton goes before it looks whether a match is under way.
	endsLeg = 12
	// simulatedCycles is about what the simulation takes for each byte.
	simulatedCycles = 128
)

// eachEnd yields the occurrences that start from at on. If that stops paying, it returns an offset from
// which the rest start, and an end up to which all are done. Otherwise the offset is past the text.
func (s *search) eachEnd(text string, at int, yield func(runtime.Match) bool) (rest, done int) {
	m, w := s.m, s.remember()
	var c course
	var cursor kernel.Cursor
	c.open(m, wholeUnit, at)
	reading := credit.Open(at, simulatedCycles)
	for done = -1; at < len(text); {
		s.eager = true
		o := s.next(&c, &cursor, text, at, nil)
		if s.eager = false; o.kind < found {
			break
		}
		floor := o.start
		state := w.start(wholeUnit, m.searching(c.Unit)&^prefersLongest|reportsEvery, m.kindBefore(text, floor))
		// The match may start well after floor, so only once it has ended is it worth searching again.
		for at = floor; at <= len(text) && (done < floor || m.info(&w.table, state) != idleInfo); {
			s.best, s.bestIsLazy = 0, true
			if at < len(text) {
				leg := endsLeg
				if quiet := at - max(floor, done); quiet > 16*endsLeg {
					leg = quiet // long legs can be taken by the vector
				}
				state, at, _ = s.advance(&w.table, text, state, at, at+min(len(text)-at, leg), stopBit|matchBit)
			} else {
				state, at = s.move(&w.table, state, m.Alphabet.Size), at+1
				s.note(&w.table, state, len(text))
			}
			if s.best != 0 {
				read, wanted := s.yieldEnd(text, floor, yield)
				if state, done = s.best, s.end; !wanted {
					return len(text) + 1, done
				} else if !reading.Spend(min(read, 1<<24), done) {
					return floor, done
				}
			}
			if m.info(&w.table, state)&stopBit != 0 {
				return len(text) + 1, done
			}
		}
	}
	return len(text) + 1, done
}

// yieldEnd yields the occurrences that the lazy state s.best reports at s.end. It returns the bytes
// that it read back, and whether yield wants more.
func (s *search) yieldEnd(text string, floor int, yield func(runtime.Match) bool) (read int, wanted bool) {
	// Reading back may clear the cache, which keeps s.best but moves its key.
	reports := func() []uint32 { return key(s.memory.cache.Key(s.best)).reports() }
	for i := range reports() {
		entry := int(reports()[i])
		u := &s.m.Entries[entry]
		start, stop := s.end-int(u.Min), s.end
		if u.Min != u.Max {
			start, stop = s.lazyStartOf(entry, text, floor, s.end)
		}
		if read += s.end - stop; start < s.end && !yield(runtime.Match{Pattern: entry, Start: start, End: s.end}) {
			return read, false
		}
	}
	return read, true
}
