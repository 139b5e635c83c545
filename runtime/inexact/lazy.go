package inexact

import (
	"github.com/matchgen/matchgen/runtime/internal/lanes"
	"github.com/matchgen/matchgen/runtime/internal/raw"
	"github.com/matchgen/matchgen/runtime/internal/statecache"
)

// A lazy automaton determinises a small group while it scans, so that a step that it has taken before is one load.
// A new step takes hundreds of cycles, so it keeps an account of what it has saved, and stands aside when
// that runs out.
type lazy struct {
	// A cell is 0 or the next state, negated if that is watched.
	states statecache.Cache
	key    []uint32
	credit int // in cycles
}

const (
	maxLazyKey   = 256
	lazyCycles   = 7 // for a step that it has taken before
	lazyBytes    = 1 << 20
	leastLazyRun = 32 // classes that are worth the look-up of the first state
	firstCredit  = 1 << 16
	mostCredit   = 1 << 24
)

// run is [lanes.Automaton.Run] on a scan's state, by the group's lazy automaton where that pays.
func (s *search) run(c *scan, levels int, classes []uint16, watching bool) (read int, hits uint64) {
	used := c.opening
	if c.joined {
		used = c.Lanes
	}
	if c.lazies == nil || len(classes) < leastLazyRun || levels < c.levels {
		return c.Run(&c.state, used, levels, classes, watching)
	}
	d, _ := c.lazies.Get().(*lazy)
	if d == nil {
		d = &lazy{credit: firstCredit}
		d.states.Open(s.Alphabet.Size, lazyBytes)
	}
	if d.credit > 0 {
		read, hits = d.run(c.group, &c.state, classes)
	} else {
		// It may try again at a cost of one cycle for every few symbols.
		read, hits = c.Run(&c.state, used, levels, classes, true)
		d.credit += read / 2
	}
	c.lazies.Put(d)
	return read, hits
}

func (d *lazy) run(g *group, state *lanes.State, classes []uint16) (read int, hits uint64) {
	now := d.intern(g, state)
	entry, saving := 60+2*len(d.key), g.Cycles()-lazyCycles
	for d.credit -= entry; read < len(classes) && hits == 0 && d.credit > 0; {
		from, next := read, 0
		read, now, next = follow(d.states.Rows(), classes, read, now)
		if d.credit = min(d.credit+saving*(read-from), mostCredit); read == len(classes) {
			break
		}
		if next == 0 {
			next = d.learn(g, state, now, classes[read:read+1])
			d.credit -= 4 * entry
		}
		if read, now = read+1, max(next, -next); next < 0 {
			hits = ^uint64(0) >> (64 - g.Lanes)
		}
	}
	if g.Restore(state, d.states.Key(now)); d.states.Full() {
		d.states.Clear()
	}
	if d.credit <= 0 {
		d.credit = -firstCredit / 16
	}
	return read, hits
}

// follow takes the known steps to states that are not watched, and returns the cell of the next step.
func follow(rows string, classes []uint16, read, now int) (_, _, cell int) {
	for ; read < len(classes); read++ {
		if class := classes[read]; class != lanes.NoClass {
			cell = int(int32(raw.Cell32(rows, statecache.CellBytes*int(class), now)))
			if cell <= 0 {
				break
			}
			now = cell
		}
	}
	return read, now, cell
}

// learn takes one step in the lanes, and returns the cell that it makes of it.
func (d *lazy) learn(g *group, state *lanes.State, now int, class []uint16) (cell int) {
	g.Restore(state, d.states.Key(now))
	_, hits := g.Run(state, g.Lanes, g.levels, class, true)
	if cell = d.intern(g, state); hits != 0 {
		cell = -cell
	}
	d.states.SetCell(now, int(class[0]), cell)
	return cell
}

func (d *lazy) intern(g *group, state *lanes.State) int {
	d.key = g.AppendKey(d.key[:0], state, g.levels)
	number, _ := d.states.Intern(d.key)
	return number
}
