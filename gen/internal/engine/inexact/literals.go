package inexact

import (
	"errors"
	"maps"
	"math"
	"math/bits"
	"slices"

	"github.com/matchgen/matchgen/gen/internal/engine/approx"
	"github.com/matchgen/matchgen/gen/internal/engine/keyword"
	"github.com/matchgen/matchgen/gen/internal/pack"
	"github.com/matchgen/matchgen/gen/internal/plan"
	rtapprox "github.com/matchgen/matchgen/runtime/approx"
	"github.com/matchgen/matchgen/runtime/inexact"
	"github.com/matchgen/matchgen/spec"
)

// findCost is the cycles that a literal engine spends on each end that it finds.
const findCost = 150

// isLiteral reports whether an entry is one whole literal, with no gaps.
func (b *block) isLiteral(entry int) bool {
	return len(b.entries[entry]) == 1 && b.entries[entry][0].Regexp == nil && b.Subpattern == 0 && b.gap() == 0
}

// isPlain reports whether an entry can take the route of hashed pieces.
func (b *block) isPlain(entry int) bool {
	it := &b.entries[entry][0]
	if !b.isLiteral(entry) || b.numeric() || len(it.sets) > inexact.MaxPlainLength || it.bound > inexact.MaxPlainBound {
		return false
	}
	if _, size := inexact.Cut(0, len(it.sets), it.bound, b.metric == rtapprox.Damerau); size == 0 {
		return false
	}
	if b.oneClass == nil {
		for _, set := range b.sets.Sets {
			b.oneClass = append(b.oneClass, len(b.partition.Within(set)) == 1)
		}
	}
	return !slices.ContainsFunc(it.sets, func(set int32) bool { return !b.oneClass[set] })
}

// literalOptions returns a block with no entries, for literals within a bound of the block's distance.
func (b *block) literalOptions(bound int) *spec.Pattern {
	p := &spec.Pattern{
		Bytes: b.Bytes, Case: b.Case, Word: b.Word, Any: b.Any, IUPAC: b.IUPAC,
		Distance: b.Distance, K: bound, Delta: b.Delta, Gamma: b.Gamma, Gap: spec.Unlimited,
	}
	if p.Distance == spec.NoDistance && !b.numeric() {
		p.Distance = spec.Hamming // within 0
	}
	return p
}

// A subset is the literals that have one bound, as a problem of their own.
type subset struct {
	*plan.Problem
	entries []int
	longest int
	chance  float64 // ends for each byte
}

// subsetsOf sorts literals by their bounds.
func (b *block) subsetsOf(entries []int) []*subset {
	byBound := map[int]*subset{}
	for _, entry := range entries {
		it := &b.entries[entry][0]
		bound := min(it.bound, b.K)
		if byBound[bound] == nil {
			byBound[bound] = &subset{Problem: &plan.Problem{Pattern: b.literalOptions(bound), Text: b.model, Limit: b.Limit}}
		}
		s := byBound[bound]
		s.Entries = append(s.Entries, spec.Entry{Items: []spec.Item{{Text: it.Text}}})
		s.entries, s.longest = append(s.entries, entry), max(s.longest, len(it.sets)+bound)
		s.chance += b.chanceOf(it.sets, it.bound)
	}
	var subsets []*subset
	for _, bound := range slices.Sorted(maps.Keys(byBound)) {
		subsets = append(subsets, byBound[bound])
	}
	return subsets
}

// chanceOf estimates at what share of the offsets a row of places ends within a bound.
func (b *block) chanceOf(sets []int32, bound int) float64 {
	const enough = 256
	if b.numeric() || len(sets) > enough {
		return 0
	}
	if b.misses == nil {
		for _, set := range b.sets.Sets {
			b.misses = append(b.misses, 1-b.odds.Of(set))
		}
	}
	misses := make([]float64, 0, enough)
	for _, set := range sets {
		misses = append(misses, b.misses[set])
	}
	return approx.WithinEdits(misses, bound)
}

