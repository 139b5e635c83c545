package lanes

import (
	"math"
	"math/bits"
	"slices"

	"github.com/matchgen/matchgen/runtime/internal/raw"
)

// A State is a run's progress. Each column has a row of notes, a head of rows for each level, and then
// the tiers. A tier has a queue of rows for each level, and under Swaps a second, for the states that are
// half way through a swap.
//
// A queue holds the states that the last few symbols led to, in a ring. Under a long or an endless gap it
// has a row for the last symbol, a row of all the states that wait, and the digits of their counters.
type State struct {
	words  []uint64
	latest int // in words from the start of a queue, the row for the last symbol
}

// The notes of a column. A step runs the tiers from the lowest, which rises with each symbol, to before the top,
// and on for as long as states arrive. The tiers from the top on are empty.
const topNote, lowestNote = 0, 1

// The rows of a level's head.
const (
	seedRow  = iota // the states that begin anew at each symbol
	watchRow        // the states at which a run stops
	carryRow        // what a tier hands on to the next
	spareRow        // the same for swaps; under Grades, the states that could read this symbol
	headRows
)

// head returns where a state has a lane's word in a row of a level's head.
func (a *Automaton) head(lane, level, row int) int {
	return a.homes[lane] + (1+level*headRows+row)*a.width
}

// queue returns where it has the lane's word in the first row of a level's queue.
func (a *Automaton) queue(lane, tier, level int) int {
	return a.homes[lane] + a.headWords + tier*a.tierWords + level*a.levelWords
}

// Start returns a state with no seeds, that watches nothing.
func (a *Automaton) Start() State {
	s := State{words: make([]uint64, a.columns*a.columnWords)}
	for column := range slices.Chunk(s.words, a.columnWords) {
		column[lowestNote] = 1 << 63 // the least int64, which never rises to a tier
	}
	return s
}

// Reset makes a state a copy of one that has read nothing.
func (a *Automaton) Reset(s, start *State) {
	s.words, s.latest = slices.Grow(s.words[:0], len(start.words))[:len(start.words)], 0
	if a.Tiers == 1 {
		copy(s.words, start.words)
		return
	}
	for at := 0; at < len(s.words); at += a.columnWords {
		filled := at + a.headWords + int(start.words[at+topNote])*a.tierWords
		copy(s.words[at:filled], start.words[at:])
		clear(s.words[filled : at+a.columnWords])
	}
}

// Begin lets some states begin anew at each symbol from the next on. The seeds are those after each number of
// deletions. In a flat automaton they are for that level, and in tiers they are of that tier.
func (a *Automaton) Begin(s *State, lane int, seeds []uint64) {
	words, head := s.words, a.head(lane, 0, seedRow)
	if a.Tiers == 1 {
		for level, states := range seeds {
			words[head+level*headRows*a.width] |= states
		}
		return
	}
	// A step feeds the first tier for the symbol after it, so the next symbol needs its states now.
	words[head] |= seeds[0]
	top := &words[a.homes[lane&-a.width]+topNote]
	*top = max(*top, uint64(len(seeds)))
	step, tier := a.levelWords, a.queue(lane, 0, 0)+s.latest
	if a.Gap == Endless {
		tier += a.width
	}
	for deleted, states := range seeds {
		at := tier + deleted*step
		for tier += a.tierWords; at < tier; at += step {
			*raw.Element(words, at) |= states
		}
	}
}

// Anchor lets the seeds of a flat state that has read nothing begin only at the next symbol.
func (a *Automaton) Anchor(s *State) {
	for column := range slices.Chunk(s.words, a.columnWords) {
		for level := range a.Levels {
			seeds := column[a.head(0, level, seedRow):][:a.width]
			oldest := column[a.queue(0, 0, level)+(a.ring-1)*a.width:][:len(seeds)]
			for lane, states := range seeds {
				oldest[lane], seeds[lane] = states, 0
			}
		}
	}
}

// Watch lets some states stop a run when a level reaches them.
func (a *Automaton) Watch(s *State, lane, level int, states uint64) {
	s.words[a.head(lane, level, watchRow)] |= states
}

// Mute stops watching some states at a level.
func (a *Automaton) Mute(s *State, lane, level int, states uint64) {
	s.words[a.head(lane, level, watchRow)] &^= states
}

// An End is the watched states of a lane that the last symbol has led to at a level.
type End struct {
	States      uint64
	Lane, Level int32
}

// Ends returns the ends behind a run's hits, by lane and then level, in a list that it overwrites.
// Whether a level has one is hard to predict, so it takes no branch on that.
func (a *Automaton) Ends(list []End, s *State, levels int, hits uint64) []End {
	list, n := slices.Grow(list[:0], a.Lanes*levels), 0
	words, headStep, queueStep := s.words, headRows*a.width, a.levelWords
	firstWatched, firstGained := a.head(0, 0, watchRow), a.queue(0, a.Tiers-1, 0)+s.latest
	for ; hits != 0; hits &= hits - 1 {
		for lane := bits.TrailingZeros64(hits); lane < a.Lanes; lane += 64 {
			watched, gained := firstWatched+a.homes[lane], firstGained+a.homes[lane]
			for level := range levels {
				states := *raw.Element(words, watched) & *raw.Element(words, gained)
				*raw.Element(list, n) = End{states, int32(lane), int32(level)}
				watched, gained, n = watched+headStep, gained+queueStep, n+int((states|-states)>>63)
			}
		}
	}
	return list[:n]
}

// Hurry lets the columns that lie within the first so many lanes drop the tiers from which no state can accept
// in so many more symbols.
func (a *Automaton) Hurry(s *State, lanes, symbols int) {
	lowest := a.Tiers - 1 - min(symbols, math.MaxInt32)
	if a.Costs == Edits || a.Costs == Swaps {
		lowest -= a.Levels - 1
	}
	for column := 0; column < a.columns && min(a.Lanes, (column+1)*a.width) <= lanes; column++ {
		note := &s.words[column*a.columnWords+lowestNote]
		*note = uint64(max(int64(*note), int64(lowest)))
	}
}

// Waiting returns the states of a flat lane that can read the next symbol at some level below a limit, or
// that are half way through a swap there.
func (a *Automaton) Waiting(s *State, lane, levels int) (states uint64) {
	for at, end := a.queue(lane, 0, 0), a.queue(lane, 0, levels); at < end; at += a.queueWords {
		for row := range a.window {
			states |= s.words[at+row*a.width]
		}
	}
	return states
}

// Assume lets just some states of a flat lane with no gap read the next symbol, at every level.
func (a *Automaton) Assume(s *State, lane int, states uint64) {
	for at, end := a.queue(lane, 0, 0), a.queue(lane, 1, 0); at < end; at += a.queueWords {
		s.words[at] = states
	}
}
