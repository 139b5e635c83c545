package treetest

import "slices"

// A placed is a part of a template at a node, with the child numbers that lead there.
type placed struct {
	*Template
	node *Node
	path []int
}

// fits returns every way to lay a template over a node, the order as written first. Each lists the
// template's parts in preorder. Nonterminals are taken for wildcards.
func (g *Grammar) fits(t *Template, n *Node, path []int) (ways [][]placed) {
	if n == nil || t.Ops != nil && !slices.Contains(t.Ops, n.Op) {
		return nil
	}
	self, kids := []placed{{t, n, path}}, n.Children()
	if t.Ops == nil {
		return [][]placed{self}
	}
	if len(kids) < len(t.Kids) || len(kids) > len(t.Kids) && !t.Open {
		return nil
	}
	for turn := range 2 {
		if turn == 1 && (len(kids) < 2 || !slices.Contains(g.Commutative, n.Op)) {
			break
		}
		partial := [][]placed{self}
		for i, kid := range t.Kids {
			if i < 2 {
				i ^= turn
			}
			var longer [][]placed
			for _, way := range partial {
				for _, more := range g.fits(kid, kids[i], append(slices.Clip(path), i)) {
					longer = append(longer, slices.Concat(way, more))
				}
			}
			partial = longer
		}
		ways = append(ways, partial...)
	}
	return ways
}

// A fit is a way for a rule to match.
type fit struct {
	parts  []placed
	n      placed
	digest int
}

// matches returns the ways in which a rule's template fits, its names bound twice agree and its guard holds.
func (g *Grammar) matches(c *Context, rule int, node *Node) (all []fit) {
	r := g.Rules[rule]
	for _, way := range g.fits(r.Template, node, nil) {
		f := fit{parts: way}
		var rest, twins []*Node
		for _, part := range way {
			if part.Name == "n" {
				f.n = part
			} else if part.Name == "d" {
				twins = append(twins, part.node)
			}
			if part.NamesRest {
				rest = part.node.Children()[len(part.Kids):]
			}
		}
		f.digest = Digest(f.n.node, rest)
		agree := twins == nil || twins[0] == twins[1] || g.Alike && Alike(twins[0], twins[1])
		if agree && (!r.Guarded || c.Guard(rule, f.digest)) {
			all = append(all, f)
		}
	}
	return all
}

// Visit is what a visitor must do.
func (g *Grammar) Visit(c *Context, root *Node) {
	for _, n := range Reachable(root) {
		for rule := range g.Rules {
			if fits := g.matches(c, rule, n); fits != nil {
				c.Note(rule, n, fits[0].digest)
			}
		}
	}
}

// FirstRule returns the rule that a rewriter must apply at a node, or -1.
func (g *Grammar) FirstRule(c *Context, n *Node) int {
	rule, _ := g.first(c, n)
	return rule
}

func (g *Grammar) first(c *Context, n *Node) (int, fit) {
	for rule, r := range g.Rules {
		for _, f := range g.matches(c, rule, n) {
			if r.Action.Allows(n, f.n.node) {
				return rule, f
			}
		}
	}
	return -1, fit{}
}

// Rewrite is what a rewriter must do to a graph with no cycle.
func (g *Grammar) Rewrite(c *Context, root *Node) *Node {
	became, settled := map[*Node]*Node{nil: nil}, map[*Node]bool{nil: true}
	var original, result func(*Node) *Node
	settle := func(n *Node, child func(*Node) *Node) *Node {
		for i, kid := range n.Kids {
			n.Kids[i] = child(kid)
		}
		rule, f := g.first(c, n)
		if settled[n] = rule < 0; rule < 0 {
			return n
		}
		if g.Rules[rule].Action == Pick {
			return f.n.node
		}
		return result(Act(c, g.Rules[rule].Action, rule, n, f.n.node, f.digest))
	}
	original = func(n *Node) *Node {
		if _, ok := became[n]; !ok {
			became[n] = settle(n, original)
		}
		return became[n]
	}
	result = func(n *Node) *Node {
		if settled[n] {
			return n
		}
		return settle(n, result)
	}
	return original(root)
}
