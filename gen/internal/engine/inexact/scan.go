package inexact

import (
	"math"
	"math/bits"

	rtapprox "github.com/matchgen/matchgen/runtime/approx"
	"github.com/matchgen/matchgen/runtime/inexact"
	"github.com/matchgen/matchgen/spec"
)

// byScan gives some entries the route that reads all the text.
func (b *block) byScan(d *design, entries []int) {
	if len(entries) == 0 {
		return
	}
	const laneCost = 1.2 // of the plain Go twin, against a vector
	d.route(inexact.Scanned, entries)
	cost := b.scanCost(entries, true)
	scalar := max(cost, b.scanCost(entries, false)*8*laneCost)
	d.scanSlowing += scalar - cost
	d.add(cost, scalar, counted(len(entries), "entry", "entries")+" in vector lanes", nil)
}

// vectorCost is the cycles for each symbol and vector. One that runs alone stays in registers, but waits for
// its own last step.
func (b *block) vectorCost(alone bool) float64 {
	levels, level := float64(min(b.bound, 63)+1), 6.0
	switch b.metric {
	case rtapprox.Largest:
		levels = 1
	case rtapprox.Sum:
		levels = float64(b.bound/b.scale + 1)
		level += min(levels, float64(b.delta/b.scale+1)) / 2
	}
	if gap := b.gap(); gap != 0 {
		level += float64(max(1, min(gap, 4*bits.Len(uint(gap)))))
	}
	if b.metric == rtapprox.Damerau && b.gap() != spec.Unlimited {
		level *= 1.6
	}
	if alone {
		return 6 + levels*level/2
	}
	return levels * level
}

// scanCost is the cycles for each byte to scan for some entries: by themselves, or beside others.
func (b *block) scanCost(entries []int, alone bool) float64 {
	const vectorBits = 8 * 58            // a lane's last bits stay empty
	flat, tier, blurred := 0.0, 0.0, 0.0 // the bits of flat tracks, and those in each tier
	for _, entry := range entries {
		for _, it := range b.entries[entry] {
			places := len(it.sets)
			if b.Subpattern > 0 {
				factors := max(0, places-b.Subpattern+1)
				if it.Regexp != nil {
					factors = places
				}
				flat += float64(factors) * float64(min(b.Subpattern, 63)+1)
				if tier += float64(factors); places > 128 || it.Regexp != nil && places > 63 {
					tier = math.Inf(1)
				}
			} else if flat += float64(min(places, 63) + 1); places > 63 && it.bound > 16 {
				blurred += 40 * float64(it.bound) // its last 63 places end nearly everywhere
			}
		}
	}
	cost := flat/vectorBits*b.vectorCost(false) + blurred
	if b.Subpattern > 0 && b.Subpattern <= 63 && tier > vectorBits/2 {
		cost = min(cost, max(1, tier/vectorBits)*b.liveTiers()*b.vectorCost(false)*0.7)
	}
	if alone && len(entries) > 0 {
		return max(cost, b.vectorCost(true))
	}
	return cost
}

// liveTiers estimates how far the factors in a vector get. With gaps or differences, take it that some get through.
func (b *block) liveTiers() float64 {
	const byChance = 7
	if b.gap() != 0 || b.numeric() {
		return float64(b.Subpattern)
	}
	return float64(min(b.Subpattern, byChance+b.bound))
}
