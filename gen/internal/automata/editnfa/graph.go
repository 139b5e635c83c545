package editnfa

import (
	"fmt"
	"math"

	"github.com/matchgen/matchgen/gen/internal/plan"
	"github.com/matchgen/matchgen/runtime/bpma"
)

const legend = "An edge that ends in /1 costs an edit, and one with ≈ the difference. ε reads no symbol."

// Graph draws the automaton, entry by entry. An edge that costs an edit ends in "/1".
func (a *Automaton) Graph() *plan.Graph {
	g, n := &plan.Graph{Note: legend}, a.Limits.Entries
	numbers := map[int]int{}
	var queue []int
	node := func(state int) (number int, ok bool) {
		if number, ok = numbers[state]; ok || len(g.Nodes) == plan.MaxGraphNodes {
			return number, ok
		}
		number = len(g.Nodes)
		drawn := plan.Node{Label: fmt.Sprint(number), Final: state < n, Start: n <= state && state < 2*n}
		if drawn.Final {
			drawn.Label = fmt.Sprint("entry ", state)
		}
		numbers[state], queue, g.Nodes = number, append(queue, state), append(g.Nodes, drawn)
		return number, true
	}
	for entry := range n {
		for node(n + entry); len(queue) > 0; queue = queue[1:] {
			for _, e := range a.States[queue[0]] {
				if to, ok := node(int(e.To)); ok {
					g.Edges = append(g.Edges, plan.Edge{From: numbers[queue[0]], To: to, Label: e.label()})
				}
			}
		}
	}
	return g
}

func (e Edge) label() string {
	text := [...]string{
		bpma.Near: "≈", bpma.Any: "any", bpma.Skip: "gap", bpma.Empty: "ε", bpma.Open: "begin", bpma.Close: "end",
	}[e.Op]
	if e.Set != nil {
		set := []rune(e.Set.String())
		if len(set) > 24 {
			set = append(set[:23], '…')
		}
		text += string(set)
	}
	if e.Cost > 0 {
		text += "/1"
	}
	return text
}

// Draw returns the Graph of a block's automaton, or of its first entries if they fill the picture.
func Draw(p *plan.Problem) func() *plan.Graph {
	return func() *plan.Graph {
		first := *p.Pattern
		first.Entries = first.Entries[:min(len(first.Entries), plan.MaxGraphNodes)]
		a, err := Of(&first, math.MaxInt)
		if err != nil {
			return &plan.Graph{}
		}
		return a.Graph()
	}
}
