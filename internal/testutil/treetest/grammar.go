// Package treetest draws random tree blocks and trees, and checks labels against brute force.
// Tests use it both in process and from programs that hold generated selectors.
package treetest

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// An Op is an operator.
type Op int

// The operators. No rule names Stray.
const (
	A Op = iota
	B
	Neg
	Add
	Cond
	Stray
)

// Names holds the name of each operator.
var Names = [...]string{"A", "B", "Neg", "Add", "Cond", "Stray"}

var arities = [...]int{0, 0, 1, 2, 3, 1}

// A Node is a node of a test tree.
type Node struct {
	Op      Op
	Kids    []*Node
	ID, Val int
}

// Guard is the guard of a rule.
func Guard(rule int, n *Node) bool { return (n.Val+rule)%3 != 0 }

// Cost is the computed cost of a rule. It is small most of the time.
func Cost(rule int, n *Node) int { return [...]int{0, 1, 2, 3, 0, 1, 5, 40}[(n.Val+rule)%8] }

// A Template is an operator and its children, or a nonterminal if Nonterminal is not negative.
type Template struct {
	Nonterminal int
	Op          Op
	Kids        []*Template
}

// A Rule is one line of a block.
type Rule struct {
	Left              int
	Template          *Template
	Cost              int
	Guarded, Computed bool
	Bound             []int // the path to the node that the fragments look at
}

// A Grammar is a block with the nonterminals x0, x1 and so on.
type Grammar struct {
	Nonterminals int
	Rules        []Rule
}

// Draw returns the random grammar for a seed. Many have free cycles of chain rules, guards or computed costs.
func Draw(seed uint64) *Grammar {
	r := rand.New(rand.NewPCG(seed, 1))
	g := &Grammar{Nonterminals: 1 + r.IntN(4)}
	guards, computed, chains := r.IntN(2)*r.IntN(5), r.IntN(2)*r.IntN(3), r.IntN(6)
	for i := range g.Nonterminals + 2 + r.IntN(10) {
		rule := Rule{Left: r.IntN(g.Nonterminals), Cost: r.IntN(4), Guarded: r.IntN(10) < guards, Computed: r.IntN(10) < computed}
		switch {
		case i < g.Nonterminals: // so that none is barren
			rule.Left, rule.Template = i, &Template{Nonterminal: -1, Op: Op(r.IntN(2))}
		case r.IntN(10) < chains:
			rule.Template, rule.Cost = &Template{Nonterminal: r.IntN(g.Nonterminals)}, r.IntN(2)*r.IntN(3)
		default:
			rule.Template = g.drawTemplate(r, 1+r.IntN(3))
		}
		for t := rule.Template; len(t.Kids) > 0 && r.IntN(2) == 0; t = t.Kids[rule.Bound[len(rule.Bound)-1]] {
			rule.Bound = append(rule.Bound, r.IntN(len(t.Kids)))
		}
		g.Rules = append(g.Rules, rule)
	}
	r.Shuffle(len(g.Rules)-1, func(i, j int) { g.Rules[i+1], g.Rules[j+1] = g.Rules[j+1], g.Rules[i+1] })
	g.renumber()
	return g
}

// renumber numbers the nonterminals as a block does, in the order of their first rules.
func (g *Grammar) renumber() {
	numbers := map[int]int{}
	for i, rule := range g.Rules {
		if _, ok := numbers[rule.Left]; !ok {
			numbers[rule.Left] = len(numbers)
		}
		g.Rules[i].Left = numbers[rule.Left]
	}
	var walk func(t *Template)
	walk = func(t *Template) {
		if t.Nonterminal >= 0 {
			t.Nonterminal = numbers[t.Nonterminal]
		}
		for _, kid := range t.Kids {
			walk(kid)
		}
	}
	for _, rule := range g.Rules {
		walk(rule.Template)
	}
}

