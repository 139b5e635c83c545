package grammars

import (
	"slices"

	"github.com/matchgen/matchgen/gen/internal/dfa"
	"github.com/matchgen/matchgen/gen/internal/pack"
	"github.com/matchgen/matchgen/gen/internal/plan"
	"github.com/matchgen/matchgen/runtime/grammar"
)

// A subsets determinises the trie of a grammar's terminals, whose edges are classes that may overlap.
type subsets struct {
	*rulebook
	ending [][]int // by node: the productions whose terminals end there
	limit  int     // on the bytes of all the tables
}

func newSubsets(g *Grammar, limit int) *subsets {
	s := &subsets{rulebook: newRulebook(g), ending: make([][]int, len(g.trie.Nodes)), limit: limit}
	for i, node := range g.trie.Ends {
		if node != 0 {
			s.ending[node] = append(s.ending[node], i)
		}
	}
	return s
}

// explore returns the automaton over the nodes that keep accepts, labelled with outputs, and each
// state's nodes. State 0 is the empty set. If anchored, that state is dead and state 1 is the
// root; if not, the root is in every state without being listed. It returns nil past room bytes.
func (s *subsets) explore(keep func(node int) bool, anchored bool, room int) (*dfa.Table, [][]int) {
	starts := [][]byte{nil}
	if anchored {
		starts = append(starts, appendMembers(nil, 0))
	}
	var members [][]int
	var key []byte
	byClass := make([][]int, len(s.partition.Classes))
	step := func(node int) {
		for child := range s.trie.Children(node) {
			if keep(child) {
				for _, class := range s.classesOf(s.trie.Nodes[child].Symbol) {
					byClass[class] = append(byClass[class], child)
				}
			}
		}
	}
	table := dfa.Explore(len(byClass), starts, room, func(state string, link func([]byte)) int {
		nodes := membersOf(state)
		members = append(members, nodes)
		var ending []int
		if s.bytes() <= s.limit { // past it, let the exploration run dry
			if !anchored {
				step(0)
			}
			for _, node := range nodes {
				step(node)
				ending = append(ending, s.ending[node]...)
			}
		}
		for class, next := range byClass {
			slices.Sort(next)
			key, byClass[class] = appendMembers(key[:0], next...), next[:0]
			link(key)
		}
		return s.output(ending)
	})
	if s.bytes() > s.limit {
		return nil, nil
	}
	return table, members
}

// recursive builds the automaton of the paper's function τ, minimised.
func (g *Grammar) recursive(limit int) (grammar.Engine, plan.Report, error) {
	s := newSubsets(g, limit)
	table, _ := s.explore(func(int) bool { return true }, false, limit)
	if table == nil || !s.fits(table.Label, limit) {
		return nil, plan.Report{}, tooLarge(limit)
	}
	table = table.Minimize()
	engine := &grammar.Recursive{Alphabet: g.partition.Alphabet(), Rules: s.rules(table.Label), Next: pack.U32(table.Next)}
	return engine, g.report(table, true, s.describeOutput), nil
}
