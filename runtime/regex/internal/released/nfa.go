package released

import (
	"sync"

	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/runtime/internal/credit"
	"github.com/matchgen/matchgen/runtime/internal/order"
	"github.com/matchgen/matchgen/runtime/internal/raw"
	"github.com/matchgen/matchgen/runtime/table"
)

// An NFA is an automaton whose branches are ordered by preference.
type NFA struct {
	// States holds two values for each state: its operation in 3 bits under its argument, and the state that follows.
	States  table.U32
	Sets    string // bit sets of classes, the edge included
	Start   int
	Entries table.U32 // for each entry, its first state and its number of groups
}

// The operations, with the meaning of the argument.
const (
	opFail   = iota
	opAccept // the entry
	opSymbol // the offset in Sets of the classes to read
	opSplit  // the second choice of state
	opAssert // the conditions that must hold
	opSave   // the capture slot
)

func (n *NFA) state(i int32) (op, arg, out int32) {
	both := raw.U64(string(n.States), 8*int(i))
	return int32(both & 7), int32(uint32(both) >> 3), int32(both >> 32)
}

func (n *NFA) reads(set int32, class int) bool {
	return raw.U8(n.Sets, int(set)+class>>3)>>(class&7)&1 != 0
}

// A thread is a state that the text has led to, and the start of its occurrence.
type thread struct {
	state int32
	start int
}

// A simulation is the memory of one run of an NFA. Its threads are in order of preference, and so by start.
type simulation struct {
	threads, next []thread
	accepts       []thread // of the last step; state holds the entry
	stack         []int32
	seen          []uint32 // the step that last reached each state
	steps         uint32
	slots         captureSlots
}

var simulations sync.Pool

func (p *Program) simulation() *simulation {
	s, _ := simulations.Get().(*simulation)
	if s == nil {
		s = new(simulation)
	}
	if states := p.NFA.States.Len() / 2; len(s.seen) < states {
		s.seen = make([]uint32, states)
	}
	s.threads = s.threads[:0]
	return s
}

// beginStep forgets which states have been reached.
func (s *simulation) beginStep() {
	if s.steps++; s.steps == 0 {
		clear(s.seen)
		s.steps = 1
	}
	s.next, s.accepts = s.next[:0], s.accepts[:0]
}

func (p *Program) holds(kindBefore, class int) int32 {
	if p.Contexts == "" {
		return 0
	}
	return int32(p.Holds[kindBefore*8+int(p.Contexts[class])])
}

// step moves every thread over one symbol, and notes the entries that end before it.
// With cut, the first such entry ends the threads that it is preferred to.
func (p *Program) step(s *simulation, holds int32, class int, cut bool) {
	s.beginStep()
	n, stack, seen, now := &p.NFA, s.stack[:0], s.seen, s.steps
threads:
	for _, t := range s.threads {
		for state := t.state; ; {
			if seen[state] != now {
				seen[state] = now
				op, arg, out := n.state(state)
				switch {
				case op == opSymbol:
					if n.reads(arg, class) {
						s.next = append(s.next, thread{out, t.start})
					}
				case op == opSplit:
					stack, state = append(stack, arg), out
					continue
				case op == opSave || op == opAssert && arg&^holds == 0:
					state = out
					continue
				case op == opAccept:
					if s.accepts = append(s.accepts, thread{arg, t.start}); cut {
						break threads
					}
				}
			}
			if len(stack) == 0 {
				break
			}
			state, stack = stack[len(stack)-1], stack[:len(stack)-1]
		}
	}
	s.threads, s.next, s.stack = s.next, s.threads, stack
}

