package keyword

import (
	"fmt"

	"github.com/matchgen/matchgen/gen/internal/plan"
	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/runtime/keyword"
)

// built describes an engine whose linear automaton is a, unless building that failed.
func (s *set) built(engine runtime.Engine, a *keyword.Automaton, err error) (*plan.Built, error) {
	if err != nil {
		return nil, err
	}
	form := "compact"
	if a.Dense != nil {
		form = "dense"
	}
	facts := []plan.Fact{
		{Name: "states", Value: fmt.Sprintf("%d, in a %s Aho-Corasick automaton", s.nodes, form)},
		{Name: "symbol classes", Value: fmt.Sprint(a.Alphabet.Size)},
	}
	return &plan.Built{Engine: engine, Reach: s.reach, Report: plan.Report{Facts: facts, Graph: s.graph}}, nil
}

// graph draws the trie, with the failure links that do not lead to the root.
func (s *set) graph() *plan.Graph {
	t := s.trie()
	g, index := &plan.Graph{}, map[int32]int{}
	for i, node := range t.byDepth[:min(len(t.byDepth), plan.MaxGraphNodes)] {
		index[node] = i
		slot := t.slots[node]
		drawn := plan.Node{Start: node == 0, Final: slot.entry != 0}
		if drawn.Final {
			drawn.Label = fmt.Sprint(slot.entry - 1)
		}
		g.Nodes = append(g.Nodes, drawn)
		if node != 0 {
			label := s.partition.Describe(int(slot.class))
			g.Edges = append(g.Edges, plan.Edge{From: index[slot.parent], To: i, Label: label})
		}
		if slot.fail != 0 {
			g.Edges = append(g.Edges, plan.Edge{From: i, To: index[slot.fail], Dashed: true})
			g.Note = "On a symbol that has no edge, the search follows the dashed one, or else starts again."
		}
	}
	return g
}
