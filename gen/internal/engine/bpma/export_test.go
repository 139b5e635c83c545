package bpma

import (
	"math"

	"github.com/matchgen/matchgen/gen/internal/plan"
	"github.com/matchgen/matchgen/runtime/bpma"
	"github.com/matchgen/matchgen/spec"
)

// Simulated returns a block's backward engine as it is with no room for deterministic automata.
func Simulated(p *spec.Pattern) *bpma.Engine {
	built, err := build(&plan.Problem{Pattern: p, Limit: math.MaxInt}, 0)
	if err != nil {
		panic(err)
	}
	return built.Engine.(*bpma.RuleList).Engine
}
