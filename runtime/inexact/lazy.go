package inexact

import (
	"github.com/matchgen/matchgen/runtime/internal/lanes"
	"github.com/matchgen/matchgen/runtime/internal/raw"
	"github.com/matchgen/matchgen/runtime/internal/statecache"
)

// A lazy automaton determinises a small group while it scans, so that a step that it has taken before is one load.
// That takes 7 cycles where the lanes take 18 or more. A new step takes hundreds, so it keeps an
// account of what it has saved, and stands aside when that runs out.
type lazy struct {
	// A key is the used lanes of each row. A cell is 0 or the next state, negated if that is watched.
	states statecache.Cache
	key    []uint32
	credit int // in cycles
}

const (
	maxLazyWords = 128 // in a key
	lazyBytes    = 1 << 20
	leastLazyRun = 32 // classes that are worth the look-up of the first state
	firstCredit  = 1 << 16
	mostCredit   = 1 << 24
)

// run is [lanes.Automaton.Run] on a scan's state, by the group's lazy automaton where that pays.
func (s *search) run(c *scan, levels int, classes []uint16, watching bool) (read int, stopped bool) {
	a := &c.opening
	if c.joined {
		a = &c.Automaton
	}
	if c.lazies == nil || len(classes) < leastLazyRun || levels < c.levels {
		return a.Run(c.state, levels, classes, watching)
	}
	d, _ := c.lazies.Get().(*lazy)
	if d == nil {
		d = &lazy{credit: firstCredit}
		d.states.Open(s.Alphabet.Size, lazyBytes)
	}
	if d.credit > 0 {
		read, stopped = d.run(a, c.state, levels, classes)
	} else {
		// It may try again at a cost of one cycle for every few symbols.
		read, stopped = a.Run(c.state, levels, classes, true)
		d.credit += read / 2
	}
	c.lazies.Put(d)
	return read, stopped
}

func (d *lazy) run(a *lanes.Automaton, state []uint64, levels int, classes []uint16) (read int, stopped bool) {
	now := d.intern(a, state)
	entry, saving := 60+2*len(d.key), max(10, levels*a.LevelRows-4)
	for d.credit -= entry; read < len(classes) && !stopped && d.credit > 0; {
		from, next := read, 0
		read, now, next = follow(d.states.Rows(), classes, read, now)
		if d.credit = min(d.credit+saving*(read-from), mostCredit); read == len(classes) {
			break
		}
		if next == 0 {
			next = d.learn(a, state, levels, now, classes[read:read+1])
			d.credit -= 4 * entry
		}
		read, now, stopped = read+1, max(next, -next), next < 0
	}
	if d.restore(a, state, now); d.states.Full() {
		d.states.Clear()
	}
	if d.credit <= 0 {
		d.credit = -firstCredit / 16
	}
	return read, stopped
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
func (d *lazy) learn(a *lanes.Automaton, state []uint64, levels, now int, class []uint16) (cell int) {
	d.restore(a, state, now)
	_, watched := a.Run(state, levels, class, true)
	if cell = d.intern(a, state); watched {
		cell = -cell
	}
	d.states.SetCell(now, int(class[0]), cell)
	return cell
}

func (d *lazy) intern(a *lanes.Automaton, state []uint64) int {
	key := d.key[:0]
	for ; len(state) > 0; state = state[a.Stride:] {
		for _, states := range state[:a.Used] {
			key = append(key, uint32(states), uint32(states>>32))
		}
	}
	number, _ := d.states.Intern(key)
	d.key = key
	return number
}

func (d *lazy) restore(a *lanes.Automaton, state []uint64, number int) {
	for key := d.states.Key(number); len(key) > 0; state, key = state[a.Stride:], key[2*a.Used:] {
		for lane := range a.Used {
			state[lane] = uint64(key[2*lane]) | uint64(key[2*lane+1])<<32
		}
	}
}
