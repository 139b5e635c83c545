package inexact

import (
	"slices"

	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/runtime/approx"
	"github.com/matchgen/matchgen/runtime/internal/symbol"
)

// resolve returns the best occurrence of a candidate's entry at its end, if one is within a distance.
func (s *search) resolve(text string, c *candidate, most int) (m runtime.Match, ok bool) {
	m = runtime.Match{Pattern: int(c.entry), Start: c.start, End: c.end, Distance: c.distance}
	if s.floor <= c.start && c.start < s.ceil {
		return m, true
	}
	if s.Word && symbol.WordAt(text, c.end, symbol.Letters(s.bytes)) {
		return m, false
	}
	if c.certainty == ranked && s.ceil == unlimited {
		most = min(most, c.distance)
	}
	first, end := s.itemsOf(m.Pattern)
	var found stop
	if end-first > 1 {
		found, ok = s.measureChain(text, m.Pattern, end-1, c.end, atOnce, most)
	} else {
		r := route{item: first, from: c.end, to: s.floor, backward: true, opens: true, segment: noSegment}
		r.bound, r.least = min(most, s.boundOf(first)), c.distance
		if r.keeps = keepLongest; s.Choice == Shortest {
			r.keeps = keepShortest
		}
		// Where factors are long, each rival overlaps the first, so it is enough that some segment finds the best.
		if s.Subpattern > s.rivalry()+s.slack(s.Bound) {
			r.segment = c.segment
		}
		stops := s.walk(text, r)
		if ok = len(stops) > 0; ok {
			found = stops[len(stops)-1]
		}
	}
	m.Start, m.Distance = found.at, found.distance
	return m, ok
}

// measureChain returns the start of the least distant and then shortest occurrence of a chain's items up to
// last. That one ends at an offset, or by it if it is seeded everywhere.
//
// A nearer occurrence of an item may start earlier and so leave less room for those before it. Each
// step therefore keeps, for each sum of distances so far, the latest start.
func (s *search) measureChain(text string, entry, last, end int, seeds seeding, most int) (best stop, ok bool) {
	first, _ := s.itemsOf(entry)
	h := s.layout.homes[entry-s.layout.base]
	c := &s.scans[h.group]
	leastOf := func(item int) int {
		if !c.primed || c.floor != s.floor {
			return 0
		}
		level := c.levelBy(int(h.unit)+item-first, unlimited-1)
		if s.Metric == approx.Sum {
			return level * s.Scale
		}
		return level
	}
	before := 0 // the least that the items still to come cost
	for item := first; item < last; item++ {
		before += leastOf(item)
	}
	reached, next := append(s.chain[0][:0], stop{0, end}), s.chain[1][:0]
	least := 0
	if seeds == everywhere {
		least = leastOf(last)
	}
	for item := last; item >= first; item-- {
		for _, from := range reached {
			r := route{item: item, from: from.at, to: s.floor, backward: true, seeds: seeds, keeps: keepShortest}
			r.bound, r.least = min(most-from.distance-before, s.boundOf(item)), least
			if r.opens, r.segment = item == first, noSegment; r.bound < least {
				continue
			}
			for _, to := range s.walk(text, r) {
				if next = append(next, stop{from.distance + to.distance, to.at}); item == first {
					most = min(most, from.distance+to.distance)
				}
			}
		}
		reached, next, seeds = unbeaten(next), reached[:0], everywhere
		if item > first {
			least = leastOf(item - 1)
			before -= least
		}
	}
	if s.chain[0], s.chain[1] = reached, next; len(reached) == 0 {
		return best, false
	}
	return reached[0], true
}

// unbeaten sorts stops by distance, and drops those for which another is as near and as late.
func unbeaten(stops []stop) []stop {
	slices.SortFunc(stops, func(a, b stop) int {
		if a.distance != b.distance {
			return a.distance - b.distance
		}
		return b.at - a.at
	})
	kept := stops[:0]
	for _, s := range stops {
		if len(kept) == 0 || s.at > kept[len(kept)-1].at {
			kept = append(kept, s)
		}
	}
	return kept
}

// onward returns an offset by which every occurrence of an entry has ended that is under way at another.
func (s *search) onward(text string, entry, at int, segment int32) int {
	item, _ := s.itemsOf(entry)
	r := route{item: item, from: at, to: len(text), seeds: midway, keeps: keepFarthest, segment: segment}
	r.bound = s.boundOf(item)
	if stops := s.walk(text, r); len(stops) > 0 {
		return stops[0].at
	}
	return at
}
