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

// collectOffers asks every engine, and puts the cheapest first and the refusals last.
func collectOffers(engines []engine, p *plan.Problem) []plan.Offer {
	offers := make([]plan.Offer, len(engines))
	for i, e := range engines {
		offer, err := e.offer(p)
		if err != nil {
			offer = plan.Offer{Refusal: err}
		}
		offer.Engine = e.name
		offers[i] = offer
	}
	slices.SortStableFunc(offers, func(x, y plan.Offer) int { return cmp.Compare(rank(&x, x.Cost), rank(&y, y.Cost)) })
	return offers
}

// rank rounds a cost, because architectures that fuse multiplication and addition differ in its last bits.
func rank(o *plan.Offer, cost float64) float32 {
	if o.Refusal != nil {
		return math.MaxFloat32
	}
	return float32(cost)
}

// build makes an offer's tables unless it has them, and turns a failure into a refusal.
func build(o *plan.Offer, limit int) bool {
	if o.Refusal == nil && o.Built == nil {
		if o.Built, o.Refusal = o.Build(); o.Refusal == nil {
			if size := pack.Size(o.Built.Engine); size > limit {
				o.Refusal = fmt.Errorf("its tables take %d bytes, over the limit of %d", size, limit)
			}
		}
	}
	return o.Refusal == nil
}

// winner builds the engine that a block forces, or else the cheapest that fits.
func winner(offers []plan.Offer, p *plan.Problem) *plan.Offer {
	for i := range offers {
		if o := &offers[i]; (p.Engine == "" || p.Engine == o.Engine) && build(o, p.Limit) {
			return o
		}
	}
	return nil
}

// worthMoreRoom reports whether the engine that fits is too slow to use, and a far faster one did not fit.
func worthMoreRoom(offers []plan.Offer, best *plan.Offer, p *plan.Problem) bool {
	const tooSlow, farFaster = 1000, 5
	return p.Engine == "" && rank(best, best.Cost) > tooSlow &&
		offers[0].Build != nil && float32(farFaster*offers[0].Cost) < rank(best, best.Cost)
}

// scalarWinner returns an engine to carry beside best for CPUs with no vector unit, if one is
// enough faster there to be worth its tables.
func scalarWinner(offers []plan.Offer, best *plan.Offer, p *plan.Problem) *plan.Offer {
	var pick *plan.Offer
	for i := range offers {
		o := &offers[i]
		if rank(o, 1.25*o.ScalarCost) < rank(best, best.ScalarCost) &&
			(pick == nil || rank(o, o.ScalarCost) < rank(pick, pick.ScalarCost)) {
			pick = o
		}
	}
	if p.Engine != "" || pick == nil || !build(pick, p.Limit) {
		return nil
	}
	if pack.Size([]*plan.Built{{Engine: best.Built.Engine}, {Engine: pick.Built.Engine}}) > p.Limit {
		return nil
	}
	return pick
}

// shortWinner returns an engine to carry beside best for short texts, if best is slow to set up.
// For one literal it never is, since each engine that auto takes has the probes.
func shortWinner(offers []plan.Offer, best *plan.Offer, p *plan.Problem) *plan.Offer {
	if p.Engine != "" || len(p.Entries) == 1 || best.QuickStart {
		return nil
	}
	for i := range offers {
		if o := &offers[i]; o.QuickStart && rank(o, o.Cost) < 1 && build(o, p.Limit) {
			return o
		}
	}
	return nil
}

// reportNoWinner says why no engine was built.
func reportNoWinner(offers []plan.Offer, h *spec.Header, ds *spec.Diagnostics) {
	var names, able []string
	var forced, cheapest *plan.Offer
	for i := range offers {
		o := &offers[i]
		names = append(names, o.Engine)
		if o.Refusal == nil {
			able = append(able, o.Engine)
		}
		if o.Engine == h.Engine {
			forced = o
		}
		if o.Build != nil && cheapest == nil {
			cheapest = o
		}
	}
	switch {
	case h.Engine != "" && forced == nil:
		slices.Sort(names)
		ds.Errorf(h.EnginePos, "unknown engine %q; the engines are auto, %s%s",
			h.Engine, strings.Join(names, ", "), suggest.Hint(h.Engine, append(names, "auto")))
	case forced != nil && len(able) > 0:
		ds.Errorf(h.EnginePos, "engine %s cannot serve %s: %v; these can: %s",
			h.Engine, h.Name, forced.Refusal, strings.Join(able, ", "))
	case forced != nil:
		ds.Errorf(h.EnginePos, "engine %s cannot serve %s: %v", h.Engine, h.Name, forced.Refusal)
	case cheapest != nil:
		ds.Errorf(h.Pos, "no engine can serve %s within %s; %s: %v",
			h.Name, describeLimit(h), cheapest.Engine, cheapest.Refusal)
	default:
		ds.Errorf(h.Pos, "no engine can serve %s within %s: %v", h.Name, describeLimit(h), offers[0].Refusal)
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
