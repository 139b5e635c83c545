package regex

// Captures come from the backtracker. Where it gives up, or the match is not the one that it prefers,
// they are traced: the reverse automaton notes for each offset the states from which the match can
// still be completed, and one forward walk then takes the most preferred of them each time. That is
// linear, copies no slots, and keeps the notes of one block of text at a time.

import (
	"slices"

	"github.com/matchgen/matchgen/runtime"
)

// traceBytes is the size of such a block.
const traceBytes = 1024

type trace struct {
	ends   []int    // of each block, the last first
	keys   []uint32 // the reverse state there, each followed by its length
	states []int32  // of one block, from its end
	undo   []branch
}

// A branch is a state still to explore or, if slot is not 0, a capture to put back first.
type branch struct {
	state, slot int32
	at          int
}

// GroupCount serves [runtime.Matcher.Groups].
func (m *Machine) GroupCount(pattern int) int {
	if uint(pattern) < uint(len(m.Entries)) {
		return int(m.Entries[pattern].Groups)
	}
	return 0
}

// Groups serves [runtime.Matcher.Groups]. Of the paths that end with the match it takes the most
// preferred, which is the one that package regexp takes.
func (m *Machine) Groups(slots []int, text string, match runtime.Match) {
	if b := (backtracker{m: m}); !b.findGroups(slots, text, match) {
		s := search{backtracker: backtracker{m: m}}
		s.traceGroups(slots, text, match)
		s.close()
	}
}

// findGroups fills in the slots of a match if it is the backtracker's own, and reports whether it was.
func (b *backtracker) findGroups(slots []int, text string, match runtime.Match) bool {
	// Listing the captures of every match stays linear if none reads far past its end.
	if reach := gateBytes + 4*min(match.End-match.Start, 1<<28); len(text)-match.End > reach {
		text, b.more = text[:b.m.floor(text, match.End+reach)], true
	}
	end := b.try(text, int(b.m.Entries[match.Pattern].Start), match.Start, slots)
	b.more = false
	return end == match.End
}

func (s *search) traceGroups(slots []int, text string, match runtime.Match) {
	m, w := s.m, s.remember()
	t, inside := &w.trace, text[match.Start:match.End]
	s.bestIsLazy = false
	unset(slots)
	state := w.start(firstEntryUnit+match.Pattern, readsBack, m.kindAt(text, match.End))
	t.ends, t.keys = t.ends[:0], t.keys[:0]
	for i := len(inside); ; {
		k := w.cache.Key(state)
		t.ends, t.keys = append(t.ends, i), append(append(t.keys, k...), uint32(len(k)))
		if i <= traceBytes {
			break
		}
		for until := i - traceBytes; i > until; {
			class, width := m.Alphabet.Before(inside, i)
			state, i = s.move(&w.table, state, class), i-width
		}
	}
	at, thread := 0, w.extent(m, match.Pattern).first
	for block := len(t.ends) - 1; block >= 0 && thread != 0; block-- {
		last := len(t.keys) - 1
		k := t.keys[last-int(t.keys[last]) : last]
		t.keys = t.keys[:last-len(k)]
		s.recordBlock(w.intern(k), inside, at, t.ends[block])
		for n := len(t.states) - 1; n >= 0 && thread != 0 && (n > 0 || block == 0); n-- {
			thread = s.follow(slots, text, match.Start+at, thread, key(w.cache.Key(int(t.states[n]))).threads())
			at = m.after(inside, at)
		}
	}
}

// recordBlock lists in trace.states the reverse automaton's state at each symbol from offset i back to floor.
func (s *search) recordBlock(state int, text string, floor, i int) {
	w := s.memory
	if w.cache.Full() {
		state = s.clearCache(state)
	}
	s.tracing = true
	for w.trace.states = append(w.trace.states[:0], int32(state)); i > floor; {
		class, width := s.m.Alphabet.Before(text, i)
		state, i = s.move(&w.table, state, class), i-width
		w.trace.states = append(w.trace.states, int32(state))
	}
	s.tracing = false
}

// follow takes the most preferred path from a state at offset i to one of the live states, and saves its
// captures. It returns the state after that one, or 0 if there is none.
func (s *search) follow(slots []int, text string, i int, from int32, live []uint32) int32 {
	w := s.memory
	w.beginVisit()
	undo := w.trace.undo[:0]
	for at := from; ; {
		if state := &w.states[at]; state.passed != w.visit {
			state.passed = w.visit
			switch state.op {
			case classState, setState, acceptState:
				if _, ok := slices.BinarySearch(live, uint32(at)); ok {
					w.trace.undo = undo
					return state.out
				}
			case splitState:
				undo, at = append(undo, branch{state: state.arg}), state.out
				continue
			case saveState:
				if at = state.out; int(state.arg) < len(slots) {
					undo, slots[state.arg] = append(undo, branch{slot: state.arg, at: slots[state.arg]}), i
				}
				continue
			case assertState:
				if state.arg == 0 || int(state.arg)&^s.m.holdsAt(text, i) == 0 {
					at = state.out
					continue
				}
			}
		}
		for ; len(undo) > 0 && undo[len(undo)-1].slot != 0; undo = undo[:len(undo)-1] {
			slots[undo[len(undo)-1].slot] = undo[len(undo)-1].at
		}
		if len(undo) == 0 {
			return 0
		}
		at, undo = undo[len(undo)-1].state, undo[:len(undo)-1]
	}
}
