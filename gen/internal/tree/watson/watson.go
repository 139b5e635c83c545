// Package watson builds the trie of path strings and the shifts that [tree.Watson] runs.
//
// A path string is the operators and child numbers on the way from a template's root to one of its
// leaves, less a closing nonterminal or wildcard. The shift of a trie state v is the least d ≥ 1 such that some
// path string K is longer than 2d, and one of K[2d:] and v is a prefix of the other. The paper, Bruce
// Watson's "A Boyer-Moore (or Watson-Watson) Type Algorithm for Regular Tree Pattern Matching", refers
// to Commentz-Walter's functions, which take suffixes and would miss matches.
package watson

import (
	"fmt"
	"strings"

	"github.com/matchgen/matchgen/gen/internal/automata/shifttable"
	"github.com/matchgen/matchgen/gen/internal/pack"
	"github.com/matchgen/matchgen/gen/internal/plan"
	"github.com/matchgen/matchgen/gen/internal/tree/normalform"
	"github.com/matchgen/matchgen/internal/selector"
	"github.com/matchgen/matchgen/runtime/tree"
)

// A symbol is an operator, or for the negative of its number from 1, a child.
type symbol int

// maxSymbols bounds the path strings together, which can be a template's depth times its size.
const maxSymbols = 1 << 24

// Build makes the engine, unless its tables would pass a limit in bytes.
func Build(g *normalform.Grammar, limit int) (*tree.Watson, plan.Report, error) {
	paths, owners, ok := pathStrings(g)
	if !ok {
		return nil, plan.Report{}, fmt.Errorf("its path strings are over %d symbols long", maxSymbols)
	}
	trie := shifttable.NewTrie(paths)
	states := len(trie.Nodes)
	if bytes := 4 * int64(states) * int64(len(g.Operators)); bytes > int64(limit) {
		return nil, plan.Report{}, fmt.Errorf("its trie takes %d bytes, over the limit of %d", bytes, limit)
	}

	// The states for an operator's children follow that for the operator.
	numbers, step, count := make([]int, states), make([]int, states*len(g.Operators)), 1
	for i, node := range trie.Nodes[1:] {
		if parent := numbers[node.Parent]; node.Symbol < 0 {
			numbers[i+1] = parent - int(node.Symbol)
		} else {
			numbers[i+1], step[parent*len(g.Operators)+int(node.Symbol)] = count, count
			count += 1 + g.Arity[node.Symbol]
		}
	}
	ends, counts := make([][]int, states), make([]int, g.Written)
	for i, node := range trie.Ends {
		ends[numbers[node]] = append(ends[numbers[node]], owners[i])
		counts[owners[i]]++
	}
	inside, across := trie.Shifts(shifttable.Rule[symbol]{Step: 2, Overlap: true})
	byNode, byState := make([]int, states), make([]int, states)
	for node, state := range numbers {
		byNode[node] = min(inside[node], across[node], tree.NoShift)
		byState[state] = byNode[node]
	}
	engine := &tree.Watson{Step: pack.U32(step), Ends: pack.Lists(ends), Paths: pack.U32(counts),
		Shifts: pack.U16(byState)}
	for _, number := range g.Numbers {
		if number.Counts > 0 && engine.Arity == "" {
			engine.Arity = pack.U16(g.Arity)
		}
	}
	return engine, report(g, trie, byNode), nil
}

// pathStrings returns those of every rule but the chain rules, and the rule of each.
func pathStrings(g *normalform.Grammar) (paths [][]symbol, owners []int, ok bool) {
	total := 0
	var walk func(rule int, t *selector.Term, path []symbol)
	walk = func(rule int, t *selector.Term, path []symbol) {
		if t.Number != 0 {
			path = append(path, symbol(t.Number))
		}
		if len(t.Kids) == 0 && len(path) > 0 && total <= maxSymbols {
			paths, owners, total = append(paths, append([]symbol(nil), path...)), append(owners, rule), total+len(path)
		}
		for i, kid := range t.Kids {
			walk(rule, kid, append(path, symbol(-1-i)))
		}
	}
	for rule, v := range g.Variants {
		walk(rule, v.Term, nil)
	}
	return paths, owners, total <= maxSymbols
}

func report(g *normalform.Grammar, trie *shifttable.Trie[symbol], shiftOf []int) plan.Report {
	name := func(s symbol) string {
		if s < 0 {
			return fmt.Sprint(int(-s))
		}
		return g.Operators[s]
	}
	shift := func(node int) string {
		if shiftOf[node] == tree.NoShift {
			return "infinite"
		}
		return fmt.Sprint(shiftOf[node])
	}
	shown := trie.Nodes[:min(len(trie.Nodes), plan.MaxGraphNodes)]
	rows := [][]string{{"path", "shift"}, {"(start)", shift(0)}}
	graph := &plan.Graph{Nodes: []plan.Node{{Label: "shift " + shift(0), Start: true}}}
	for i := 1; i < len(shown); i++ {
		var path []string
		for _, s := range trie.Prefix(i) {
			path = append(path, name(s))
		}
		rows = append(rows, []string{strings.Join(path, " "), shift(i)})
		graph.Nodes = append(graph.Nodes, plan.Node{Label: "shift " + shift(i), Final: shown[i].Final})
		graph.Edges = append(graph.Edges, plan.Edge{From: int(shown[i].Parent), To: i, Label: name(shown[i].Symbol)})
	}
	return plan.Report{
		Facts: []plan.Fact{{Name: "path strings", Value: fmt.Sprint(len(trie.Ends))},
			{Name: "states", Value: fmt.Sprint(len(trie.Nodes))}},
		Tables: []plan.Table{{Title: "Shifts, in levels", Rows: rows}},
		Graph:  func() *plan.Graph { return graph },
	}
}
