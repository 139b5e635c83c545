package inexact

import (
	"github.com/matchgen/matchgen/gen/internal/engine/approx"
	rtapprox "github.com/matchgen/matchgen/runtime/approx"
)

// matchOdds returns how often the text matches a set.
func (b *block) matchOdds(set int32) float64 {
	if b.matches == nil {
		for _, set := range b.sets.Sets {
			b.matches = append(b.matches, b.odds.Of(set))
		}
	}
	return b.matches[set]
}

// chanceOf estimates at what share of the offsets a row of places ends within a bound.
func (b *block) chanceOf(sets []int32, bound int) float64 {
	const enough = 256
	if len(sets) > enough {
		return 0
	}
	if b.numeric() {
		return b.chanceOfDifferences(sets)
	}
	misses := make([]float64, 0, enough)
	for _, set := range sets {
		misses = append(misses, 1-b.matchOdds(set))
	}
	return approx.WithinEdits(misses, bound)
}

// chanceOfDifferences is chanceOf under delta and gamma.
func (b *block) chanceOfDifferences(sets []int32) (chance float64) {
	sums := make([]float64, 1) // the chance of each sum of grades
	if b.metric == rtapprox.Sum {
		sums = make([]float64, b.bound/b.scale+1)
	}
	sums[0] = 1
	for _, set := range sets {
		grades := b.gradeOdds(set)
		for sum := len(sums) - 1; sum >= 0; sum-- {
			sums[sum] *= grades[0]
			for grade := 1; grade < min(sum+1, len(grades)); grade++ {
				sums[sum] += sums[sum-grade] * grades[grade]
			}
		}
	}
	for _, some := range sums {
		chance += some
	}
	return chance
}

// gradeOdds returns how often the text differs from a set by each grade. Under delta alone there is one.
func (b *block) gradeOdds(set int32) []float64 {
	if b.grades[set] == nil {
		step, within := b.scale, 0.0
		if b.metric == rtapprox.Largest {
			step = b.delta + 1
		}
		for d := 0; d <= b.delta; d += step {
			odds := b.odds.Of(b.sets.Sets[set].Widen(min(d+step-1, b.delta)))
			b.grades[set], within = append(b.grades[set], odds-within), odds
		}
	}
	return b.grades[set]
}
