package lexer

// The simulation, which goes on from the last states of a table that could not hold them all. A symbol
// costs a step for each live thread, of which there are at most as many as the NFA has states.

import (
	"encoding/binary"
	"sort"
	"sync"

	"github.com/matchgen/matchgen/runtime/internal/raw"
	"github.com/matchgen/matchgen/runtime/table"
)

// An NFA is the entries' nondeterministic automata end to end, each with its accepting state last.
type NFA struct {
	Program  table.U32                   `doc:"By state: operation<<24 | argument, plus \"####\"."`
	Sets     table.Lists                 `doc:"The classes at which each set begins and ends."`
	Handover table.Lists                 `doc:"The threads of each state below Dead."`
	Holds    [KindCount][KindCount]uint8 `doc:"By the kinds before and after: the conditions that are true."`
	Longest  bool
}

// The operations of a Program.
const (
	OpRead   = iota // read a symbol of the set, and go to the next state
	OpAssert        // go to the next state if the conditions hold
	OpSplit         // go to the next state, or failing that to the argument
	OpJump          // go to the argument
	OpAccept        // the entry matches
)

const programZero = cellZero<<16 | cellZero

// A Rank says what a thread can still become. A thread is its state<<2 | rank, and threads are listed
// in order of preference.
type Rank uint32

// The ranks.
const (
	Winning   Rank = iota // the token
	Preferred             // the match of its entry alone
	Possible              // only an occurrence
)

// A Step is where threads get to without reading.
type Step struct {
	Reading []uint32 // threads in states that read
	Accepts []byte   // a list as in Engine.Accepts
	Winner  int      // or -1

	visits []uint32 // by state: the last visit that reached it
	visit  uint32
	stack  []uint32
}

func (n *NFA) state(number uint32) (op, arg uint32) {
	cell := raw.U32(string(n.Program), 4*int(number)) - programZero
	return cell >> 24, cell & (1<<24 - 1)
}

// Follow fills in the step that threads take where some conditions hold. The generator makes the
// table with it too, so the two agree on every preference.
func (n *NFA) Follow(s *Step, threads []uint32, conditions uint8) {
	if s.visit++; len(s.visits) < n.Program.Len() || s.visit == 0 {
		s.visits, s.visit = make([]uint32, n.Program.Len()), 1
	}
	s.Reading, s.Accepts, s.Winner = s.Reading[:0], s.Accepts[:0], -1
	var outdone uint32 // the states before this one belong to entries that have had their preferred match
	for _, thread := range threads {
		for s.stack = append(s.stack[:0], thread>>2); len(s.stack) > 0; {
			state := s.stack[len(s.stack)-1]
			if s.stack = s.stack[:len(s.stack)-1]; s.visits[state] == s.visit {
				continue
			}
			s.visits[state] = s.visit
			rank := Rank(thread & 3)
			if state < outdone {
				rank = Possible
			} else if s.Winner >= 0 && !n.Longest {
				rank = max(rank, Preferred)
			}
			switch op, arg := n.state(state); {
			case op == OpRead:
				s.Reading = append(s.Reading, state<<2|uint32(rank))
			case op == OpSplit:
				s.stack = append(s.stack, arg, state+1)
			case op == OpJump:
				s.stack = append(s.stack, arg)
			case op == OpAssert && uint8(arg)&^conditions == 0:
				s.stack = append(s.stack, state+1)
			case op == OpAccept:
				s.Accepts = binary.LittleEndian.AppendUint32(s.Accepts, 2*arg+uint32(rank/Possible))
				if rank == Winning && s.Winner < 0 {
					s.Winner = int(arg)
				}
				if !n.Longest {
					outdone = state
				}
			}
		}
	}
}

func (n *NFA) reads(state uint32, class int) bool {
	_, set := n.state(state)
	bounds := n.Sets.At(int(set))
	return sort.Search(bounds.Len(), func(i int) bool { return bounds.At(i) > class })%2 == 1
}

// A simulation is the pooled memory of one.
type simulation struct {
	Step
	threads []uint32
}

var simulations sync.Pool

// simulate continues a walk at an offset, after a symbol of the given class led to a list of Handover.
func (e *Engine) simulate(text string, at, class, list int, worst Rank, seen *trail, visit visitor) (stop int) {
	s, _ := simulations.Get().(*simulation)
	if s == nil {
		s = new(simulation)
	}
	defer simulations.Put(s)
	n, first := e.NFA, e.NFA.Handover.At(list)
	s.threads = s.threads[:0]
	for i := range first.Len() {
		if thread := uint32(first.At(i)); Rank(thread&3) <= worst {
			s.threads = append(s.threads, thread)
		}
	}
	for width := 1; len(s.threads) > 0; at += width {
		before := 0
		if e.Kinds != "" {
			before = int(e.Kinds[class])
		}
		n.Follow(&s.Step, s.threads, n.Holds[before][e.kindAt(text, at)])
		if len(s.Accepts) > 0 && !visit(at, s.Winner, table.U32(raw.String(s.Accepts))) || at == len(text) {
			return at
		}
		class, width = e.Alphabet.At(text, at)
		s.threads = s.threads[:0]
		for _, thread := range s.Reading {
			if state := thread >> 2; Rank(thread&3) <= worst && n.reads(state, class) &&
				!(seen.crosses(at, width) && seen.mark(at+width, e.States+int(state))) {
				s.threads = append(s.threads, thread+1<<2)
			}
		}
	}
	return at - 1 // within the last symbol
}
