package grammars

import (
	"fmt"
	"math/bits"
	"slices"
	"strconv"
	"strings"

	"github.com/matchgen/matchgen/gen/internal/dfa"
	"github.com/matchgen/matchgen/gen/internal/plan"
)

// report describes an automaton whose labels describe puts into words. Unless it is complete, its state 0 is dead.
func (g *Grammar) report(t *dfa.Table, complete bool, describe func(label int) string) plan.Report {
	first := 1
	if complete {
		first = 0
	}
	facts := []plan.Fact{{Name: "states", Value: strconv.Itoa(len(t.Label) - first)}, {Name: "symbol classes", Value: strconv.Itoa(t.Classes)}}
	if len(t.Starts) > 1 {
		facts = append(facts, plan.Fact{Name: "tries", Value: strconv.Itoa(len(t.Starts))})
	}
	return plan.Report{Facts: facts, Graph: func() *plan.Graph { return g.graph(t, first, describe) }}
}

// graph draws the states from first on. It leaves out the edges that state 0 has too, which would crowd the others.
func (g *Grammar) graph(t *dfa.Table, first int, describe func(label int) string) *plan.Graph {
	graph := &plan.Graph{}
	if first == 0 {
		graph.Note = "A symbol with no edge goes where it does from state 0."
	}
	end := min(len(t.Label), first+plan.MaxGraphNodes)
	for state := first; state < end; state++ {
		label := strings.TrimSpace(fmt.Sprintf("%d\n%s", state, describe(t.Label[state])))
		graph.Nodes = append(graph.Nodes, plan.Node{Label: label, Start: slices.Contains(t.Starts, state), Final: t.Label[state] != 0})
		var targets []int
		classes := map[int][]int{}
		for class, next := range t.Row(state) {
			if to := int(next); to < end && (next != t.Next[class] || state == 0 && to != 0) {
				if classes[to] == nil {
					targets = append(targets, to)
				}
				classes[to] = append(classes[to], class)
			}
		}
		for _, to := range targets {
			graph.Edges = append(graph.Edges, plan.Edge{From: state - first, To: to - first, Label: g.partition.Describe(classes[to]...)})
		}
	}
	return graph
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
		states.Rows = append(states.Rows, []string{strconv.Itoa(state), read.String(), strconv.Itoa(b1[state]), strconv.Itoa(b2[state])})
	}
	states.Omitted = len(f.members) - len(states.Rows)
	classes := plan.Table{Title: "Lookahead: least index among the terminals", Rows: [][]string{{"symbol", "from 0", "from 1"}}}
	before, after := f.lookahead(0), f.lookahead(1)
	for class, set := range f.partition.Classes {
		classes.Rows = append(classes.Rows, []string{set.String(), strconv.Itoa(before[class]), strconv.Itoa(after[class])})
	}
	return []plan.Table{states, classes}
}
