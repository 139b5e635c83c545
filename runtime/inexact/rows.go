package inexact

import (
	"math/bits"
	"slices"
	"sync"

	"github.com/matchgen/matchgen/runtime/approx"
	"github.com/matchgen/matchgen/runtime/internal/lanes"
)

// finish makes a draft's automaton.
func (e *Engine) finish(d *draft) *group {
	g := new(d.group)
	if g.complete != nil {
		return g
	}
	g.slack, g.tail = e.slack(g.slack), max(0, g.tail-e.slack(d.tailSlack))
	first, later := d.lanes[0], d.lanes[1]
	if width := lanes.Width(); g.tiered && len(first)+len(later) > width && len(first) < width {
		first = append(first, make([]lane, width-len(first))...) // so that each column can be hurried by itself
	}
	all := slices.Concat(first, later)
	g.Automaton = lanes.New(e.shapeOf(d, all), e.Alphabet.Size)
	g.start, g.opening, g.columns = g.Start(), g.ColumnsOf(len(first)), g.ColumnsOf(len(all))
	g.owners, g.tenants = make([]uint8, 64*g.Lanes), make([][]tenant, g.Lanes)
	if g.leading = g.ColumnsOf(len(first)+1) - 1; len(later) == 0 {
		g.leading = g.columns
	}
	for i := range g.Lanes {
		g.homes = append(g.homes, g.Home(i))
	}
	if g.looped {
		g.lingering = make([]uint64, g.Lanes)
	}
	for _, p := range d.placed {
		if !g.units[p.unit].first {
			p.lane += len(first)
		}
		if g.tiered {
			e.wireTiers(g, p, &all[p.lane].wiring)
		} else {
			e.wire(g, p, &all[p.lane].wiring)
		}
	}
	g.Finish()
	for i := range g.units {
		if u := &g.units[i]; u.first {
			g.begin(&g.start, u)
		}
	}
	if !g.filtered && !g.tiered && g.KeySize() <= maxLazyKey && e.Alphabet.Size <= maxWordClasses {
		g.lazies = new(sync.Pool)
	}
	return g
}

func (e *Engine) shapeOf(d *draft, all []lane) lanes.Shape {
	shape := lanes.Shape{Gap: e.Gap, Lanes: max(1, len(all)), Levels: d.levels, Tiers: 1, ClassRows: 1}
	if d.tiered {
		shape.Tiers += e.Subpattern
	}
	switch {
	case e.Metric == approx.Levenshtein, e.Metric == approx.Damerau && e.swapsIdly() && !d.measures,
		e.Metric == approx.Damerau && e.swapsIdly() && d.shortest > d.levels:
		shape.Costs = lanes.Edits
	case e.Metric == approx.Damerau:
		shape.Costs, shape.ClassRows = lanes.Swaps, 2
	case e.Metric == approx.Sum:
		shape.Costs, shape.ClassRows = lanes.Grades, e.grades()
	case e.Metric == approx.Largest && d.measures:
		shape.Costs, shape.ClassRows = lanes.Ceilings, e.grades()
	}
	for i := range all {
		shape.Jumps = max(shape.Jumps, all[i].count)
	}
	return shape
}

// swapsIdly reports whether a swap can give way to a deletion, with one of its symbols left in a gap. That keeps
// the end of an occurrence, and also the start unless the two symbols are all of it.
func (e *Engine) swapsIdly() bool { return e.Gap == lanes.Endless }

// wire adds a flat track to a group. Its lane has some jumps.
func (e *Engine) wire(g *group, p placement, lane *wiring) {
	e.tabulateIn(g, p, 0, ^uint64(0), p.shift)
	g.AddSteps(p.lane, 0, p.steps<<p.shift)
	for _, j := range p.jumps[:p.count] {
		g.AddJumps(p.lane, 0, lane.indexOf(j.by), j.from<<p.shift, j.by)
	}
	u := &g.units[p.unit]
	if u.looped {
		g.lingering[p.lane] |= p.lingering() << p.shift
	}
	c := g.addCell(p, p.accept()<<p.shift, u.levels)
	c.bits |= ^uint64(0) >> (64 - p.size) << p.shift
	for level, seeds := 0, p.first; level < u.levels; level++ {
		if c.seeds[level] |= seeds << p.shift; e.indels() {
			seeds |= p.follow(seeds)
		}
	}
}

// wireTiers is wire for a track in tiers.
func (e *Engine) wireTiers(g *group, p placement, lane *wiring) {
	last := len(p.tiers) - 1
	for tier, places := range p.tiers[:last] {
		next, shift := p.tiers[tier+1], p.shift-tier
		e.tabulateIn(g, p, tier, places, shift)
		g.AddSteps(p.lane, tier, bits.RotateLeft64(places&p.steps&(next>>1), shift))
		for _, j := range p.jumps[:p.count] {
			from := places & j.from & bits.RotateLeft64(next, -j.by)
			g.AddJumps(p.lane, tier, lane.indexOf(j.by), bits.RotateLeft64(from, shift), (j.by-1)&63)
		}
	}
	accepts := p.at(last, p.shift)
	e.tabulateIn(g, p, last, p.tiers[last], p.shift-last)
	g.AddSteps(p.lane, last, accepts)
	c := g.addCell(p, accepts, e.slack(g.levels-1)+1)
	c.bits |= accepts
	for tier := range c.seeds {
		c.seeds[tier] |= p.at(tier, p.shift)
	}
}

// tabulateIn notes in a tier what some states of a track read.
func (e *Engine) tabulateIn(g *group, p placement, tier int, states uint64, shift int) {
	grades := 1
	if g.Costs >= lanes.Grades {
		grades = e.grades()
	}
	table, classWords, rowWords := g.Table(p.lane, tier)
	e.tabulate(table, p.circuit, states, shift, classWords, rowWords, grades)
}

// addCell watches the states at which a track accepts, and returns its unit's cell in its lane.
func (g *group) addCell(p placement, accepts uint64, seeds int) *cell {
	u := &g.units[p.unit]
	for level := range u.levels {
		g.Watch(&g.start, g.homes[p.lane], level, accepts)
	}
	tenants := &g.tenants[p.lane]
	if n := len(*tenants); n == 0 || (*tenants)[n-1].unit != int32(p.unit) {
		*tenants = append(*tenants, tenant{unit: int32(p.unit), last: u.last})
	}
	(*tenants)[len(*tenants)-1].accepts |= accepts
	for ; accepts != 0; accepts &= accepts - 1 {
		g.owners[64*p.lane+bits.TrailingZeros64(accepts)] = uint8(len(*tenants) - 1)
	}
	i := slices.IndexFunc(u.cells, func(c cell) bool { return c.lane == p.lane })
	if i < 0 {
		i, u.cells = len(u.cells), append(u.cells, cell{lane: p.lane, seeds: make([]uint64, seeds)})
	}
	return &u.cells[i]
}

// begin lets a unit's occurrences start from the next symbol on.
func (g *group) begin(state *lanes.State, u *unit) {
	for i := range u.cells {
		g.Begin(state, g.homes[u.cells[i].lane], u.cells[i].seeds)
	}
}
