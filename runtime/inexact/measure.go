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
	seen := s.sightingsOf(entry)
	reached, next := append(s.chain[0][:0], stop{0, end}), s.chain[1][:0]
	for item := last; item >= first; item-- {
		before := 0 // the least that the items still to come cost
		for earlier := range item - first {
			before += seen.leastBy(earlier, end)
		}
		for len(reached) > 0 {
			// The most promising goes first, since it may rule out the others.
			pick, least := 0, 0
			for i := 0; i < len(reached) && seeds == everywhere; i++ {
				one := seen.leastBy(item-first, reached[i].at)
				if i == 0 || reached[i].distance+one < reached[pick].distance+least {
					pick, least = i, one
				}
			}
			from := reached[pick]
			reached = slices.Delete(reached, pick, pick+1)
			r := route{item: item, from: from.at, to: s.floor, backward: true, seeds: seeds, keeps: keepShortest}
			r.bound, r.least = min(most-from.distance-before, s.boundOf(item)), least
			if r.opens, r.segment = item == first, noSegment; item > first {
				r.to = max(r.to, seen.firstEnd(item-first-1))
			}
			if r.bound < least || r.to >= r.from {
				continue
			}
			for _, to := range s.walk(text, r) {
				if next = append(next, stop{from.distance + to.distance, to.at}); item == first {
					most = min(most, from.distance+to.distance)
				}
			}
		}
		reached, next, seeds = unbeaten(next), reached[:0], everywhere
	}
	if s.chain[0], s.chain[1] = reached, next; len(reached) == 0 {
		return best, false
	}
	return reached[0], true
}

// sightings are the first ends that a scan has seen of a chain's items, which bound a walk from below.
type sightings struct {
	*scan       // nil if it has not read the text from the floor
	unit, scale int
}

func (s *search) sightingsOf(entry int) (seen sightings) {
	h := s.layout.homes[entry-s.layout.base]
	if c := &s.scans[h.group]; c.primed && c.floor == s.floor {
		seen = sightings{c, int(h.unit), 1}
	}
	if s.Metric == approx.Sum {
		seen.scale = s.Scale
	}
	return seen
}

// leastBy returns the least that the chain's nth item, which is not its last, costs if it ends by an offset.
func (s sightings) leastBy(n, at int) int {
	if s.scan == nil {
		return 0
	}
	return s.levelBy(s.unit+n, at) * s.scale
}

// firstEnd returns an offset before which that item does not end.
func (s sightings) firstEnd(n int) int {
	if s.scan == nil {
		return 0
	}
	return s.opened[(s.unit+n+1)*s.levels-1]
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
