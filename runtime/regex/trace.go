package regex

// Tracing finds the captures of a match in linear time. The reverse automaton notes for each offset the
// states from which the match can still be completed, and one forward walk then takes the most
// preferred of them each time. It copies no slots, and keeps the notes of one block of text at a time.
//
// Once the steps of the forward walk are known, a symbol costs about four loads. It serves where the
// backtracker gives up, and where the match is not the one that the backtracker prefers.

import (
	"slices"
	"unicode/utf8"

	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/runtime/internal/raw"
)

const (
	traceBytes = 1024           // in a block
	stepBits   = 10             // in the hash of a step
	maxSaves   = 16 << stepBits // in all steps together
)

type trace struct {
	ends     []int    // of each block but the first, from the end of the match
	keys     []uint32 // the reverse state there, each followed by its length
	states   []int32  // of one block, from its end
	branches []branch
	steps    *[1 << stepBits]step // the latest, by hash; nil until needed
	saves    []int32              // the slots that they set
}

func (t *trace) forgetSteps() {
	if t.saves = t.saves[:0]; t.steps != nil {
		clear(t.steps[:])
	}
}

// A step is what the forward walk does at one symbol.
type step struct {
	from, live  int32 // its own state, and that of the reverse automaton
	to          int32
	conditions  int32 // that held, or -1 if none was asked
	first, last int32 // its part of trace.saves
}

// A branch is a state still to explore, and the length of trace.saves on the way to it.
type branch struct{ state, saves int32 }

func (s *search) traceGroups(slots []int, text string, match runtime.Match) {
	m, w := s.m, s.remember()
	t, inside := &w.trace, text[match.Start:match.End]
	if t.steps == nil {
		t.steps = new([1 << stepBits]step)
	}
	s.bestIsLazy = false
	unset(slots)
	state, end := w.start(firstEntryUnit+match.Pattern, readsBack, m.kindAt(text, match.End)), len(inside)
	for t.ends, t.keys = t.ends[:0], t.keys[:0]; end > traceBytes; {
		k := w.cache.Key(state)
		t.ends, t.keys = append(t.ends, end), append(append(t.keys, k...), uint32(len(k)))
		for until := end - traceBytes; end > until; {
			class, width := m.Alphabet.Before(inside, end)
			state, end = s.move(&w.table, state, class), end-width
		}
	}
	for at, thread := 0, w.extent(m, match.Pattern).first; ; {
		s.recordBlock(state, inside, at, end)
		if len(t.ends) == 0 {
			s.followBlock(slots, text, match.Start+at, thread, t.states)
			return
		}
		// The state at the end of this block is the first of the next.
		if thread = s.followBlock(slots, text, match.Start+at, thread, t.states[1:]); thread == 0 {
			return
		}
		last := len(t.keys) - 1
		k := t.keys[last-int(t.keys[last]) : last]
		state, t.keys = w.intern(k), t.keys[:last-len(k)]
		at, end, t.ends = end, t.ends[len(t.ends)-1], t.ends[:len(t.ends)-1]
	}
}

// recordBlock lists in trace.states the reverse automaton's state at each symbol from offset i back to floor.
func (s *search) recordBlock(state int, text string, floor, i int) {
	w, a := s.memory, &s.m.Alphabet
	if w.cache.Full() {
		state = s.clearCache(state)
	}
	s.tracing = true
	states := append(w.trace.states[:0], int32(state))
	for i > floor {
		c := raw.U8(text, i-1)
		class, width := int(raw.U8(a.Direct, int(c))), 1
		if c >= utf8.RuneSelf {
			class, width = a.Before(text, i)
		}
		next := load[int32](w.table.Cells, 4*class, state)
		if next == 0 {
			next = s.learn(state, class)
		}
		state, i = max(next, -next), i-width
		states = append(states, int32(state))
	}
	w.trace.states, s.tracing = states, false
}

// followBlock walks forward from a thread at offset i, with the reverse states from the last to the
// first. It returns the thread after them, or 0 if there is none.
func (s *search) followBlock(slots []int, text string, i int, thread int32, states []int32) int32 {
	t := &s.memory.trace
	for n := len(states) - 1; n >= 0 && thread != 0; n-- {
		hash := (uint32(states[n]) + uint32(thread)<<16) * 0x9E3779B1 >> (32 - stepBits)
		known := &t.steps[hash]
		if other := &t.steps[hash^1]; known.from != 0 && (known.from != thread || known.live != states[n]) &&
			(other.from == 0 || other.from == thread && other.live == states[n]) {
			known = other // so that two steps with one hash do not keep displacing each other
		}
		if known.from != thread || known.live != states[n] ||
			known.conditions >= 0 && int(known.conditions) != s.m.holdsAt(text, i) {
			*known = s.follow(text, i, thread, states[n])
		}
		for save := known.first; save < known.last; save++ {
			slots[t.saves[save]] = i
		}
		if thread = known.to; i < len(text) && raw.U8(text, i) < utf8.RuneSelf {
			i++
		} else {
			i = s.m.after(text, i)
		}
	}
	return thread
}

// follow returns the step along the most preferred path from a thread at offset i to one that is live.
func (s *search) follow(text string, i int, from, live int32) step {
	w, t := s.memory, &s.memory.trace
	if len(t.saves) > maxSaves {
		t.forgetSteps()
	}
	taken := step{from: from, live: live, conditions: -1, first: int32(len(t.saves))}
	threads := key(w.cache.Key(int(live))).threads()
	w.beginVisit()
	for t.branches = append(t.branches[:0], branch{from, taken.first}); len(t.branches) > 0; {
		b := t.branches[len(t.branches)-1]
		t.branches, t.saves = t.branches[:len(t.branches)-1], t.saves[:b.saves]
		for at := b.state; w.states[at].passed != w.visit; at = w.states[at].out {
			state := &w.states[at]
			state.passed = w.visit
			if state.op == splitState {
				t.branches = append(t.branches, branch{state.arg, int32(len(t.saves))})
			} else if state.op == saveState {
				t.saves = append(t.saves, state.arg)
			} else if state.op == assertState {
				if state.arg != 0 {
					taken.conditions = int32(s.m.holdsAt(text, i))
				}
				if state.arg&^taken.conditions != 0 {
					break
				}
			} else if _, ok := slices.BinarySearch(threads, uint32(at)); ok {
				taken.to, taken.last = state.out, int32(len(t.saves))
				return taken
			} else {
				break
			}
		}
	}
	return taken
}
