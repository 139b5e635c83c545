package shift

// The boyer-moore engine, for one literal. A shift takes about 11 cycles and an attempt 45. The planner
// seldom chooses it, since q-gram shifts further and faster; a spec can force it.

import (
	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/runtime/internal/raw"
	"github.com/matchgen/matchgen/runtime/keyword"
	"github.com/matchgen/matchgen/runtime/table"
)

// BoyerMoore is the engine of Boyer and Moore, "A fast string searching algorithm". It compares one
// literal from its end, and moves on by the longest of three shifts: the good suffix, the byte that
// mismatched, and, beyond the paper, the byte just after the attempt. At best it reads one byte in
// as many as the literal has; in practice the shift is no longer than the gap between a byte's repeats.
type BoyerMoore struct {
	Text       string
	Fold       Fold
	Skip       [256]uint16   `doc:"By byte: how far its last place in Text is from the end."`
	GoodSuffix table.Numbers `doc:"By number of bytes matched: the shift."`
	*keyword.Automaton
}

// Find implements [runtime.Engine].
func (e *BoyerMoore) Find(text string) (runtime.Match, bool) {
	var f first
	e.search(text, 0, false, raw.LendYield(f.keep))
	return f.match, f.found
}

// All implements [runtime.Engine].
func (e *BoyerMoore) All(text string, at int, yield func(runtime.Match) bool) {
	e.search(text, at, false, yield)
}

// Overlapping implements [runtime.Engine].
func (e *BoyerMoore) Overlapping(text string, at int, yield func(runtime.Match) bool) {
	e.search(text, at, true, yield)
}

func (e *BoyerMoore) search(text string, at int, overlap bool, yield func(runtime.Match) bool) (reads int) {
	m := len(e.Text)
	s := newSearch(e.Automaton, m, text, at, overlap, yield)
	for s.proceed() {
		for s.skip(&e.Skip) {
			start, matched := s.end-m, 1
			for matched < m && e.Fold.Apply(text[s.end-1-matched]) == e.Text[m-1-matched] {
				matched++
			}
			shift := max(e.GoodSuffix.At(matched), s.lookahead(&e.Skip))
			if matched < m {
				shift = max(shift, int(e.Skip[text[s.end-1-matched]])-matched)
			} else {
				s.found(0, start, s.end)
			}
			s.spend(compareWork*matched, s.end)
			s.reads += matched
			s.end = max(s.end+shift, s.chosen.At+m)
		}
	}
	return s.reads
}

// skip moves to the next end whose last byte has a distance of 0, and reports whether that is within the limit.
func (s *search) skip(distances *[256]uint16) bool {
	text, last, limit, reads := s.text, s.end-1, s.limit, s.reads
	for last < limit {
		distance := int(distances[raw.U8(text, last)])
		if reads++; distance == 0 {
			break
		}
		last += distance
	}
	s.end, s.reads = last+1, reads
	return last < limit
}

// lookahead returns the shift that the byte just after an attempt allows.
func (s *search) lookahead(distances *[256]uint16) int {
	if s.end == len(s.text) {
		return 1
	}
	s.reads++
	return 1 + int(distances[s.text[s.end]])
}
