package grammar

import (
	"fmt"
	"slices"

	"github.com/matchgen/matchgen/gen/internal/automata/nfa"
)

// maxMachineStates bounds the machines together. Each has its own copy of the productions that it
// reaches, so a small grammar can ask for very many states.
const maxMachineStates = 2 << 20

// Machines returns an automaton for the non-empty words of each reported production that has any.
func (g *Grammar) Machines() ([]*nfa.Machine, error) {
	var machines []*nfa.Machine
	states := 0
	for i, p := range g.productions {
		if !p.reported {
			continue
		}
		if firsts := g.firstToRead(i); len(firsts) > 0 {
			m := g.machine(p.number, firsts)
			if machines, states = append(machines, m), states+len(m.States); states > maxMachineStates {
				return nil, fmt.Errorf("its reported productions expand to more than the limit of %d states",
					maxMachineStates)
			}
		}
	}
	if machines == nil {
		// An engine needs a machine, so here is one that reads a symbol of the empty set.
		machines = append(machines, &nfa.Machine{States: []nfa.State{{Op: nfa.Symbol, Out: 1}, {Op: nfa.Accept}}})
	}
	return machines, nil
}

// firstToRead returns the productions with terminals that one leads to by chain rules alone.
func (g *Grammar) firstToRead(production int) (firsts []int) {
	seen := map[int]bool{none: true}
	for queue := []int{production}; len(queue) > 0; queue = queue[1:] {
		if p := g.productions[queue[0]]; len(p.terminals) > 0 {
			firsts = append(firsts, queue[0])
		} else if !seen[p.next] {
			seen[p.next] = true
			queue = append(queue, g.of[p.next]...)
		}
	}
	return firsts
}

// machine returns the automaton that begins with any of some productions.
func (g *Grammar) machine(pattern int, firsts []int) *nfa.Machine {
	m := &nfa.Machine{Pattern: pattern}
	entries := map[int]int{none: m.Add(nfa.State{Op: nfa.Accept})} // by nonterminal
	starts := map[int]int{}                                        // by production
	var pending []int
	start := func(production int) int {
		if state, ok := starts[production]; ok {
			return state
		}
		p := g.productions[production]
		if _, ok := entries[p.next]; !ok {
			entries[p.next] = m.Add(nfa.State{})
			pending = append(pending, p.next)
		}
		state := entries[p.next]
		for _, terminal := range slices.Backward(p.terminals) {
			state = m.Add(nfa.State{Op: nfa.Symbol, Out: state, Set: g.terminals[terminal].set})
		}
		starts[production] = state
		return state
	}
	either := func(productions []int) int {
		state := start(productions[0])
		for _, production := range productions[1:] {
			state = m.Add(nfa.State{Op: nfa.Split, Out: state, Arg: start(production)})
		}
		return state
	}
	m.Start = either(firsts)
	for i := 0; i < len(pending); i++ {
		state := either(g.of[pending[i]])
		m.States[entries[pending[i]]] = nfa.State{Op: nfa.Split, Out: state, Arg: state}
	}
	return m
}
