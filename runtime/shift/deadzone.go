package shift

// The dead-zone engine, for one literal. An attempt that fails at once takes about 20 cycles, or 50 under
// policy=recursive. The planner seldom chooses it over q-gram; a spec can force it.

import (
	"math/bits"

	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/runtime/internal/raw"
	"github.com/matchgen/matchgen/runtime/keyword"
	"github.com/matchgen/matchgen/runtime/table"
)

// DeadZone is the engine of Alshammary, Alzamel, Iliopoulos, Watson and Watson, "A Brief Overview of
// Dead-Zone Pattern Matching Algorithms". An attempt compares one literal in a given order, and
// kills a zone of offsets on both sides. The next attempt is at the leftmost live offset (algorithm
// 6.1), or else in the middle of the leftmost live range (6.2).
//
// As printed, the algorithms lose matches and can loop for ever. Here a zone is only the unbroken
// run of dead offsets around the attempt, which always holds the attempt itself. The recursion
// has a stack of its own, and holds back each match until the range to its left is done. The
// zone is widened by the byte that mismatched and by the bytes at the attempt's edges; without
// those, most attempts kill one offset.
type DeadZone struct {
	Text      string
	Fold      Fold
	Recursive bool
	Order     table.Numbers `doc:"The indices of Text, in the order compared."`
	Left      table.Numbers `doc:"By number of bytes matched: the distance to the nearest live offset on the left."`
	Right     table.Numbers `doc:"The same on the right."`
	FromStart [256]uint16   `doc:"By byte: its least distance, not 0, from the start of Text."`
	FromEnd   [256]uint16   `doc:"The same from the end."`
	*keyword.Automaton
}

// Find implements [runtime.Engine].
func (e *DeadZone) Find(text string) (runtime.Match, bool) {
	var f first
	e.search(text, 0, false, raw.LendYield(f.keep))
	return f.match, f.found
}

// All implements [runtime.Engine].
func (e *DeadZone) All(text string, at int, yield func(runtime.Match) bool) {
	e.search(text, at, false, yield)
}

// Overlapping implements [runtime.Engine].
func (e *DeadZone) Overlapping(text string, at int, yield func(runtime.Match) bool) {
	e.search(text, at, true, yield)
}

func (e *DeadZone) search(text string, at int, overlap bool, yield func(runtime.Match) bool) (reads int) {
	s := newSearch(e.Automaton, len(e.Text), text, at, overlap, yield)
	for s.proceed() {
		if e.Recursive {
			e.recursive(&s)
		} else {
			e.leftmost(&s)
		}
	}
	return s.reads
}

// compare goes on with an attempt whose first comparison succeeded. It returns the number of bytes
// that match in order, and the index of the one that does not.
func (e *DeadZone) compare(s *search, window string) (matched, index int) {
	for matched = 1; matched < len(window); matched++ {
		if index = e.Order.At(matched); e.Fold.Apply(window[index]) != e.Text[index] {
			break
		}
	}
	s.reads += matched
	s.spend(compareWork*matched, s.end)
	return matched, index
}

// right returns the distance to the next live offset after an attempt that last looked at an index.
func (e *DeadZone) right(window string, least, index int) int {
	last := len(window) - 1
	return max(least, int(e.FromEnd[window[index]])-(last-index), int(e.FromEnd[window[last]]))
}

// left is the mirror of right.
func (e *DeadZone) left(window string, least, index int) int {
	return max(least, int(e.FromStart[window[index]])-index, int(e.FromStart[window[0]]))
}

func (e *DeadZone) leftmost(s *search) {
	m, probe, missed := len(e.Text), e.Order.At(0), e.Right.At(0)
	for end := s.end; end <= s.limit; s.end = end {
		window := s.text[end-m : end]
		if s.reads += 2; e.Fold.Apply(window[probe]) != e.Text[probe] {
			end += e.right(window, missed, probe)
			continue
		}
		matched, index := e.compare(s, window)
		if matched == m {
			s.found(0, end-m, end)
		}
		end = max(end+e.right(window, e.Right.At(matched), index), s.chosen.At+m)
	}
}

// A pending is an attempt, named by its end, whose left range is being searched.
type pending struct {
	matchEnd int // 0 if it failed
	lo, hi   int // the live ends to its right
}

func (e *DeadZone) recursive(s *search) {
	m, probe := len(e.Text), e.Order.At(0)
	var stack [bits.UintSize]pending // each range is at most half of the one above it
	for depth, hi := 0, len(s.text); s.limit > 0; {
		if s.end > hi {
			if depth == 0 {
				return
			}
			depth--
			p := stack[depth]
			if p.matchEnd > 0 {
				s.found(0, p.matchEnd-m, p.matchEnd)
			}
			s.end, hi = max(s.end, p.lo, s.chosen.At+m), p.hi
			continue
		}
		end := s.end + (hi-s.end)/2
		window, matched, index := s.text[end-m:end], 0, probe
		if s.reads += 3; e.Fold.Apply(window[probe]) == e.Text[probe] {
			matched, index = e.compare(s, window)
		}
		stack[depth] = pending{0, end + e.right(window, e.Right.At(matched), index), hi}
		if matched == m {
			stack[depth].matchEnd = end
		}
		depth, hi = depth+1, end-e.left(window, e.Left.At(matched), index)
	}
}
