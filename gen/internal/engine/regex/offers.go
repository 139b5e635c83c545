package regex

import (
	"fmt"

	"github.com/matchgen/matchgen/gen/internal/automata/nfa"
	"github.com/matchgen/matchgen/gen/internal/engine/keyword"
	"github.com/matchgen/matchgen/gen/internal/pack"
	"github.com/matchgen/matchgen/gen/internal/plan"
	rt "github.com/matchgen/matchgen/runtime/regex"
	"github.com/matchgen/matchgen/spec"
)

// manyLiterals is the number from which a block's plain literals go to a keyword engine.
const manyLiterals = 64

// DFA is the row of the deterministic engine.
func DFA(p *plan.Problem) (plan.Offer, error) {
	if err := p.NeedsTrie("dfa"); err != nil {
		return plan.Offer{}, err
	}
	mode := PreferDFA
	if p.Engine != "" {
		mode = OnlyDFA
	}
	return offer(p, mode, dfaCost, "one table load for each symbol")
}

// NFA is the row of the simulation.
func NFA(p *plan.Problem) (plan.Offer, error) {
	if err := p.NeedsTrie("nfa"); err != nil {
		return plan.Offer{}, err
	}
	return offer(p, OnlyNFA, nfaCost, "a step for each live state and symbol")
}

func offer(p *plan.Problem, mode Mode, cost float64, basis string) (plan.Offer, error) {
	if err := p.Exact(); err != nil {
		return plan.Offer{}, err
	}
	o := Options{
		Bytes: p.Bytes, Longest: p.Longest, Text: p.Text, Limit: p.Limit, Mode: mode, Generous: p.Budget > 0 || mode == OnlyDFA,
		Name: func(pattern int) string {
			e := p.Entries[pattern]
			return fmt.Sprintf("entry %d (%.40q, line %d)", pattern, e.Items[0].Text, e.Pos.Line)
		},
	}
	offer := plan.Offer{Cost: cost, ScalarCost: cost, Basis: basis, Build: func() (*plan.Built, error) {
		b, err := blockOf(p, &o)
		if err != nil {
			return nil, err
		}
		literals, err := buildLiterals(p, b.literals)
		if err != nil {
			return nil, err
		}
		return build(b.entries, o, literals)
	}}
	if _, err := p.Keywords(); err == nil {
		// The keyword engines have the same filters and smaller tables, so auto should never get here.
		offer.Cost, offer.ScalarCost, offer.Basis = cost+nfaCost, cost+nfaCost, "a general automaton, where a trie will do"
		return offer, nil
	}
	b, err := blockOf(p, &o)
	if err != nil {
		return plan.Offer{}, err
	}
	if len(b.entries) <= maxGroupEntries && mode != OnlyNFA {
		if a := accelerate(b.entries, p.Text, cost); a != nil {
			offer.Cost, offer.ScalarCost, offer.Basis = a.Cost, min(cost, a.ScalarCost), "a filter, then "+basis
		}
	}
	return offer, nil
}

// A block is a problem's entries: those that become machines, and the numbers of those left to a keyword engine.
type block struct {
	entries  []*entry
	literals []int
}

// maxBlockStates bounds the generator's memory, since a state takes far more here than in the tables.
// It is above what one regexp can have.
const maxBlockStates = 1 << 22

func blockOf(p *plan.Problem, o *Options) (*block, error) {
	return plan.Shared(p, "regexp machines", func() (*block, error) {
		b := &block{}
		for i, e := range p.Entries {
			if e.Items[0].Regexp == nil && p.Any == "" && !p.IUPAC {
				b.literals = append(b.literals, i)
			}
		}
		if len(b.literals) < manyLiterals || len(b.literals) == len(p.Entries) {
			b.literals = nil
		}
		var machines []*nfa.Machine
		states := 0
		for i, e := range p.Entries {
			if b.literals != nil && e.Items[0].Regexp == nil {
				continue
			}
			m, err := nfa.FromEntry(p.Pattern, i)
			if err != nil {
				return nil, fmt.Errorf("%s: %w", o.Name(i), err)
			}
			if states += len(m.States); states > p.Limit/8 {
				return nil, fmt.Errorf("its automaton passes the limit of %d bytes at %s", p.Limit, o.Name(i))
			}
			if states > maxBlockStates {
				return nil, fmt.Errorf("its automaton passes the limit of %d states at %s", maxBlockStates, o.Name(i))
			}
			machines = append(machines, m)
		}
		b.entries = analyseAll(machines, o)
		return b, nil
	})
}

func buildLiterals(p *plan.Problem, patterns []int) (*rt.Literals, error) {
	if patterns == nil {
		return nil, nil
	}
	only := *p.Pattern
	only.Entries = make([]spec.Entry, len(patterns))
	for i, pattern := range patterns {
		only.Entries[i] = p.Entries[pattern]
	}
	offer, err := keyword.Best(&plan.Problem{Pattern: &only, Text: p.Text, Limit: p.Limit})
	if err != nil {
		return nil, err
	}
	built, err := offer.Build()
	if err != nil {
		return nil, err
	}
	return &rt.Literals{Engine: built.Engine, Reach: built.Reach, Patterns: pack.U32(patterns)}, nil
}
