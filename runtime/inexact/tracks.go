package inexact

import "slices"

// A track is a circuit that a lane runs for an item. Wherever the item ends, one of its tracks does
// too, at no greater cost. They are faithful if the reverse holds as well.
//
// Under subpattern they are the shortest factors, since each longer one ends with one of those.

// tracksOf returns the tracks of an item, for the factors that end at the places [from, to).
func (e *Engine) tracksOf(g *graph, from, to int) (tracks []*circuit, faithful bool) {
	if len(g.first) == 0 {
		return nil, true
	}
	if e.Subpattern == 0 {
		if c := e.circuitOf(g); c != nil {
			return []*circuit{c}, true
		}
		back := g.reversed()
		return []*circuit{blur(back, back.first, maxPlaces, true)}, false
	}
	length := min(e.Subpattern, maxPlaces)
	if g.literal {
		for end := max(from+1, e.Subpattern); end <= to; end++ {
			tracks = append(tracks, lineOf(g.sets[end-length:end]))
		}
		return tracks, length == e.Subpattern
	}
	if c := e.circuitOf(g); c != nil && c.count <= fewJumps && length == e.Subpattern {
		if tracks, ok := c.inTiers(length).folds(length); ok {
			return tracks, true
		}
	}
	back := g.reversed()
	var ends []int32
	for place := from; place < to; place++ {
		ends = append(ends, g.accept()-1-int32(place))
	}
	if tracks, ok := factors(back, ends, length); ok {
		return tracks, length == e.Subpattern
	}
	const fewEnds = 128
	for some := range slices.Chunk(ends, len(ends)/fewEnds+1) {
		if c := blur(back, some, length, false); c.size > length {
			tracks = append(tracks, c)
		}
	}
	return tracks, false
}

// factors returns a track for each different way of a length that a reversed graph has from some places,
// unless there are too many.
func factors(back *graph, ends []int32, length int) (tracks []*circuit, ok bool) {
	seen, way := map[string]bool{}, make([]int32, length)
	steps := (6*len(ends) + 16) * length
	var key []byte
	var extend func(place int32, depth int)
	extend = func(place int32, depth int) {
		if steps--; place == back.accept() || steps < 0 {
			return
		}
		if way[length-1-depth] = back.sets[place]; depth+1 < length {
			for _, next := range back.follows[place] {
				extend(next, depth+1)
			}
			return
		}
		key = key[:0]
		for _, set := range way {
			key = append(key, byte(set), byte(set>>8), byte(set>>16))
		}
		if !seen[string(key)] {
			seen[string(key)], tracks = true, append(tracks, lineOf(way))
		}
	}
	for _, place := range ends {
		extend(place, 0)
	}
	return tracks, steps >= 0
}

// blur returns one straight track for all the ways that a reversed graph has from some places: each of its
// states reads what any of them does at that depth. If whole is set, it ends with the shortest word.
func blur(back *graph, places []int32, length int, whole bool) *circuit {
	var columns [][]int32
	for len(columns) < length && len(places) > 0 {
		var sets, next []int32
		for _, place := range places {
			sets, next = append(sets, back.sets[place]), append(next, back.follows[place]...)
		}
		slices.Sort(sets)
		slices.Sort(next)
		columns, places = append(columns, slices.Compact(sets)), slices.Compact(next)
		if last := len(places) - 1; last >= 0 && places[last] == back.accept() {
			if places = places[:last]; whole {
				break
			}
		}
	}
	c := straight(len(columns))
	for depth, sets := range columns {
		for _, set := range sets {
			c.reads = append(c.reads, reading{int32(len(columns) - 1 - depth), set})
		}
	}
	return c
}
