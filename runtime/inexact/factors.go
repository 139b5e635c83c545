package inexact

import "github.com/matchgen/matchgen/runtime/internal/symbol"

// compares reports whether a course needs no automaton: it seeks the longest exact factor of a literal.
func (s *search) compares(r *course, item *walkable) bool {
	return s.Subpattern > 0 && s.Bound|s.Gap == 0 && item.literal && r.keeps != keepShortest && !s.strict() &&
		r.backward == (r.seeds == atOnce)
}

// compareFactors is a walk that lays the literal against the text at each place in turn. It stops at the
// first place that is too late to do better, so a run of one symbol takes no longer than other text.
func (s *search) compareFactors(text string, r *course, g *graph) []stop {
	w, open := &s.walker, false
	least := s.Subpattern // places in a factor that does better than any so far
	if r.seeds == midway {
		least = 1
	} else if r.opens && s.ceil < r.from {
		least = max(least, s.count(text[symbol.Floor(text, s.ceil-1, s.bytes):r.from]))
	}
	from, to := r.seeded(g)
	for first := from; first < to && int(g.accept()-first) >= least && r.from != r.to; first++ {
		for at, place := r.from, first; place < g.accept() && at != r.to; place++ {
			c, next := s.symbolOn(text, r, at)
			if s.difference(g.sets[place], c) != 0 {
				break
			}
			at, open = next, open || next == r.to
			if length := int(place-first) + 1; length >= least && s.mayStop(text, r, at) {
				w.stops, least = append(w.stops[:0], stop{0, at}), length+1
			}
		}
	}
	if (open || r.from == r.to) && !r.backward {
		w.stops = append(w.stops, stop{unlimited, r.to})
	}
	return w.stops
}

// symbolOn returns the symbol that a course reads at an offset, and the offset to which that takes it.
func (s *search) symbolOn(text string, r *course, at int) (c rune, next int) {
	if r.backward {
		c, width := symbol.Before(text, at, s.bytes)
		return c, at - width
	}
	c, width := symbol.At(text, at, s.bytes)
	return c, at + width
}

// longer is by how many places the factors that lanes measure may pass the shortest. Where occurrences come by
// chance, and so are many, few are longer.
const longer = 4

// wordCycles is what a word takes for a symbol, for each level of each of the rows, which are about as many.
const wordCycles = 16

// retracingLonger returns the group for the longest factors of a reversed graph, or nil if it would be no
// quicker than a word.
func (e *Engine) retracingLonger(back *graph, item int) *group {
	const fewPlaces = 32 // beyond the shortest factor, at which the lanes are too many
	if !e.indels() || e.boundOf(item) == 0 || e.strict() || e.Subpattern+longer > maxPlaces ||
		len(back.sets) > e.Subpattern+fewPlaces {
		return nil
	}
	c := e.circuitOf(back)
	if c == nil || c.count > fewJumps {
		return nil
	}
	tracks, ok := c.inTiers(e.Subpattern).extended(longer).folds(e.Subpattern)
	if !ok || len(tracks) == 0 {
		return nil
	}
	if g := e.groupForWalks(tracks, item); g.Cycles() <= wordCycles*g.levels*g.levels {
		return g
	}
	return nil
}

// retraceLonger walks a course for the longest factor in lanes, unless that may be too long for them.
func (s *search) retraceLonger(text string, r course, g *group) (stops []stop, ok bool) {
	w := &s.walker
	w.stops = w.stops[:0]
	w.lanes.begin(g, &r)
	for at, alive := r.from, true; at > r.to && alive; {
		var distance int
		if at, distance, alive = w.lanes.stride(&s.Alphabet, text, &r, at, r.to); distance > r.bound {
			continue
		}
		for _, end := range w.lanes.ends {
			if end.States&g.brinks[end.Lane] != 0 {
				return nil, false
			}
		}
		if s.mayStop(text, &r, at) {
			w.keep(&r, stop{distance, at})
		}
	}
	return w.stops, true
}
