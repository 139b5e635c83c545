package inexact

import (
	"math/bits"
	"slices"
	"sync"

	"github.com/matchgen/matchgen/runtime/approx"
	"github.com/matchgen/matchgen/runtime/internal/lanes"
)

// A packer fills groups with entries.
type packer struct {
	*Engine
	layout *layout
	drafts []*draft
	open   map[kind]*draft
	tiers  bool // they pay for the entries that are scanned
}

// A draft is a group that is being filled.
type draft struct {
	group
	number    int
	measures  bool      // each distance has a level, even under Largest
	lanes     [2][]lane // of the entries' first items, and of the later ones
	jumps     int       // that a lane may have, unless a single track has more
	placed    []placement
	tailSlack int // the most by which the symbols of a tail fall short of its places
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

// A packet is the tracks of one unit.
type packet struct {
	unit
	tracks []*circuit
	span   int
}

func (p *packer) add(entry int, filtered bool) home {
	first, end := p.itemsOf(entry)
	if p.tiers && !filtered {
		if packets := p.tieredPackets(entry); packets != nil {
			return p.addPackets(packets, kind{tiered: true})
		}
	}
	var packets []packet
	k := kind{filtered: filtered}
	for item := first; item < end; item++ {
		g := p.graphOf(item)
		long := len(g.sets) > 2*segmentPlaces || filtered && len(g.sets) > p.Subpattern+segmentPlaces/2
		if p.Subpattern > 0 && g.literal && end-first == 1 && long {
			return p.addSegments(entry, item, g, k)
		}
		one := p.packetOf(entry, item, g, 0, len(g.sets))
		packets, k.looped = append(packets, one), k.looped || one.looped
		// Around a filter's hit, a track without its loops would not know when to stop.
		k.filtered = k.filtered && !one.blurred
	}
	return p.addPackets(packets, k)
}

// tieredPackets returns the packets in tiers of an entry, or nil if it has segments or does not fit.
func (p *packer) tieredPackets(entry int) (packets []packet) {
	first, end := p.itemsOf(entry)
	for item := first; item < end; item++ {
		g := p.graphOf(item)
		tracks, ok := p.tieredTracksOf(g)
		if !ok || end-first == 1 && len(g.sets) > 2*segmentPlaces {
			return nil
		}
		one := p.packetWith(entry, item, g, tracks, g.literal || p.Metric != approx.Damerau || p.swapsIdly())
		one.shortest = p.Subpattern
		packets = append(packets, one)
	}
	return packets
}

func (p *packer) addPackets(packets []packet, k kind) home {
	d := p.open[k]
	for d != nil && !d.place(packets, p.capacity(k)) {
		// Each jump slows every lane, so more are allowed only to fill a column that is half empty.
		if d.jumps++; d.jumps > maxJumps || d.halfFull(p.capacity(k)) {
			d = nil
		}
	}
	if d == nil {
		d = p.newDraft(k)
		p.open[k] = d
		d.place(packets, unlimited)
	}
	return home{group: int32(d.number), unit: int32(len(d.units) - len(packets))}
}

// addSegments gives a long literal groups of its own. They take a kilobyte for each place, and a filter
// may never wake them, so each is made when a scan first needs it.
func (p *packer) addSegments(entry, item int, g *graph, k kind) home {
	h, e, sets := home{group: int32(len(p.drafts))}, p.Engine, g.sets
	for from := 0; from < len(sets); from += segmentPlaces {
		d := p.newDraft(k)
		d.segment, h.segments = h.segments, h.segments+1
		d.levels, d.span = e.levelsOf(e.boundOf(item)), e.spanOf(e.Subpattern, e.boundOf(item))
		d.shortest, d.slack, d.lowest = min(e.Subpattern, maxPlaces), e.slack(d.levels-1), entry
		outline := d.group
		d.complete = sync.OnceValue(func() *group {
			// A line of only the places that the segment's factors cover keeps this linear.
			lead := min(from, e.Subpattern-1)
			part := line(sets[from-lead : min(from+segmentPlaces, len(sets))])
			one := e.packetOf(entry, item, part, lead, len(part.sets))
			one.certainty = min(one.certainty, occurs)
			whole := draft{group: outline}
			whole.place([]packet{one}, unlimited)
			return e.finish(&whole)
		})
	}
	return h
}

func (p *packer) newDraft(k kind) *draft {
	d := &draft{
		group: group{kind: k, segment: noSegment, tail: unlimited, shortest: unlimited, lowest: unlimited}, number: len(p.drafts),
	}
	d.jumps = p.quickJumps(k)
	p.drafts = append(p.drafts, d)
	return d
}

// quickJumps returns how many jumps the quickest kernels take.
func (e *Engine) quickJumps(k kind) int {
	if e.Metric == approx.Damerau && !e.swapsIdly() && !k.tiered {
		return 2
	}
	return 1
}

// capacity returns how many lanes a group should have. Several vectors keep the processor busy while
// each waits for its last step, but a filter's hit should wake few entries.
func (p *packer) capacity(k kind) int {
	switch {
	case k.filtered || k.tiered:
		return lanes.Width()
	case p.Gap != 0:
		return 2 * lanes.Width()
	}
	return 4 * lanes.Width()
}

func (e *Engine) packetOf(entry, item int, g *graph, from, to int) packet {
	tracks, faithful := e.tracksOf(g, from, to)
	return e.packetWith(entry, item, g, tracks, faithful)
}

func (e *Engine) packetWith(entry, item int, g *graph, tracks []*circuit, faithful bool) packet {
	first, end := e.itemsOf(entry)
	one := packet{tracks: tracks, unit: unit{
		entry: int32(entry), first: item == first, last: item == end-1, levels: e.levelsOf(e.boundOf(item)),
		shortest: maxPlaces,
	}}
	one.span = e.spanOf(len(g.sets), e.boundOf(item))
	if e.Subpattern > 0 {
		one.span = e.spanOf(e.Subpattern, e.boundOf(item))
	} else if one.looped = g.looped(); faithful && tracks != nil {
		one.span = e.spanOf(tracks[0].size, e.boundOf(item))
	}
	one.blurred = one.looped && !faithful
	for _, c := range tracks {
		one.shortest = min(one.shortest, c.shortest())
	}
	switch {
	case !faithful || e.Word || g.exact != nil || e.Metric == approx.Sum && e.Scale > 1:
		one.certainty = possible
	case e.Metric == approx.Largest && e.Bound > 0:
		one.certainty = occurs
	default:
		one.certainty = ranked
	}
	return one
}

// levelsOf returns how many levels the lanes need for the costs up to a bound.
func (e *Engine) levelsOf(bound int) int {
	switch e.Metric {
	case approx.Largest:
		return 1
	case approx.Sum:
		return bound/e.Scale + 1
	}
	return min(bound, maxPlaces) + 1
}

// distanceOf returns the least distance that a level stands for.
func (e *Engine) distanceOf(level int) int {
	if e.Metric == approx.Sum {
		return level * e.Scale
	}
	return level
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
