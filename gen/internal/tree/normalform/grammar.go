// Package normalform puts a tree block in the normal form that the tree engines share, and labels
// with it at generation time.
package normalform

import (
	"fmt"
	"slices"

	"github.com/matchgen/matchgen/gen/internal/pack"
	"github.com/matchgen/matchgen/runtime/tree"
	"github.com/matchgen/matchgen/spec"
)

// A Grammar is the runtime's tables, less an engine, and what the constructions look up in them.
type Grammar struct {
	tree.Grammar
	Block      *spec.Tree
	Numbers    map[string]int // of the operators, by every name that they go by
	Arity      []int          // by operator
	Own        [][]int        // the rules of each operator; for 0, the chain rules
	Width      int            // the number of nonterminals, with the inner ones
	chainsFrom [][]int        // the chain rules, by the nonterminal on their right
}

// New normalises a block. Aliases maps an operator's name to an earlier name of the same constant.
func New(block *spec.Tree, aliases map[string]string) *Grammar {
	g := &Grammar{Block: block, Numbers: map[string]int{}, Arity: []int{0}, Width: len(block.Nonterminals)}
	g.Name, g.Operators, g.Written = block.Name, []string{""}, len(block.Rules)
	n := normaliser{g, aliases, map[string]uint16{}, map[string]uint16{}}
	for i, nonterminal := range block.Nonterminals {
		n.nonterminals[nonterminal.Name] = uint16(i)
		g.Nonterminals = append(g.Nonterminals, nonterminal.Name)
	}
	g.Rules = make([]tree.Rule, g.Written)
	for i, written := range block.Rules {
		r := n.rule(written.Template)
		r.Left, r.Cost, r.Dynamic = n.nonterminals[written.Left], written.Cost, written.Guard != nil || written.Computed != nil
		g.Rules[i], g.Dearest = r, max(g.Dearest, r.Cost)
	}
	g.index()
	g.markCycles()
	return g
}

type normaliser struct {
	*Grammar
	aliases      map[string]string
	nonterminals map[string]uint16
	inner        map[string]uint16 // by their right-hand sides, so that equal ones are shared
}

func (n normaliser) rule(t *spec.Template) (r tree.Rule) {
	if t.Nonterminal {
		return tree.Rule{Kids: []uint16{n.nonterminals[t.Name]}}
	}
	if first, ok := n.aliases[t.Name]; ok {
		n.Numbers[t.Name] = n.Numbers[first]
	} else if n.Numbers[t.Name] == 0 {
		n.Numbers[t.Name] = len(n.Operators)
		n.Operators, n.Arity = append(n.Operators, t.Name), append(n.Arity, len(t.Kids))
	}
	r.Op = uint16(n.Numbers[t.Name])
	for _, kid := range t.Kids {
		r.Kids = append(r.Kids, n.nonterminal(kid))
	}
	return r
}

func (n normaliser) nonterminal(t *spec.Template) uint16 {
	if t.Nonterminal {
		return n.nonterminals[t.Name]
	}
	r := n.rule(t)
	key := fmt.Sprint(r.Op, r.Kids)
	if _, ok := n.inner[key]; !ok {
		r.Left = uint16(n.Width)
		n.inner[key], n.Rules = r.Left, append(n.Rules, r)
		n.Width++
	}
	return n.inner[key]
}

func (g *Grammar) index() {
	g.Own, g.chainsFrom = make([][]int, len(g.Operators)), make([][]int, g.Width)
	for i, r := range g.Rules {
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

// IsComputed reports whether a rule's cost is a fragment.
func (g *Grammar) IsComputed(rule int) bool {
	return rule < g.Written && g.Block.Rules[rule].Computed != nil
}

// HasComputed reports whether any rule's cost is a fragment.
func (g *Grammar) HasComputed() bool {
	return slices.ContainsFunc(g.Block.Rules, func(r spec.Rule) bool { return r.Computed != nil })
}

// Free returns the grammar with no costs or fragments, and with every guard holding or every guard failing.
func (g *Grammar) Free(guardsHold bool) *Grammar {
	block := *g.Block
	block.Rules = nil
	for _, r := range g.Block.Rules {
		if guardsHold || r.Guard == nil {
			block.Rules = append(block.Rules, spec.Rule{Left: r.Left, Template: r.Template})
		}
	}
	free := &Grammar{Block: &block, Numbers: g.Numbers, Arity: g.Arity, Width: g.Width}
	free.Operators, free.Nonterminals, free.Written = g.Operators, g.Nonterminals, len(block.Rules)
	for i, r := range g.Rules {
		if i >= g.Written || guardsHold || g.Block.Rules[i].Guard == nil {
			free.Rules = append(free.Rules, tree.Rule{Left: r.Left, Op: r.Op, Kids: r.Kids})
		}
	}
	free.index()
	return free
}

// Describe names a nonterminal. An inner one goes by its operator.
func (g *Grammar) Describe(nonterminal int) string {
	if nonterminal < len(g.Nonterminals) {
		return g.Nonterminals[nonterminal]
	}
	return "a nested " + g.Operators[g.Rules[g.Written+nonterminal-len(g.Nonterminals)].Op]
}

// Tables returns the runtime's tables with an engine.
func (g *Grammar) Tables(engine tree.Engine) *tree.Grammar {
	tables := g.Grammar
	tables.Engine = engine
	return &tables
}
