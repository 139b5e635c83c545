package inexact

import (
	"maps"
	"slices"

	"github.com/matchgen/matchgen/gen/internal/engine/approx"
	"github.com/matchgen/matchgen/gen/internal/engine/keyword"
	"github.com/matchgen/matchgen/gen/internal/pack"
	"github.com/matchgen/matchgen/gen/internal/plan"
	"github.com/matchgen/matchgen/runtime/inexact"
	"github.com/matchgen/matchgen/spec"
)

// findCost is the cycles that a literal engine spends on each end that it finds.
const findCost = 150

// isLiteral reports whether an entry is one whole literal, with no gaps.
func (b *block) isLiteral(entry int) bool {
	return len(b.entries[entry]) == 1 && b.entries[entry][0].Regexp == nil && b.Subpattern == 0 && b.gap() == 0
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
			byBound[bound] = &subset{
				Problem: &plan.Problem{Pattern: b.literalOptions(bound), Text: b.model, Limit: b.Limit},
			}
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
			report.Facts, report.Tables = append(report.Facts, built.Report.Facts...),
				append(report.Tables, built.Report.Tables...)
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
