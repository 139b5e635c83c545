package gen

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/matchgen/matchgen/gen/internal/pack"
	"github.com/matchgen/matchgen/gen/internal/plan"
	"github.com/matchgen/matchgen/internal/suggest"
	"github.com/matchgen/matchgen/spec"
)

const (
	// maxTableBytes is the limit on one block's tables, whatever its budget.
	maxTableBytes = 256 << 20
	// defaultBudget is what tables stay inside when they can: more is slow to compile and to check in.
	defaultBudget = 16 << 20
	// budgetSlack is how far a small block may pass its budget, with a warning. The fixed part of an
	// engine can grow from one release to the next, and a spec that once fitted must still compile.
	budgetSlack = 2 << 10
)

// A bid is one engine's part in a decision.
type bid struct {
	engine string
	plan.Offer
	refusal error // why the engine cannot serve the block, if so
	built   *plan.Built
}

// collectBids asks every engine, and puts the cheapest first and the refusals last.
func collectBids(engines []engine, p *plan.Problem) []bid {
	bids := make([]bid, len(engines))
	for i, e := range engines {
		bids[i].engine = e.name
		if bids[i].Offer, bids[i].refusal = e.offer(p); bids[i].refusal != nil {
			bids[i].Offer = plan.Offer{}
		}
	}
	slices.SortStableFunc(bids, func(a, b bid) int { return cmp.Compare(a.rank(a.Cost), b.rank(b.Cost)) })
	return bids
}

// rank rounds a cost, because architectures that fuse multiplication and addition differ in its last bits.
func (b *bid) rank(cost float64) float32 {
	if b.refusal != nil {
		return math.MaxFloat32
	}
	return float32(cost)
}

// build makes a bid's tables unless it has them, and turns a failure into a refusal.
func (b *bid) build(limit int) bool {
	if b.refusal == nil && b.built == nil {
		if b.built, b.refusal = b.Build(); b.refusal == nil {
			if size := pack.Size(b.built.Engine); size > limit {
				b.refusal = fmt.Errorf("its tables take %d bytes, over the limit of %d", size, limit)
			}
		}
	}
	return b.refusal == nil
}

// winner builds the engine that a block forces, or else the cheapest that fits.
func winner(bids []bid, p *plan.Problem) *bid {
	for i := range bids {
		if b := &bids[i]; (p.Engine == "" || p.Engine == b.engine) && b.build(p.Limit) {
			return b
		}
	}
	return nil
}

// worthMoreRoom reports whether the engine that fits is too slow to use, and a far faster one did not fit.
func worthMoreRoom(bids []bid, best *bid, p *plan.Problem) bool {
	const tooSlow, farFaster = 1000, 5
	return p.Engine == "" && best.rank(best.Cost) > tooSlow && bids[0].Build != nil && float32(farFaster*bids[0].Cost) < best.rank(best.Cost)
}

// scalarWinner returns an engine to carry beside best for CPUs with no vector unit, if one is
// enough faster there to be worth its tables.
func scalarWinner(bids []bid, best *bid, p *plan.Problem) *bid {
	var pick *bid
	for i := range bids {
		b := &bids[i]
		if b.rank(1.25*b.ScalarCost) < best.rank(best.ScalarCost) && (pick == nil || b.rank(b.ScalarCost) < pick.rank(pick.ScalarCost)) {
			pick = b
		}
	}
	if p.Engine != "" || pick == nil || !pick.build(p.Limit) || pack.Size([]*plan.Built{{Engine: best.built.Engine}, {Engine: pick.built.Engine}}) > p.Limit {
		return nil
	}
	return pick
}

// shortWinner returns an engine to carry beside best for short texts, if best is slow to set up.
// For one literal it never is, since each engine that auto takes has the probes.
func shortWinner(bids []bid, best *bid, p *plan.Problem) *bid {
	for i := range bids {
		if b := &bids[i]; p.Engine == "" && len(p.Entries) > 1 && !best.QuickStart && b.QuickStart && b.rank(b.Cost) < 1 && b.build(p.Limit) {
			return b
		}
	}
	return nil
}

// reportNoWinner says why no engine was built.
func reportNoWinner(bids []bid, h *spec.Header, ds *spec.Diagnostics) {
	var names, able []string
	var forced, cheapest *bid
	for i := range bids {
		b := &bids[i]
		names = append(names, b.engine)
		if b.refusal == nil {
			able = append(able, b.engine)
		}
		if b.engine == h.Engine {
			forced = b
		}
		if b.Build != nil && cheapest == nil {
			cheapest = b
		}
	}
	switch {
	case h.Engine != "" && forced == nil:
		slices.Sort(names)
		ds.Errorf(h.EnginePos, "unknown engine %q; the engines are auto, %s%s", h.Engine, strings.Join(names, ", "), suggest.Hint(h.Engine, append(names, "auto")))
	case forced != nil && len(able) > 0:
		ds.Errorf(h.EnginePos, "engine %s cannot serve %s: %v; these can: %s", h.Engine, h.Name, forced.refusal, strings.Join(able, ", "))
	case forced != nil:
		ds.Errorf(h.EnginePos, "engine %s cannot serve %s: %v", h.Engine, h.Name, forced.refusal)
	case cheapest != nil:
		ds.Errorf(h.Pos, "no engine can serve %s within %s; %s: %v", h.Name, describeLimit(h), cheapest.engine, cheapest.refusal)
	default:
		ds.Errorf(h.Pos, "no engine can serve %s within %s: %v", h.Name, describeLimit(h), bids[0].refusal)
	}
}

func describeLimit(h *spec.Header) string {
	if h.Budget > 0 && h.Budget < maxTableBytes {
		return fmt.Sprintf("its budget of %d bytes", h.Budget)
	}
	return "the limit of 256 MiB of tables"
}

// tableLimits returns the limits to try in turn for a block.
func tableLimits(h *spec.Header) []int {
	if h.Budget > 0 {
		return []int{min(h.Budget, maxTableBytes)}
	}
	return []int{defaultBudget, maxTableBytes}
}
