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
	for _, j := range w.jumps[:w.count] {
		next |= bits.RotateLeft64(read&j.from, j.by)
	}
	return next
}

// indexOf returns the number of the jump that leads so far, or -1.
func (w *wiring) indexOf(by int) int {
	return slices.IndexFunc(w.jumps[:w.count], func(j jump) bool { return j.by == by })
}

// link adds edges, unless that takes too many jumps.
func (w *wiring) link(from uint64, by int) bool {
	if by == 1 {
		w.steps |= from
		return true
	}
	i := w.indexOf(by)
	if i < 0 {
		if w.count == maxJumps {
			return false
		}
		i, w.count = w.count, w.count+1
	}
	w.jumps[i] = jump{w.jumps[i].from | from, by}
	return true
}

// A circuit is one automaton in the low bits of a word. Unless it is folded, only its highest state accepts.
type circuit struct {
	wiring
	first, accepts uint64
	reads          []reading
	brink          uint64   // if it is folded, the states after its last tier
	tiers          []uint64 // if it runs in tiers, the states that read in each
}

// A reading says that a state reads a set.
type reading struct{ state, set int32 }

// circuitOf returns a graph's circuit, or nil if it does not fit a word.
func (e *Engine) circuitOf(g *graph) *circuit {
	if e.Metric == approx.Damerau && len(g.sets) <= maxPlaces {
		g = g.bySetBefore()
	}
	return g.circuit()
}

// circuit is circuitOf without the copies of places that exact swaps need.
func (g *graph) circuit() *circuit {
	if len(g.sets) > maxPlaces {
		return nil
	}
	c := &circuit{wiring: wiring{size: len(g.sets) + 1}, accepts: 1 << len(g.sets)}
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
	return &circuit{wiring: wiring{size: places + 1, steps: 1<<places - 1}, first: 1, accepts: 1 << places}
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
	for states := c.first; states&c.accepts == 0 && places < c.size; places++ {
		states = c.follow(states)
	}
	return places
}

// shortestOf returns the fewest places on a way through any of some tracks.
func shortestOf(tracks []*circuit) int {
	places := maxPlaces
	for _, c := range tracks {
		places = min(places, c.shortest())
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

// tabulate notes what some states of c read, when it is rotated by a shift in a table with so many words for a
// class and for a grade.
func (e *Engine) tabulate(table []uint64, c *circuit, states uint64, shift, classWords, gradeWords, grades int) {
	for _, r := range c.reads {
		if states>>r.state&1 == 0 {
			continue
		}
		for _, m := range e.membersOf(r.set) {
			for grade := min(int(m.grade), grades-1); grade < grades; grade++ {
				table[int(m.class)*classWords+grade*gradeWords] |= 1 << ((int(r.state) + shift) & 63)
			}
		}
	}
}
