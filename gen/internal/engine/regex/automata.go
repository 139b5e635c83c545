package regex

import (
	"slices"

	"github.com/matchgen/matchgen/gen/internal/automata/dfa"
	"github.com/matchgen/matchgen/gen/internal/automata/nfa"
	"github.com/matchgen/matchgen/gen/internal/pack"
	rt "github.com/matchgen/matchgen/runtime/regex"
)

// forward returns the automaton of a policy with anchored starts and, if asked, searching ones.
func (g *group) forward(p policy, searching bool, maxBytes int) (*dfa.Table, [][]int) {
	var starts []subset
	for kind := range g.kindCount() {
		starts = append(starts, subset{kind: kind, threads: []int32{int32(g.start)}})
	}
	for kind := 0; searching && kind < g.kindCount(); kind++ {
		starts = append(starts, subset{kind: kind, searching: true})
	}
	d := &determinizer{group: g, policy: p}
	t := d.determinize(starts, maxBytes)
	return t, d.lists
}

// reverse returns the automaton that reads an entry's occurrence from its end to its start.
func (g *group) reverse(maxBytes int) *dfa.Table {
	// State i stays the state that the machine is in before step i; each way into it becomes a way out.
	r := *g
	r.states, r.classes = make([]nfa.State, len(g.states)), make([][]int, len(g.states))
	branch := func(at int, s nfa.State, classes []int) {
		n := len(r.states)
		r.states, r.classes = append(r.states, s, r.states[at]), append(r.classes, classes, nil)
		r.states[at] = nfa.State{Op: nfa.Split, Out: n, Arg: n + 1}
	}
	ends := make([][]int32, len(g.entries))
	for i, s := range g.states {
		back := nfa.State{Op: nfa.Assert, Out: i}
		if s.Op == nfa.Symbol || s.Op == nfa.Assert {
			back.Op, back.Arg = s.Op, s.Arg
		} else if s.Op == nfa.Accept {
			ends[s.Arg] = []int32{int32(i)}
		}
		for _, next := range s.Successors() {
			branch(next, back, g.classes[i])
		}
	}
	var starts []subset
	for i, start := range g.starts {
		branch(start, nfa.State{Op: nfa.Accept}, nil)
		for kind := range g.kindCount() {
			starts = append(starts, subset{kind: kind, threads: ends[i]})
		}
	}
	return (&determinizer{group: &r, policy: backward}).determinize(starts, maxBytes)
}

func leadsNowhere(t *dfa.Table, state int) bool { return slices.Max(t.Row(state)) == 0 }

// encode lays an automaton out for the runtime, with the states that need attention first.
func encode(t *dfa.Table) *rt.DFA {
	const dead, final, matching, resting, ordinary = 0, 1, 2, 3, 4
	rank := func(state int) int {
		switch label := t.Label[state]; {
		case state == 0:
			return dead
		case label == plain:
			return ordinary
		case label == idle:
			return resting
		case leadsNowhere(t, state):
			return final
		}
		return matching
	}
	width := t.Classes + 1
	offsets, rows := make([]int, len(t.Label)), 0
	var last [ordinary + 1]int
	for want := range last {
		for state := range t.Label {
			if rank(state) == want {
				offsets[state] = 4 * width * rows
				rows++
			}
		}
		last[want] = 4 * width * (rows - 1)
	}
	cells := make([]int32, width*rows)
	for state, offset := range offsets {
		row := cells[offset/4:]
		for class, next := range t.Row(state) {
			row[class] = int32(offsets[next])
		}
		row[t.Classes] = int32(max(0, t.Label[state]-reporting))
	}
	starts := make([]int, len(t.Starts))
	for i, state := range t.Starts {
		starts[i] = offsets[state]
	}
	return &rt.DFA{Rows: string(pack.U32(cells)), Starts: pack.U32(starts), LastFinal: last[final], LastMatch: last[matching], LastIdle: last[resting]}
}
