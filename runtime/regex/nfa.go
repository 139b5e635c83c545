package regex

import (
	"encoding/binary"

	"github.com/matchgen/matchgen/runtime/internal/raw"
)

// An nfa is the instructions of some entries, spelt out as one state for each symbol. Counted repeats
// make it many times their size, so it is made in memory, and an entry only when it is first needed.
type nfa struct {
	states  []state // state 0 fails
	entries []extent
	samples []byte // for each of the first classes, a byte in it; the other classes are all above ASCII
	visit   uint32
	stack   []int32
}

// An extent is the states of an entry. It starts at first, which is 0 until it is made.
type extent struct{ first, end, accept int32 }

type state struct {
	op       uint8
	begins   bool // it is the first of its entry
	out, arg int32
	// Edges are numbered twice their source, plus one for arg. Those into a state form a list.
	into    int32
	sibling [2]int32
	// The last visit that passed through the state, and the last that made it a thread.
	passed, taken uint32
}

// What a state does, with the meaning of arg.
const (
	failState   = iota
	acceptState // the entry
	classState  // the class to read
	setState    // the set to read
	splitState  // the second choice of state
	assertState // the conditions, which may be none
	saveState   // the capture slot
)

// extent returns the states of an entry.
func (n *nfa) extent(m *Machine, entry int) extent {
	if n.entries == nil {
		n.states, n.entries = make([]state, 1), make([]extent, len(m.Entries))
		for c := range 256 {
			if (c < 0x80 || m.Alphabet.Bytes) && int(m.Alphabet.Direct[c]) == len(n.samples) {
				n.samples = append(n.samples, byte(c))
			}
		}
	}
	if n.entries[entry].first == 0 {
		n.entries[entry] = n.expand(m, int(m.Entries[entry].Start))
	}
	return n.entries[entry]
}

// expand adds the states of the entry whose code starts at an offset.
func (n *nfa) expand(m *Machine, start int) extent {
	e := extent{first: int32(len(n.states))}
	var firsts, jumps []int32 // the first state of each instruction; the states that still hold an offset in the code
	for pc, last := start, start; pc <= last; {
		in := m.instruction(pc)
		pc += instructionBytes
		firsts = append(firsts, int32(len(n.states)))
		switch op := in.op(); op {
		case opFail:
			n.add(failState, 0)
			continue
		case opAccept:
			e.accept = n.add(acceptState, in.argument())
			continue
		case opJump, opSplit, opSplitLast:
			jumps, last = append(jumps, n.add(splitState, pc+in.target())), max(last, pc+in.target())
			if op == opJump {
				n.states[len(n.states)-1].op = assertState
				continue
			}
		case opLiteral:
			var bytes [8]byte
			binary.LittleEndian.PutUint64(bytes[:], in.bytes())
			for i := 0; i < in.length(); {
				class, width := m.Alphabet.At(raw.String(bytes[:]), i)
				n.add(classState, class)
				i += width
			}
		case opOne:
			n.add(setState, int(in.set()))
		case opSave, opSaveOnce:
			n.add(saveState, in.argument())
		case opAssert, opGiveUp:
			n.add(assertState, in.argument())
		default:
			n.addRepeat(in)
		}
		last = max(last, pc)
	}
	for _, jump := range jumps {
		s := &n.states[jump]
		if s.arg = firsts[(int(s.arg)-start)/instructionBytes]; s.op == assertState {
			s.out, s.arg = s.arg, 0
		}
	}
	e.end = int32(len(n.states))
	n.states[e.first].begins = true
	n.link(e)
	return e
}

// add appends a state that goes on to the next.
func (n *nfa) add(op uint8, arg int) int32 {
	number := int32(len(n.states))
	n.states = append(n.states, state{op: op, out: number + 1, arg: int32(arg)})
	return number
}

