package lexer

import (
	"math/bits"
	"sync"

	"github.com/matchgen/matchgen/runtime/table"
)

// A visitor takes what ends at an offset: the token's winner or -1, and a list as in Engine.Accepts.
// It must not keep the list. It returns false to end the walk.
type visitor func(end, winner int, accepts table.U32) bool

// walk visits the ends of the occurrences that start at an offset, for as long as a thread of the
// given rank or better lives. It returns the offset of the last symbol that it looked at, which is
// len(text) if it reached the end, and the state that it was in there.
func (e *Engine) walk(text string, at int, worst Rank, seen *trail, visit visitor) (stop int, state uint) {
	least := [...]uint{Winning: e.FirstFresh, Preferred: e.FirstLoser, Possible: e.Dead + 1}[worst]
	state = e.start(text, at)
	for i := at; ; {
		verdict := e.verdict(state, e.kindAt(text, i))
		if verdict != 0 && !visit(i, e.winner(verdict), e.Accepts.At(verdict)) || i == len(text) {
			return i, state
		}
		class, width := e.Alphabet.At(text, i)
		next := e.next(state, class)
		switch {
		case next < e.Dead:
			return e.simulate(text, i+width, class, int(e.Dead-1-next), worst, seen, visit), next
		case next < least, i > at && e.fresh(next), seen.crosses(i, width) && seen.mark(i+width, int(next-e.Dead)):
			return i, state
		}
		state, i = next, i+width
	}
}

func (e *Engine) fresh(state uint) bool { return e.FirstFresh <= state && state < e.FirstInner }

// token returns the winner at an offset, or -1, and its end, and where the walk stopped.
func (e *Engine) token(text string, at int, seen *trail) (pattern, end, stop int) {
	pattern, end = -1, at
	stop, state := e.walk(text, at, Winning, seen, func(i, winner int, _ table.U32) bool {
		if winner >= 0 {
			pattern, end = winner, i
		}
		return true
	})
	if stop == len(text) && stop > at && e.final(state) {
		stop--
	}
	return pattern, end, stop
}

// final reports whether a token is decided in a state whatever follows, so that a stream need not wait.
func (e *Engine) final(state uint) bool {
	if state < e.Dead {
		return false
	}
	for class := range e.Alphabet.Size {
		if next := e.next(state, class); next < e.Dead || next >= e.FirstInner ||
			e.Kinds != "" && e.verdict(state, int(e.Kinds[class])) != e.verdict(state, 0) {
			return false
		}
	}
	return true
}

// A trail marks the states that walks were in at evenly spaced offsets. Tokens start where the last one
// ended, so a walk that meets a mark is where an earlier one went on in vain. That is the method of
// Thomas Reps, "Maximal-munch tokenization in linear time", spaced so as to take no more memory than the text.
type trail struct {
	marks  []uint64
	words  int  // of marks for each place
	shift  uint // places are 1<<shift bytes apart
	origin int  // the first place
}

var trails sync.Pool

// newTrail returns a trail for walks that start at an offset or later.
func (e *Engine) newTrail(at int) *trail {
	t, _ := trails.Get().(*trail)
	if t == nil {
		t = new(trail)
	}
	states := e.States
	if e.NFA != nil {
		states += e.NFA.Program.Len()
	}
	t.marks, t.words = t.marks[:0], states/64+1
	t.shift = uint(max(4, bits.Len(uint(8*t.words))))
	t.origin = at >> t.shift
	return t
}

// crosses reports whether the symbol at an offset leads to a place. A nil trail has none.
func (t *trail) crosses(at, width int) bool { return t != nil && at>>t.shift != (at+width)>>t.shift }

// mark marks a state at the place of an offset, and reports whether it was marked before.
func (t *trail) mark(at, state int) bool {
	i, bit := (at>>t.shift-t.origin)*t.words+state/64, uint64(1)<<(state%64)
	for len(t.marks) <= i {
		t.marks = append(t.marks, 0)
	}
	old := t.marks[i]
	t.marks[i] |= bit
	return old&bit != 0
}
