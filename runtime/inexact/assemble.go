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
	g.start, g.opening = g.Start(), max(1, len(first))
	if g.brinks = make([]uint64, g.Lanes); g.looped {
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
	if d.measures {
		return g // a walk has one unit, and never determinises
	}
	g.listTenants()
	small := !g.tiered && g.KeySize() <= maxLazyKey && e.Alphabet.Size <= maxWordClasses
	if small && !g.filtered && g.Cycles() > 2*lazyCycles {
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
	case e.swaps(), e.Metric == approx.Damerau && d.measures && d.shortest <= d.levels:
		shape.Costs, shape.ClassRows = lanes.Swaps, 2
	case e.indels():
		shape.Costs = lanes.Edits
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

// wire adds a flat track to a group. The lane says which number each jump has.
func (e *Engine) wire(g *group, p placement, lane *wiring) {
	e.tabulateIn(g, p, 0, ^uint64(0), p.shift)
	g.AddSteps(p.lane, 0, p.steps<<p.shift)
	for _, j := range p.jumps[:p.count] {
		g.AddJumps(p.lane, 0, lane.indexOf(j.by), j.from<<p.shift, j.by)
	}
	u := &g.units[p.unit]
	g.brinks[p.lane] |= p.brink << p.shift
	c := g.addCell(p, p.accepts<<p.shift, u.levels)
	if u.looped {
		c.lingering |= p.lingering() << p.shift
		g.lingering[p.lane] |= c.lingering
	}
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
		g.Watch(&g.start, p.lane, level, accepts)
	}
	i := slices.IndexFunc(u.cells, func(c cell) bool { return c.lane == p.lane })
	if i < 0 {
		i = len(u.cells)
		u.cells = append(u.cells, cell{lane: p.lane, seeds: make([]uint64, seeds)})
	}
	u.cells[i].accepts |= accepts
	return &u.cells[i]
}

func (g *group) listTenants() {
	byLane := make([][]tenant, g.Lanes)
	for number, u := range g.units {
		for _, c := range u.cells {
			byLane[c.lane] = append(byLane[c.lane], tenant{c.accepts, int32(number), u.last, len(u.cells) > 1})
		}
	}
	g.owners = make([]laneOwners, g.Lanes)
	for lane, tenants := range byLane {
		o := &g.owners[lane]
		o.first, g.tenants = int32(len(g.tenants)), append(g.tenants, tenants...)
		for i, t := range tenants {
			for some := t.accepts; some != 0; some &= some - 1 {
				o.tenants[bits.TrailingZeros64(some)] = uint8(i)
			}
		}
	}
}

// begin lets a unit's occurrences start from the next symbol on.
func (g *group) begin(state *lanes.State, u *unit) {
	for i := range u.cells {
		g.Begin(state, u.cells[i].lane, u.cells[i].seeds)
	}
}
