// Package bpma builds the tables of runtime/bpma from any attributed automaton.
package bpma

import (
	"github.com/matchgen/matchgen/gen/internal/automata/editnfa"
	"github.com/matchgen/matchgen/gen/internal/plan"
)

// Backward is the row of the paper's engine. Other engines do all that it does, and faster, unless a
// regexp has too many transitions for them.
func Backward(p *plan.Problem) (plan.Offer, error) {
	const lastResort = 1e9
	err := p.NeedsTrie("bpma")
	if err == nil {
		err = editnfa.Plain(p.Pattern)
	}
	if err == nil && p.Engine == "bpma" {
		_, err = automatonOf(p)
	}
	return plan.Offer{
		Cost: lastResort, ScalarCost: lastResort, Basis: "only when asked for",
		Build: func() (*plan.Built, error) { return build(p, maxDFABytes) },
	}, err
}
