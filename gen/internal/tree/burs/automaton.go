// Package burs builds the automaton that [tree.Eager] runs, after Proebsting, "BURS Automata Generation".
//
// Starting from the leaves it applies each operator to the states found so far, until no new one
// appears. As in Chase, "An Improvement to Bottom-up Tree Pattern Matching", an operator sees a child's
// state only through a projection on the nonterminals that its rules want there, and many states share one.
//
// It departs from burg in two ways. States are not trimmed, so they tell every rule that matches.
// And a transition may ask for guards.
package burs

import (
	"encoding/binary"
	"errors"
	"fmt"
	"slices"

	"github.com/matchgen/matchgen/gen/internal/tree/normalform"
	"github.com/matchgen/matchgen/runtime/tree"
)

const (
	// maxTargets is how many states and questions 16 bits can name, beside the mark for no state.
	maxTargets = 1<<16 - 1
	// maxWork is about half a second of steps. It also bounds memory, since whatever is kept was a step.
	maxWork = 60 << 20
	// maxDelta leaves a state's costs inside a table of 31-bit values.
	maxDelta = 1<<31 - 2
)

// An Automaton is a finished construction.
type Automaton struct {
	*normalform.Grammar
	Groups [][]int // the rules whose guards each of the generated code's tests runs

	states      []normalform.Row // state 0 derives nothing
	projections []*projection
	operators   []operator
	questions   []question
}

// A target is where a transition leads: a state, or for the complement of its number, a question.
type target int32

// A projection sorts the states by their costs for some nonterminals, less the least of those costs.
type projection struct {
	nonterminals []uint16
	classes      [][]tree.Cost
	classOf      []int32 // by state
	index        map[string]int32
	users        []position
}

type position struct{ op, kid int }

type operator struct {
	kids    []*projection
	columns [][]int // for each child and each of the operator's rules, the place of its nonterminal in the projection
	tuples  []int32 // a class for each child, transition after transition
	targets []target
	known   map[string]target // by the costs below the rules, which many tuples share
}

type builder struct {
	*Automaton
	labeller      *normalform.Labeller
	workLimit     int
	stateIndex    map[string]target
	questionIndex map[string]target
	groupIndex    map[string]int
	asked         []bool // by rule, on the way to the present answer
	row           normalform.Row
	below         []tree.Cost
	key           []byte
	drift         drift
	nilState      int
	err           error
}

// ErrTooLarge is the cause when an automaton may well be finite, but is not worth building ahead.
var ErrTooLarge = errors.New("its automaton is too large")

// Build makes the automaton, or says why there is none of a practical size. It takes a computed cost
// for 0, so with one the result only shows that the fixed costs do not drift apart.
func Build(g *normalform.Grammar) (*Automaton, error) {
	switch {
	case g.Unbounded():
		return nil, errors.New("it has no finite table, because a wildcard, which is free, " +
			"competes with costs that grow with the tree")
	case g.HasFallback():
		return nil, fmt.Errorf("%w: a rule whose template is a wildcard has a part in every state", ErrTooLarge)
	}
	return build(g, maxWork)
}

func build(g *normalform.Grammar, workLimit int) (*Automaton, error) {
	b := &builder{
		Automaton: &Automaton{Grammar: g}, labeller: g.NewLabeller(), workLimit: workLimit,
		stateIndex: map[string]target{}, questionIndex: map[string]target{}, groupIndex: map[string]int{},
		asked: make([]bool, len(g.Rules)), row: g.NewRow(), drift: newDrift(g),
	}
	b.state(b.row)
	b.findProjections()
	if b.nilState = -1; g.Nil != 0 {
		b.nilState = int(b.decide(int(g.Nil), make([]tree.Cost, len(g.Own[g.Nil]))))
	}
	for op := 1; op < len(b.operators) && b.err == nil; op++ {
		if g.Arity[op] == 0 {
			b.transition(op, nil)
		}
	}
	for state := 0; state < len(b.states) && b.err == nil; state++ {
		for _, p := range b.projections {
			if b.classify(p, state) {
				for _, user := range p.users {
					b.transitionsWith(user)
				}
			}
		}
	}
	return b.Automaton, b.err
}

// spend counts steps, and reports whether the construction may go on.
func (b *builder) spend(steps int) bool {
	b.labeller.Work += steps
	if b.err == nil && (b.labeller.Work > b.workLimit || len(b.states)+len(b.questions) > maxTargets) {
		b.err = fmt.Errorf("%w: there was no end in sight after %d states", ErrTooLarge, len(b.states))
	}
	return b.err == nil
}

