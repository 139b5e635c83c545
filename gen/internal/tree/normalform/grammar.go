// Package normalform puts a tree block in the normal form that the tree engines share, and labels
// with it at generation time.
package normalform

import (
	"fmt"
	"slices"

	"github.com/matchgen/matchgen/gen/internal/pack"
	"github.com/matchgen/matchgen/internal/selector"
	"github.com/matchgen/matchgen/runtime/tree"
	"github.com/matchgen/matchgen/spec"
)

// A Grammar is the runtime's tables, less an engine, and what the constructions look up in them.
type Grammar struct {
	tree.Grammar
	Block      *spec.Tree
	Variants   []selector.Variant // the first of the rules
	Numbers    map[selector.Head]selector.Number
	Arity      []int   // by operator
	Own        [][]int // the rules of each operator; for 0, the chain rules
	Width      int     // the number of nonterminals, with the inner ones
	chainsFrom [][]int // the chain rules, by the nonterminal on their right
}

// New normalises a block. It returns nil after an error.
func New(block *spec.Tree, binding *selector.Binding, terms []*selector.Term, ds *spec.Diagnostics) *Grammar {
	g := &Grammar{Block: block, Numbers: map[selector.Head]selector.Number{}, Width: len(block.Nonterminals)}
	g.Name = block.Name
	n := normaliser{g, map[string]uint16{}, map[string]uint16{}}
	for i, nonterminal := range block.Nonterminals {
		n.nonterminals[nonterminal.Name] = uint16(i)
		g.Nonterminals = append(g.Nonterminals, nonterminal.Name)
	}
	g.numberOperators(binding, terms)
	tooMany := func(rule int) *Grammar {
		ds.Errorf(block.Rules[rule].Pos, "with every alternative, order and count of children spelt out, "+
			"tree %s is over the limit of 60,000 rules and nested operators", block.Name)
		return nil
	}
	var sources []int
	for rule, t := range terms {
		variants, ok := g.variants(binding, rule, t)
		if g.Variants = append(g.Variants, variants...); !ok || max(len(g.Variants), len(g.Operators)) > maxSymbols {
			return tooMany(rule)
		}
		g.Names = append(g.Names, block.Rules[rule].Name())
		sources = append(sources, slices.Repeat([]int{rule}, len(variants))...)
	}
	if g.Written = len(g.Variants); g.Written > len(terms) {
		g.Sources = pack.U16(sources)
	}
	g.Rules = make([]tree.Rule, g.Written)
	if g.Nil != 0 { // so that nil has a state of its own
		n.inner(tree.Rule{Op: g.Nil})
	}
	for i, v := range g.Variants {
		written, r := &block.Rules[v.Rule], n.rule(v.Term)
		r.Left, r.Cost, r.Computed = n.nonterminals[written.Left], written.Cost, written.Computed != nil
		r.Dynamic = r.Computed || written.Guard != nil || v.Repeats()
		if g.Rules[i], g.Dearest = r, max(g.Dearest, r.Cost); len(g.Rules) > maxSymbols+2 {
			return tooMany(v.Rule)
		}
	}
	g.index()
	g.markCycles()
	g.Absolute = g.weighsWildcards()
	return g
}

type normaliser struct {
	*Grammar
	nonterminals map[string]uint16
	inners       map[string]uint16 // by their right-hand sides, so that equal ones are shared
}

func (n normaliser) rule(t *selector.Term) tree.Rule {
	if t.Kind == selector.IsNonterminal || t.Kind == selector.IsAny {
		return tree.Rule{Kids: []uint16{n.nonterminal(t)}}
	}
	r := tree.Rule{Op: uint16(t.Number)}
	for _, kid := range t.Kids {
		r.Kids = append(r.Kids, n.nonterminal(kid))
	}
	return r
}

func (n normaliser) nonterminal(t *selector.Term) uint16 {
	switch t.Kind {
	case selector.IsNonterminal:
		return n.nonterminals[t.Nonterminal]
	case selector.IsAny, selector.IsVacuous:
		return n.inner(tree.Rule{Vacuous: t.Kind == selector.IsVacuous})
	}
	return n.inner(n.rule(t))
}

