package tree

import (
	"encoding/binary"
	"math"
	"slices"
)

const (
	// maxAutomatonBytes is about the most memory that one automaton of the lazy engine takes.
	maxAutomatonBytes = 16 << 20
	// entryBytes is about what an entry of a map takes.
	entryBytes = 48
)

// An offer is the cost at which a nonterminal derives a node.
type offer struct {
	nonterminal uint16
	cost        Cost
}

// An automaton is as much of a [Lazy] engine's as its trees have needed. State 0 derives nothing.
type automaton struct {
	// What a known transition reads.
	classOf     []uint16 // by projection and state, so that the common states, which come first, share cache lines
	stride      int      // the states that classOf has room for
	edges       []edge
	leaves      []target // by operator
	questions   []question
	wide        map[string]target // for operators with many children
	rareAnswers map[reply]target

	// What labels read, by state and each of the block's own nonterminals.
	costs   []Cost
	rules   []uint16
	dearest int64 // the greatest computed cost that led to a state

	*Lazy
	g        *Grammar
	states   [][]offer   // only the nonterminals that derive, which are few
	classes  [][][]offer // by projection, and class from 1
	origins  []reply     // by question
	nilState int
	index    map[string]target // of states, classes and transitions, by their contents

	edgeCount, bytes int
	built, missed    int // transitions made, and nodes labelled without it since it was full

	// Scratch. Between uses every cost and price is None.
	nodeCosts []Cost   // by nonterminal
	nodeRules []uint16 // likewise
	derived   []uint16 // the nonterminals that have a cost there
	prices    []Cost   // by rule, what its fragments answered
	asked     []bool   // by rule
	below     []Cost   // for each rule of an operator, the cost of its children
	operands  []uint16
	offers    []offer
	key       []byte
}

// The kinds of key in an automaton's index.
const (
	stateKey byte = iota
	classKey
	transitionKey
)

func newAutomaton(z *Lazy, g *Grammar) *automaton {
	projections := z.Projections.Bounds.Len() - 1
	a := &automaton{
		Lazy: z, g: g, classes: make([][][]offer, projections), nilState: -1,
		leaves: slices.Repeat([]target{unknown}, len(g.Operators)),
		wide:   map[string]target{}, rareAnswers: map[reply]target{}, index: map[string]target{},
		nodeCosts: slices.Repeat([]Cost{None}, g.width()), nodeRules: make([]uint16, g.width()),
		prices: slices.Repeat([]Cost{None}, g.Written), asked: make([]bool, g.Written),
	}
	a.makeEdges(64)
	a.state()
	// Nil must never be taken for state 0, which "_" matches, even when there is no more room.
	if g.Nil != 0 {
		a.leaves[g.Nil] = a.build(g.Nil, nil)
		a.nilState = int(a.leaves[g.Nil])
	}
	return a
}

func (a *automaton) isFull() bool {
	return a.bytes > maxAutomatonBytes || len(a.states) >= math.MaxUint16
}

// classesAt returns the classes of a slot's children, unless there is no room for one.
func (a *automaton) classesAt(s *Shape, slot int) ([]uint16, bool) {
	projections := a.Operands.At(int(s.Slots[slot].Op))
	a.operands = a.operands[:0]
	for i := range projections.Len() {
		state := int(s.Slots[s.Kid(slot, i)].State)
		class := &a.classOf[projections.At(i)*a.stride+state]
		if *class == 0 {
			if a.isFull() {
				return nil, false
			}
			*class = a.classify(projections.At(i), state)
		}
		a.operands = append(a.operands, *class)
	}
	return a.operands, true
}

