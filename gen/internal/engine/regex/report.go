package regex

import (
	"fmt"
	"strings"

	"github.com/matchgen/matchgen/gen/internal/automata/nfa"
	"github.com/matchgen/matchgen/gen/internal/plan"
)

func (b *builder) report() plan.Report {
	var facts []plan.Fact
	var tables []plan.Table
	if p := b.parts[0]; len(b.parts) == 1 {
		facts = []plan.Fact{
			{Name: "states", Value: p.describe()},
			{Name: "symbol classes", Value: fmt.Sprint(len(p.partition.Classes))},
			{Name: "filter", Value: p.filter.String()},
		}
	} else {
		facts = []plan.Fact{{Name: "automata", Value: fmt.Sprintf("%d, because one would be too large", len(b.parts))}}
		rows := [][]string{{"entries", "states", "filter"}}
		for _, p := range b.parts {
			rows = append(rows, []string{fmt.Sprint(len(p.entries)), p.describe(), p.filter.String()})
		}
		tables = []plan.Table{{Title: "automata", Rows: rows}}
	}
	if slow := b.simulatedEntries(); len(slow) > 0 && b.Mode != OnlyNFA {
		const most = 10
		var names []string
		for _, pattern := range slow[:min(len(slow), most)] {
			names = append(names, b.name(pattern))
		}
		if len(slow) > most {
			names = append(names, fmt.Sprintf("and %d more", len(slow)-most))
		}
		facts = append(facts, plan.Fact{Name: "too large for a DFA", Value: strings.Join(names, "; ")})
	}
	return plan.Report{Facts: facts, Tables: tables, Graph: b.parts[0].graph}
}

func (p *part) describe() string {
	switch p.tier {
	case searching:
		return fmt.Sprintf("%d, in forward and reverse DFAs", p.states)
	case anchored:
		return fmt.Sprintf("%d in an anchored DFA, %d in its NFA", p.states, len(p.group.states))
	}
	return fmt.Sprintf("%d, in an NFA", len(p.group.states))
}

// graph draws the anchored deterministic automaton, or else the nondeterministic one.
func (p *part) graph() *plan.Graph {
	if p.forward == nil {
		return p.nfaGraph()
	}
	t, g := p.forward, &plan.Graph{}
	order, index := []int{t.Starts[0]}, map[int]int{t.Starts[0]: 0}
	for from := 0; from < len(order); from++ {
		// A match shows one symbol late. The drawing marks the state before, and leaves out the steps that only show it.
		row := t.Row(order[from])
		node := plan.Node{Start: from == 0}
		var targets []int
		classes := map[int][]int{}
		for class, next := range row {
			if label := t.Label[next]; label >= reporting {
				node.Final, node.Label = true, fmt.Sprint(p.entries[label-reporting].Pattern)
			}
			if class < len(row)-1 && !leadsNowhere(t, int(next)) {
				if classes[int(next)] == nil {
					targets = append(targets, int(next))
				}
				classes[int(next)] = append(classes[int(next)], class)
			}
		}
		g.Nodes = append(g.Nodes, node)
		for _, next := range targets {
			if _, ok := index[next]; !ok && len(order) < plan.MaxGraphNodes {
				index[next], order = len(order), append(order, next)
			}
			if to, ok := index[next]; ok {
				g.Edges = append(g.Edges, plan.Edge{From: from, To: to, Label: p.partition.Describe(classes[next]...)})
			}
		}
	}
	return g
}

func (p *part) nfaGraph() *plan.Graph {
	g := &plan.Graph{}
	states := p.group.states[:min(len(p.group.states), plan.MaxGraphNodes)]
	for from, s := range states {
		node := plan.Node{Start: from == p.start, Final: s.Op == nfa.Accept}
		if node.Final {
			node.Label = fmt.Sprint(p.entries[s.Arg].Pattern)
		}
		g.Nodes = append(g.Nodes, node)
		for _, to := range s.Successors() {
			edge := plan.Edge{From: from, To: to, Dashed: s.Op != nfa.Symbol}
			if !edge.Dashed {
				edge.Label = p.partition.Describe(p.classes[from]...)
			}
			if to < len(states) {
				g.Edges = append(g.Edges, edge)
			}
		}
	}
	return g
}