// inner returns the nonterminal that has just one rule.
func (n normaliser) inner(r tree.Rule) uint16 {
	key := fmt.Sprint(r.Op, r.Kids, r.Vacuous)
	if _, ok := n.inners[key]; !ok {
		r.Left = uint16(n.Width)
		n.inners[key], n.Rules = r.Left, append(n.Rules, r)
		n.Width++
	}
	return n.inners[key]
}

// Inner returns the one rule of an inner nonterminal, and nil for any other.
func (g *Grammar) Inner(nonterminal uint16) *tree.Rule {
	if inner := int(nonterminal) - len(g.Nonterminals); inner >= 0 {
		return &g.Rules[g.Written+inner]
	}
	return nil
}

// IsWildcard reports whether a nonterminal stands for a wildcard.
func (g *Grammar) IsWildcard(nonterminal uint16) bool {
	r := g.Inner(nonterminal)
	return r != nil && r.Op == 0
}

func (g *Grammar) index() {
	g.Own, g.chainsFrom = make([][]int, len(g.Operators)), make([][]int, g.Width)
	for i, r := range g.Rules {
		if r.Op == 0 && r.Kids == nil {
			continue
		}
		if g.Own[r.Op] = append(g.Own[r.Op], i); r.Op == 0 {
			g.chainsFrom[r.Kids[0]] = append(g.chainsFrom[r.Kids[0]], i)
		}
	}
	g.ByOperator = pack.Lists(g.Own)
}

// markCycles finds the chain rules on cycles that may cost nothing, by Tarjan's strong components.
func (g *Grammar) markCycles() {
	const finished = 1 << 30
	low, component := make([]int, g.Width), make([]int, g.Width)
	var stack []int
	var visit func(v int)
	visit = func(v int) {
		stack = append(stack, v)
		height := len(stack)
		low[v] = height
		for _, rule := range g.chainsFrom[v] {
			if r := g.Rules[rule]; r.Cost == 0 {
				if low[r.Left] == 0 {
					visit(int(r.Left))
				}
				low[v] = min(low[v], low[r.Left])
			}
		}
		if low[v] == height {
			for _, member := range stack[height-1:] {
				low[member], component[member] = finished, v
			}
			stack = stack[:height-1]
		}
	}
	for v := range low {
		if low[v] == 0 {
			visit(v)
		}
	}
	for _, rule := range g.Own[0] {
		r := &g.Rules[rule]
		r.Cyclic = r.Cost == 0 && component[r.Left] == component[r.Kids[0]]
		g.Cycles = g.Cycles || r.Cyclic
	}
}

// HasComputed reports whether any rule's cost is a fragment.
func (g *Grammar) HasComputed() bool {
	return slices.ContainsFunc(g.Rules, func(r tree.Rule) bool { return r.Computed })
}

// IsGuarded reports whether a variant of one of the block's rules may fail where its template fits.
func (g *Grammar) IsGuarded(rule int) bool {
	v := g.Variants[rule]
	return g.Block.Rules[v.Rule].Guard != nil || v.Repeats()
}

// Free returns the grammar with no costs or fragments, and with every guard holding or every guard failing.
func (g *Grammar) Free(guardsHold bool) *Grammar {
	free := &Grammar{Arity: g.Arity, Width: g.Width}
	free.Operators, free.Nonterminals, free.Nil = g.Operators, g.Nonterminals, g.Nil
	for i, r := range g.Rules {
		if i >= g.Written || guardsHold || !g.IsGuarded(i) {
			free.Rules = append(free.Rules, tree.Rule{Left: r.Left, Op: r.Op, Kids: r.Kids, Vacuous: r.Vacuous})
		}
	}
	free.Written = len(free.Rules) - (len(g.Rules) - g.Written)
	free.index()
	return free
}

// Describe names a nonterminal. An inner one goes by its operator.
func (g *Grammar) Describe(nonterminal int) string {
	if inner := g.Inner(uint16(nonterminal)); inner != nil {
		return "a nested " + g.Operators[inner.Op]
	}
	return g.Nonterminals[nonterminal]
}

// Tables returns the runtime's tables with an engine.
func (g *Grammar) Tables(engine tree.Engine) *tree.Grammar {
	tables := g.Grammar
	tables.Engine = engine
	return &tables
}
