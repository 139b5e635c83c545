package inexact

import (
	"slices"

	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/runtime/internal/lanes"
)

// AllSettled is All on a window of a stream. It stops before the first match that more text could
// change, and returns the offset from which to go on.
func (e *Engine) AllSettled(text string, at int, yield func(runtime.Match) bool) (resume int) {
	s := e.begin(e.layout(), at)
	defer s.end()
	for {
		m, ok := s.next(text, len(text))
		if !ok || !s.settled(text) {
			return s.undecided(text, ok)
		}
		if s.floor = m.End; !yield(m) {
			return m.End
		}
	}
}

// settled reports whether no more text could change the last choice.
func (s *search) settled(text string) bool {
	return s.peeked < len(text) && !s.unsettled ||
		s.Choice <= Shortest && s.best.Distance == 0 && s.best.End < len(text)
}

// undecided returns an offset before which nothing starts that bears on the next match, after a search
// for it that has found one which is not settled, or none.
func (s *search) undecided(text string, found bool) int {
	if found {
		text = text[:s.first]
	}
	// The search has left out the scans of chains that are too long for the text.
	tooLong := func(g *group) bool { return g.shortest > len(text)-s.floor }
	if s.Chains != "" && (found || slices.ContainsFunc(s.layout.groups, tooLong)) {
		s.start(s.layout, s.floor)
		s.scanThrough(text)
	}
	return s.horizon(text, nil)
}

// Horizon returns an offset before which no match of Overlapping starts that ends at len(text) or later.
func (e *Engine) Horizon(text string, at int) int {
	s := e.begin(e.layout(), at)
	defer s.end()
	if e.Chains != "" {
		s.scanThrough(text)
	}
	return s.horizon(text, nil)
}

// scanThrough learns which items of chains occur in a text.
func (s *search) scanThrough(text string) {
	for s.gathered < len(text) {
		for s.gatherChunk(text); s.taken < len(s.list); s.taken++ {
			s.mute(int(s.list[s.taken].entry))
		}
	}
}

// horizon is Horizon from the floor, for the layout's entries but those that are not 0 in except.
// If there are chains, the scans must have come to the end of the text.
func (s *search) horizon(text string, except []int) int {
	if s.Longest > 0 {
		return s.back(text, s.floor, len(text), s.Longest)
	}
	horizon := len(text)
	if len(s.scans) > len(s.layout.groups) {
		horizon = s.back(text, s.floor, len(text), min(s.layout.span, len(text)))
	}
	for i := 0; i < len(s.layout.homes) && horizon > s.floor; i++ {
		entry := s.layout.base + i
		route := s.routeOf(entry)
		if (except == nil || except[entry] == 0) && (!s.layout.whole || route == Scanned || route == Filtered) {
			horizon = min(horizon, s.entryHorizon(text, entry))
		}
	}
	return horizon
}

// entryHorizon is horizon for one entry.
//
// Each of a chain's n items can lie across only one of n+1 offsets that are each the horizon of the items
// at the one after. So at one of those an occurrence falls apart, and the part before is the best there is.
func (s *search) entryHorizon(text string, entry int) int {
	const longChain = 8
	first, end := s.itemsOf(entry)
	h := s.layout.homes[entry-s.layout.base]
	c, opened := &s.scans[h.group], 0
	for c.primed && c.floor == s.floor && opened < end-first-1 &&
		c.levelBy(int(h.unit)+opened, unlimited-1) < c.levels {
		opened++
	}
	if opened == 0 {
		return s.itemHorizon(text, first, len(text))
	}
	if end-first > longChain {
		return s.floor
	}
	horizon := len(text)
	for cut, n := len(text), 0; n <= end-first && horizon > s.floor; cut, n = s.itemsHorizon(text, entry, cut), n+1 {
		horizon = min(horizon, cut)
		for last := first; last < first+opened; last++ {
			if part, ok := s.measureChain(text, entry, last, cut, everywhere, 0, unlimited); ok {
				horizon = min(horizon, part.at)
			}
		}
	}
	return horizon
}

func (s *search) itemsHorizon(text string, entry, at int) int {
	horizon := at
	for item, end := s.itemsOf(entry); item < end; item++ {
		horizon = min(horizon, s.itemHorizon(text, item, at))
	}
	return horizon
}

// itemHorizon returns an offset before which no occurrence of an item starts that matters and ends at
// another offset or later.
func (s *search) itemHorizon(text string, item, at int) int {
	if w := s.walkableOf(item, true); !w.looped && s.Gap != lanes.Endless {
		return s.back(text, s.floor, at, s.spanOf(len(w.sets), s.boundOf(item)))
	}
	if s.Gap == lanes.Endless && s.boundOf(item) > 0 && !s.numeric() {
		return s.latestRestart(text, item, s.floor, at) // any symbol can begin one
	}
	r := course{item: item, from: at, to: s.floor, bound: s.boundOf(item), backward: true}
	r.seeds, r.keeps, r.segment = midway, keepFarthest, noSegment
	horizon := s.back(text, s.floor, at, 1)
	if stops := s.walk(text, r); len(stops) > 0 {
		horizon = stops[0].at
	}
	if s.Gap == lanes.Endless {
		return s.latestRestart(text, item, horizon, at)
	}
	return horizon
}

// latestRestart improves on the horizon of an item with endless gaps, once it holds much text. The shortest
// occurrence wins, so the text before an offset does not matter if a walk from there comes to the same state.
func (s *search) latestRestart(text string, item, horizon, at int) int {
	const much, tail, fewEntries = 256 << 10, 32 << 10, 64
	if at-horizon < much || s.Word || len(s.layout.homes) > fewEntries {
		return horizon
	}
	stateFrom := func(from int) []uint32 {
		r := course{item: item, from: from, to: at, bound: s.boundOf(item), seeds: everywhere, segment: noSegment}
		for s.beginWalk(&r, s.walkableOf(item, false)); from < at; {
			from, _, _ = s.stride(text, &r, from, at)
		}
		return s.walker.appendState(nil, &r)
	}
	if later := s.back(text, horizon, at, tail); slices.Equal(stateFrom(horizon), stateFrom(later)) {
		return later
	}
	return horizon
}
