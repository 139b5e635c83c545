package inexact

import (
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
}

// A draft is a group that is being filled.
type draft struct {
	group
	number   int
	measures bool        // each distance has a level, even under Largest
	lanes    [2][]wiring // of the entries' first items, and of the later ones
	placed   []placement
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
	var packets []packet
	k := kind{filtered: filtered}
	for item := first; item < end; item++ {
		g := p.graphOf(item)
		long := len(g.sets) > 2*segmentPlaces || filtered && len(g.sets) > p.Subpattern+segmentPlaces/2
		if p.Subpattern > 0 && g.literal && end-first == 1 && long {
			return p.addSegments(entry, item, g, k)
		}
		one := p.packetOf(entry, item, g, 0, len(g.sets))
		one.first, one.last = item == first, item == end-1
		packets, k.looped = append(packets, one), k.looped || one.looped
		// Around a filter's hit, a track without its loops would not know when to stop.
		k.filtered = k.filtered && !one.blurred
	}
	d := p.open[k]
	if d == nil || !d.place(packets, p.capacity(k)) {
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
			one.first, one.last, one.certainty = true, true, min(one.certainty, occurs)
			whole := draft{group: outline}
			whole.place([]packet{one}, unlimited)
			return e.finish(&whole)
		})
	}
	return h
}

func (p *packer) newDraft(k kind) *draft {
	d := &draft{
		group: group{kind: k, segment: noSegment, shortest: unlimited, lowest: unlimited}, number: len(p.drafts),
	}
	p.drafts = append(p.drafts, d)
	return d
}

// capacity returns how many lanes a group should have. Several vectors keep the processor busy while
// each waits for its last step, but a filter's hit should wake few entries.
func (p *packer) capacity(k kind) int {
	switch {
	case k.filtered:
		return lanes.Width
	case p.Gap != 0:
		return 2 * lanes.Width
	}
	return 4 * lanes.Width
}

func (e *Engine) packetOf(entry, item int, g *graph, from, to int) packet {
	tracks, faithful := e.tracksOf(g, from, to)
	one := packet{
		tracks: tracks, unit: unit{entry: int32(entry), levels: e.levelsOf(e.boundOf(item)), shortest: maxPlaces},
	}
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

// place adds the units of an entry, unless the draft would then have more lanes than its capacity.
func (d *draft) place(packets []packet, capacity int) bool {
	const recent = 4 * lanes.Width // only the last lanes are worth trying
	both, placed := [...][]wiring{slices.Clone(d.lanes[0]), slices.Clone(d.lanes[1])}, d.placed
	for i, p := range packets {
		wirings := both[min(i, 1)]
		for _, c := range p.tracks {
			for lane := max(0, len(wirings)-recent); ; lane++ {
				if lane == len(wirings) {
					wirings = append(wirings, wiring{})
				}
				if wirings[lane].size+c.size > 64 {
					continue
				}
				if joined, ok := wirings[lane].with(&c.wiring); ok {
					placed = append(placed, placement{c, len(d.units) + i, lane, wirings[lane].size})
					wirings[lane] = joined
					break
				}
			}
		}
		if both[min(i, 1)] = wirings; len(wirings) > capacity {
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
	if len(packets) > 1 {
		d.chained, certainty = true, min(certainty, occurs)
	}
	d.units[len(d.units)-1].certainty = certainty
	d.shortest, d.slack, d.lowest = min(d.shortest, places), max(d.slack, slack), min(d.lowest, int(packets[0].entry))
	return true
}

// finish makes a draft's rows.
func (e *Engine) finish(d *draft) *group {
	g := new(d.group)
	if g.complete != nil {
		return g
	}
	g.slack = e.slack(g.slack)
	wirings := slices.Concat(d.lanes[:]...)
	g.Automaton = e.automatonOf(wirings, d.measures)
	stride := g.Stride
	g.Table = make([]uint64, e.Alphabet.Size*g.ClassRows*stride)
	g.start, g.seeds = make([]uint64, g.levels*g.LevelRows*stride), make([]uint64, g.levels*stride)
	g.lingering, g.owners = make([]uint64, g.Used), make([]int32, 64*g.Used)
	grades := 1
	if g.Costs >= lanes.Grades {
		grades = g.ClassRows
	}
	for _, p := range d.placed {
		u := &g.units[p.unit]
		if !u.first {
			p.lane += len(d.lanes[0])
		}
		e.tabulate(g.Table[p.lane:], p.circuit, p.shift, g.ClassRows*stride, stride, grades)
		if n := len(u.cells); n == 0 || u.cells[n-1].lane != p.lane {
			u.cells = append(u.cells, cell{lane: p.lane})
		}
		u.cells[len(u.cells)-1].bits |= ^uint64(0) >> (64 - p.size) << p.shift
		g.owners[64*p.lane+p.shift+p.size-1] = int32(p.unit)
		if u.looped {
			g.lingering[p.lane] |= p.lingering() << p.shift
		}
		for level, seeds := 0, p.first; level < u.levels; level++ {
			rows := g.start[level*g.LevelRows*stride+p.lane:]
			if g.seeds[level*stride+p.lane] |= seeds << p.shift; u.first {
				rows[lanes.SeedRow*stride] |= seeds << p.shift
			}
			if rows[lanes.WatchRow*stride] |= p.accept() << p.shift; e.indels() {
				seeds |= p.follow(seeds)
			}
		}
	}
	for row := 0; row < len(g.Table) && g.Costs == lanes.Swaps; row += 2 * stride {
		for lane := range wirings {
			g.Table[row+stride+lane] = wirings[lane].follow(g.Table[row+lane])
		}
	}
	if !g.filtered && g.levels*g.LevelRows*g.Used <= maxLazyWords && e.Alphabet.Size <= maxWordClasses {
		g.lazies = new(sync.Pool)
	}
	g.opening = g.Automaton
	g.opening.Used = max(1, len(d.lanes[0]))
	return g
}

// automatonOf returns the shape and the moves of an automaton with some lanes.
func (e *Engine) automatonOf(wirings []wiring, measures bool) lanes.Automaton {
	a := lanes.Automaton{Used: max(1, len(wirings)), ClassRows: 1, Gap: e.Gap, Counter: lanes.CounterFor(e.Gap)}
	a.Stride = (a.Used + lanes.Width - 1) &^ (lanes.Width - 1)
	switch a.LevelRows = lanes.WaitRows + a.Queue(); e.Metric {
	case approx.Levenshtein:
		a.Costs = lanes.Edits
	case approx.Damerau:
		a.Costs, a.ClassRows, a.LevelRows = lanes.Swaps, 2, a.LevelRows+a.Queue()
	case approx.Sum:
		a.Costs, a.ClassRows = lanes.Grades, e.grades()
	case approx.Largest:
		if measures {
			a.Costs, a.ClassRows = lanes.Ceilings, e.grades()
		}
	}
	for _, w := range wirings {
		a.Jumps = max(a.Jumps, w.count)
	}
	a.Moves = make([]uint64, (1+3*a.Jumps)*a.Stride)
	for lane, w := range wirings {
		a.Moves[lane] = w.steps
		for i, j := range w.jumps[:w.count] {
			rows := a.Moves[(1+3*i)*a.Stride+lane:]
			rows[0], rows[a.Stride], rows[2*a.Stride] = j.from, uint64(j.by), uint64(64-j.by)
		}
	}
	return a
}
