// Package lexer builds the engine of runtime/lexer, which serves every anchored block: the minimal
// deterministic automaton of its entries if that fits, and else its first states and a simulation.
package lexer

import (
	"errors"
	"fmt"
	"slices"

	"github.com/matchgen/matchgen/gen/internal/automata/nfa"
	"github.com/matchgen/matchgen/gen/internal/pack"
	"github.com/matchgen/matchgen/gen/internal/plan"
	rt "github.com/matchgen/matchgen/runtime/lexer"
)

// A Lexer is the entries of an anchored block, explored once for all the offers.
type Lexer struct {
	program  *program
	explored *automaton
	// Name describes an entry in reports.
	Name func(pattern int) string
}

// New explores machines that are in the order of their patterns.
func New(machines []*nfa.Machine, bytes, longest bool) (*Lexer, error) {
	p, err := newProgram(machines, bytes, longest)
	if err != nil {
		return nil, err
	}
	return &Lexer{program: p, explored: p.explore()}, nil
}

// Deterministic is the offer of the whole automaton.
func (l *Lexer) Deterministic(*plan.Problem) (plan.Offer, error) {
	if !l.explored.finished() {
		return plan.Offer{}, fmt.Errorf("its automaton has over %d states", len(l.explored.Label))
	}
	const cost = 5
	basis := "one table load for each symbol"
	return plan.Offer{Cost: cost, ScalarCost: cost, Basis: basis, Build: func() (*plan.Built, error) {
		a := l.explored.minimize()
		e, _, err := a.encode()
		if err != nil {
			return nil, err
		}
		return &plan.Built{Engine: e, Report: l.report(a, e)}, nil
	}}, nil
}

// leastTableBytes is what the first states may take in any block. A larger one gets as much as its program takes.
const leastTableBytes = 64 << 10

// Simulated is the offer of the automaton's first states, and a simulation from there on.
func (l *Lexer) Simulated(p *plan.Problem) (plan.Offer, error) {
	const cost = 40
	basis := "a table for a token's first symbols, then a step for each live state"
	return plan.Offer{Cost: cost, ScalarCost: cost, Basis: basis, Build: func() (*plan.Built, error) {
		least := slices.Max(l.explored.Starts) + 1
		room := max(leastTableBytes, len(l.program.Program), min(p.Budget, p.Limit))
		states := min(len(l.explored.Label), room/2/l.explored.Classes)
		if p.Engine != "" {
			states = least
		}
		for ; ; states /= 2 {
			a := l.explored.truncate(max(states, least))
			e, handover, err := a.encode()
			if err == nil {
				e.NFA = l.program.simulation(handover)
			}
			switch {
			case err == nil && (states <= least || len(e.NFA.Handover.Values) <= room && pack.Size(e) <= p.Limit):
				return &plan.Built{Engine: e, Report: l.report(a, e)}, nil
			case states <= least:
				return nil, errors.New("its tokens begin in too many ways")
			}
		}
	}}, nil
}

// A Fate is what can become of an entry.
type Fate struct {
	Wins  bool // some token that is not empty can be this entry's; also true if that is not known
	Rival int  // an entry that takes a token that this one matches, or -1
	Empty bool // it matches the empty string somewhere
}

// Fates returns the fate of each of so many patterns.
func (l *Lexer) Fates(patterns int) []Fate {
	a, fates := l.explored, slices.Repeat([]Fate{{Rival: -1}}, patterns)
	for _, state := range a.Starts {
		for _, v := range a.outlook(state).verdicts {
			for _, entry := range a.verdicts[v].entries() {
				fates[entry].Empty = true
			}
		}
	}
	// A search from the starts carries the entry that has the token so far, which later states have forgotten.
	type visit struct{ state, leader int }
	var queue []visit
	for _, state := range a.Starts {
		queue = append(queue, visit{state, -1})
	}
	seen := make([]bool, len(a.subsets))
	for i := 0; i < len(queue); i++ {
		state, leader := queue[i].state, queue[i].leader
		if state >= len(a.Label) {
			for _, thread := range threadsOf(a.subsets[state]) {
				f := &fates[l.program.patternOf(thread)]
				f.Wins = f.Wins || rt.Rank(thread&3) == rt.Winning
			}
			continue
		}
		for _, v := range a.outlook(state).verdicts {
			if winner := a.verdicts[v].winner; winner >= 0 {
				leader, fates[winner].Wins = winner, fates[winner].Wins || i >= len(a.Starts)
			}
			for _, entry := range a.verdicts[v].entries() {
				if fates[entry].Rival < 0 && entry != leader {
					fates[entry].Rival = leader
				}
			}
		}
		for _, next := range a.Row(state) {
			if !seen[next] {
				seen[next], queue = true, append(queue, visit{int(next), leader})
			}
		}
	}
	return fates
}
