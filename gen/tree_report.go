package gen

import (
	"fmt"
	"maps"
	"slices"

	"github.com/matchgen/matchgen/gen/internal/plan"
	"github.com/matchgen/matchgen/gen/internal/tree/burs"
	"github.com/matchgen/matchgen/gen/internal/tree/normalform"
	"github.com/matchgen/matchgen/runtime/tree"
	"github.com/matchgen/matchgen/spec"
)

// warnOfLosers reports the rules that no cover can hold. The automaton, if there is one, knows them
// all; a comparison of templates finds most and can name a rival.
func warnOfLosers(g *normalform.Grammar, automaton *burs.Automaton, err error, ds *spec.Diagnostics) {
	const mostShown = 100
	losers := g.Beaten()
	if err == nil {
		for _, rule := range automaton.Losers() {
			if _, ok := losers[rule]; !ok {
				losers[rule] = tree.ViaCycle
			}
		}
	}
	for i, rule := range slices.Sorted(maps.Keys(losers)) {
		r := &g.Block.Rules[rule]
		if i == mostShown {
			ds.Warnf(r.Pos, "%d more rules from here on can never win", len(losers)-i)
			break
		}
		reason := "wherever it matches, another rule is cheaper, or as cheap and earlier"
		if r.Template.Name == r.Left {
			reason = "it only leads back to " + r.Left
		} else if rival := losers[rule]; rival != tree.ViaCycle {
			reason = fmt.Sprintf("wherever it matches, the rule at line %d is cheaper, or as cheap and earlier", g.Block.Rules[rival].Pos.Line)
		}
		ds.Warnf(r.Pos, "this rule for %s can never win: %s", r.Left, reason)
	}
}

func grammarFacts(g *normalform.Grammar) []plan.Fact {
	return []plan.Fact{
		{Name: "rules", Value: fmt.Sprint(g.Written)},
		{Name: "nonterminals", Value: fmt.Sprint(len(g.Nonterminals))},
		{Name: "operators", Value: fmt.Sprint(len(g.Operators) - 1)},
	}
}

// coverageFacts shows a smallest tree that the first nonterminal cannot cover, and another if guards can make one smaller.
func coverageFacts(g *normalform.Grammar) []plan.Fact {
	find := func(guardsHold bool) string {
		switch smallest, err := burs.Uncovered(g, guardsHold); {
		case err != nil:
			return "unknown; the search was too long"
		case smallest == "":
			return "none; it covers every tree of these operators"
		default:
			return smallest
		}
	}
	facts := []plan.Fact{{Name: "smallest tree that " + g.Nonterminals[0] + " cannot cover", Value: find(true)}}
	if slices.ContainsFunc(g.Block.Rules, func(r spec.Rule) bool { return r.Guard != nil }) {
		if smallest := find(false); smallest != facts[0].Value {
			facts = append(facts, plan.Fact{Name: "and when every guard fails", Value: smallest})
		}
	}
	return facts
}

// ruleGraph draws an edge for each nonterminal in a template, to the nonterminal of its rule.
func ruleGraph(g *normalform.Grammar) *plan.Graph {
	graph := &plan.Graph{Nodes: []plan.Node{{Label: "leaves", Start: true}}}
	nodes := map[string]int{}
	for i, name := range g.Nonterminals[:min(len(g.Nonterminals), plan.MaxGraphNodes-1)] {
		nodes[name], graph.Nodes = i+1, append(graph.Nodes, plan.Node{Label: name, Final: i == 0})
	}
	drawn := map[plan.Edge]bool{}
	draw := func(edge plan.Edge) {
		if edge.To > 0 && !drawn[edge] {
			drawn[edge], graph.Edges = true, append(graph.Edges, edge)
		}
	}
	for _, r := range g.Block.Rules {
		edge := plan.Edge{To: nodes[r.Left], Dashed: r.Template.Nonterminal}
		if !edge.Dashed {
			edge.Label = r.Template.Name
		}
		closed := true
		r.Template.Walk(func(t *spec.Template, _ []int) {
			if closed = closed && !t.Nonterminal; nodes[t.Name] > 0 {
				edge.From = nodes[t.Name]
				draw(edge)
			}
		})
		if closed {
			draw(edge)
		}
	}
	return graph
}