func (b *builder) findProjections() {
	shared := map[string]*projection{}
	b.operators = make([]operator, len(b.Operators))
	for op := 1; op < len(b.operators); op++ {
		o := &b.operators[op]
		o.known = map[string]target{}
		for kid := range b.Arity[op] {
			set := b.Wanted(op, kid)
			key := fmt.Sprint(set)
			if shared[key] == nil {
				shared[key] = &projection{nonterminals: set, index: map[string]int32{}}
				b.projections = append(b.projections, shared[key])
			}
			columns := make([]int, len(b.Own[op]))
			for i, rule := range b.Own[op] {
				columns[i], _ = slices.BinarySearch(set, b.Rules[rule].Kids[kid])
			}
			shared[key].users = append(shared[key].users, position{op, kid})
			o.kids, o.columns = append(o.kids, shared[key]), append(o.columns, columns)
		}
	}
}

// classify gives the next state its class in a projection, and reports whether the class is new.
func (b *builder) classify(p *projection, state int) bool {
	costs := b.below[:0]
	for _, nonterminal := range p.nonterminals {
		c := b.states[state].Costs[nonterminal]
		if b.IsWildcard(nonterminal) && (state != b.nilState || b.Inner(nonterminal).Vacuous) {
			c = 0
		}
		costs = append(costs, c)
	}
	b.below = costs
	b.spend(lookUpSteps + len(costs))
	class, known := p.index[string(b.normalisedKey(costs))]
	if !known {
		class = int32(len(p.classes))
		p.index[string(b.key)], p.classes = class, append(p.classes, slices.Clone(costs))
	}
	p.classOf = append(p.classOf, class)
	return !known
}

// lookUpSteps is the price of finding something in a map.
const lookUpSteps = 8

// normalisedKey takes the least of some costs from them all, and leaves their encoding in b.key.
func (b *builder) normalisedKey(costs []tree.Cost) []byte {
	least := tree.None
	for _, c := range costs {
		least = min(least, c)
	}
	b.key = b.key[:0]
	for i, c := range costs {
		if c < tree.Overflow && !b.Absolute {
			costs[i] -= least
		}
		b.key = binary.AppendUvarint(b.key, uint64(costs[i]+1))
	}
	return b.key
}

// transitionsWith adds the transitions that have the newest class of a projection at one position.
func (b *builder) transitionsWith(at position) {
	kids := b.operators[at.op].kids
	if !b.spend(len(kids)) || slices.ContainsFunc(kids, func(p *projection) bool { return len(p.classes) == 0 }) {
		return
	}
	// Where the projection serves an earlier child too, that child's turn took the newest class.
	bounds, tuple := make([]int32, len(kids)), make([]int32, len(kids))
	for i, p := range kids {
		if bounds[i] = int32(len(p.classes)); p == kids[at.kid] && i < at.kid {
			if bounds[i]--; bounds[i] == 0 {
				return
			}
		}
	}
	tuple[at.kid] = bounds[at.kid] - 1
	for i := 0; i < len(kids) && b.err == nil; {
		b.transition(at.op, tuple)
		for i = 0; i < len(kids); i++ {
			if i != at.kid {
				if tuple[i]++; tuple[i] < bounds[i] {
					break
				}
				tuple[i] = 0
			}
		}
	}
}

func (b *builder) transition(op int, tuple []int32) {
	o := &b.operators[op]
	below := append(b.below[:0], make([]tree.Cost, len(b.Own[op]))...)
	b.below = below
	for kid, class := range tuple {
		costs := o.kids[kid].classes[class]
		for i, column := range o.columns[kid] {
			below[i] = below[i].Plus(costs[column])
		}
	}
	b.spend(lookUpSteps + (1+len(tuple))*(2+len(below)))
	to, ok := o.known[string(b.normalisedKey(below))]
	if !ok {
		key := string(b.key)
		to = b.decide(op, below)
		o.known[key] = to
	}
	o.tuples, o.targets = append(o.tuples, tuple...), append(o.targets, to)
}

// state normalises a row and returns its state.
func (b *builder) state(row normalform.Row) target {
	b.normalisedKey(row.Costs)
	for i, rule := range row.Rules {
		if row.Costs[i] != tree.None {
			b.key = binary.LittleEndian.AppendUint16(b.key, rule)
		}
	}
	b.spend(lookUpSteps + len(row.Costs))
	state, ok := b.stateIndex[string(b.key)]
	if !ok {
		state = target(len(b.states))
		b.stateIndex[string(b.key)] = state
		b.states = append(b.states, normalform.Row{Costs: slices.Clone(row.Costs), Rules: slices.Clone(row.Rules)})
		if b.spend(2 * len(row.Costs)) {
			b.err = b.drift.observe(row.Costs)
		}
	}
	return state
}
