package treetest

import "fmt"

// A Context is what the fragments of every drawn block share. Nil serves as one with no bias.
type Context struct {
	Bias     int // changes what guards and costs answer
	Log      []string
	made     int
	replaced []*Node // by Build
}

// Any is a node of either kind.
type Any interface{ Origin() *Node }

// Digest stands for the nodes that a rule binds, so that a wrong binding gives a wrong answer.
func Digest[N Any](n Any, rest []N) int {
	digest := n.Origin().Val
	for i, kid := range rest {
		if digest++; kid.Origin() != nil {
			digest += (i + 1) * kid.Origin().Val
		}
	}
	return digest
}

// None is the rest of a rule that binds none.
var None []*Node

func (c *Context) biased(rule, digest int) int {
	if c == nil {
		return rule + digest
	}
	return rule + digest + c.Bias
}

// Guard is the guard of a rule.
func (c *Context) Guard(rule, digest int) bool { return c.biased(rule, digest)%3 != 0 }

// Cost is the computed cost of a rule.
func (c *Context) Cost(rule, digest int) int {
	return [...]int{0, 1, 2, 3, 0, 1, 5, 32767}[c.biased(rule, digest)%8]
}

// Alike is the equal option of the blocks that have one.
func Alike[N Any](a, b N) bool { return a.Origin().Val%2 == b.Origin().Val%2 }

// Apply spells a selector's rule over the derivations of its nonterminals.
func Apply(rule, digest int, kids ...string) string { return fmt.Sprint(rule, "/", digest, kids) }

// Note records that a rule has acted at a node.
func (c *Context) Note(rule int, at Any, digest int) {
	c.Log = append(c.Log, fmt.Sprint(rule, "@", at.Origin().ID, "/", digest))
}

// An Action is what a rewriter's rule returns. All but Pick use up the Val of the root, so that rules settle.
type Action int

// The actions.
const (
	Pick   Action = iota // the node n
	Build                // new nodes over n
	Change               // the root, changed in place
	Wrap                 // a new node over the root
)

// Allows is the part of a rewriter's guard that makes it settle.
func (a Action) Allows(root, n Any) bool {
	if a == Pick {
		return root.Origin() != n.Origin()
	}
	return root.Origin().Val > 0
}

// Act runs any action but Pick, on nodes of either kind.
func Act[N Any](c *Context, action Action, rule int, root, n N, digest int) N {
	c.Note(rule, root, digest)
	o := root.Origin()
	switch action {
	case Build:
		c.replaced = append(c.replaced, o)
		if Any(n) == Any(root) {
			n = build[N](c, B, 0)
		}
		return build(c, Add+Op(digest%2), o.Val/2, build[N](c, A, 0), build(c, Neg, 0, n))
	case Wrap:
		o.Val = 0
		return build(c, Neg, 0, root)
	}
	o.Val /= 3
	return root
}

func build[N Any](c *Context, op Op, val int, kids ...N) N {
	c.made++
	n := &Node{Op: op, Val: val, ID: -c.made}
	for _, kid := range kids {
		n.Kids = append(n.Kids, kid.Origin())
	}
	if plain, ok := Any(n).(N); ok {
		return plain
	}
	e := newExpr(n)
	for i, field := range e.fields() {
		*field = Any(kids[i]).(Expr)
	}
	return e.(N)
}
