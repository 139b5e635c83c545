package inexact

import (
	"slices"

	"github.com/matchgen/matchgen/gen/internal/automata/editnfa"
	"github.com/matchgen/matchgen/gen/internal/automata/nfa"
	"github.com/matchgen/matchgen/spec"
)

const maxEdges = 1 << 22

// addPlaces makes a regexp's position automaton, and adds its edges to the block's count. The places keep
// the order in which the regexp has them, so only the edges of loops lead back.
func (b *block) addPlaces(it *item, edges *int) error {
	m, err := nfa.FromEntry(&spec.Pattern{Bytes: b.Bytes, Entries: []spec.Entry{{Items: []spec.Item{*it.Item}}}}, 0)
	if err != nil {
		return err
	}
	useful := usefulStates(m)
	places := make([]int32, len(m.States))
	for i, s := range m.States {
		if useful[i] && s.Op == nfa.Symbol {
			places[i], it.sets = int32(len(it.sets)), append(it.sets, b.number(s.Set, -1))
		}
	}
	visits, visit := make([]int, len(m.States)), 0
	closure := func(from int) (list []int32) {
		visit++
		for stack := []int{from}; len(stack) > 0; *edges++ {
			state := stack[len(stack)-1]
			if stack = stack[:len(stack)-1]; visits[state] == visit || !useful[state] {
				continue
			}
			switch visits[state] = visit; m.States[state].Op {
			case nfa.Symbol:
				list = append(list, places[state])
			case nfa.Accept:
				list = append(list, int32(len(it.sets)))
			default:
				stack = append(stack, m.States[state].Successors()...)
			}
		}
		slices.Sort(list)
		return list
	}
	it.first = closure(m.Start)
	for i, s := range m.States {
		if useful[i] && s.Op == nfa.Symbol {
			if it.follows = append(it.follows, closure(s.Out)); *edges > 4*maxEdges {
				return errTooManyEdges
			}
		}
	}
	return nil
}

// usefulStates marks the states that lie on a way from the start to acceptance.
func usefulStates(m *nfa.Machine) []bool {
	sources, reached := make([][]int, len(m.States)), make([]bool, len(m.States))
	var accepting []int
	reached[m.Start] = true
	for queue := []int{m.Start}; len(queue) > 0; queue = queue[1:] {
		s := m.States[queue[0]]
		if s.Op == nfa.Accept {
			accepting = append(accepting, queue[0])
		}
		for _, next := range s.Successors() {
			if s.Op == nfa.Symbol && len(s.Set) == 0 {
				break
			}
			if sources[next] = append(sources[next], queue[0]); !reached[next] {
				reached[next], queue = true, append(queue, next)
			}
		}
	}
	useful := make([]bool, len(m.States))
	for queue := accepting; len(queue) > 0; queue = queue[1:] {
		if !useful[queue[0]] {
			useful[queue[0]], queue = true, append(queue, sources[queue[0]]...)
		}
	}
	return useful
}

func (it *item) accept() int32 { return int32(len(it.sets)) }

func (it *item) starts() []int32 {
	if it.Regexp == nil {
		return []int32{0}
	}
	return it.first
}

func (it *item) after(place int32) []int32 {
	if it.Regexp == nil {
		return []int32{place + 1}
	}
	return it.follows[place]
}

func (it *item) leadsBack(place int32) bool { return it.Regexp != nil && it.follows[place][0] <= place }

// longest returns the most places on a way through an item.
func (it *item) longest() int {
	if it.Regexp == nil {
		return len(it.sets)
	}
	rest := make([]int, len(it.sets)+1)
	longest := func(states []int32) (most int) {
		for _, state := range states {
			most = max(most, rest[state])
		}
		return most
	}
	for place := it.accept() - 1; place >= 0; place-- {
		if it.leadsBack(place) {
			return editnfa.Unbounded
		}
		rest[place] = 1 + longest(it.follows[place])
	}
	return longest(it.first)
}

// coversOf returns choices of ways through an item, such that each occurrence follows one way of a choice.
// A way has -1 where other places may come between. The last resort is one empty way.
//
// Under subpattern they begin only so many places apart, and so are shorter than the factors.
func (b *block) coversOf(it *item, step int) (covers [][][]int32) {
	const fewWays, longest = 32, 32
	var ways [][]int32
	ok := true
	switch {
	case len(it.starts()) == 0:
	case it.Regexp == nil && b.Subpattern == 0:
		ways = [][]int32{it.places()}
	case it.Regexp == nil:
		for places, length := it.places(), b.Subpattern-step+1; len(places) >= length; places = places[step:] {
			ways = append(ways, places[:min(length, 16*(it.bound+1))])
		}
	case b.Subpattern > 0:
		ways, ok = it.ways(it.landings(step), 8*len(it.sets), func(way []int32) bool {
			return len(way) == min(b.Subpattern-step+1, longest)
		})
	default:
		// Each word begins with a way to its first loop or its end.
		ways, ok = it.ways(it.starts(), fewWays+len(it.sets)/64, func(way []int32) bool {
			last := way[len(way)-1]
			return it.leadsBack(last) || slices.Contains(it.after(last), it.accept())
		})
		// Under prefer=best a scan must be awake for a rival that has not yet left its loop.
		if !b.Best {
			covers = append(covers, [][]int32{it.unavoidable()})
		}
	}
	if !ok {
		ways = [][]int32{nil}
	}
	return append(covers, ways)
}

func (it *item) places() []int32 {
	places := make([]int32, len(it.sets))
	for i := range places {
		places[i] = int32(i)
	}
	return places
}

// landings returns places of a regexp of which every way of so many has one: the multiples of that
// number, and those that an edge leads to from afar.
func (it *item) landings(step int) (places []int32) {
	for _, place := range it.places() {
		if int(place)%step == 0 {
			places = append(places, place)
		}
		for _, next := range it.follows[place] {
			if next != place+1 && next != it.accept() {
				places = append(places, next)
			}
		}
	}
	slices.Sort(places)
	return slices.Compact(places)
}

// ways returns the rows of places that begin at some states and go on until stop says so, or nil
// and false if there are more than so many. A way that accepts before that is left out.
func (it *item) ways(states []int32, most int, stop func(way []int32) bool) (ways [][]int32, ok bool) {
	var way []int32
	steps := 64 * most
	var extend func(states []int32)
	extend = func(states []int32) {
		for _, state := range states {
			if steps--; state == it.accept() || len(ways) > most || steps < 0 {
				continue
			}
			if way = append(way, state); stop(way) {
				ways = append(ways, slices.Clone(way))
			} else {
				extend(it.after(state))
			}
			way = way[:len(way)-1]
		}
	}
	if extend(states); len(ways) > most || steps < 0 {
		return nil, false
	}
	return ways, true
}

// unavoidable returns the places that every word has, with -1 wherever other places may come between.
func (it *item) unavoidable() (way []int32) {
	furthest := slices.Max(it.first)
	for place := range it.accept() {
		if furthest <= place {
			if n := len(way); n > 0 && len(it.follows[way[n-1]]) > 1 {
				way = append(way, -1)
			}
			way = append(way, place)
		}
		furthest = max(furthest, slices.Max(it.follows[place]))
	}
	return way
}
