package gen

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/matchgen/matchgen/gen/internal/plan"
	"github.com/matchgen/matchgen/spec"
)

func dotOf(g *plan.Graph) string {
	p := &Plan{Block: &spec.Pattern{}, report: plan.Report{Graph: func() *plan.Graph { return g }}}
	return p.Dot()
}

func TestDotMergesEdgesAndAbridgesLabels(t *testing.T) {
	dot := dotOf(&plan.Graph{
		Nodes: []plan.Node{{Start: true}, {Final: true}},
		Edges: []plan.Edge{{To: 1, Label: "a"}, {To: 1, Label: `"`}, {From: 1, Label: "[" + strings.Repeat("x", 99) + "]"}},
	})
	require.Contains(t, dot, "\t0 -> 1 [label=\"a | \\\"\"]\n\t1 -> 0 [label=\"[xxxxxxxxxxxxxxxxx…]\"]\n}")
	require.NotContains(t, dot, "Drawn")
}

func TestDotBoundsEdgesAndKeepsAWayToEachState(t *testing.T) {
	const states = 200
	g := &plan.Graph{Nodes: make([]plan.Node, states)}
	g.Nodes[states-1].Start = true
	for from := range states {
		for step := range 20 {
			g.Edges = append(g.Edges, plan.Edge{From: from, To: (7*from + step) % states})
		}
	}
	d := abridge(g)
	require.Less(t, len(d.edges), 2*len(d.nodes)+maxCrossEdges)
	reached := map[int]bool{states - 1: true}
	for range d.nodes {
		for _, e := range d.edges {
			if reached[e.From] {
				reached[e.To] = true
			}
		}
	}
	require.Len(t, reached, len(d.nodes))
	require.Contains(t, dotOf(g), fmt.Sprintf("Drawn are 42 of 200 states and %d of 4000 edges.", len(d.edges)))
}
