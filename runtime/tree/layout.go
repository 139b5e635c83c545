package tree

import "slices"

// A Slot is the place of one node in a laid-out tree. The root has slot 0.
type Slot struct {
	First, Kids int32  // the children fill the slots from First on, all after this one
	Op          uint16 // in the grammar's numbering
	State       uint16 // of the burs engine
}

// An Operator is what a grammar knows of one value of the user's operator type.
type Operator struct{ Number, Arity uint16 }

// With returns the operator's number for a node with so many children, or 0 if it takes another count.
func (o Operator) With(kids int) uint16 {
	if int(o.Arity) != kids {
		return 0
	}
	return o.Number
}

// A Shape is a laid-out tree without its nodes, and its labels.
type Shape struct {
	Slots  []Slot // Size of them are in use, and at least Spare follow
	Size   int
	Costs  []Cost   // rows, with a column for each nonterminal
	Rules  []uint16 // likewise
	Visits int      // calls of the watson engine's procedure AM

	grammar   *Grammar
	fragments fragments
	shared    bool  // several slots may have the same children
	dearest   int64 // the greatest computed cost
	fault     fault
	// Each engine's own memory.
	rows    []int32
	bases   []Cost
	attempt attempt
	tried   []uint16 // nonterminals, in a search of cyclic chain rules
	// What an iterator has borrowed is nil here, so that iterators can nest.
	steps []step
	found []int
}

// Spare is the number of slots that a pass may touch after the last one in use, to save a branch.
const Spare = 2

// maxSlots keeps slot numbers inside an int32.
const maxSlots = 1 << 30

// Kid returns the slot of child i.
func (s *Shape) Kid(slot, i int) int { return int(s.Slots[slot].First) + i }

// Code is what is generated for a block. It embeds a Layout, which has defaults for most methods.
type Code[N any] interface {
	// Expand fills in the slots from next on, up to stop, and adds the children of each at end.
	// It returns the new next and end. It stops early if there is no room for some node's children.
	Expand(next, stop, end int) (int, int)
	// Describe names a node's operator.
	Describe(node N) string
	// Identities returns the result of [Identities], or nil if nodes cannot be compared.
	Identities() func(node N, slot int) int
	// Act runs a rule's action on the values of its nonterminals.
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

// Bind joins a layout to its grammar and to the code that embeds it, and returns its labels.
func (l *Layout[N]) Bind(g *Grammar, code Code[N]) *Labels[N] {
	l.grammar, l.code, l.fragments, l.labels.layout = g, code, code, l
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

// layOut gives a slot to each node under root, breadth first. The array of nodes is its own queue,
// so depth costs nothing, and no load of a node waits for the one before.
func (l *Layout[N]) layOut(root N) {
	if l.Nodes == nil {
		l.grow()
	}
	l.Nodes[0] = root
	next, end := l.code.Expand(0, maxSlots, 1)
	for next < end {
		if l.mostlyRepeats(next) {
			l.layOutShared()
			return
		}
		if !l.grow() {
			return
		}
		next, end = l.code.Expand(next, maxSlots, end)
	}
	l.Size = end
}

func (l *Layout[N]) grow() bool {
	if len(l.Nodes) >= maxSlots {
		l.fail(fault{kind: tooLarge})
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