// classify returns the class of the states that agree with one on a projection's nonterminals.
func (a *automaton) classify(projection, state int) uint16 {
	wanted, has := a.Projections.At(projection), a.states[state]
	a.offers = a.offers[:0]
	for i := range wanted.Len() {
		nonterminal := uint16(wanted.At(i))
		for len(has) > 0 && has[0].nonterminal < nonterminal {
			has = has[1:]
		}
		if len(has) > 0 && has[0].nonterminal == nonterminal {
			a.offers = append(a.offers, has[0])
		} else if r := a.wildcard(nonterminal); r != nil && (r.Vacuous || state != a.nilState) {
			a.offers = append(a.offers, offer{nonterminal, 0})
		}
	}
	class, known := a.find(classKey, projection, target(len(a.classes[projection])+1))
	if !known {
		a.classes[projection] = append(a.classes[projection], a.keepOffers())
	}
	return uint16(class)
}

// wildcard returns the rule of a nonterminal that stands for a wildcard, and otherwise nil.
func (a *automaton) wildcard(nonterminal uint16) *Rule {
	if inner := a.g.innerRule(int(nonterminal)); inner >= 0 && a.g.Rules[inner].isWildcard() {
		return &a.g.Rules[inner]
	}
	return nil
}

// encode normalises a.offers, and leaves them in a.key after a kind and a number.
func (a *automaton) encode(kind byte, number int) {
	least := None
	for _, o := range a.offers {
		least = min(least, o.cost)
	}
	a.key = binary.AppendUvarint(append(a.key[:0], kind), uint64(number))
	for i := range a.offers {
		o := &a.offers[i]
		if o.cost < Overflow && !a.g.Absolute {
			o.cost -= least
		}
		a.key = binary.AppendUvarint(binary.LittleEndian.AppendUint16(a.key, o.nonterminal), uint64(o.cost))
		if kind == stateKey {
			a.key = binary.LittleEndian.AppendUint16(a.key, a.nodeRules[o.nonterminal])
		}
	}
}

// find returns what the index has for a.offers. If it has nothing, it takes fresh.
func (a *automaton) find(kind byte, number int, fresh target) (found target, known bool) {
	a.encode(kind, number)
	if found, known = a.index[string(a.key)]; known {
		return found, true
	}
	a.index[string(a.key)], a.bytes = fresh, a.bytes+len(a.key)+entryBytes
	return fresh, false
}

func (a *automaton) keepOffers() []offer {
	a.bytes += 16*len(a.offers) + 24
	return slices.Clone(a.offers)
}

// sumBelow fills in a.below.
func (a *automaton) sumBelow(op uint16, classes []uint16) {
	own := a.g.own(op)
	a.below = resize(a.below, own.Len())
	clear(a.below)
	for kid, class := range classes {
		offers := a.classes[a.Operands.At(int(op)).At(kid)][class-1]
		for _, o := range offers {
			a.nodeCosts[o.nonterminal] = o.cost
		}
		for i := range a.below {
			a.below[i] = a.below[i].Plus(a.nodeCosts[a.g.Rules[own.At(i)].Kids[kid]])
		}
		for _, o := range offers {
			a.nodeCosts[o.nonterminal] = None
		}
	}
}

// build makes a transition. Those that have the same costs below each rule share their questions.
func (a *automaton) build(op uint16, classes []uint16) target {
	if a.isFull() {
		return unknown
	}
	a.sumBelow(op, classes)
	a.offers = a.offers[:0]
	for i, c := range a.below {
		if c != None {
			a.offers = append(a.offers, offer{uint16(i), c})
		}
	}
	next, known := a.find(transitionKey, int(op), unknown)
	if !known {
		key := string(a.key)
		next = a.decide(op, reply{question: unknown})
		a.index[key] = next
	}
	return next
}

// decide returns the next question or else the state, given a.below and the replies that end with last.
func (a *automaton) decide(op uint16, last reply) (next target) {
	a.built++
	for r := last; r.question != unknown; r = a.origin(r.question) {
		rule := a.question(r.question).rule
		a.prices[rule], a.asked[rule] = r.answer, true
	}
	a.derive(op)
	if rule := a.openRule(op); rule < 0 {
		next = a.state()
	} else {
		const noAnswer = Overflow + 1
		a.questions = append(a.questions, question{int32(rule), [2]target{unknown, unknown},
			[2]Cost{noAnswer, noAnswer}})
		a.origins = append(a.origins, last)
		next, a.bytes = unknown-target(len(a.questions)), a.bytes+entryBytes
	}
	for r := last; r.question != unknown; r = a.origin(r.question) {
		rule := a.question(r.question).rule
		a.prices[rule], a.asked[rule] = None, false
	}
	for _, nonterminal := range a.derived {
		a.nodeCosts[nonterminal] = None
	}
	a.derived = a.derived[:0]
	return next
}

