package treetest

import (
	"math/rand/v2"
	"slices"

	"github.com/matchgen/matchgen/runtime/tree"
)

// A Shape says what a random graph may have.
type Shape struct {
	Faulty bool // nil children, or the wrong number of them
	Cyclic bool
}

type grower struct {
	*rand.Rand
	*Grammar
	Shape
	made []*Node
}

// Graphs returns random graphs, made mostly of what the rules match. All may have shared nodes and unknown operators.
func (g *Grammar) Graphs(seed uint64, count int, shape Shape) (roots []*Node) {
	for i := range count {
		w := &grower{rand.New(rand.NewPCG(seed, uint64(2+i))), g, shape, nil}
		start := &Template{Nonterminal: -1}
		if g.Nonterminals > 0 {
			start.Nonterminal = w.IntN(g.Nonterminals)
		}
		root := w.grow(start, 1+i%5, new(*Node))
		for range tree.Bit(shape.Cyclic) * (1 + len(w.made)/6) {
			if from := w.made[w.IntN(len(w.made))]; len(from.Kids) > 0 {
				from.Kids[w.IntN(len(from.Kids))] = w.made[w.IntN(len(w.made))]
			}
		}
		roots = append(roots, root)
	}
	return roots
}

// grow returns a node that fits a template, as a rule. Twin is the node of the rule's first part named d.
func (w *grower) grow(t *Template, depth int, twin **Node) *Node {
	if t.Name == "d" && *twin != nil && w.IntN(2) == 0 {
		return *twin
	}
	n := w.growAfresh(t, depth, twin)
	if t.Name == "d" {
		*twin = n
	}
	return n
}

func (w *grower) growAfresh(t *Template, depth int, twin **Node) *Node {
	wildcard := &Template{Nonterminal: -1}
	for t.Ops == nil {
		if t.Nonterminal < 0 && depth <= 0 {
			return w.finish(&Node{Op: Op(w.IntN(2))})
		}
		rule := w.Rules[w.IntN(len(w.Rules))]
		isLeaf := rule.Template.Ops != nil && rule.Template.Kids == nil
		if (t.Nonterminal < 0 || rule.Left == t.Nonterminal) && (depth > 0 || isLeaf) {
			return w.grow(rule.Template, depth-1, new(*Node))
		}
	}
	n := &Node{Op: t.Ops[w.IntN(len(t.Ops))]}
	for _, kid := range t.Kids {
		n.Kids = append(n.Kids, w.grow(kid, depth, twin))
	}
	for len(n.Kids) < arities[n.Op] || t.Open && n.Op == Call && w.IntN(2) == 0 {
		n.Kids = append(n.Kids, w.grow(wildcard, min(depth, 1), twin))
	}
	if len(n.Kids) > 1 && slices.Contains(w.Commutative, n.Op) && w.IntN(2) == 0 {
		n.Kids[0], n.Kids[1] = n.Kids[1], n.Kids[0]
	}
	return w.finish(n)
}

// finish now and then spoils a node, or shares an earlier one in its place.
func (w *grower) finish(n *Node) *Node {
	switch fate := w.IntN(100); {
	case fate == 0:
		n = &Node{Op: Stray, Kids: []*Node{w.finish(n)}}
	case fate <= 3 && len(w.made) > 0:
		return w.made[w.IntN(len(w.made))]
	case !w.Faulty:
	case fate == 4:
		n.Op = Op(w.IntN(len(Names)))
	case fate == 5:
		n.Kids = append([]*Node{nil}, n.Kids...)
	case fate == 6 && len(n.Kids) > 0:
		n.Kids[w.IntN(len(n.Kids))] = nil
	case fate == 7:
		n.Kids = append(n.Kids, nil)
	}
	n.ID, n.Val, w.made = len(w.made), w.IntN(24), append(w.made, n)
	return n
}
