package gen

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/matchgen/matchgen/gen/internal/plan"
	"github.com/matchgen/matchgen/gen/internal/tree/burs"
	"github.com/matchgen/matchgen/gen/internal/tree/normalform"
	"github.com/matchgen/matchgen/gen/internal/tree/term"
	"github.com/matchgen/matchgen/internal/selector"
	"github.com/matchgen/matchgen/runtime/tree"
	"github.com/matchgen/matchgen/spec"
)

// warnOfRules reports some rules, each with the rule that it loses to, in the order of the block.
func warnOfRules(b *spec.Tree, rivals map[int]int, ds *spec.Diagnostics, fate string,
	message func(r *spec.Rule, rival int) string) {
	const mostShown = 100
	for i, rule := range slices.Sorted(maps.Keys(rivals)) {
		r := &b.Rules[rule]
		if i == mostShown {
			ds.Warnf(r.Pos, "%d more rules from here on %s", len(rivals)-i, fate)
			break
		}
		ds.Warnf(r.Pos, "%s", message(r, rivals[rule]))
	}
}

// warnOfLosers reports the rules that no cover can hold. The automaton, if there is one, knows them
// all; a comparison of templates finds most and can name a rival.
func warnOfLosers(g *normalform.Grammar, automaton *burs.Automaton, err error, ds *spec.Diagnostics) {
	const noRival = -1
	beaten := g.Beaten()
	if err == nil {
		for _, variant := range automaton.Losers() {
			if _, ok := beaten[variant]; !ok {
				beaten[variant] = tree.ViaCycle
			}
		}
	}
	losers, wins := map[int]int{}, map[int]bool{}
	for variant, v := range slices.Backward(g.Variants) {
		rival, loses := beaten[variant]
		if losers[v.Rule], wins[v.Rule] = noRival, wins[v.Rule] || !loses; loses && rival != tree.ViaCycle {
			losers[v.Rule] = g.Variants[rival].Rule
		}
	}
	maps.DeleteFunc(losers, func(rule, _ int) bool { return wins[rule] })
	warnOfRules(g.Block, losers, ds, "can never win", func(r *spec.Rule, rival int) string {
		reason := "wherever it matches, another rule is cheaper, or as cheap and earlier"
		if r.Template.Name == r.Left {
			reason = "it only leads back to " + r.Left
		} else if rival != noRival {
			reason = "wherever it matches, " + nameRival(&g.Block.Rules[rival]) + " is cheaper, or as cheap and earlier"
		}
		return fmt.Sprintf("%s for %s can never win: %s", cmp.Or(r.Label, "this rule"), r.Left, reason)
	})
}

// warnOfHidden reports the rules of a rewriter that an earlier one always hides.
func warnOfHidden(b *spec.Tree, terms []*selector.Term, ds *spec.Diagnostics) {
	warnOfRules(b, term.Hidden(b, terms), ds, "never apply", func(r *spec.Rule, rival int) string {
		return fmt.Sprintf("%s never applies: %s hides it, since that has no guard and matches wherever this does",
			cmp.Or(r.Label, "this rule"), nameRival(&b.Rules[rival]))
	})
}

func nameRival(r *spec.Rule) string {
	return fmt.Sprintf("%s at line %d", cmp.Or(r.Label, "the rule"), r.Pos.Line)
}

func grammarFacts(g *normalform.Grammar) []plan.Fact {
	rules := fmt.Sprint(len(g.Block.Rules))
	if g.Written > len(g.Block.Rules) {
		rules += fmt.Sprintf(", in %d variants", g.Written)
	}
	operators := 0
	for head := range g.Numbers {
		operators += tree.Bit(head.Field == "" && head != selector.OtherLists)
	}
	return []plan.Fact{
		{Name: "rules", Value: rules},
		{Name: "nonterminals", Value: fmt.Sprint(len(g.Nonterminals))},
		{Name: "operators", Value: fmt.Sprint(operators)},
	}
}

// coverageFacts shows a smallest tree that the first nonterminal cannot cover, and another if
// guards can make one smaller.
func coverageFacts(g *normalform.Grammar) []plan.Fact {
	if g.Block.ByFields() || g.HasFallback() { // the search knows nothing of types, or of unknown operators
		return nil
	}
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
	if slices.ContainsFunc(g.Rules, func(r tree.Rule) bool { return r.Dynamic }) {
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
			if closed = closed && !t.Nonterminal; t.Nonterminal && nodes[t.Name] > 0 {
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
