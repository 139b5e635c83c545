package tree

import (
	"slices"

	"github.com/matchgen/matchgen/runtime/internal/raw"
	"github.com/matchgen/matchgen/runtime/table"
)

// A Slot is the place of one node in a laid-out tree. The root has slot 0.
type Slot struct {
	First, Kids int32  // the children fill the slots from First on, all after this one
	Op          uint16 // in the grammar's numbering
	// State is that of an automaton. Until a slot is expanded it is 0, or for one that stands for a
	// field of its node that holds a slice, the number of the field from 1.
	State uint16
}

// An Operator is all that the walk needs to know of one value of the user's operator type.
type Operator struct {
	Number, Arity uint16
	// For a node with no children, its slot's Op and State. They are 0 unless Arity is.
	LeafOp, LeafState uint16
	// Counts is 0 unless the operator has no one arity. Then it has so many numbers, from Number on:
	// for no children, for one, and so on. The last serves all larger counts too.
	Counts uint16
	// Where an automaton has the operator's transitions, and the maps of its first children.
	Base int32
	Maps [Unrolled]int32
}

// NoOperator is the entry for an operator that the grammar does not have.
var NoOperator Operator

// Unrolled is the most children of a node that the generated walk handles by itself.
const Unrolled = 3

// MaxDepth is where the walk stops recursing, so that the stack stays small.
const MaxDepth = 2000

// With returns the operator's number for a node with so many children, or 0 if it takes another count.
func (o *Operator) With(kids int) uint16 {
	if o.Counts > 0 {
		return o.Number + uint16(min(kids, int(o.Counts)-1))
	}
	if int(o.Arity) != kids {
		return 0
	}
	return o.Number
}

// A Shape is a laid-out tree without its nodes, and its labels.
type Shape struct {
	Slots  []Slot
	Size   int      // how many slots are in use
	Costs  []Cost   // for each slot and nonterminal
	Rules  []uint16 // likewise
	Visits int      // calls of the watson engine's procedure AM
	// Stepwise says that a reduction cannot simply recurse. See [Reducer].
	Stepwise bool

	grammar   *Grammar
	fragments fragments
	columns   int   // how many nonterminals a slot or a state has a choice for
	deep      bool  // the walk passed MaxDepth
	shared    bool  // several slots may have the same children
	abandoned bool  // the walk met too much sharing, or too many nodes
	spilled   bool  // the lazy engine had no room for some state
	dearest   int64 // the greatest computed cost
	fault     fault
	// Each engine's own memory.
	eager      Eager
	lazy       *automaton // while it labels
	stateCosts []Cost     // the lazy engine's, for each state and nonterminal
	chosen     []uint16   // the rules beside those, or else Rules
	improvised []int32    // for a slot that a released file has no state for, where its choices are
	wideMaps   table.U32  // a released file's
	bases      []Cost
	attempt    attempt
	tried      []uint16 // nonterminals, in a search of cyclic chain rules
	// What an iterator has borrowed is nil here, so that iterators can nest.
	steps []step
	found []int
}

// maxSlots keeps slot numbers inside an int32.
const maxSlots = 1 << 30

// List gathers the children that a node holds in fields.
func List[N any](nodes ...N) []N { return nodes }

// Slot returns a slot below Size. Like [Layout.Node] it checks no bounds.
func (s *Shape) Slot(slot int) *Slot { return raw.Element(s.Slots, slot) }

// Kid returns the slot of child i.
func (s *Shape) Kid(slot, i int) int { return int(s.Slot(slot).First) + i }

// Code is what is generated for a block. It embeds a Layout, which has defaults for most methods.
type Code[N any] interface {
	// Visit lays out the tree under the node in a slot, which is so deep in the walk. It leaves
	// whatever is rare to [Layout.Irregular], and returns the slot's state.
	Visit(slot, depth int) int
	// Expand fills in the slots from next on, up to stop, and adds the children of each at end.
	// It returns the new next and end. It stops early if there is no room for some node's children.
	Expand(next, stop, end int) (int, int)
	// Describe names a node's operator.
	Describe(node N) string
	// Identities returns the result of [Identities], or nil if nodes cannot be compared.
	Identities() func(node N, slot int) int
	// Act serves released files. It runs a rule's action on the values of its nonterminals.
	Act(rule, slot int)
	fragments
}

// fragments is the part of Code that the engines call.
type fragments interface {
	// Evaluate returns a rule's computed cost, and whether its guard holds.
	Evaluate(rule, slot int) (int64, bool)
	// Test returns a bit for each guard of one of the burs engine's groups, the first guard lowest.
	Test(group, slot int) int
	// Program is the dp engine.
	Program()
}

