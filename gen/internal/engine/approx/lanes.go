package approx

import (
	"encoding/binary"
	"fmt"
	"math/bits"
	"slices"

	"github.com/matchgen/matchgen/runtime/approx"
)

const (
	maxFactor = 31
	// Cycles for each byte to search for one factor.
	factorCost, scalarFactorCost = 0.45, 3.5
)

// lanes designs the filter that searches for factors of each entry.
func (w *words) lanes() design {
	filter := &approx.Lanes{}
	d := design{filter: filter, cost: w.keysCost(), scalarCost: w.keysCost()}
	for number, entry := range w.entries {
		factors, confirm := w.bestFactors(entry)
		for _, f := range factors {
			end := len(entry) - f.Tail
			f.Entry, f.Table = number, w.factorTable(entry[end-f.Length:end])
			filter.Factors = append(filter.Factors, f)
		}
		d.cost += factorCost*float64(len(factors)) + confirm
		d.scalarCost += scalarFactorCost*float64(len(factors)) + confirm
	}
	f := filter.Factors[0]
	d.summary = fmt.Sprintf("bit vectors in lanes, for %d symbols within %d", f.Length, f.Bound)
	if len(filter.Factors) > 1 {
		d.summary += fmt.Sprintf(" and %d more factors", len(filter.Factors)-1)
	}
	return d
}

// bestFactors tries each number of factors. More of them take more passes, but each has fewer
// edits and so proposes fewer ends. It also returns the cycles for each byte to confirm those.
func (w *words) bestFactors(entry []int32) (best []approx.Factor, confirm float64) {
	entry, rest := entry[:min(len(entry), 8*maxPlaces)], max(0, len(entry)-8*maxPlaces)
	misses := make([]float64, len(entry))
	for i, set := range entry {
		misses[i] = 1 - w.likelihood(set)
	}
	linear := w.linearCost(entry)
	for n := 1; n <= w.K+1 && (best == nil || Less(factorCost*float64(n), factorCost*float64(len(best))+confirm)); n++ {
		span := (len(entry) + w.gap()) / n
		length, bound := min(span-w.gap(), maxFactor), w.K/n
		if length < 1 {
			break
		}
		var factors []approx.Factor
		pass := 0.0
		for from := 0; len(factors) < n; from += span {
			first := from + heaviest(misses[from:from+span-w.gap()], length)
			factors = append(factors, approx.Factor{
				Length: length, Bound: min(bound, length), Tail: rest + len(entry) - first - length,
			})
			pass += WithinEdits(misses[first:first+length], bound)
		}
		cost := linear * min(1.2, pass*float64(len(entry)+3*w.K+16))
		if best == nil || Less(factorCost*float64(n)+cost, factorCost*float64(len(best))+confirm) {
			best, confirm = factors, cost
		}
	}
	return best, confirm
}

// WithinEdits estimates the share of offsets at which a word ends within k edits, given how often
// each of its symbols misses. An edit can be made in more ways than a substitution.
func WithinEdits(misses []float64, k int) (share float64) {
	const ways = 1.7
	sums := newTally(k)
	for _, miss := range misses {
		for edits := k; edits >= 0; edits-- {
			if sums[edits] *= 1 - miss; edits > 0 {
				sums[edits] += sums[edits-1] * miss * ways
			}
		}
	}
	for _, s := range sums {
		share += s
	}
	return min(share, 1)
}

// factorTable returns the table that runtime/internal/lanes documents.
func (w *words) factorTable(factor []int32) string {
	below := 32 - len(factor)
	var rows [32]uint32
	var shares [32]float64
	for key, share := range w.keyShares {
		rows[key%32] |= 1<<below - 1
		shares[key%32] += share
		for i, set := range factor {
			if w.costsOf(set).of[key] == 0 {
				rows[key%32] |= 1 << (below + i)
			}
		}
	}
	var table []byte
	for _, r := range rows {
		table = binary.LittleEndian.AppendUint32(table, r)
	}
	groups := eightGroups(rows, shares)
	for key := range rows {
		table = append(table, byte(slices.IndexFunc(groups, func(g group) bool { return g.keys>>key&1 != 0 })))
	}
	for _, g := range groups {
		table = binary.LittleEndian.AppendUint32(table, g.rows)
	}
	return string(table)
}

// A group is keys that AVX2 does not tell apart.
type group struct {
	keys, rows uint32
	share      float64
}

func (g group) matches() float64 { return g.share * float64(bits.OnesCount32(g.rows)) }

func (g group) with(h group) group { return group{g.keys | h.keys, g.rows | h.rows, g.share + h.share} }

// eightGroups merges, again and again, the two groups whose union adds the fewest false matches.
func eightGroups(rows [32]uint32, shares [32]float64) []group {
	var groups []group
	for key := range rows {
		g := group{1 << key, rows[key], shares[key]}
		if i := slices.IndexFunc(groups, func(h group) bool { return h.rows == g.rows }); i >= 0 {
			groups[i] = groups[i].with(g)
		} else {
			groups = append(groups, g)
		}
	}
	for len(groups) > 8 {
		a, b, least := 0, 0, 0.0
		for i, g := range groups {
			for j, h := range groups[:i] {
				if added := g.with(h).matches() - g.matches() - h.matches(); b == 0 || Less(added, least) {
					a, b, least = j, i, added
				}
			}
		}
		groups[a] = groups[a].with(groups[b])
		groups = slices.Delete(groups, b, b+1)
	}
	return append(groups, make([]group, 8-len(groups))...)
}
