package regex

import (
	"fmt"

	"github.com/matchgen/matchgen/gen/internal/automata/nfa"
	"github.com/matchgen/matchgen/gen/internal/plan"
)

// Backtrack offers the engine that tries each start with the backtracker.
func Backtrack(p *plan.Problem) (plan.Offer, error) {
	return offer(p, backtracking, "backtrack", "a few cycles for each instruction at each start")
}

// DFA offers the engine whose automata are built ahead.
func DFA(p *plan.Problem) (plan.Offer, error) {
	return offer(p, ahead, "dfa", "one table load for each symbol")
}

// NFA offers the engine that carries no automaton, and builds the states that the text reaches.
func NFA(p *plan.Problem) (plan.Offer, error) {
	return offer(p, lazily, "nfa", "one load for each symbol, from a table built as needed")
}

// Rules offers the engine that searches each entry by itself, behind one filter.
func Rules(p *plan.Problem) (plan.Offer, error) {
	return offer(p, merging, "rules", "each rule only where one of its literals is")
}

// secondBest is how much more an engine is taken to cost where the design of auto did not come to it:
// it has the same filter, and takes longer over each candidate or each call.
const secondBest = 1.25

func offer(p *plan.Problem, e engine, name, basis string) (plan.Offer, error) {
	if err := p.NeedsTrie(name); err != nil {
		return plan.Offer{}, err
	}
	if err := p.Exact(); err != nil {
		return plan.Offer{}, err
	}
	build := func() (*plan.Built, error) {
		d, err := designOf(p, e)
		if err != nil {
			return nil, err
		}
		return d.built(), nil
	}
	if _, err := p.Keywords(); err == nil {
		// The keyword engines have the same filters and smaller tables, so auto should never get here.
		const cost, basis = 70, "a general automaton, where a trie will do"
		return plan.Offer{Cost: cost, ScalarCost: cost, Basis: basis, Build: build}, nil
	}
	best, err := designOf(p, auto)
	if err != nil {
		return plan.Offer{}, err
	}
	if e == backtracking && p.Longest {
		_, err = designOf(p, e)
		return plan.Offer{}, err
	}
	o := plan.Offer{Basis: basis, Build: build}
	if o.Cost, o.ScalarCost = best.cost(); len(best.marked) > 0 {
		o.Basis = "a filter, then " + basis
	}
	switch {
	case e != best.chosen() && best.merges && len(best.rest) > 0:
		o.Cost, o.ScalarCost = secondBest*max(o.Cost, tableCost), secondBest*max(o.ScalarCost, tableCost)
		o.Basis = basis
	case e != best.chosen():
		o.Cost, o.ScalarCost = secondBest*o.Cost, secondBest*o.ScalarCost
	case p.Engine == "":
		o.Build = func() (*plan.Built, error) { return withWords(p, best) }
	}
	return o, nil
}

func designOf(p *plan.Problem, e engine) (*design, error) {
	return plan.Shared(p, fmt.Sprint("regexp design ", e), func() (*design, error) {
		b, err := plan.Shared(p, "regexp code", func() (*block, error) {
			o := &Options{
				Bytes: p.Bytes, Longest: p.Longest, Text: p.Text, Limit: p.Limit, Generous: p.Budget > 0,
				Label: func(pattern int) string { return p.Entries[pattern].Label },
				Name: func(pattern int) string {
					e := p.Entries[pattern]
					return fmt.Sprintf("entry %d (%.40q, line %d)", pattern, e.Items[0].Text, e.Pos.Line)
				},
			}
			machine := func(i int) (*nfa.Machine, error) { return nfa.FromEntry(p.Pattern, i) }
			return compile(source{len(p.Entries), machine}, o, true)
		})
		if err != nil {
			return nil, err
		}
		return b.design(e)
	})
}