// A Layout is a laid-out tree. Its memory serves one tree after another.
type Layout[N any] struct {
	Nodes []N // by slot
	Shape
	code   Code[N]
	labels Labels[N]
}

// Node returns the place of the node in a slot below Size.
func (l *Layout[N]) Node(slot int) *N { return raw.Element(l.Nodes, slot) }

// Further returns the children of the node in a slot, from one on, in the layout's own memory.
func (l *Layout[N]) Further(slot, from int) []N {
	s := l.Slots[slot]
	return l.Nodes[int(s.First)+from : s.First+s.Kids : s.First+s.Kids]
}

// Bind joins a layout to its grammar and to the code that embeds it, and returns its labels.
func (l *Layout[N]) Bind(g *Grammar, code Code[N]) *Labels[N] {
	if l.grammar != g {
		l.grammar, l.code, l.fragments, l.labels.layout = g, code, code, l
		g.Engine.bind(&l.Shape)
	}
	return &l.labels
}

// Identities is the default for nodes that cannot be compared.
func (*Layout[N]) Identities() func(N, int) int { return nil }

// Act is the default for a block with no actions.
func (*Layout[N]) Act(rule, slot int) {}

// Evaluate is the default for a block with no guards or computed costs.
func (*Layout[N]) Evaluate(rule, slot int) (int64, bool) { return 0, true }

// Test is the default for a block with no groups of guards.
func (*Layout[N]) Test(group, slot int) int { return 0 }

// Program is the default for the engines other than dp.
func (*Layout[N]) Program() {}

// label lays a tree out and labels it.
func (l *Layout[N]) label(root N) {
	if l.Nodes == nil {
		l.grow()
	}
	l.restart()
	l.grammar.Engine.start(&l.Shape)
	l.Nodes[0] = root
	if l.code.Visit(0, 0); l.abandoned {
		if l.fault.kind == tooLarge {
			return
		}
		l.restart()
		if !l.layOutShared() {
			return
		}
		l.stepBack(0)
	}
	l.grammar.Engine.finish(&l.Shape)
}

func (s *Shape) restart() {
	s.Size, s.shared, s.abandoned, s.dearest, s.fault.kind = 1, false, false, 0, noFault
	s.Costs, s.bases, s.deep, s.Slots[0].State = s.Costs[:0], s.bases[:0], false, 0
}

// stepBack steps through the slots from the last down to first.
func (s *Shape) stepBack(first int) {
	for slot := s.Size - 1; slot >= first; slot-- {
		s.grammar.Engine.step(s, slot)
	}
}

// Irregular is Visit for a node that is nil, has an unknown operator, has many children or the wrong
// number, needs more slots than are left, or lies too deep. Below that depth the walk is breadth
// first, with the array of nodes as its queue.
func (l *Layout[N]) Irregular(slot, depth int) int {
	first := l.Size
	if l.expand(slot, slot+1) && depth < MaxDepth {
		for kid, end := first, l.Size; kid < end && !l.abandoned; kid++ {
			l.code.Visit(kid, depth+1)
		}
	} else if l.deep = true; l.expand(first, maxSlots) {
		l.stepBack(first)
	}
	if l.abandoned {
		l.Slots[slot] = Slot{}
	} else {
		l.grammar.Engine.step(&l.Shape, slot)
	}
	return int(l.Slots[slot].State)
}

// expand calls Expand until it is done, and reports false if the walk is abandoned. Then no slots
// are left, so the calls of Visit that are under way soon end.
func (l *Layout[N]) expand(next, stop int) bool {
	for !l.abandoned {
		if next, l.Size = l.code.Expand(next, stop, l.Size); next == min(stop, l.Size) {
			return true
		}
		if !l.shared && l.mostlyRepeats() || !l.grow() {
			l.abandoned, l.Size = true, len(l.Nodes)
		}
	}
	return false
}

func (l *Layout[N]) grow() bool {
	if len(l.Nodes) >= maxSlots {
		l.fault = fault{kind: tooLarge}
		return false
	}
	size := min(max(32, 2*len(l.Nodes)), maxSlots)
	l.Nodes, l.Slots = resize(l.Nodes, size), resize(l.Slots, size)
	return true
}

// resize returns a slice of length n that starts as s does. The rest holds anything.
func resize[T any](s []T, n int) []T {
	if n <= cap(s) {
		return s[:n]
	}
	return slices.Grow(s, n-len(s))[:n]
}
