package released

import (
	"sort"

	"github.com/matchgen/matchgen/runtime"
)

// captureSlots holds the capture offsets of a simulation. A thread's start is the offset of its slots in current.
type captureSlots struct {
	current, next []int
	undo          []pendingBranch
}

// A pendingBranch is a state still to explore or, if slot is not 0, a capture to put back first.
type pendingBranch struct {
	state, slot int32
	offset      int
}

// entryOf returns the program's number for an entry of the block, if it has that entry.
func (p *Program) entryOf(pattern int) (entry int, ok bool) {
	return sort.Find(p.Patterns.Len(), func(i int) int { return pattern - p.Patterns.At(i) })
}

// GroupCount serves [runtime.Matcher.Groups].
func (p *Program) GroupCount(pattern int) int {
	if entry, ok := p.entryOf(pattern); ok {
		return p.NFA.Entries.At(2*entry + 1)
	}
	return 0
}

// Groups serves [runtime.Matcher.Groups]. It simulates the entry over the match alone and takes the
// most preferred path that ends with it, which is the one that package regexp takes.
func (p *Program) Groups(slots []int, text string, m runtime.Match) {
	entry, ok := p.entryOf(m.Pattern)
	if !ok {
		return
	}
	s := p.simulation()
	defer simulations.Put(s)
	s.threads = append(s.threads, thread{state: int32(p.NFA.Entries.At(2 * entry))})
	s.slots.current = append(s.slots.current[:0], slots...)
	for i, before := m.Start, p.kindBefore(text, m.Start); i <= m.End; {
		class, size := p.classAt(text, i)
		s.beginStep()
		s.slots.next = s.slots.next[:0]
		for _, t := range s.threads {
			if own := s.slots.current[t.start:][:len(slots)]; p.follow(s, t.state, own, p.holds(before, class), class, i, i == m.End) {
				copy(slots, own)
				return
			}
		}
		s.threads, s.next = s.next, s.threads
		s.slots.current, s.slots.next = s.slots.next, s.slots.current
		i, before = i+size, p.kindOf(class)
	}
}

// follow moves one thread over the symbol at offset i. If the match ends here and the thread
// accepts, follow returns true and leaves that path's captures in slots.
func (p *Program) follow(s *simulation, state int32, slots []int, holds int32, class, i int, ends bool) bool {
	c := &s.slots
	for c.undo = append(c.undo[:0], pendingBranch{state: state}); len(c.undo) > 0; {
		top := c.undo[len(c.undo)-1]
		if c.undo = c.undo[:len(c.undo)-1]; top.slot != 0 {
			slots[top.slot] = top.offset
			continue
		}
		for state, alive := top.state, true; alive && s.seen[state] != s.steps; {
			s.seen[state] = s.steps
			op, arg, out := p.NFA.state(state)
			switch op {
			case opAccept:
				if ends {
					return true
				}
			case opSymbol:
				if p.NFA.reads(arg, class) {
					s.next = append(s.next, thread{out, len(c.next)})
					c.next = append(c.next, slots...)
				}
			case opSplit:
				c.undo = append(c.undo, pendingBranch{state: arg})
			case opSave:
				c.undo = append(c.undo, pendingBranch{slot: arg, offset: slots[arg]})
				slots[arg] = i
			}
			state, alive = out, op == opSplit || op == opSave || op == opAssert && arg&^holds == 0
		}
	}
	return false
}
