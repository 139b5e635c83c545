package lexer

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/matchgen/matchgen/gen/internal/pack"
	"github.com/matchgen/matchgen/gen/internal/plan"
	rt "github.com/matchgen/matchgen/runtime/lexer"
	"github.com/matchgen/matchgen/runtime/table"
)

func (v verdict) entries() []int {
	accepts := table.U32(v.accepts)
	entries := make([]int, accepts.Len())
	for i := range entries {
		entries[i] = accepts.At(i) / 2
	}
	return entries
}

func (l *Lexer) report(a *automaton, e *rt.Engine) plan.Report {
	facts := []plan.Fact{
		{Name: "states", Value: strconv.Itoa(len(a.Label) - 1)},
		{Name: "symbol classes", Value: strconv.Itoa(a.Classes)},
	}
	if e.NFA != nil {
		facts = append(facts, plan.Fact{Name: "simulated states", Value: strconv.Itoa(e.NFA.Program.Len())})
	} else if a.overshootsFreely() {
		facts = append(facts, plan.Fact{Name: "reads past a token",
			Value: "without bound; All stays linear, a loop over Prefix may not"})
	}
	return plan.Report{Facts: facts, EntryBytes: l.entryBytes(e), Graph: func() *plan.Graph { return l.graph(a) }}
}

// entryBytes divides the tables among the entries, by their threads in the states explored.
func (l *Lexer) entryBytes(e *rt.Engine) []int {
	const whole = 1 << 20 // a state's worth
	shares, total := make([]int64, slices.Max(l.program.patterns)+1), int64(1)
	for _, subset := range l.explored.subsets {
		threads := threadsOf(subset)
		for _, thread := range threads {
			shares[l.program.patternOf(thread)] += int64(whole / len(threads))
		}
		total += whole
	}
	bytes, size := make([]int, len(shares)), float64(pack.Size(e))
	for i, share := range shares {
		bytes[i] = int(float64(share) / float64(total) * size)
	}
	return bytes
}

func (a *automaton) winners(state int) (winners []int) {
	for _, v := range a.outlook(state).verdicts {
		if winner := a.verdicts[v].winner; winner >= 0 && !slices.Contains(winners, winner) {
			winners = append(winners, winner)
		}
	}
	return winners
}

// overshootsFreely reports whether a token's end can be followed by a cycle of states in which none ends.
func (a *automaton) overshootsFreely() bool {
	open, waiting := make([]bool, len(a.Label)), make([]int, len(a.Label))
	var queue, ready []int
	for state := range a.Label {
		if a.winners(state) != nil {
			queue = append(queue, state)
		} else {
			open[state] = a.outlook(state).rank == rt.Winning
		}
	}
	// Kahn's order, from the states where tokens end: what it cannot reach lies on or behind a cycle.
	ready = slices.Clone(queue)
	for i := 0; i < len(queue); i++ {
		for _, next := range a.Row(queue[i]) {
			if waiting[next]++; open[next] && waiting[next] == 1 {
				queue = append(queue, int(next))
			}
		}
	}
	for i := 0; i < len(ready); i++ {
		for _, next := range a.Row(ready[i]) {
			if waiting[next]--; open[next] && waiting[next] == 0 {
				ready = append(ready, int(next))
			}
		}
	}
	return len(ready) < len(queue)
}

// graph draws the states in which a token can still be won.
func (l *Lexer) graph(a *automaton) *plan.Graph {
	graph, nodes := &plan.Graph{Note: "A symbol with no edge ends the token."}, map[int]int{}
	var states []int
	for state := range a.Label {
		if a.outlook(state).rank == rt.Winning && len(states) < plan.MaxGraphNodes {
			number(&states, nodes, state)
		}
	}
	for from, state := range states {
		lines := []string{strconv.Itoa(state)}
		for _, winner := range a.winners(state) {
			lines = append(lines, l.Name(winner))
		}
		graph.Nodes = append(graph.Nodes, plan.Node{
			Label: strings.Join(lines, "\n"), Start: slices.Contains(a.Starts, state), Final: len(lines) > 1,
		})
		classes := map[int][]int{}
		for class, next := range a.Row(state) {
			if to, drawn := nodes[int(next)]; drawn {
				classes[to] = append(classes[to], class)
			}
		}
		for _, to := range slices.Sorted(maps.Keys(classes)) {
			graph.Edges = append(graph.Edges,
				plan.Edge{From: from, To: to, Label: a.partition.Describe(classes[to]...)})
		}
	}
	return graph
}
