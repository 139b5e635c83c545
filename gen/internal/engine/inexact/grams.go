package inexact

import (
	"fmt"
	"math"
	"slices"

	"github.com/matchgen/matchgen/gen/internal/engine/approx"
	"github.com/matchgen/matchgen/gen/internal/plan"
	rtapprox "github.com/matchgen/matchgen/runtime/approx"
	"github.com/matchgen/matchgen/runtime/inexact"
)

// byGrams filters the literals of a subpattern by their grams, if they are many and that beats a scan.
// It returns the entries that it has left.
func (b *block) byGrams(d *design, entries []int) (others []int) {
	const manyPlaces, passCost = 4096, 8
	var plain []int
	places, logOdds := 0.0, 0.0
	for _, entry := range entries {
		if slices.ContainsFunc(b.entries[entry], func(it item) bool {
			return it.Regexp != nil || slices.ContainsFunc(it.sets, func(set int32) bool { return !b.solid(set) })
		}) {
			others = append(others, entry)
			continue
		}
		plain = append(plain, entry)
		for _, it := range b.entries[entry] {
			for _, set := range it.sets {
				places, logOdds = places+1, logOdds+math.Log(b.matchOdds(set))
			}
		}
	}
	if b.Subpattern == 0 || b.numeric() || places < manyPlaces {
		return entries
	}
	length, step, cost := b.bestGrams(places, math.Exp(logOdds/places), b.wakeCost(&b.entries[plain[0]][0]))
	if cost += passCost; !approx.Less(cost, b.scanCost(plain, true)) {
		return entries
	}
	d.route(inexact.Filtered, plain)
	summary := fmt.Sprintf("%s around runs of %d symbols", counted(len(plain), "entry", "entries"), length)
	d.add(cost, cost, summary, func(e *inexact.Engine, _ *plan.Report) error {
		e.GramLength, e.GramStep = length, step
		return nil
	})
	return others
}

// bestGrams returns the length and step at which the hits cost least. Wherever a shortest factor begins, it
// must hold one more gram than it has edits, and no edit may touch two of those.
func (b *block) bestGrams(places, odds, hitCost float64) (length, step int, least float64) {
	const gramCost, longestStep = 1e-5, 64 // a smaller table is quicker to make, and stays in the cache
	apart := 0
	if b.metric == rtapprox.Damerau {
		apart = 1
	}
	least = math.Inf(1)
	for l := 1; l <= inexact.MaxGramLength; l++ {
		for s := 1; s <= longestStep; s++ {
			stride, cost := (l+apart+s-1)/s*s, places/float64(s)*(gramCost+math.Pow(odds, float64(l))*hitCost)
			if s-1+b.bound*stride+l <= b.Subpattern && approx.Less(cost, least) {
				length, step, least = l, s, cost
			}
		}
	}
	return length, step, least
}
