package inexact

import (
	"math/bits"
	"slices"

	"github.com/matchgen/matchgen/runtime/internal/lanes"
)

// A collector is the room in which a search deals with the units that end at one symbol.
type collector struct {
	ends   []lanes.End
	opens  []int32 // the units that have ended for the first time
	latest []int32 // for each unit, where a queue has its last candidate; stale unless that agrees
}

// collect deals with the units that have just ended in some lanes, and reports whether some are the last of
// their entries. Where a thousand chains begin within a few symbols, a branch that depends on the unit would
// cost more than the scan, so an end with several units goes to the back of the list for each.
func (s *search) collect(c *scan, levels int, hits uint64) bool {
	k, queued := &s.collector, len(c.queue)
	if len(k.latest) < len(c.units) {
		k.latest, k.opens = make([]int32, len(c.units)), make([]int32, len(c.units)+1)
	}
	ends, opens := c.Ends(k.ends, &c.state, levels, hits), 0
	for i := 0; i < len(ends); i++ {
		end := ends[i]
		o := &c.owners[end.Lane]
		t := &c.tenants[int(o.first)+int(o.tenants[bits.TrailingZeros64(end.States)&63])]
		others := end.States &^ t.accepts
		ends = append(ends, lanes.End{States: others, Lane: end.Lane, Level: end.Level})
		ends = ends[:len(ends)-1+int((others|-others)>>63)]
		if t.last {
			s.propose(c, int(t.unit), int(end.Level), queued)
			continue
		}
		opened := c.opened[int(t.unit)*c.levels:][:c.levels]
		if k.opens[opens] = t.unit; opened[c.levels-1] == unlimited {
			opens++
		}
		// A walk back costs no more than a scan of all the text did, so there only the first end matters.
		switch {
		case c.filtered:
			c.noteEnds(int(t.unit), int(end.Level))
		case t.split:
			c.muteAt(int(t.unit), int(end.Level))
		default:
			c.Mute(&c.state, int(end.Lane), int(end.Level), t.accepts)
		}
		opened[end.Level], opened[c.levels-1] = min(opened[end.Level], c.at), min(opened[c.levels-1], c.at)
	}
	for _, number := range k.opens[:opens] {
		c.joined = true
		c.begin(&c.state, &c.units[number+1])
	}
	k.ends = ends
	return len(c.queue) > queued
}

// propose queues the entry whose last unit has just ended at a level. Of the candidates from an index on,
// it keeps the least distant for each entry.
func (s *search) propose(c *scan, number, level, from int) {
	u, i := &c.units[number], int(s.collector.latest[number])
	if i < from || i >= len(c.queue) || c.queue[i].entry != u.entry {
		i, c.queue = len(c.queue), slices.Grow(c.queue, 1)[:len(c.queue)+1]
		s.collector.latest[number] = int32(i)
	} else if int(c.queue[i].level) <= level {
		return
	}
	found := &c.queue[i]
	*found = candidate{c.at, -1, level, u.entry, c.segment, u.certainty, uint8(level)}
	if !u.first {
		found.distance = s.chainLevels(c, number, level)
	}
	if found.distance = s.distanceOf(found.distance); c.filtered && c.looped {
		found.certainty = possible
	}
}

// mute stops watching a unit.
func (c *scan) mute(number int) {
	for level := range c.levels {
		c.muteAt(number, level)
	}
}

func (c *scan) muteAt(number, level int) {
	cells := c.units[number].cells
	for i := range cells {
		c.Mute(&c.state, cells[i].lane, level, cells[i].accepts)
	}
}
