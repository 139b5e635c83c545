package treetest

import (
	"fmt"
	"iter"
	"slices"

	"github.com/matchgen/matchgen/runtime/tree"
)

// Children returns a node's children less the nil ones at the end.
func (n *Node) Children() []*Node {
	kids := n.Kids
	for len(kids) > 0 && kids[len(kids)-1] == nil {
		kids = kids[:len(kids)-1]
	}
	return kids
}

// String spells the tree under a node, with each node's ID and Val.
func (n *Node) String() string {
	if n == nil {
		return "nil"
	}
	return fmt.Sprintf("%s#%d=%d%v", Names[n.Op], n.ID, n.Val, n.Kids)
}

// A goal is a nonterminal at a node.
type goal struct {
	node        *Node
	nonterminal int
}

type step struct{ node, rule int }

// An oracle knows the least cost of every goal that can be met in a tree.
type oracle struct {
	*Grammar
	least   map[goal]int
	matches []step
}

func (g *Grammar) solve(root *Node) *oracle {
	o := &oracle{Grammar: g, least: map[goal]int{}}
	o.label(root)
	o.listMatches(root)
	return o
}

func (o *oracle) label(n *Node) {
	if n == nil {
		return
	}
	for _, kid := range n.Kids {
		o.label(kid)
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

// apply returns the cost of a rule at a node, and the goals under its template.
func (o *oracle) apply(rule int, n *Node) (cost int, leaves []goal, ok bool) {
	r := o.Rules[rule]
	var fit func(t *Template, n *Node) bool
	fit = func(t *Template, n *Node) bool {
		if t.Nonterminal >= 0 {
			c, derived := o.least[goal{n, t.Nonterminal}]
			cost, leaves = cost+c, append(leaves, goal{n, t.Nonterminal})
			return derived
		}
		return n != nil && n.Op == t.Op && slices.EqualFunc(t.Kids, n.Children(), fit)
	}
	if !fit(r.Template, n) {
		return 0, nil, false
	}
	for _, kid := range r.Bound {
		n = n.Kids[kid]
	}
	if r.Computed {
		r.Cost = Cost(rule, n)
	}
	return cost + r.Cost, leaves, !r.Guarded || Guard(rule, n)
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
	if slices.Contains(above, g) {
		return nil, "", false
	}
	for rule, r := range o.Rules {
		cost, leaves, ok := o.apply(rule, g.node)
		if !ok || r.Left != g.nonterminal || cost != o.least[g] {
			continue
		}
		var steps []step
		var kids []string
		for _, leaf := range leaves {
			if more, kid, ok := o.cover(leaf, append(above, g)); ok {
				steps, kids = append(steps, more...), append(kids, kid)
			}
		}
		if len(kids) == len(leaves) {
			return append(steps, step{g.node.ID, rule}), Apply(rule, kids...), true
		}
	}
	return nil, "", false
}

// Derivation returns the value that reducing a tree to a nonterminal must give, or "" if it has no cover.
func (g *Grammar) Derivation(root *Node, nonterminal int) string {
	_, derivation, _ := g.solve(root).cover(goal{root, nonterminal}, nil)
	return derivation
}

// Check compares every answer of a tree's labels with brute force.
func (g *Grammar) Check(root *Node, labels *tree.Labels[*Node]) error {
	o := g.solve(root)
	if got := collect(labels.Matches()); !slices.Equal(got, o.matches) {
		return fmt.Errorf("in %v the matches are\n%v, not\n%v", root, got, o.matches)
	}
	for nonterminal := range g.Nonterminals {
		want, covered := o.least[goal{root, nonterminal}]
		if got, ok := labels.Cost(nonterminal); got != want || ok != covered || (labels.Err(nonterminal) == nil) != covered {
			return fmt.Errorf("%v as x%d costs %d, %t with error %v, not %d, %t", root, nonterminal, got, ok, labels.Err(nonterminal), want, covered)
		}
		steps, _, _ := o.cover(goal{root, nonterminal}, nil)
		if got := collect(labels.Cover(nonterminal)); !slices.Equal(got, steps) {
			return fmt.Errorf("the cover of %v as x%d is\n%v, not\n%v", root, nonterminal, got, steps)
		}
	}
	return nil
}

func collect(answers iter.Seq2[*Node, int]) (steps []step) {
	for node, rule := range answers {
		steps = append(steps, step{node.ID, rule})
	}
	return steps
}
