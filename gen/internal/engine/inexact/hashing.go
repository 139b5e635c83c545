package inexact

import (
	"errors"
	"math"
	"math/bits"

	"github.com/matchgen/matchgen/gen/internal/engine/approx"
	"github.com/matchgen/matchgen/gen/internal/plan"
	rtapprox "github.com/matchgen/matchgen/runtime/approx"
	"github.com/matchgen/matchgen/runtime/inexact"
)

// cut appends the pieces of an entry, if it can take the route of hashed pieces.
func (b *block) cut(pieces []inexact.Piece, entry int) []inexact.Piece {
	it := &b.entries[entry][0]
	if !b.isLiteral(entry) || b.numeric() || len(it.sets) > inexact.MaxPlainLength || it.bound > inexact.MaxPlainBound {
		return pieces
	}
	solid := make([]bool, 0, inexact.MaxPlainLength)
	for _, set := range it.sets {
		solid = append(solid, b.solid(set))
	}
	return inexact.Cut(pieces, solid, it.bound, b.metric == rtapprox.Damerau)
}

// solid reports whether a set is one class.
func (b *block) solid(set int32) bool {
	if b.oneClass == nil {
		for _, set := range b.sets.Sets {
			b.oneClass = append(b.oneClass, len(b.partition.Within(set)) == 1)
		}
	}
	return b.oneClass[set]
}

// A load is what pieces make of each byte of text: their hits, and the cycles to deal with those.
type load struct{ hits, cycles float64 }

// loads has the load of the pieces of each size, if so many of their places are hashed.
type loads [9][9]load

// byHashing gives the plain entries among some literals the route of hashed pieces, and the others to finders.
func (b *block) byHashing(d *design, entries []int) error {
	var plain, others []int
	var pieces []inexact.Piece
	var all loads
	for _, entry := range entries {
		if pieces = b.cut(pieces[:0], entry); len(pieces) == 0 {
			others = append(others, entry)
			continue
		}
		plain = append(plain, entry)
		b.addLoads(&all, b.entries[entry][0].sets, pieces)
	}
	if plain == nil {
		return errors.New("no entry is a short literal of single symbols")
	}
	lengths, cost := all.bestLengths()
	d.route(inexact.Hashed, plain)
	summary := "hashes the pieces of " + counted(len(plain), "entry", "entries")
	d.add(cost, cost, summary, func(e *inexact.Engine, _ *plan.Report) error {
		e.PieceLengths = string(lengths)
		return nil
	})
	if others == nil {
		return nil
	}
	return b.byFinders(d, b.subsetsOf(others), cheapestFinder)
}

func (b *block) addLoads(all *loads, sets []int32, pieces []inexact.Piece) {
	const confirmCost = 5
	compareCost, ways := 15+5*float64(len(pieces)), 1.0
	if b.indels() {
		compareCost, ways = 2*compareCost, 2.5
	}
	for i, p := range pieces {
		confirmed := 1.0
		if other := i ^ 1; other < len(pieces) {
			same, oneOff := 1.0, 0.0
			for _, set := range sets[pieces[other].From:][:pieces[other].Size] {
				same, oneOff = same*b.matchOdds(set), oneOff*b.matchOdds(set)+same
			}
			confirmed = min(1, ways*oneOff)
		}
		chance := 1.0
		for hashed, set := range sets[p.From:][:p.Size] {
			chance *= b.matchOdds(set)
			all[p.Size][hashed+1].hits += chance
			all[p.Size][hashed+1].cycles += chance * (confirmCost + confirmed*compareCost)
		}
	}
}

// bestLengths chooses the lengths to hash. Each takes a pass over the text, and makes the longer pieces rarer.
func (all *loads) bestLengths() (lengths []byte, least float64) {
	const codingCost, passCost, bucketCost = 2, 3, 20
	least = math.Inf(1)
	for choice := uint(2); choice < 1<<len(all); choice += 2 {
		cost := codingCost + passCost*float64(bits.OnesCount(choice))
		var hits [len(all)]float64
		for size := range all {
			if length := bits.Len(choice&(2<<size-1)) - 1; length > 0 {
				cost, hits[length] = cost+all[size][length].cycles, hits[length]+all[size][length].hits
			} else if all[size][1].hits > 0 {
				cost = math.Inf(1)
			}
		}
		for _, some := range hits {
			cost += bucketCost * some / (1 + some)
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
