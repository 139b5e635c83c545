package inexact

import (
	"math/bits"
	"slices"
)

// A draft is a group that is being filled.
type draft struct {
	group
	number    int
	measures  bool      // each distance has a level, even under Largest
	lanes     [2][]lane // of the entries' first items, and of the later ones
	jumps     int       // that a lane may have, unless a single track has more
	placed    []placement
	tailSlack int // the most edits after a first item; until the group is finished, its tail counts places
}

// A lane is the jumps of its tracks, and the room that those take.
type lane struct {
	wiring
	taken []uint64 // in each tier, if there are tiers
}

type placement struct {
	*circuit
	unit, lane, shift int
}

// place adds the units of an entry, unless the draft would then have more lanes than its capacity.
func (d *draft) place(packets []packet, capacity int) bool {
	const recent = 32 // only the last lanes are worth trying
	both, placed := [...][]lane{slices.Clone(d.lanes[0]), slices.Clone(d.lanes[1])}, d.placed
	for i, p := range packets {
		some := both[min(i, 1)]
		for _, c := range p.tracks {
			for n := max(0, len(some)-recent); ; n++ {
				if n == len(some) {
					some = append(some, lane{})
				}
				if shift, ok := some[n].add(c, d.jumps); ok {
					placed = append(placed, placement{c, len(d.units) + i, n, shift})
					break
				}
			}
		}
		if both[min(i, 1)] = some; len(some) > capacity {
			return false
		}
	}
	d.lanes, d.placed = both, placed
	places, slack, certainty := 0, 0, ranked
	for _, p := range packets {
		d.units = append(d.units, p.unit)
		places, slack, certainty = places+p.shortest, slack+p.levels-1, min(certainty, p.certainty)
		d.levels, d.span = max(d.levels, p.levels), max(d.span, p.span)
	}
	d.tail, d.tailSlack = min(d.tail, places-packets[0].shortest), max(d.tailSlack, slack-packets[0].levels+1)
	if len(packets) > 1 {
		d.chained, certainty = true, min(certainty, occurs)
	}
	d.units[len(d.units)-1].certainty = certainty
	d.shortest, d.slack, d.lowest = min(d.shortest, places), max(d.slack, slack), min(d.lowest, int(packets[0].entry))
	return true
}

// add puts a track in a lane, if it fits and needs no more than so many jumps, or than either has.
func (l *lane) add(c *circuit, jumps int) (shift int, ok bool) {
	if c.tiers == nil && l.size+c.size > 64 {
		return 0, false
	}
	joined := l.wiring
	for _, j := range c.jumps[:c.count] {
		if !joined.link(0, j.by) || joined.count > max(jumps, l.count, c.count) {
			return 0, false
		}
	}
	if c.tiers == nil {
		joined.size += c.size
		shift, l.wiring = l.size, joined
		return shift, true
	}
	if shift, ok = c.shiftAmong(l.taken); ok {
		taken := make([]uint64, len(c.tiers)) // a draft may yet go back to the old
		copy(taken, l.taken)
		for tier := range taken {
			taken[tier] |= c.at(tier, shift)
		}
		l.wiring, l.taken = joined, taken
	}
	return shift, ok
}

// halfFull reports whether the tracks of the first items, or of the later ones, take half of so many lanes.
func (d *draft) halfFull(capacity int) bool {
	for _, some := range d.lanes {
		taken := 0
		for _, l := range some {
			if taken += l.size; d.tiered {
				taken += bits.OnesCount64(l.taken[0] | l.taken[len(l.taken)-1])
			}
		}
		if taken >= 32*capacity {
			return true
		}
	}
	return false
}