func (g *Grammar) drawTemplate(r *rand.Rand, depth int) *Template {
	if depth == 0 && r.IntN(4) > 0 {
		return &Template{Nonterminal: r.IntN(g.Nonterminals)}
	}
	t := &Template{Nonterminal: -1, Op: Op(r.IntN(2))}
	if depth > 0 {
		t.Op = [...]Op{Neg, Neg, Neg, Add, Add, Add, Cond}[r.IntN(7)]
	}
	for range arities[t.Op] {
		t.Kids = append(t.Kids, g.drawTemplate(r, r.IntN(depth)))
	}
	return t
}

// Block writes the grammar as a block, for a spec that imports this package. Each nonterminal's value
// is its derivation, as [Apply] spells it.
func (g *Grammar) Block(name, engine string) string {
	var out strings.Builder
	fmt.Fprintf(&out, "tree %s (node=*treetest.Node, op=Op, kids=Kids, engine=%s) {\n", name, engine)
	for n := range g.Nonterminals {
		fmt.Fprintf(&out, "\ttype x%d string\n", n)
	}
	for i, rule := range g.Rules {
		var values []string
		var write func(t *Template, path []int)
		write = func(t *Template, path []int) {
			bound := fmt.Sprint(path) == fmt.Sprint(rule.Bound)
			if t.Nonterminal >= 0 {
				if values = append(values, fmt.Sprint("v", len(values))); bound {
					values[len(values)-1] = "n"
				}
				fmt.Fprintf(&out, "%s:x%d", values[len(values)-1], t.Nonterminal)
				return
			}
			if bound {
				out.WriteString("n:")
			}
			out.WriteString("treetest." + Names[t.Op] + "(")
			for j, kid := range t.Kids {
				write(kid, append(path, j))
				out.WriteString(", ")
			}
			out.WriteString(")")
		}
		fmt.Fprintf(&out, "\tx%d -> ", rule.Left)
		if write(rule.Template, nil); rule.Computed {
			fmt.Fprintf(&out, " cost { treetest.Cost(%d, n) }", i)
		} else {
			fmt.Fprintf(&out, " cost %d", rule.Cost)
		}
		if rule.Guarded {
			fmt.Fprintf(&out, " if { treetest.Guard(%d, n) }", i)
		}
		fmt.Fprintf(&out, " do { return treetest.Apply(%d, %s) }\n", i, strings.Join(values, ", "))
	}
	return out.String() + "}\n"
}

// Apply spells a rule over the derivations of its nonterminals.
func Apply(rule int, kids ...string) string { return fmt.Sprint(rule, kids) }

// Trees returns random trees, most of which some nonterminal derives. A few have shared subtrees,
// unknown operators, nil children, or the wrong number of children.
func (g *Grammar) Trees(seed uint64, count int) (trees []*Node) {
	r := rand.New(rand.NewPCG(seed, 2))
	var made []*Node
	var derive func(t *Template, depth int) *Node
	derive = func(t *Template, depth int) *Node {
		if t.Nonterminal >= 0 {
			for {
				rule := g.Rules[r.IntN(len(g.Rules))]
				if rule.Left == t.Nonterminal && (depth > 0 || rule.Template.Nonterminal < 0 && rule.Template.Kids == nil) {
					return derive(rule.Template, depth-1)
				}
			}
		}
		n := &Node{Op: t.Op, Val: r.IntN(24)}
		for _, kid := range t.Kids {
			n.Kids = append(n.Kids, derive(kid, depth))
		}
		switch r.IntN(150) {
		case 0:
			n.Op = Op(r.IntN(len(Names)))
		case 1:
			n.Kids = append([]*Node{nil}, n.Kids...)
		case 2, 3:
			n.Kids = append(n.Kids, nil)
		case 4, 5:
			if len(made) > 0 {
				return made[r.IntN(len(made))]
			}
		}
		n.ID, made = len(made), append(made, n)
		return n
	}
	for i := range count {
		trees = append(trees, derive(&Template{Nonterminal: r.IntN(g.Nonterminals)}, 1+i%6))
	}
	return trees
}