// byFinders gives literals to engines of their own. The row serves those with the highest bound, and the
// cheapest engine any others.
func (b *block) byFinders(d *design, subsets []*subset, row plan.Offerer) error {
	for i, s := range subsets {
		offer, err := row(s.Problem)
		if i < len(subsets)-1 || s.K == 0 && !b.numeric() && d.free {
			offer, err = cheapestFinder(s.Problem)
		}
		if err != nil {
			return err
		}
		d.route(inexact.Found, s.entries)
		busy := s.chance * findCost
		d.add(offer.Cost+busy, offer.ScalarCost+busy, offer.Basis, func(e *inexact.Engine, report *plan.Report) error {
			built, err := offer.Build()
			if err != nil {
				return err
			}
			finder := inexact.Finder{Engine: built.Engine, Longest: s.longest}
			if len(s.entries) < len(b.entries) {
				finder.Entries = pack.U32(s.entries)
			} else if e.Choice == inexact.Earliest && e.Exact == "" && s.K == b.K {
				e.Plain = built.Engine
			}
			e.Finders = append(e.Finders, finder)
			report.Facts, report.Tables = append(report.Facts, built.Report.Facts...), append(report.Tables, built.Report.Tables...)
			return nil
		})
	}
	return nil
}

func cheapestFinder(p *plan.Problem) (plan.Offer, error) {
	if p.K == 0 && p.Distance != spec.NoDistance && p.Any == "" && !p.IUPAC && len(p.Entries) > 1 {
		exact := *p.Pattern
		exact.Distance = spec.NoDistance
		offer, err := keyword.Best(&plan.Problem{Pattern: &exact, Text: p.Text, Limit: p.Limit})
		if err == nil {
			return offer, nil
		}
	}
	return approx.Best(p)
}

// byHashing gives the plain entries among some literals the route of hashed pieces, and the others to finders.
func (b *block) byHashing(d *design, entries []int) error {
	var plain, others []int
	var odds [9][9]float64 // by a piece's size, the hits for each byte if so many of its places are hashed
	for _, entry := range entries {
		if !b.isPlain(entry) {
			others = append(others, entry)
			continue
		}
		it := &b.entries[entry][0]
		plain = append(plain, entry)
		b.chanceOf(nil, 0)
		for piece := range it.bound + 1 {
			from, size := inexact.Cut(piece, len(it.sets), it.bound, b.metric == rtapprox.Damerau)
			chance := 1.0
			for i, set := range it.sets[from : from+size] {
				chance *= 1 - b.misses[set]
				odds[size][i+1] += chance
			}
		}
	}
	if plain == nil {
		return errors.New("no entry is a short literal of single symbols")
	}
	lengths, cost := bestLengths(&odds, 14+6*float64(b.K))
	d.route(inexact.Hashed, plain)
	d.add(cost, cost, "hashes the pieces of "+counted(len(plain), "entry", "entries"), func(e *inexact.Engine, _ *plan.Report) error {
		e.PieceLengths = string(lengths)
		return nil
	})
	if others == nil {
		return nil
	}
	return b.byFinders(d, b.subsetsOf(others), cheapestFinder)
}

// bestLengths chooses the lengths to hash. Each takes a pass over the text, and makes the longer pieces rarer.
func bestLengths(odds *[9][9]float64, hitCost float64) (lengths []byte, least float64) {
	const codingCost, passCost = 1.5, 2
	least = math.Inf(1)
	for choice := uint(2); choice < 1<<len(odds); choice += 2 {
		cost := codingCost + passCost*float64(bits.OnesCount(choice))
		for size := range odds {
			if length := bits.Len(choice&(2<<size-1)) - 1; length > 0 {
				cost += odds[size][length] * hitCost
			} else if odds[size][1] > 0 {
				cost = math.Inf(1)
			}
		}
		if approx.Less(cost, least) {
			least, lengths = cost, nil
			for rest := choice; rest != 0; rest &= rest - 1 {
				lengths = append(lengths, byte(bits.TrailingZeros(rest)))
			}
		}
	}
	return lengths, least
}
