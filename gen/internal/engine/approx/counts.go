package approx

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/matchgen/matchgen/runtime/approx"
)

const (
	// leadPass is the share of alignments that may outlive the leading probes. With 256 in a round,
	// more would cost more in wrong branches than another probe does.
	leadPass = 1e-4
	// spareProbes is how many may follow the leading ones.
	spareProbes = 64
	// maxPlaces is how far into a long entry probes are sought.
	maxPlaces = 2048
)

// A byteCosts table gives each key's cost at one place, in the units of some counter.
type byteCosts [256]byte

// counts designs the filter that adds up the costs of places.
func (w *words) counts() design {
	filter := &approx.Counts{}
	d := design{filter: filter, cost: w.keysCost(), scalarCost: w.keysCost()}
	lead := 0
	for _, entry := range w.entries {
		places, bound := w.placeCosts(entry[:min(len(entry), maxPlaces)])
		p := approx.Probes{Bound: bound}
		confirm := 30 + 2*float64(min(len(entry), 4*bound+8))
		d.cost += 0.02 + w.addProbes(&p, places)*confirm + 0.025*float64(p.Lead)
		d.scalarCost += 2 + w.addCounters(&p, places)*confirm
		filter.Entries, lead = append(filter.Entries, p), max(lead, p.Lead)
	}
	d.summary = fmt.Sprintf("adds the costs of %d places for a vector of alignments", lead)
	return d
}

// placeCosts scales an entry's costs and the bound to fit a byte, rounding down so that none that
// is within the bound is lost.
func (w *words) placeCosts(entry []int32) (places []byteCosts, bound int) {
	unit, bound := max(1, (w.bound+253)/254), w.bound
	switch w.metric {
	case approx.Largest:
		unit = w.bound + 1 // all that counts is that no place is over
	case approx.Hamming:
		unit = 1
	}
	places = make([]byteCosts, len(entry))
	for i, set := range entry {
		for key, cost := range w.costsOf(set).of {
			places[i][key] = byte(min(cost/unit, 255))
		}
	}
	return places, bound / unit
}

// by returns the least cost among the keys that agree in the bits of a mask.
func (c *byteCosts) by(mask int) (least byteCosts) {
	least = *c
	for key, cost := range c {
		least[key&mask] = min(least[key&mask], cost)
	}
	for key := range least {
		least[key] = least[key&mask]
	}
	return least
}

func (w *words) mean(c *byteCosts) (mean float64) {
	for key, cost := range c {
		mean += w.keyShares[key] * float64(cost)
	}
	return mean
}

// A tally is the share of alignments with each sum of costs, up to a bound.
type tally []float64

func newTally(bound int) tally { return append(tally{1}, make(tally, bound)...) }

// add takes in one more place, and returns the share still within the bound.
func (t tally) add(c *byteCosts, keyShares *[256]float64) (within float64) {
	var shares [256]float64
	for key, cost := range c {
		shares[cost] += keyShares[key]
	}
	for sum := len(t) - 1; sum >= 0; sum-- {
		t[sum] *= shares[0]
		for cost := 1; cost <= sum; cost++ {
			t[sum] += t[sum-cost] * shares[cost]
		}
		within += t[sum]
	}
	return within
}

// addProbes lists the places, the most telling first, and returns the share of alignments that pass them all.
func (w *words) addProbes(p *approx.Probes, places []byteCosts) (pass float64) {
	type probe struct {
		place int
		costs byteCosts
		mean  float32
	}
	probes := make([]probe, len(places))
	for i := range places {
		costs := places[i].by(0x3F)
		probes[i] = probe{i, costs, float32(w.mean(&costs))}
	}
	// Neighbours match together more often than by chance, so of equal places distant ones come first.
	slices.SortStableFunc(probes, func(a, b probe) int {
		return cmp.Or(cmp.Compare(b.mean, a.mean), a.place%3-b.place%3)
	})
	var table []byte
	sums, pass := newTally(p.Bound), 1.0
	for i, probe := range probes {
		if Less(leadPass, pass) {
			p.Lead++
		} else if i == p.Lead+spareProbes {
			break
		}
		pass = sums.add(&probe.costs, &w.keyShares)
		low, high := places[probe.place].by(0x0F), places[probe.place].by(0xF0)
		table = append(append(table, probe.costs[:64]...), low[:16]...)
		for nibble := range 16 {
			table = append(table, high[nibble<<4])
		}
		table = binary.LittleEndian.AppendUint32(table, uint32(probe.place))
	}
	p.Probes = string(table)
	return pass
}

// addCounters picks the counters of the shift-add search that pass the fewest alignments, and returns their share.
func (w *words) addCounters(p *approx.Probes, places []byteCosts) (pass float64) {
	var best []byteCosts
	for _, width := range []int{4, 5, 6, 8, 10} {
		fields := min(len(places), 64/width)
		first := w.costliest(places, fields)
		for _, unit := range w.units(p.Bound) {
			scaled, sums, within := slices.Clone(places[first:first+fields]), newTally(p.Bound/unit), 1.0
			for i := range scaled {
				for key, cost := range scaled[i] {
					scaled[i][key] = byte(min(int(cost)/unit, (1<<width-1)/fields))
				}
				within = sums.add(&scaled[i], &w.keyShares)
			}
			if best == nil || Less(within, pass) {
				best, pass = scaled, within
				p.First, p.Fields, p.Width, p.Limit = first, fields, width, min(p.Bound/unit, 1<<width-1)
			}
		}
	}
	var table []byte
	for key := range 256 {
		var word uint64
		for i := range best {
			word |= uint64(best[i][key]) << (64 - (p.Fields-i)*p.Width)
		}
		table = binary.LittleEndian.AppendUint64(table, word)
	}
	p.Counters = string(table)
	return pass
}

// units returns the scales worth trying for small counters.
func (w *words) units(bound int) []int {
	if !w.numeric() {
		return []int{1}
	}
	return slices.Compact([]int{1 + bound/32, 1 + bound/16, 1 + bound/8})
}

// costliest returns the first of the n adjacent places that cost the most.
func (w *words) costliest(places []byteCosts, n int) int {
	means := make([]float64, len(places))
	for i := range places {
		means[i] = w.mean(&places[i])
	}
	return heaviest(means, n)
}

// heaviest returns the first of the n adjacent weights with the greatest sum.
func heaviest(weights []float64, n int) (first int) {
	best := 0.0
	for i := 0; i+n <= len(weights); i++ {
		sum := 0.0
		for _, weight := range weights[i : i+n] {
			sum += weight
		}
		if Less(best, sum) {
			first, best = i, sum
		}
	}
	return first
}
