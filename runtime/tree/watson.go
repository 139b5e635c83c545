package tree

import "github.com/matchgen/matchgen/runtime/table"

// Watson, for generated code, is the matcher of Bruce Watson, "A Boyer-Moore (or Watson-Watson) Type
// Algorithm for Regular Tree Pattern Matching". It is the slowest engine, and serves only when forced.
// From each node, deepest first, an attempt walks down the tree along a trie
// of the templates' path strings. Where it stops says how many levels up the next attempt that needs
// the node can start, and attempts from nearer turn back there. Time is at most the size of the tree
// times the size of the trie.
//
// It departs from the paper in these ways. A permit is kept as a distance above the node, so that it
// starts open and needs no levels. An attempt's shift starts at infinity. Shifts are defined on
// prefixes of path strings, since the trie runs forward. And whole rules are put together: one
// matches if all its path strings did and its nonterminals derive their subtrees.
type Watson struct {
	bySlot
	// Step[state*operators+op] is the state after an operator, or 0. Child i of that operator
	// is then read in the state i+1 after it.
	Step   table.U32
	Ends   table.Lists `doc:"For each state, the rules that have a path string that ends there."`
	Paths  table.U32   `doc:"For each rule, its number of path strings."`
	Shifts table.U16   `doc:"For each state, in levels."`
	Arity  table.U16   `doc:"For each operator, the children that templates name; empty if that is all of them."`
}

// NoShift stands for an infinite shift.
const NoShift = 1<<16 - 1

// attempt is the watson engine's memory.
type attempt struct {
	permits []uint16 // for each slot, how far above it an attempt must start to go on past it
	counts  []int32  // for each rule, its path strings found in this attempt
	begun   []uint16 // the rules whose count is not 0
	matched []uint16 // the rules that match, slot after slot from the last
	bounds  []int32  // slot i has matched[bounds[i+1]:bounds[i]]
}

func (w *Watson) finish(s *Shape) {
	g, a := s.grammar, &s.attempt
	s.clearChoices()
	s.Visits = 0
	a.permits, a.bounds, a.counts = resize(a.permits, s.Size), resize(a.bounds, s.Size+1), resize(a.counts, g.Written)
	clear(a.counts)
	a.matched, a.bounds[s.Size] = a.matched[:0], 0
	for slot := s.Size - 1; slot >= 0; slot-- {
		a.begun, a.permits[slot] = a.begun[:0], 0
		a.permits[slot] = uint16(w.attemptMatch(s, 0, slot, 0))
		costs, rules := s.choicesAt(slot)
		for _, rule := range a.begun {
			if int(a.counts[rule]) == w.Paths.At(int(rule)) {
				if c := s.Price(int(rule), slot, s.Leaves(int(rule), slot)); c != None {
					left := g.Rules[rule].Left
					Offer(&costs[left], &rules[left], c, rule)
					a.matched = append(a.matched, rule)
				}
			}
			a.counts[rule] = 0
		}
		if a.bounds[slot] = int32(len(a.matched)); a.bounds[slot] > a.bounds[slot+1] || g.Absolute {
			s.closeChains(slot, costs, rules)
		}
	}
}

// attemptMatch is the paper's AM, at a slot that lies depth levels below the attempt's start. It returns the shift.
func (w *Watson) attemptMatch(s *Shape, state, slot, depth int) int {
	s.Visits++
	// Path strings that end on arrival count even if the attempt turns back, so they limit no shift.
	w.register(&s.attempt, state)
	node := s.Slots[slot]
	next := w.Step.At(state*len(s.grammar.Operators) + int(node.Op))
	if next == 0 || depth < int(s.attempt.permits[slot]) {
		return w.Shifts.At(state)
	}
	kids := int(node.Kids)
	if w.Arity != "" {
		kids = w.Arity.At(int(node.Op))
	}
	if kids <= 0 {
		w.register(&s.attempt, next)
		return w.Shifts.At(next)
	}
	shift := NoShift
	for i := range kids {
		shift = min(shift, w.attemptMatch(s, next+1+i, int(node.First)+i, depth+1))
	}
	return shift
}

// register is the paper's RM.
func (w *Watson) register(a *attempt, state int) {
	ends := w.Ends.At(state)
	for i := range ends.Len() {
		rule := ends.At(i)
		if a.counts[rule]++; a.counts[rule] == 1 {
			a.begun = append(a.begun, uint16(rule))
		}
	}
}

func (*Watson) matches(dst []int, s *Shape, slot int) []int {
	a := &s.attempt
	for _, rule := range a.matched[a.bounds[slot+1]:a.bounds[slot]] {
		dst = append(dst, int(rule))
	}
	return dst
}