// simulate finds the preferred match among those that start from offset i to lastStart, or later
// while others are under way. It returns the offset where it stopped: with no match, none starts before that.
//
// If the text is a window with more to come, a match that is not settled does not count, and the
// offset is the least start that could still match.
func (p *Program) simulate(text string, i, lastStart int, anchored, more bool) (best outcome, stop int) {
	s := p.simulation()
	defer simulations.Put(s)
	for first, before := i, p.kindBefore(text, i); ; {
		if len(s.threads) == 0 && (best.found || i > lastStart) || i > len(text) {
			if !best.found {
				best = clearBefore(i)
			}
			return best, i
		}
		if more && i == len(text) {
			if len(s.threads) > 0 {
				i = s.threads[0].start
			}
			if best.found {
				i = min(i, best.Start)
			}
			return clearBefore(i), i
		}
		if !best.found && (!anchored || i == first) {
			s.threads = append(s.threads, thread{int32(p.NFA.Start), i})
		}
		class, width := p.classAt(text, i)
		p.step(s, p.holds(before, class), class, !p.Longest)
		if len(s.accepts) > 0 {
			winner := s.accepts[0]
			for _, a := range s.accepts[1:] {
				if a.start == winner.start {
					winner.state = min(winner.state, a.state)
				}
			}
			best = outcome{p.Patterns.At(int(winner.state)), winner.start, i, true}
			for n := len(s.threads); n > 0 && s.threads[n-1].start > winner.start; n-- {
				s.threads = s.threads[:n-1]
			}
		}
		i, before = i+width, p.kindOf(class)
	}
}

// simulateEvery yields Overlapping's matches that end after done, from starts at offset i or later.
// It returns the first offset past until where none is under way, or -1 if yield stopped it.
// With no yield, it stops at the end of the text and returns the least start of those under way.
func (p *Program) simulateEvery(text string, i, until, done int, yield func(runtime.Match) bool) (stop int) {
	s := p.simulation()
	defer simulations.Put(s)
	var here order.ByEnd
	defer here.Release()
	for before := p.kindBefore(text, i); i <= len(text) && (i <= until || len(s.threads) > 0); {
		s.threads = append(s.threads, thread{int32(p.NFA.Start), i})
		if yield == nil && i == len(text) {
			return s.threads[0].start
		}
		class, width := p.classAt(text, i)
		if p.step(s, p.holds(before, class), class, false); yield != nil && i > done {
			for _, a := range s.accepts {
				if a.start < i {
					here.Add(runtime.Match{Pattern: p.Patterns.At(int(a.state)), Start: a.start, End: i})
				}
			}
			if !here.Flush(i, yield) {
				return -1
			}
		}
		i, before = i+width, p.kindOf(class)
	}
	return i
}

// passesGate reports whether the rest of a match may follow a candidate, and the work that took.
func (p *Program) passesGate(text string, i int) (open bool, work int) {
	s := p.simulation()
	defer simulations.Put(s)
	s.threads = append(s.threads, thread{state: int32(p.Gate)})
	for before := p.kindBefore(text, i); len(s.threads) > 0; {
		if i == len(text) {
			return true, work // a stream may have more
		}
		work += 2 * credit.Step * len(s.threads)
		class, width := p.classAt(text, i)
		if p.step(s, p.holds(before, class), class, true); len(s.accepts) > 0 {
			return true, work
		}
		i, before = i+width, p.kindOf(class)
	}
	return false, work
}

// simulateWhole returns the first entry that matches all of text.
func (p *Program) simulateWhole(text string) (pattern int, ok bool) {
	s := p.simulation()
	defer simulations.Put(s)
	s.threads = append(s.threads, thread{state: int32(p.NFA.Start)})
	for i, before := 0, 0; i <= len(text); {
		if len(s.threads) == 0 {
			return 0, false
		}
		class, width := p.classAt(text, i)
		p.step(s, p.holds(before, class), class, false)
		i, before = i+width, p.kindOf(class)
	}
	if len(s.accepts) == 0 {
		return 0, false
	}
	return p.Patterns.At(int(s.accepts[0].state)), true // threads of one start keep the entries' order
}
