package burs

import (
	"fmt"
	"slices"
	"strings"

	"github.com/matchgen/matchgen/gen/internal/plan"
	"github.com/matchgen/matchgen/runtime/tree"
)

// Report describes the automaton for explain.
func (a *Automaton) Report() plan.Report {
	rows := [][]string{{"operator", "classes of each child", "transitions", "that ask"}}
	transitions := 0
	for op := 1; op < len(a.operators); op++ {
		o := a.operators[op]
		var classes []string
		for _, p := range o.kids {
			classes = append(classes, fmt.Sprint(len(p.classes)))
		}
		asking := 0
		for _, to := range o.targets {
			asking += tree.Bit(to < 0)
		}
		transitions += len(o.targets)
		rows = append(rows, []string{a.Operators[op], strings.Join(classes, " x "), fmt.Sprint(len(o.targets)),
			fmt.Sprint(asking)})
	}
	facts := []plan.Fact{{Name: "states", Value: fmt.Sprint(len(a.states))},
		{Name: "transitions", Value: fmt.Sprint(transitions)}}
	if len(a.questions) > 0 {
		facts = append(facts, plan.Fact{Name: "questions to guards", Value: fmt.Sprint(len(a.questions))})
	}
	return plan.Report{Facts: facts, Tables: []plan.Table{{Title: "Transitions", Rows: rows}}, Graph: a.graph}
}

// graph draws an edge from a child's state to its parent's, labelled with the operator and the child's
// number. The first state of each class stands for the others. An edge that depends on an answer is dashed.
func (a *Automaton) graph() *plan.Graph {
	g := &plan.Graph{}
	for _, state := range a.states[:min(len(a.states), plan.MaxGraphNodes)] {
		var label []string
		for nonterminal, name := range a.Nonterminals {
			if c := state.Costs[nonterminal]; c != tree.None {
				label = append(label, fmt.Sprintf("%s+%d", name, c))
			}
		}
		g.Nodes = append(g.Nodes, plan.Node{Label: fmt.Sprint(len(g.Nodes), "\n", strings.Join(label, " ")),
			Final: state.Costs[0] != tree.None})
	}
	drawn := map[plan.Edge]bool{}
	for op, o := range a.operators {
		for i, first := range o.targets {
			for _, to := range a.outcomes(nil, first) {
				if to == 0 || to >= len(g.Nodes) {
					continue
				}
				if node := &g.Nodes[to]; len(o.kids) == 0 {
					node.Start, node.Label = true, a.Operators[op]+": "+node.Label
				}
				for kid, p := range o.kids {
					from := slices.Index(p.classOf, o.tuples[i*len(o.kids)+kid])
					edge := plan.Edge{From: from, To: to, Label: fmt.Sprint(a.Operators[op], ".", kid),
						Dashed: first < 0}
					if from < len(g.Nodes) && !drawn[edge] {
						drawn[edge], g.Edges = true, append(g.Edges, edge)
					}
				}
			}
		}
	}
	return g
}

// outcomes adds the states that a target can lead to.
func (a *Automaton) outcomes(states []int, to target) []int {
	if to < 0 {
		for _, answer := range a.questions[^to].answers {
			states = a.outcomes(states, answer)
		}
	} else if !slices.Contains(states, int(to)) {
		states = append(states, int(to))
	}
	return states
}
