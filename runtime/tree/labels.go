package tree

import (
	"iter"
	"math"
	"slices"
)

// Labels says which rules match at each node of one tree, and which are the cheapest. A generated
// selector's Label method makes it. It is kept outside the nodes, and is for one goroutine at a time.
//
// Nonterminals are named by their generated constants, and rules by their numbers, from 0 in the
// order of the block. A subtree with several parents counts once for each.
type Labels[N any] struct{ layout *Layout[N] }

// Relabel labels another tree in place of this one, and returns l.
// It allocates only for a tree that is larger than those before.
func (l *Labels[N]) Relabel(root N) *Labels[N] {
	l.layout.label(root)
	return l
}

// Cost returns the cost of the cheapest derivation of the tree from a nonterminal.
// If there is none, or its cost does not fit an int, it returns false and [Labels.Err] says why.
func (l *Labels[N]) Cost(nonterminal int) (int, bool) {
	s := &l.layout.Shape
	if s.check(nonterminal).kind != noFault {
		return 0, false
	}
	return int(s.grammar.Engine.total(s, nonterminal)), true
}

// Err returns nil if the tree has a cover from a nonterminal, and otherwise an *[Error].
func (l *Labels[N]) Err(nonterminal int) error {
	if f := l.layout.check(nonterminal); f.kind != noFault {
		return l.layout.explain(f, nonterminal)
	}
	return nil
}

// Cover yields the node and rule of each step of the cheapest derivation from a nonterminal, children
// first and from left to right. Of rules with equal costs it takes the earliest that does not lead round
// a cycle of chain rules. It yields nothing if [Labels.Err] returns an error.
func (l *Labels[N]) Cover(nonterminal int) iter.Seq2[N, int] {
	return func(yield func(N, int) bool) {
		if t := l.layout; t.check(nonterminal).kind == noFault {
			t.cover(nonterminal, func(rule, slot int) bool { return yield(t.Nodes[slot], t.grammar.source(rule)) })
		}
	}
}

// Matches yields every node and rule that match, whatever the cost: nodes in preorder, and rules
// ascending. A rule matches where its template fits, its nonterminals derive their subtrees and its guard holds.
func (l *Labels[N]) Matches() iter.Seq2[N, int] {
	return func(yield func(N, int) bool) {
		t := l.layout
		t.matches(func(rule, slot int) bool { return yield(t.Nodes[slot], rule) })
	}
}

func (s *Shape) matches(yield func(rule, slot int) bool) {
	if s.fault.kind != noFault {
		return
	}
	stack, found := append(s.steps[:0], step{}), s.found
	s.steps, s.found = nil, nil
	defer func() { s.steps, s.found = stack, found }()
	for len(stack) > 0 {
		slot := int(stack[len(stack)-1].slot)
		stack = stack[:len(stack)-1]
		found = s.grammar.Engine.matches(found[:0], s, slot)
		found = s.appendMatches(found, s.grammar.ByOperator.At(0), slot)
		for i, variant := range found {
			found[i] = s.grammar.source(variant)
		}
		slices.Sort(found)
		for _, rule := range slices.Compact(found) {
			if !yield(rule, slot) {
				return
			}
		}
		for i := s.Slots[slot].Kids - 1; i >= 0; i-- {
			stack = append(stack, step{slot: s.Slots[slot].First + i})
		}
	}
}

// check returns what stands in the way of a cover from a nonterminal, if anything does.
func (s *Shape) check(nonterminal int) fault {
	g := s.grammar
	if s.fault.kind != noFault {
		return s.fault
	}
	if nonterminal < 0 || nonterminal >= len(g.Nonterminals) {
		return fault{kind: noSuchNonterminal}
	}
	if c, _ := s.choice(0, nonterminal); c == None {
		return fault{kind: uncovered}
	}
	// A cover takes at most one rule for each slot and nonterminal, so few need adding up.
	most := float64(s.Size) * float64(len(g.Nonterminals)) * float64(max(g.Dearest, s.dearest))
	if s.shared || most > math.MaxInt/2 {
		if c := g.Engine.total(s, nonterminal); c >= Overflow || c > math.MaxInt {
			return fault{kind: overflow}
		}
	}
	return fault{}
}
