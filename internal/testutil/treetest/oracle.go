package treetest

import (
	"fmt"
	"iter"
	"slices"

	"github.com/matchgen/matchgen/runtime/tree"
)

// A goal is a nonterminal at a node.
type goal struct {
	node        *Node
	nonterminal int
}

type step struct{ node, rule int }

// An oracle knows the least cost of every goal that can be met in a tree.
type oracle struct {
	*Grammar
	context *Context
	least   map[goal]int
	ways    map[*Node][][]fit // by rule
	matches []step
}

func (g *Grammar) solve(c *Context, root *Node) *oracle {
	o := &oracle{Grammar: g, context: c, least: map[goal]int{}, ways: map[*Node][][]fit{}}
	o.label(root)
	o.listMatches(root)
	return o
}

func (o *oracle) label(n *Node) {
	if n == nil || o.ways[n] != nil {
		return
	}
	for _, kid := range n.Kids {
		o.label(kid)
	}
	for rule := range o.Rules {
		o.ways[n] = append(o.ways[n], o.Grammar.matches(o.context, rule, n))
	}
	for range o.Nonterminals + 1 {
		for rule, r := range o.Rules {
			old, known := o.least[goal{n, r.Left}]
			if cost, _, ok := o.apply(rule, n); ok && (!known || cost < old) {
				o.least[goal{n, r.Left}] = cost
			}
		}
	}
}

// apply returns the least cost of a rule at a node, and the first way to get it.
func (o *oracle) apply(rule int, n *Node) (least int, best fit, ok bool) {
	for _, f := range o.ways[n][rule] {
		cost, derived := o.Rules[rule].Cost, true
		if o.Rules[rule].Computed {
			cost = o.context.Cost(rule, f.digest)
		}
		for _, part := range f.parts {
			if part.Nonterminal >= 0 {
				c, known := o.least[goal{part.node, part.Nonterminal}]
				cost, derived = cost+c, derived && known
			}
		}
		if derived && (!ok || cost < least) {
			least, best, ok = cost, f, true
		}
	}
	return least, best, ok
}

func (o *oracle) listMatches(n *Node) {
	if n == nil {
		return
	}
	for rule := range o.Rules {
		if _, _, ok := o.apply(rule, n); ok {
			o.matches = append(o.matches, step{n.ID, rule})
		}
	}
	for _, kid := range n.Kids {
		o.listMatches(kid)
	}
}

// cover tries the cheapest rules in order, and backs out of any that lead to a goal already above.
func (o *oracle) cover(g goal, above []goal) (steps []step, derivation string, ok bool) {
	if g.node == nil || slices.Contains(above, g) {
		return nil, "", false
	}
	for rule, r := range o.Rules {
		cost, f, ok := o.apply(rule, g.node)
		if !ok || r.Left != g.nonterminal || cost != o.least[g] {
			continue
		}
		leaves := slices.DeleteFunc(slices.Clone(f.parts), func(part placed) bool { return part.Nonterminal < 0 })
		var steps []step
		derivations := map[*Template]string{}
		for _, leaf := range slices.SortedFunc(slices.Values(leaves),
			func(a, b placed) int { return slices.Compare(a.path, b.path) }) {
			if more, kid, ok := o.cover(goal{leaf.node, leaf.Nonterminal}, append(above, g)); ok {
				steps, derivations[leaf.Template] = append(steps, more...), kid
			}
		}
		if len(derivations) < len(leaves) {
			continue
		}
		var kids []string
		for _, leaf := range leaves {
			if leaf.Name != "d" {
				kids = append(kids, derivations[leaf.Template])
			}
		}
		return append(steps, step{g.node.ID, rule}), Apply(rule, f.digest*tree.Bit(f.n.Nonterminal < 0), kids...), true
	}
	return nil, "", false
}

// Derivation returns the value that reducing a tree to a nonterminal must give, or "" if it has no cover.
func (g *Grammar) Derivation(c *Context, root *Node, nonterminal int) string {
	_, derivation, _ := g.solve(c, root).cover(goal{root, nonterminal}, nil)
	return derivation
}

// Check compares every answer of a tree's labels, which were made with no context, with brute force.
func Check[N Any](g *Grammar, root *Node, labels *tree.Labels[N]) error {
	o := g.solve(nil, root)
	if got := collect(labels.Matches()); !slices.Equal(got, o.matches) {
		return fmt.Errorf("in %v the matches are\n%v, not\n%v", root, got, o.matches)
	}
	for nonterminal := range g.Nonterminals {
		want, covered := o.least[goal{root, nonterminal}]
		got, ok := labels.Cost(nonterminal)
		if err := labels.Err(nonterminal); got != want || ok != covered || (err == nil) != covered {
			return fmt.Errorf("%v as x%d costs %d, %t with error %v, not %d, %t", root, nonterminal, got, ok, err, want,
				covered)
		}
		steps, _, _ := o.cover(goal{root, nonterminal}, nil)
		if got := collect(labels.Cover(nonterminal)); !slices.Equal(got, steps) {
			return fmt.Errorf("the cover of %v as x%d is\n%v, not\n%v", root, nonterminal, got, steps)
		}
	}
	return nil
}

func collect[N Any](answers iter.Seq2[N, int]) (steps []step) {
	for node, rule := range answers {
		steps = append(steps, step{node.Origin().ID, rule})
	}
	return steps
}
