package burs

import (
	"fmt"

	"github.com/matchgen/matchgen/gen/internal/pack"
	"github.com/matchgen/matchgen/gen/internal/tree/normalform"
	"github.com/matchgen/matchgen/runtime/tree"
)

// Lazy returns the tables from which the runtime builds the same automaton as trees need it.
func Lazy(g *normalform.Grammar) *tree.Lazy {
	var projections [][]uint16
	operands, numbers := make([][]int, len(g.Operators)), map[string]int{}
	for op, arity := range g.Arity {
		for kid := range arity {
			wanted := g.Wanted(op, kid)
			key := fmt.Sprint(wanted)
			if _, ok := numbers[key]; !ok {
				numbers[key], projections = len(projections), append(projections, wanted)
			}
			operands[op] = append(operands[op], numbers[key])
		}
	}
	// A computed cost may take more values than there is room for states. The code for that case nearly
	// doubles the source, which the largest blocks cannot afford.
	const mostVariants = 1000
	hasProgram := g.HasComputed() && g.Written <= mostVariants
	return &tree.Lazy{Projections: pack.Lists(projections), Operands: pack.Lists(operands), HasProgram: hasProgram}
}