// candidates yields each rule that could apply at a node, with the cost of its nonterminals so far.
func (a *automaton) candidates(op uint16, yield func(rule int, r *Rule, below Cost)) {
	own, chains := a.g.own(op), a.g.ByOperator.At(0)
	for i, below := range a.below {
		if below != None {
			yield(own.At(i), &a.g.Rules[own.At(i)], below)
		}
	}
	for i := range chains.Len() {
		r := &a.g.Rules[chains.At(i)]
		if below := a.nodeCosts[r.Kids[0]]; below != None {
			yield(chains.At(i), r, below)
		} else if a.wildcard(r.Kids[0]) != nil && a.g.isNode(op) {
			yield(chains.At(i), r, 0)
		}
	}
}

// derive fills in the costs and rules of a node, leaving out the rules whose fragments have not answered.
func (a *automaton) derive(op uint16) {
	for fell := true; fell; {
		fell = false
		a.candidates(op, func(rule int, r *Rule, below Cost) {
			c := below.Plus(Cost(r.Cost))
			if r.Dynamic {
				c = c.Plus(a.prices[rule])
			}
			if c == None {
				return
			}
			if a.nodeCosts[r.Left] == None {
				a.derived = append(a.derived, r.Left)
			}
			fell = Offer(&a.nodeCosts[r.Left], &a.nodeRules[r.Left], c, recorded(rule, r)) || fell
		})
	}
}

// openRule returns the rule to ask about next, or -1: any computed cost that applies, or else the
// cheapest guarded rule that would change the node's choices.
func (a *automaton) openRule(op uint16) int {
	open, least := -1, None
	a.candidates(op, func(rule int, r *Rule, below Cost) {
		if !r.Dynamic || a.asked[rule] {
			return
		}
		c, best := below.Plus(Cost(r.Cost)), a.nodeCosts[r.Left]
		if r.Computed {
			c = 0
		} else if c > best || c == best && recorded(rule, r) >= a.nodeRules[r.Left] {
			return
		}
		if c < least {
			open, least = rule, c
		}
	})
	return open
}

// state returns the state for the node's costs and rules.
func (a *automaton) state() target {
	slices.Sort(a.derived)
	a.offers = a.offers[:0]
	for _, nonterminal := range a.derived {
		a.offers = append(a.offers, offer{nonterminal, a.nodeCosts[nonterminal]})
	}
	state, known := a.find(stateKey, 0, target(len(a.states)))
	if known {
		return state
	}
	first, columns := len(a.costs), len(a.g.Nonterminals)
	if a.states = append(a.states, a.keepOffers()); len(a.states) > a.stride {
		a.widen()
	}
	a.costs, a.rules = resize(a.costs, first+columns), append(a.rules, make([]uint16, columns)...)
	fillNone(a.costs[first:])
	for _, o := range a.offers {
		if i := first + int(o.nonterminal); i < len(a.costs) {
			a.costs[i], a.rules[i] = o.cost, a.nodeRules[o.nonterminal]
		}
	}
	a.bytes += 10 * columns
	return state
}

// widen makes room in classOf for more states.
func (a *automaton) widen() {
	old, stride := a.classOf, 2*a.stride+32 // no power of two, which would crowd one set of the cache
	a.classOf = make([]uint16, len(a.classes)*stride)
	for projection := range a.classes {
		copy(a.classOf[projection*stride:], old[projection*a.stride:][:a.stride])
	}
	a.stride, a.bytes = stride, a.bytes+2*(len(a.classOf)-len(old))
}
