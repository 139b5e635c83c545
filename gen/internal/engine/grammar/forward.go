package grammar

import (
	"slices"

	"github.com/matchgen/matchgen/gen/internal/pack"
	"github.com/matchgen/matchgen/gen/internal/plan"
	"github.com/matchgen/matchgen/runtime/grammar"
)

// A subsets determinises the trie of a grammar's terminals, whose edges are classes that may overlap.
type subsets struct {
	*rulebook
	ending  [][]int // by node: the productions whose terminals end there
	byClass [][]int // the children that expand found
	touched []int   // the classes that have some, ascending
}

func newSubsets(g *Grammar) *subsets {
	s := &subsets{rulebook: newRulebook(g), ending: make([][]int, len(g.trie.Nodes)),
		byClass: make([][]int, len(g.partition.Classes))}
	for i, node := range g.trie.Ends {
		if node != 0 {
			s.ending[node] = append(s.ending[node], i)
		}
	}
	return s
}

// expand sorts by class the children of some nodes that keep accepts, and returns the nodes' output.
func (s *subsets) expand(nodes []int, keep func(node int) bool) (output int) {
	for _, class := range s.touched {
		s.byClass[class] = s.byClass[class][:0]
	}
	s.touched = s.touched[:0]
	var ending []int
	for _, node := range nodes {
		ending = append(ending, s.ending[node]...)
		for child := range s.trie.Children(node) {
			if !keep(child) {
				continue
			}
			for _, class := range s.classesOf(s.trie.Nodes[child].Symbol) {
				if s.byClass[class] = append(s.byClass[class], child); len(s.byClass[class]) == 1 {
					s.touched = append(s.touched, class)
				}
			}
		}
	}
	slices.Sort(s.touched)
	for _, class := range s.touched {
		slices.Sort(s.byClass[class])
	}
	if ending == nil {
		return 0
	}
	return s.output(ending)
}

// recursive builds the automaton of the paper's function τ, minimised. The root is in every state, unlisted.
func (g *Grammar) recursive(limit int) (grammar.Engine, plan.Report, error) {
	s := newSubsets(g)
	table := explore(len(s.byClass), limit, func(nodes []int) (int, [][]int) {
		if nodes = append(nodes, 0); s.bytes() > limit {
			nodes = nil // let the exploration run dry
		}
		return s.expand(nodes, func(int) bool { return true }), s.byClass
	})
	if table == nil || !s.fits(table.Label, limit) {
		return nil, plan.Report{}, tooLarge(limit)
	}
	table = table.Minimize()
	engine := &grammar.Recursive{
		Alphabet: g.partition.Alphabet(), Rules: s.rules(table.Label), Next: pack.U32(table.Next),
	}
	return engine, g.report(table, "", s.describeOutput), nil
}
