package inexact

import (
	"math/bits"
	"slices"

	"github.com/matchgen/matchgen/runtime/approx"
)

const (
	// maxPlaces leaves a bit of a word for the state that accepts.
	maxPlaces = 63
	maxJumps  = 8
)

// wiring is the edges of automata whose states are the bits of a word.
type wiring struct {
	size  int    // bits in use
	steps uint64 // the states that lead to the next bit
	jumps [maxJumps]jump
	count int // of the jumps
}

// A jump is the edges that lead the same distance to the left.
type jump struct {
	from uint64
	by   int
}

func (w *wiring) follow(read uint64) uint64 {
	next := read & w.steps << 1
	for i := range w.count {
		next |= bits.RotateLeft64(read&w.jumps[i].from, w.jumps[i].by)
	}
	return next
}

// link adds edges, unless that takes too many jumps.
func (w *wiring) link(from uint64, by int) bool {
	if by == 1 {
		w.steps |= from
		return true
	}
	i := slices.IndexFunc(w.jumps[:w.count], func(j jump) bool { return j.by == by })
	if i < 0 {
		if w.count == maxJumps {
			return false
		}
		i, w.count = w.count, w.count+1
	}
	w.jumps[i] = jump{w.jumps[i].from | from, by}
	return true
}

// with returns w with other in the bits above it, if that fits and costs little more to run.
func (w wiring) with(other *wiring) (both wiring, ok bool) {
	most := max(2, w.count, other.count)
	w.steps |= other.steps << (w.size & 63)
	ok = w.size+other.size <= 64
	for _, j := range other.jumps[:other.count] {
		ok = ok && w.link(j.from<<w.size, j.by)
	}
	w.size += other.size
	return w, ok && w.count <= most
}

// A circuit is one automaton in the low bits of a word. Its highest state accepts.
type circuit struct {
	wiring
	first uint64
	reads []reading
}

// A reading says that a state reads a set.
type reading struct{ state, set int32 }

func (c *circuit) accept() uint64 { return 1 << (c.size - 1) }

// circuitOf returns a graph's circuit, or nil if it does not fit a word.
func (e *Engine) circuitOf(g *graph) *circuit {
	if e.Metric == approx.Damerau && len(g.sets) <= maxPlaces {
		g = g.bySetBefore()
	}
	if len(g.sets) > maxPlaces {
		return nil
	}
	c := &circuit{wiring: wiring{size: len(g.sets) + 1}}
	for _, state := range g.first {
		c.first |= 1 << state
	}
	for place, set := range g.sets {
		c.reads = append(c.reads, reading{int32(place), set})
		for _, state := range g.follows[place] {
			if !c.link(1<<place, (int(state)-place)&63) {
				return nil
			}
		}
	}
	return c
}

// straight returns the circuit that reads so many places in turn, and as yet no set at them.
func straight(places int) *circuit {
	return &circuit{wiring: wiring{size: places + 1, steps: 1<<places - 1}, first: 1}
}

// lineOf returns the circuit that reads some sets in turn.
func lineOf(sets []int32) *circuit {
	c := straight(len(sets))
	c.reads = make([]reading, len(sets))
	for state, set := range sets {
		c.reads[state] = reading{int32(state), set}
	}
	return c
}

// shortest returns the fewest places on a way through c.
func (c *circuit) shortest() (places int) {
	for states := c.first; states&c.accept() == 0 && places < c.size; places++ {
		states = c.follow(states)
	}
	return places
}

// lingering returns the states that can be reached by a way longer than any without a loop.
func (c *circuit) lingering() uint64 {
	states := ^uint64(0)
	for i := 0; i < c.size && states != 0; i++ {
		states = c.follow(states)
	}
	return states
}

// tabulate notes what c reads, when it lies at a shift in a table with so many words for a class and for a grade.
func (e *Engine) tabulate(table []uint64, c *circuit, shift, classWords, gradeWords, grades int) {
	for _, r := range c.reads {
		for _, m := range e.membersOf(r.set) {
			for grade := min(int(m.grade), grades-1); grade < grades; grade++ {
				table[int(m.class)*classWords+grade*gradeWords] |= 1 << (int(r.state) + shift)
			}
		}
	}
}
