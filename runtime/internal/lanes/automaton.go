package lanes

import (
	"math/bits"

	"github.com/matchgen/matchgen/runtime/internal/raw"
)

// Costs says what a symbol that does not match may cost in an [Automaton].
type Costs int

// The kinds of costs.
const (
	Replacements Costs = iota // one, by replacing a place
	Edits                     // one, also by an insertion or deletion
	Swaps                     // one, also by a swap
	Grades                    // its grade at the place
	Ceilings                  // the same, where a way costs its dearest symbol and not their sum
)

const (
	// Endless is the Gap of an automaton whose states never stop waiting.
	Endless = -1
	// NoClass stands for a byte at which no symbol ends.
	NoClass = 0xFFFF
	// Width is how many lanes the widest vector has. A row has a multiple of that many words.
	Width = 8
)

// The rows that open each level of a state.
const (
	SeedRow  = iota // the states that begin anew at each symbol
	WatchRow        // the states at which a run stops
	WaitRows        // the first of those that a run changes
)

// An Automaton is many small nondeterministic automata, each within a 64-bit lane, with a bit for
// each state. A run keeps a level of rows for each cost, as in "Fast Text Searching Allowing Errors"
// by Sun Wu and Udi Manber. After its seed and watch rows, a level has a queue of rows for the states
// that are half way through a swap, if there are swaps, and a queue for the others. The first row of
// a queue has the states that can read the next symbol, and the last those that the last symbol led to.
//
// The kernels know the offsets of these fields.
type Automaton struct {
	// Table has, for each class, the row of the states that read it. Swaps adds a row of their
	// successors, and Grades and Ceilings have a row for each grade, with the states that read it at no more.
	Table []uint64
	// Moves has the row of the states that lead to the next bit, and then three rows for each
	// jump: its states, how far to rotate them left, and 64 less that.
	Moves     []uint64
	Stride    int // words in a row
	Used      int // of them
	ClassRows int
	LevelRows int
	Jumps     int
	Gap       int // the most symbols that a state may wait, or Endless
	Costs     Costs
	Counter
}

// A Counter times a long gap with a binary number for each state, which lies across the rows in the
// middle of its queue. A state stops waiting when its number overflows.
type Counter struct {
	Digits int // 0 for a gap that has a row for each symbol
	Start  int
}

// CounterFor returns the counter for a gap.
func CounterFor(gap int) Counter {
	const short = 6
	if gap <= short {
		return Counter{}
	}
	digits := bits.Len(uint(gap))
	return Counter{digits, int(uint(1)<<digits - 1 - uint(gap))}
}

// Count restarts the numbers of some states and adds one for those that wait. The digits lie so many
// words apart. It returns the states that wait now.
func (c Counter) Count(digits []uint64, stride int, waiting, next uint64) uint64 {
	carry := waiting
	for i := range c.Digits {
		digit := digits[i*stride]
		digits[i*stride], carry = (digit^carry)&^next|next&-uint64(c.Start>>i&1), carry&digit
	}
	return waiting&^carry | next
}

// Queue returns how many rows a queue has.
func (a *Automaton) Queue() int {
	if a.Gap == Endless || a.Digits > 0 {
		return a.Digits + 2
	}
	return a.Gap + 1
}

// Run advances the first levels of state over classes. If it is watching, it stops after the first
// symbol that leads to a watched state. It returns how many classes it has read.
func (a *Automaton) Run(state []uint64, levels int, classes []uint16, watching bool) (read int, stopped bool) {
	_ = state[levels*a.LevelRows*a.Stride-1]
	return run(a, state, levels, classes, watching)
}

func (a *Automaton) runPlain(state []uint64, levels int, classes []uint16, watching bool) (read int, stopped bool) {
	for i, class := range classes {
		if class == NoClass {
			continue
		}
		var seen uint64
		for lane, row := 0, int(class)*a.ClassRows*a.Stride; lane < a.Used; lane++ {
			if a.Costs >= Grades {
				seen |= a.stepGrades(state[lane:], levels, a.Table[row+lane:], a.Moves[lane:])
			} else {
				seen |= a.stepEdits(state[lane:], levels, a.Table[row+lane:], a.Moves[lane:])
			}
		}
		if seen != 0 && watching {
			return i + 1, true
		}
	}
	return len(classes), false
}

func (a *Automaton) stepEdits(state []uint64, levels int, table, moves []uint64) (seen uint64) {
	stride, match, steps := a.Stride, table[0], moves[0]
	if a.Costs == Edits && a.Gap|a.Jumps == 0 {
		for cheaper, deleted, at := uint64(0), uint64(0), 0; levels > 0; levels, at = levels-1, at+3*stride {
			ready := raw.Element(state, at+WaitRows*stride)
			old := *ready | *raw.Element(state, at)
			next := (old&match|cheaper|deleted)&steps<<1 | cheaper
			*ready, cheaper, deleted = next, old, next
			seen |= next & *raw.Element(state, at+stride)
		}
		return seen
	}
	for cheaper, deleted, at := uint64(0), uint64(0), 0; levels > 0; levels-- {
		old, watch, read := *raw.Element(state, at), *raw.Element(state, at+stride), cheaper|deleted
		if at += WaitRows * stride; a.Costs == Swaps {
			read |= *raw.Element(state, at) & table[stride]
			at = a.wait(state, at, a.follow(moves, cheaper)&match)
		}
		old |= *raw.Element(state, at)
		next := a.follow(moves, read|old&match)
		if a.Costs != Replacements {
			next |= cheaper
			deleted = next
		}
		at, cheaper, seen = a.wait(state, at, next), old, seen|next&watch
	}
	return seen
}

// stepGrades goes from the dearest level down, so that each reads the cheaper ones as they were.
func (a *Automaton) stepGrades(state []uint64, levels int, table, moves []uint64) (seen uint64) {
	stride, size := a.Stride, a.LevelRows*a.Stride
	for level := levels - 1; level >= 0; level-- {
		var read uint64
		if a.Costs == Ceilings {
			read = (state[level*size] | state[level*size+WaitRows*stride]) & table[level*stride]
		}
		for grade := 0; grade < min(level+1, a.ClassRows) && a.Costs == Grades; grade++ {
			from := (level - grade) * size
			read |= (state[from] | state[from+WaitRows*stride]) & table[grade*stride]
		}
		next := a.follow(moves, read)
		a.wait(state, level*size+WaitRows*stride, next)
		seen |= next & state[level*size+stride]
	}
	return seen
}

func (a *Automaton) follow(moves []uint64, read uint64) uint64 {
	next := read & moves[0] << 1
	for at, n := a.Stride, a.Jumps; n > 0; at, n = at+3*a.Stride, n-1 {
		next |= bits.RotateLeft64(read&moves[at], int(moves[at+a.Stride]))
	}
	return next
}

// wait adds states to the queue at an index, and returns the index after it.
func (a *Automaton) wait(state []uint64, at int, next uint64) int {
	if a.Gap == Endless || a.Digits > 0 {
		if a.Digits > 0 {
			state[at] = a.Count(state[at+a.Stride:], a.Stride, state[at], next)
		}
		state[at] |= next
		at += (a.Digits + 1) * a.Stride
	}
	for n := a.Gap; n > 0 && a.Digits == 0; at, n = at+a.Stride, n-1 {
		*raw.Element(state, at) = *raw.Element(state, at+a.Stride) | next
	}
	*raw.Element(state, at) = next
	return at + a.Stride
}
