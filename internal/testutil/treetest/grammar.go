// Package treetest draws random tree blocks and graphs, and checks the answers against plain recursion.
// Tests use it both in process and from programs that hold generated code.
package treetest

import (
	"math/rand/v2"
	"slices"
)

// A Template is a nonterminal if Nonterminal is not negative, or else a wildcard if it has no operators.
type Template struct {
	Nonterminal int
	Ops         []Op
	Kids        []*Template
	Open        bool // further children may follow
	// The fragments look at the one part named n, and at the further children of at most one part.
	// Two parts or none are named d.
	Name      string
	NamesRest bool
}

func (t *Template) parts() []*Template {
	parts := []*Template{t}
	for _, kid := range t.Kids {
		parts = append(parts, kid.parts()...)
	}
	return parts
}

// A Rule is one line of a block.
type Rule struct {
	Left              int
	Template          *Template
	Cost              int
	Guarded, Computed bool
	Action            Action // of a rewriter
}

// A Grammar is a block. A selector has the nonterminals x0, x1 and so on.
type Grammar struct {
	Nonterminals int
	Rules        []Rule
	Commutative  []Op
	Alike        bool // the option equal is set
}

// A drawer holds how often each form turns up in one grammar, in tenths.
type drawer struct {
	*rand.Rand
	*Grammar
	wildcards, alternatives, calls, repeats int
	called                                  *bool
}

func (d drawer) chance(tenths int) bool { return d.IntN(10) < tenths }
func (d drawer) maybe(most int) int     { return d.IntN(2) * d.IntN(most+1) }

func newDrawer(seed uint64, plain bool) drawer {
	d := drawer{Rand: rand.New(rand.NewPCG(seed, 1)), Grammar: &Grammar{}, called: new(bool)}
	if plain {
		return d
	}
	d.wildcards, d.alternatives, d.calls, d.repeats, d.Alike = d.maybe(4), d.IntN(4), d.IntN(4), d.IntN(5), d.chance(5)
	for _, op := range []Op{Add, Cond, Call} {
		if d.chance(5) {
			d.Commutative = append(d.Commutative, op)
		}
	}
	return d
}

// Draw returns the random selector for a seed. Many have free cycles of chain rules, guards or computed
// costs. Two in three have wildcards, alternatives, commutative operators, open arities or names bound twice.
func Draw(seed uint64) *Grammar {
	d := newDrawer(seed, seed%3 == 0)
	d.Nonterminals = 1 + d.IntN(4)
	guards, computed, chains := d.maybe(4), d.maybe(2), d.IntN(6)
	for i := range d.Nonterminals + 2 + d.IntN(10) {
		rule := Rule{Left: d.IntN(d.Nonterminals), Cost: d.IntN(4), Guarded: d.chance(guards),
			Computed: d.chance(computed)}
		switch {
		case i < d.Nonterminals: // so that none is barren
			rule.Left, rule.Template = i, &Template{Nonterminal: -1, Ops: []Op{Op(d.IntN(2))}}
		case d.chance(chains):
			rule.Template, rule.Cost = d.leaf(), d.maybe(2)
		default:
			rule.Template = d.template(1 + d.IntN(3))
		}
		d.add(rule)
	}
	d.Shuffle(len(d.Rules)-1, func(i, j int) { d.Rules[i+1], d.Rules[j+1] = d.Rules[j+1], d.Rules[i+1] })
	d.renumber()
	return d.Grammar
}

// DrawRules returns the random rules of a visitor or a rewriter for a seed.
func DrawRules(seed uint64) *Grammar {
	d := newDrawer(seed, false)
	d.wildcards = 10
	for range 4 + d.IntN(12) {
		rule := Rule{Template: d.template(d.IntN(4)), Guarded: d.chance(4), Action: Action(d.IntN(4))}
		if d.add(rule); rule.Action == Pick && rule.Template.Name == "n" {
			d.Rules[len(d.Rules)-1].Action = Build
		}
	}
	return d.Grammar
}

// add names the parts of a rule.
func (d drawer) add(rule Rule) {
	parts := rule.Template.parts()
	d.Shuffle(len(parts), func(i, j int) { parts[i], parts[j] = parts[j], parts[i] })
	parts[0].Name = "n"
	others := slices.DeleteFunc(slices.Clone(parts[1:]), func(t *Template) bool { return t == rule.Template })
	if len(others) >= 2 && d.chance(d.repeats) {
		others[0].Name, others[1].Name = "d", "d"
	}
	if i := slices.IndexFunc(parts, func(t *Template) bool {
		return t.Open && t.Ops[0] == Call &&
			len(t.Kids) != 1
	}); i >= 0 {
		parts[i].NamesRest = true
	}
	d.Rules = append(d.Rules, rule)
}

// renumber numbers the nonterminals as a block does, in the order of their first rules.
func (g *Grammar) renumber() {
	numbers := map[int]int{-1: -1}
	for i, rule := range g.Rules {
		if _, ok := numbers[rule.Left]; !ok {
			numbers[rule.Left] = len(numbers) - 1
		}
		g.Rules[i].Left = numbers[rule.Left]
	}
	for _, rule := range g.Rules {
		for _, t := range rule.Template.parts() {
			t.Nonterminal = numbers[t.Nonterminal]
		}
	}
}

func (d drawer) leaf() *Template {
	if d.chance(d.wildcards) {
		return &Template{Nonterminal: -1}
	}
	return &Template{Nonterminal: d.IntN(d.Nonterminals)}
}

func (d drawer) template(depth int) *Template {
	if depth == 0 && d.IntN(4) > 0 {
		return d.leaf()
	}
	op := Op(d.IntN(2))
	if depth > 0 {
		op = [...]Op{Neg, Neg, Neg, Add, Add, Sub, Cond}[d.IntN(7)]
	}
	t, count := &Template{Nonterminal: -1, Ops: []Op{op}}, arities[op]
	switch other, ok := map[Op]Op{A: B, B: A, Add: Sub, Sub: Add}[op]; {
	case depth > 0 && d.chance(d.calls):
		// The first is open, so that Call may have several arities.
		t.Ops[0], t.Open, count, *d.called = Call, !*d.called || d.chance(6), d.IntN(4), true
	case ok && d.chance(d.alternatives):
		t.Ops = append(t.Ops, other)
	case count > 1 && d.calls > 0 && d.chance(1):
		t.Open, count = true, 1+d.IntN(count-1)
	}
	for range count {
		t.Kids = append(t.Kids, d.template(d.IntN(depth)))
	}
	return t
}