func (n *nfa) addRepeat(in instruction) {
	for range in.min() {
		n.add(setState, int(in.set()))
	}
	optional := in.max() - in.min()
	if in.max() >= allBut {
		optional = 1
	}
	exit := len(n.states) + 2*optional
	for range optional {
		split, symbol := n.add(splitState, exit), n.add(setState, int(in.set()))
		if s := &n.states[split]; in.op() == opLazy {
			s.out, s.arg = s.arg, s.out
		}
		if in.max() >= allBut {
			n.states[symbol].out = split
		}
	}
}

// link lists the edges into each state of an entry.
func (n *nfa) link(e extent) {
	for from := e.first; from < e.end; from++ {
		s := &n.states[from]
		if s.op == failState || s.op == acceptState {
			continue
		}
		s.sibling[0], n.states[s.out].into = n.states[s.out].into, 2*from
		if s.op == splitState {
			s.sibling[1], n.states[s.arg].into = n.states[s.arg].into, 2*from+1
		}
	}
}

// beginVisit forgets which states have been passed and taken.
func (n *nfa) beginVisit() {
	if n.visit++; n.visit == 0 {
		for i := range n.states {
			n.states[i].passed, n.states[i].taken = 0, 0
		}
		n.visit = 1
	}
}

// reads reports whether a classState or a setState takes a class.
func (n *nfa) reads(m *Machine, s *state, class int) bool {
	switch {
	case s.op == classState:
		return int(s.arg) == class
	case class < len(n.samples):
		return m.set(s.arg).Has(n.samples[class])
	case class == m.Alphabet.Size:
		return false
	}
	row := m.members(s.arg)
	return row >= 0 && m.isMember(row, class) || m.set(s.arg).Has(0x80)
}

// step moves a thread over a class, and appends the threads that it becomes, in order of preference.
// It leaves out what this visit has already met. If the thread accepts before the symbol, step returns
// the entry, and else -1; with cut, that ends the paths that are less preferred.
func (n *nfa) step(m *Machine, threads []uint32, thread uint32, conditions, class int, cut bool) ([]uint32, int) {
	stack, visit, accepted := n.stack[:0], n.visit, -1
	for at := int32(thread); ; {
		if s := &n.states[at]; s.passed != visit {
			s.passed = visit
			switch s.op {
			case classState, setState:
				if next := &n.states[s.out]; next.taken != visit && n.reads(m, s, class) {
					next.taken, threads = visit, append(threads, uint32(s.out))
				}
			case splitState:
				stack, at = append(stack, s.arg), s.out
				continue
			case assertState, saveState:
				if s.op == saveState || int(s.arg)&^conditions == 0 {
					at = s.out
					continue
				}
			case acceptState:
				if accepted = int(s.arg); cut {
					stack = stack[:0]
				}
			}
		}
		if len(stack) == 0 {
			n.stack = stack
			return threads, accepted
		}
		at, stack = stack[len(stack)-1], stack[:len(stack)-1]
	}
}

// stepBack appends the states that read a class and then lead to one of some states. It also reports
// whether an entry's first state leads to one of them without reading.
func (n *nfa) stepBack(m *Machine, readers, to []uint32, conditions, class int) (_ []uint32, begins bool) {
	n.beginVisit()
	stack, visit := n.stack[:0], n.visit
	for _, number := range to {
		n.states[number].passed, stack = visit, append(stack, int32(number))
	}
	for len(stack) > 0 {
		s := &n.states[stack[len(stack)-1]]
		stack, begins = stack[:len(stack)-1], begins || s.begins
		for edge := s.into; edge != 0; {
			from := &n.states[edge>>1]
			switch {
			case from.op == classState || from.op == setState:
				if n.reads(m, from, class) {
					readers = append(readers, uint32(edge>>1))
				}
			case from.passed != visit && (from.op != assertState || int(from.arg)&^conditions == 0):
				from.passed, stack = visit, append(stack, edge>>1)
			}
			edge = from.sibling[edge&1]
		}
	}
	n.stack = stack
	return readers, begins
}
