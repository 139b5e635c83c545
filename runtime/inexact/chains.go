package inexact

import (
	"slices"
)

// A scan begins each item of a chain when the one before it first ends. So it knows where the chain
// ends, but of the distance only a lower bound, and walks back through the items find the rest.

// noteEnds keeps every end of an item of a filtered scan, from a level up.
func (c *scan) noteEnds(number, level int) {
	for i := number*c.levels + level; i < (number+1)*c.levels; i++ {
		c.noteEnd(i)
		c.opened[i] = min(c.opened[i], c.at)
	}
}

func (c *scan) noteEnd(i int) {
	const most = 1 << 10
	ends := c.ends[i]
	switch {
	case c.opened[i] == unlimited:
		ends = ends[:0]
	case ends[len(ends)-1] == c.at:
		return
	case len(ends) == most:
		ends = append(ends[:0], ends[most/2:]...)
	}
	c.ends[i] = append(ends, c.at)
}

// levelBy returns the least level at which a unit had ended by an offset, or else the number of levels.
func (c *scan) levelBy(number, at int) (level int) {
	for level < c.levels && c.opened[number*c.levels+level] > at {
		level++
	}
	return level
}

// chainLevels returns a lower bound on the sum of the levels of a chain whose last item has just ended.
func (s *search) chainLevels(c *scan, last, level int) int {
	least := unlimited
	for ; level < min(least, c.units[last].levels); level++ {
		sum, at := level, c.at-c.units[last].shortest+s.slack(level)
		for number := last; !c.units[number].first; {
			number--
			sum += c.levelBy(number, at)
			at -= c.units[number].shortest - s.slack(c.units[number].levels-1)
		}
		least = min(least, sum)
	}
	return least
}

// measureChain returns the start of the least distant and then shortest occurrence of a chain's items up to
// last. That one ends at an offset, or by it if it is seeded everywhere, and costs no less than lastLeast.
//
// A nearer occurrence of an item may start earlier and so leave less room for those before it. Each
// step therefore keeps, for each sum of distances so far, the latest start.
func (s *search) measureChain(text string, entry, last, end int, seeds seeding, lastLeast, most int) (stop, bool) {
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
			pick, least := 0, lastLeast
			for i := 0; i < len(reached) && seeds == everywhere; i++ {
				one := seen.leastBy(item-first, reached[i].at)
				if i == 0 || reached[i].distance+one < reached[pick].distance+least {
					pick, least = i, one
				}
			}
			from := reached[pick]
			reached = slices.Delete(reached, pick, pick+1)
			r := course{item: item, from: from.at, to: s.floor, backward: true, seeds: seeds, keeps: keepShortest}
			r.bound, r.least = min(most-from.distance-before, s.boundOf(item)), least
			if r.opens, r.segment = item == first, noSegment; item > first {
				r.to = max(r.to, seen.firstEnd(item-first-1, most-from.distance-least))
			}
			old := len(next)
			next = s.walkItem(next, text, r, seen, item-first)
			for i := old; i < len(next); i++ {
				if next[i].distance += from.distance; item == first {
					most = min(most, next[i].distance)
				}
			}
		}
		reached, next, seeds = unbeaten(next), reached[:0], everywhere
	}
	if s.chain[0], s.chain[1] = reached, next; len(reached) == 0 {
		return stop{}, false
	}
	return reached[0], true
}

// walkItem appends the stops of a course for a chain's nth item. If a filter has let the scan pass over the
// text between the items, so does this: it finds one stop at a time, from the latest end that is near enough.
func (s *search) walkItem(stops []stop, text string, r course, seen sightings, n int) []stop {
	leaps, least := r.seeds == everywhere && seen.scan != nil && seen.filtered, r.least
	for r.bound >= least {
		if leaps {
			r.from, r.least = seen.latestEnd(n, r.from, r.bound), r.bound
		}
		if r.from <= r.to {
			break
		}
		found := s.walk(text, r)
		if stops = append(stops, found...); !leaps || len(found) == 0 {
			break
		}
		r.bound = found[len(found)-1].distance - 1
	}
	return stops
}

// sightings are the first ends that a scan has seen of a chain's items, which bound a walk from below.
type sightings struct {
	*scan       // nil if it has not read the text from the floor
	unit, scale int
}

func (s *search) sightingsOf(entry int) (seen sightings) {
	h := s.layout.homes[entry-s.layout.base]
	if c := &s.scans[h.group]; c.primed && c.floor == s.floor {
		seen = sightings{c, int(h.unit), s.distanceOf(1)}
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

// firstEnd returns an offset before which that item does not end within a bound.
func (s sightings) firstEnd(n, bound int) int {
	if s.scan == nil {
		return 0
	}
	return slices.Min(s.opened[(s.unit+n)*s.levels:][:1+min(max(0, bound)/s.scale, s.levels-1)])
}

// latestEnd returns an offset after which that item does not end within a bound, until another offset.
func (s sightings) latestEnd(n, until, bound int) int {
	i := (s.unit+n)*s.levels + min(bound/s.scale, s.levels-1)
	if s.opened[i] > until {
		return 0
	}
	if after, _ := slices.BinarySearch(s.ends[i], until+1); after > 0 {
		return s.ends[i][after-1]
	}
	return until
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
