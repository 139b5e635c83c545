package inexact

import (
	"slices"
	"sort"

	"github.com/matchgen/matchgen/runtime/internal/lanes"
	"github.com/matchgen/matchgen/runtime/table"
)

// A graph is the position automaton of an item. State p is about to read place p, and the state
// after the last place accepts.
type graph struct {
	sets    []int32
	first   []int32
	follows [][]int32
	exact   []bool // nil unless some place takes no edit
	literal bool
}

func (g *graph) accept() int32 { return int32(len(g.sets)) }

func (g *graph) editable(place int32) bool {
	return uint(place) < uint(len(g.sets)) && (g.exact == nil || !g.exact[place])
}

// insertable reports whether a state may pass over a symbol, which belongs to a neighbour that takes edits.
func (g *graph) insertable(state int32) bool { return g.editable(state) || g.editable(state-1) }

// setsOf appends the set at each place of an item.
func (e *Engine) setsOf(sets []int32, item int) []int32 {
	for places := e.Items.At(item); places != ""; places = places[1:] {
		set := int32(places[0])
		if e.WideSets {
			set, places = set|int32(places[1])<<8|int32(places[2])<<16, places[2:]
		}
		sets = append(sets, set)
	}
	return sets
}

// recordsOf returns the records of an item, in a table of records that each begin with theirs.
func recordsOf(records table.U32, size, item int) table.U32 {
	from := func(item int) int {
		return 4 * size * sort.Search(records.Len()/size, func(i int) bool { return records.At(size*i) >= item })
	}
	return records[from(item):from(item+1)]
}

func (e *Engine) graphOf(item int) *graph {
	sets := e.setsOf(nil, item)
	regexp := recordsOf(e.Regexps, 2, item)
	if regexp == "" {
		g := line(sets)
		for parts := recordsOf(e.Exact, 3, item); parts != ""; parts = parts[3*4:] {
			if g.exact == nil {
				g.exact = make([]bool, len(sets))
			}
			for place := parts.At(1); place < parts.At(2); place++ {
				g.exact[place] = true
			}
		}
		return g
	}
	lists := make([][]int32, len(sets)+1)
	for i := range lists {
		states := e.Follows.At(regexp.At(1) + i)
		for j := range states.Len() {
			lists[i] = append(lists[i], int32(states.At(j)))
		}
	}
	return &graph{sets: sets, first: lists[0], follows: lists[1:]}
}

// line returns the graph of a literal.
func line(sets []int32) *graph {
	states := make([]int32, len(sets)+1)
	g := &graph{sets: sets, first: states[:1], follows: make([][]int32, len(sets)), literal: true}
	for place := range sets {
		states[place+1], g.follows[place] = int32(place+1), states[place+1:place+2]
	}
	return g
}

// reversed returns the graph of the reversed words.
func (g *graph) reversed() *graph {
	back := &graph{sets: slices.Clone(g.sets), follows: make([][]int32, len(g.sets))}
	if slices.Reverse(back.sets); g.literal {
		back = line(back.sets)
		back.exact = slices.Clone(g.exact)
		slices.Reverse(back.exact)
		return back
	}
	last := g.accept() - 1
	for place, next := range g.follows {
		for _, state := range next {
			if state == g.accept() {
				back.first = append(back.first, last-int32(place))
			} else {
				back.follows[last-state] = append(back.follows[last-state], last-int32(place))
			}
		}
	}
	for _, state := range g.first {
		back.follows[last-state] = append(back.follows[last-state], g.accept())
	}
	return back
}

// looped reports whether the graph has a cycle. Places are numbered so that no other edge leads back.
func (g *graph) looped() bool {
	for place, next := range g.follows {
		if slices.ContainsFunc(next, func(state int32) bool { return state <= int32(place) }) {
			return true
		}
	}
	return false
}

// bySetBefore copies places until all that lead to one place have the same set. Then the second half
// of a swap can be checked without knowing which of them the first half passed over.
func (g *graph) bySetBefore() *graph {
	if g.literal {
		return g
	}
	type copied struct{ place, before int32 }
	var copies []copied
	for place, next := range g.follows {
		for _, state := range next {
			if c := (copied{state, g.sets[place]}); state != g.accept() && !slices.Contains(copies, c) {
				copies = append(copies, c)
			}
		}
	}
	firstOf := func(place int32) int {
		return slices.IndexFunc(copies, func(c copied) bool { return c.place == place })
	}
	for _, place := range g.first {
		if firstOf(place) < 0 {
			copies = append(copies, copied{place, -1})
		}
	}
	slices.SortStableFunc(copies, func(a, b copied) int { return int(a.place - b.place) })
	split := &graph{follows: make([][]int32, len(copies))}
	for i, c := range copies {
		split.sets = append(split.sets, g.sets[c.place])
		for _, state := range g.follows[c.place] {
			to := slices.Index(copies, copied{state, g.sets[c.place]})
			if state == g.accept() {
				to = len(copies)
			}
			split.follows[i] = append(split.follows[i], int32(to))
		}
	}
	for _, place := range g.first {
		split.first = append(split.first, int32(firstOf(place)))
	}
	return split
}

// spanOf returns the most symbols in an occurrence of so many places, or unlimited.
func (e *Engine) spanOf(places, bound int) int {
	if e.Gap == lanes.Endless || places+bound >= unlimited/(e.Gap+1) {
		return unlimited
	}
	return (places + e.slack(bound)) * (e.Gap + 1)
}
