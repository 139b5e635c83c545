package burs

import (
	"fmt"

	"github.com/matchgen/matchgen/gen/internal/tree/normalform"
	"github.com/matchgen/matchgen/runtime/tree"
)

// drift detects a grammar with no finite table: one in which two nonterminals derive the same ever
// larger trees at different rates, and no rule ties the dearer to the cheaper. Tying rules would hold
// the gap to about what they cost. So the sign is a gap that passes twice the cost of all the rules
// together, among states that derive the same nonterminals and have widened it again and again.
type drift struct {
	*normalform.Grammar
	bound   tree.Cost
	records map[string]record // by the set of nonterminals
}

type record struct {
	gap    tree.Cost
	broken int
}

func newDrift(g *normalform.Grammar) drift {
	var sum tree.Cost
	for _, r := range g.Rules {
		sum = sum.Plus(tree.Cost(r.Cost))
	}
	return drift{g, sum.Plus(sum), map[string]record{}}
}

// observe looks at the normalised costs of a new state.
func (d drift) observe(costs []tree.Cost) error {
	const enough = 12
	derived := make([]byte, len(costs))
	var gap tree.Cost
	var cheapest, dearest int
	for i := len(costs) - 1; i >= 0; i-- {
		if c := costs[i]; c != tree.None {
			if derived[i] = 1; c == 0 {
				cheapest = i
			}
			if c >= gap {
				gap, dearest = c, i
			}
		}
	}
	r := d.records[string(derived)]
	if gap > r.gap {
		r = record{gap, r.broken + 1}
		d.records[string(derived)] = r
	}
	switch {
	case gap > d.bound && r.broken >= enough && !d.Absolute:
		return fmt.Errorf("it has no finite table, because the costs of %s and %s drift apart as trees grow",
			d.Describe(cheapest), d.Describe(dearest))
	case gap > maxDelta:
		return fmt.Errorf("%w: the costs of %s and %s at one node can differ by more than %d",
			ErrTooLarge, d.Describe(cheapest), d.Describe(dearest), maxDelta)
	}
	return nil
}
