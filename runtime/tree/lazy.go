package tree

import (
	"encoding/binary"
	"sync"

	"github.com/matchgen/matchgen/runtime/internal/raw"
	"github.com/matchgen/matchgen/runtime/table"
)

// Lazy, for generated code, is the automaton of [Eager] built while trees are labelled, after Ertl,
// Casey and Gregg, "Fast and Flexible Instruction Selection with On-Demand Tree-Parsing Automata". Real
// trees reach few of a grammar's states, and their computed costs take few values. A node costs a load
// for each child and a probe of a hash table; a transition that is new costs a few microseconds. It is
// chosen when costs are computed, or the whole automaton would be large.
//
// Automata are kept in a pool, and each is used by one goroutine at a time. One that is full takes no
// more states, and a tree that needs one is labelled by dynamic programming.
type Lazy struct {
	Projections table.Lists `doc:"Sets of nonterminals. A parent sees only their costs of a child's state."`
	Operands    table.Lists `doc:"For each operator, the projection of each child."`
	// HasProgram says that the code of [DP] was generated too. Interpreting the rules takes five times as long.
	HasProgram bool

	automata sync.Pool
}

// A target is where a transition leads: a state, unknown, or below that a question.
type target = int32

const unknown target = -1

// An edge is an entry of a hash table with open addressing. Its key is an operator and the classes of
// up to three children, 16 bits each.
type edge struct {
	key  uint64 // 0 in an empty entry
	next target
}

// A question asks what one rule costs at a node. A guard that refuses answers None.
type question struct {
	rule int32
	// Most questions only ever get two answers. The others are in the automaton's rareAnswers.
	next    [2]target
	answers [2]Cost
}

type reply struct {
	question target
	answer   Cost
}

func (*Lazy) bind(s *Shape) { s.columns = len(s.grammar.Nonterminals) }

func (z *Lazy) start(s *Shape) {
	if s.spilled = false; s.lazy != nil {
		return
	}
	if s.lazy, _ = z.automata.Get().(*automaton); s.lazy == nil {
		s.lazy = newAutomaton(z, s.grammar)
	}
}

func (*Lazy) step(s *Shape, slot int) { s.Settle(slot, int(unknown)) }

func (z *Lazy) finish(s *Shape) {
	// The automaton only ever appends to these, so they can be read while another goroutine has it.
	a := s.lazy
	s.lazy, s.stateCosts, s.chosen, s.dearest = nil, a.costs, a.rules, a.dearest
	if s.spilled {
		s.stateCosts, a.missed = nil, a.missed+s.Size
		if s.clearChoices(); z.HasProgram {
			s.fragments.Program()
		} else {
			s.interpret()
		}
	}
	// The trees may have changed since it filled up. Starting afresh must not take most of the time, though.
	const nodesForEachTransition = 256
	if a.missed <= nodesForEachTransition*a.built {
		z.automata.Put(a)
	}
}

func (*Lazy) total(s *Shape, nonterminal int) Cost {
	if s.spilled {
		return s.Costs[nonterminal]
	}
	return s.recoverTotal(nonterminal)
}

func (*Lazy) matches(dst []int, s *Shape, slot int) []int { return s.tryOperator(dst, slot) }

// Class returns the class of a state in a projection of the lazy engine, or 0 if that is not yet known.
func (s *Shape) Class(projection int32, state int) uint64 {
	return uint64(*raw.Element(s.lazy.classOf, int(projection)*s.lazy.stride+state))
}

// Leaf returns the lazy engine's state for an operator with no children. Like Follow, it returns a
// negative number if there is more to do, for [Shape.Settle].
func (s *Shape) Leaf(op uint16) int { return int(*raw.Element(s.lazy.leaves, int(op))) }

// Follow returns the lazy engine's state for an operator followed by the classes of its children, 16 bits each.
func (s *Shape) Follow(key uint64) int { return int(s.lazy.edge(key).next) }

// edge returns the entry that has a key, or else the empty one where it belongs.
func (a *automaton) edge(key uint64) *edge {
	for i := key * golden >> 40; ; i++ {
		if e := raw.Element(a.edges, int(i)&(len(a.edges)-1)); e.key == key || e.key == 0 {
			return e
		}
	}
}

