// Package editnfa builds the attributed nondeterministic automaton of a pattern block. Each dimension
// of the classification in "Backward Pattern Matching Automaton" by Jan Antoš and Bořivoj Melichar
// is one operation, and [Of] applies those that a block asks for.
package editnfa

import (
	"errors"
	"math"
	"slices"

	"github.com/matchgen/matchgen/gen/internal/automata/runeset"
	"github.com/matchgen/matchgen/runtime/bpma"
)

// Unbounded is the greatest length of the words of an automaton with a loop, and the least of one with no words.
const Unbounded = math.MaxInt32

// maxEdges keeps an automaton, and the threads that run on it, within some hundred megabytes.
const maxEdges = 1 << 22

var errTooLarge = errors.New("its automaton would be too large, with millions of transitions; use fewer or shorter entries")

// An Edge leads to another state.
type Edge struct {
	Op   bpma.Op
	Cost uint8
	To   int32
	Set  runeset.Set
}

// Reads reports whether the edge reads a symbol.
func (e Edge) Reads() bool { return e.Op < bpma.Empty }

// A graph lists the edges of each state, in order of priority.
type graph [][]Edge

func (g *graph) state() int32 {
	*g = append(*g, nil)
	return int32(len(*g) - 1)
}

func (g graph) link(from int32, e Edge) { g[from] = append(g[from], e) }

func (g graph) size() (edges int) {
	for _, out := range g {
		edges += len(out)
	}
	return edges
}

// include copies other's states to the end of g, and returns what that adds to their numbers.
func (g *graph) include(other graph) (offset int32) {
	offset = int32(len(*g))
	for _, out := range other {
		out = slices.Clone(out)
		for i := range out {
			out[i].To += offset
		}
		*g = append(*g, out)
	}
	return offset
}

func (g graph) reversed() graph {
	back := make(graph, len(g))
	for from, out := range g {
		for _, e := range out {
			to := e.To
			e.To = int32(from)
			back.link(to, e)
		}
	}
	return back
}

// distances returns the least total weight from any of the sources to each state. An edge whose
// weight is Unbounded is not taken.
func (g graph) distances(sources []int32, weight func(Edge) int) []int {
	least := slices.Repeat([]int{Unbounded}, len(g))
	for _, s := range sources {
		least[s] = 0
	}
	for queue := slices.Clone(sources); len(queue) > 0; queue = queue[1:] {
		for _, e := range g[queue[0]] {
			if w := weight(e); w != Unbounded && least[queue[0]]+w < least[e.To] {
				least[e.To] = least[queue[0]] + w
				queue = append(queue, e.To)
			}
		}
	}
	return least
}

func symbolsRead(e Edge) int {
	if e.Reads() {
		return 1
	}
	return 0
}

// An item is the automaton of one item or one entry, with the range of its words' lengths.
type item struct {
	graph
	start, final      int32
	shortest, longest int
}

// trim drops the states that lie on no path from start to final, and finds the shortest word.
func (a *item) trim() {
	before := a.distances([]int32{a.start}, symbolsRead)
	after := a.reversed().distances([]int32{a.final}, symbolsRead)
	numbers := make([]int32, len(a.graph))
	var kept graph
	for s := range int32(len(a.graph)) {
		if numbers[s] = -1; before[s] != Unbounded && after[s] != Unbounded || s == a.start || s == a.final {
			numbers[s] = kept.state()
		}
	}
	for s, out := range a.graph {
		for _, e := range out {
			if before[s] != Unbounded && after[e.To] != Unbounded {
				e.To = numbers[e.To]
				kept.link(numbers[s], e)
			}
		}
	}
	a.graph, a.start, a.final, a.shortest = kept, numbers[a.start], numbers[a.final], before[a.final]
}

// capped returns a length, or Unbounded if it is too long to be of use as a bound.
func capped(length int64) int {
	if length > 1<<26 {
		return Unbounded
	}
	return int(length)
}
