package inexact

import (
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

// A packet is the tracks of one unit.
type packet struct {
	unit
	tracks []*circuit
	span   int
}

func (p *packer) add(entry int, filtered bool) home {
	if p.tiers && !filtered {
		if packets := p.tieredPackets(entry); packets != nil {
			return p.addPackets(packets, kind{tiered: true})
		}
	}
	first, end := p.itemsOf(entry)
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
		one := p.packetWith(entry, item, g, tracks, g.literal || !p.swaps())
		one.shortest = p.Subpattern
		packets = append(packets, one)
	}
	return packets
}

func (p *packer) addPackets(packets []packet, k kind) home {
	d := p.open[k]
	for d != nil && !d.place(packets, p.capacity(k)) {
		// Each jump slows every lane, so more are allowed only to fill a group that is half empty.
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
		group:  group{kind: k, segment: noSegment, tail: unlimited, shortest: unlimited, lowest: unlimited},
		number: len(p.drafts), jumps: p.quickJumps(k),
	}
	p.drafts = append(p.drafts, d)
	return d
}

// quickJumps returns how many jumps the quickest kernels take.
func (e *Engine) quickJumps(k kind) int {
	if e.swaps() && !k.tiered {
		return 2
	}
	return 1
}

// capacity returns how many lanes a group should have. Several vectors keep the processor busy while
// each waits for its last step, but a filter's hit should wake few entries, and tiers should fit the level 1 cache.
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
		shortest: shortestOf(tracks),
	}}
	one.span = e.spanOf(len(g.sets), e.boundOf(item))
	if e.Subpattern > 0 {
		one.span = e.spanOf(e.Subpattern, e.boundOf(item))
	} else if one.looped = g.looped(); faithful && tracks != nil {
		one.span = e.spanOf(tracks[0].size, e.boundOf(item))
	}
	one.blurred = one.looped && !faithful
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