// golden is 2^64 over the golden ratio, which spreads keys over the high bits of a product.
const golden = 0x9E3779B97F4A7C15

// Settle finishes a step of the lazy engine. It builds what is missing, asks any questions, and
// records the state in the slot.
func (s *Shape) Settle(slot, from int) int {
	a, next := s.lazy, target(from)
	if s.abandoned || s.spilled { // the slots below may not be what the fragments expect
		next = 0
	} else if next == unknown {
		next = a.transition(s, slot)
	}
	for next < unknown {
		q := a.question(next)
		computed, ok := s.fragments.Evaluate(int(q.rule), slot)
		if computed < 0 {
			s.fail(fault{negativeCost, slot, int(q.rule)})
			computed, ok = 0, false
		}
		answer := Cost(computed) | Cost(Bit(ok)-1)
		if i := Bit(q.answers[1] == answer); q.answers[i] == answer {
			next = q.next[i]
		} else {
			next = a.afterRare(s, slot, reply{next, answer})
		}
	}
	if next == unknown {
		next, s.spilled = 0, true
	}
	s.Slot(slot).State = uint16(next)
	return int(next)
}

func (a *automaton) question(t target) *question { return raw.Element(a.questions, int(unknown-1-t)) }

// origin returns the reply that led to a question. Its question is unknown for the first of a transition.
func (a *automaton) origin(t target) reply { return a.origins[unknown-1-t] }

// transition returns where the operator and children of a slot lead. It is unknown if there is no room.
func (a *automaton) transition(s *Shape, slot int) target {
	op := s.Slots[slot].Op
	classes, ok := a.classesAt(s, slot)
	switch {
	case !ok:
		return unknown
	case len(classes) == 0:
		if a.leaves[op] == unknown {
			a.leaves[op] = a.build(op, classes)
		}
		return a.leaves[op]
	case len(classes) > Unrolled:
		a.key = binary.LittleEndian.AppendUint16(a.key[:0], op)
		for _, class := range classes {
			a.key = binary.LittleEndian.AppendUint16(a.key, class)
		}
		next, known := a.wide[string(a.key)]
		if !known {
			key := string(a.key)
			if next = a.build(op, classes); next != unknown {
				a.wide[key], a.bytes = next, a.bytes+len(key)+entryBytes
			}
		}
		return next
	}
	key := uint64(op)
	for _, class := range classes {
		key = key<<16 | uint64(class)
	}
	next := a.edge(key).next
	if next == unknown {
		if next = a.build(op, classes); next != unknown {
			a.addEdge(edge{key, next})
		}
	}
	return next
}

// afterRare returns where a reply leads that is not one of its question's first two.
func (a *automaton) afterRare(s *Shape, slot int, r reply) target {
	next, known := a.rareAnswers[r]
	if known {
		return next
	}
	classes, ok := a.classesAt(s, slot)
	if !ok || a.isFull() {
		return unknown
	}
	if r.answer != None {
		a.dearest = max(a.dearest, int64(r.answer))
	}
	op := s.Slots[slot].Op
	a.sumBelow(op, classes)
	next = a.decide(op, r)
	if q := a.question(r.question); q.next[0] == unknown {
		q.answers[0], q.next[0] = r.answer, next
	} else if q.next[1] == unknown {
		q.answers[1], q.next[1] = r.answer, next
	} else {
		a.rareAnswers[r], a.bytes = next, a.bytes+entryBytes
	}
	return next
}

// addEdge keeps the table at most a quarter full, so that most probes end at once.
func (a *automaton) addEdge(e edge) {
	if a.edgeCount++; 4*a.edgeCount > len(a.edges) {
		old := a.edges
		a.makeEdges(2 * len(old))
		for _, e := range old {
			if e.key != 0 {
				*a.edge(e.key) = e
			}
		}
	}
	*a.edge(e.key) = e
}

func (a *automaton) makeEdges(size int) {
	a.bytes += 16 * (size - len(a.edges))
	a.edges = make([]edge, size)
	for i := range a.edges {
		a.edges[i].next = unknown
	}
}
