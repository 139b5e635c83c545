package grammar

import (
	"fmt"
	"maps"
	"math/bits"
	"slices"
	"strconv"
	"strings"

	"github.com/matchgen/matchgen/gen/internal/automata/dfa"
	"github.com/matchgen/matchgen/gen/internal/plan"
)

// report describes a complete automaton, whose labels describe puts into words. Its graph leaves
// out the edges that state 0 has too, which would crowd the others.
func (g *Grammar) report(t *dfa.Table, note string, describe func(label int) string) plan.Report {
	return plan.Report{Facts: g.facts(len(t.Label)), Graph: func() *plan.Graph {
		graph := &plan.Graph{Note: note + "A symbol with no edge goes where it does from state 0."}
		for state, label := range t.Label[:min(len(t.Label), plan.MaxGraphNodes)] {
			var row []edge
			for class, next := range t.Row(state) {
				if next != t.Next[class] || state == 0 && next != 0 {
					row = append(row, edge{class, int(next)})
				}
			}
			g.draw(graph, state, state == 0, describe(label), row)
		}
		return graph
	}}
}

func (f *forest) report() plan.Report {
	facts := f.facts(len(f.rows) - 1)
	if len(f.roots) > 1 {
		facts = append(facts, plan.Fact{Name: "tries", Value: strconv.Itoa(len(f.roots))})
	}
	return plan.Report{Facts: facts, Graph: func() *plan.Graph {
		graph := &plan.Graph{}
		for state := 1; state < min(len(f.rows), 1+plan.MaxGraphNodes); state++ {
			f.draw(graph, state, slices.Contains(f.roots, state), f.describeOutput(f.outputs[state]), f.rows[state])
		}
		return graph
	}}
}

func (g *Grammar) facts(states int) []plan.Fact {
	return []plan.Fact{{Name: "states", Value: strconv.Itoa(states)},
		{Name: "symbol classes", Value: strconv.Itoa(len(g.partition.Classes))}}
}

// draw adds the next state to a graph, with one edge for all the classes that lead to one state.
func (g *Grammar) draw(graph *plan.Graph, state int, start bool, output string, row []edge) {
	node := len(graph.Nodes)
	graph.Nodes = append(graph.Nodes, plan.Node{Label: strings.TrimSpace(fmt.Sprintf("%d\n%s", state, output)),
		Start: start, Final: output != ""})
	classes := map[int][]int{}
	for _, e := range row {
		if to := e.to - (state - node); to < plan.MaxGraphNodes {
			classes[to] = append(classes[to], e.class)
		}
	}
	for _, to := range slices.Sorted(maps.Keys(classes)) {
		graph.Edges = append(graph.Edges, plan.Edge{From: node, To: to, Label: g.partition.Describe(classes[to]...)})
	}
}

func (g *Grammar) describeProductions(numbers []uint32) string {
	var names []string
	for _, number := range numbers {
		names = append(names, fmt.Sprintf("%s #%d", g.block.Productions[number].Name, number))
	}
	return strings.Join(names, "\n")
}

// describeOutput names the nonterminals that an output gives, and what must follow for that.
func (b *rulebook) describeOutput(output int) string {
	var lines []string
	for record := range slices.Chunk(b.outputs.lists[output], 3) {
		var names []string
		for word := range slices.Chunk(b.sets.lists[record[2]], 3) {
			for w := uint64(word[1]) | uint64(word[2])<<32; w != 0; w &= w - 1 {
				if nonterminal := int(word[0])<<6 + bits.TrailingZeros64(w) - b.bitOf(0); nonterminal >= 0 {
					names = append(names, b.names[nonterminal])
				}
			}
		}
		line := strings.Join(names, ", ")
		if record[1] != 0 {
			line += " if " + b.names[int(record[1])-b.bitOf(0)]
		}
		lines = append(lines, line)
	}
	return strings.Join(lines, "\n")
}

func (f *forest) shiftTables(b1, b2 []int) []plan.Table {
	states := plan.Table{Title: "Shifts after an attempt", Rows: [][]string{{"state", "read", "b1", "b2"}}}
	for state := 1; state < min(len(f.members), plan.MaxTableRows+1); state++ {
		var read strings.Builder
		for _, terminal := range f.trie.Prefix(f.members[state][0]) {
			read.WriteString(f.terminals[terminal].set.String())
		}
		states.Rows = append(states.Rows,
			[]string{strconv.Itoa(state), read.String(), strconv.Itoa(b1[state]), strconv.Itoa(b2[state])})
	}
	states.Omitted = len(f.members) - len(states.Rows)
	classes := plan.Table{Title: "Lookahead: least index among the terminals",
		Rows: [][]string{{"symbol", "from 0", "from 1"}}}
	before, after := f.lookahead(0), f.lookahead(1)
	for class, set := range f.partition.Classes {
		classes.Rows = append(classes.Rows,
			[]string{set.String(), strconv.Itoa(before[class]), strconv.Itoa(after[class])})
	}
	return []plan.Table{states, classes}
}
