package inexact

import (
	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/runtime/internal/symbol"
)

// resolve returns the best occurrence of a candidate's entry at its end, if one is within a distance.
func (s *search) resolve(text string, c *candidate, most int) (m runtime.Match, ok bool) {
	m = runtime.Match{Pattern: int(c.entry), Start: c.start, End: c.end, Distance: c.distance}
	if s.floor <= c.start && c.start < s.ceil {
		return m, true
	}
	if s.Word && symbol.WordAt(text, c.end, symbol.Letters(s.bytes)) {
		return m, false
	}
	if c.certainty == ranked && s.ceil == unlimited {
		most = min(most, c.distance)
	}
	first, end := s.itemsOf(m.Pattern)
	var found stop
	if end-first > 1 {
		found, ok = s.measureChain(text, m.Pattern, end-1, c.end, atOnce, s.distanceOf(int(c.level)), most)
	} else {
		r := course{item: first, from: c.end, to: s.floor, backward: true, opens: true, segment: noSegment}
		r.bound, r.least = min(most, s.boundOf(first)), c.distance
		if r.keeps = keepLongest; s.Choice == Shortest {
			r.keeps = keepShortest
		}
		// Where factors are long, each rival overlaps the first, so it is enough that some segment finds the best.
		if s.Subpattern > s.rivalry()+s.slack(s.Bound) {
			r.segment = c.segment
		}
		stops := s.walk(text, r)
		if ok = len(stops) > 0; ok {
			found = stops[len(stops)-1]
		}
	}
	m.Start, m.Distance = found.at, found.distance
	return m, ok
}

// onward returns an offset by which every rival of an entry has ended that is under way at another.
// It notes if more text could add one.
func (s *search) onward(text string, entry, at int, segment int32) (reach int) {
	item, _ := s.itemsOf(entry)
	r := course{item: item, from: at, to: len(text), seeds: midway, keeps: keepFarthest, segment: segment}
	r.bound = min(s.boundOf(item), s.best.Distance)
	var stops []stop
	if s.Subpattern > 0 || !s.walkableOf(item, false).looped {
		stops = s.walk(text, r)
	} else {
		// From all its states a loop might reach a far end that no rival has, for one match after another.
		r.from, r.seeds = s.itemHorizon(text, item, at), everywhere
		s.beginWalk(&r, s.walkableOf(item, false))
		for last := s.back(text, s.floor, at, 1); r.from < last; {
			r.from, _, _ = s.stride(text, &r, r.from, last)
		}
		r.seeds = atOnce
		stops = s.finishWalk(text, r)
	}
	for _, found := range stops {
		if s.unsettled = s.unsettled || found.distance == unlimited; found.distance != unlimited {
			reach = found.at
		}
	}
	return max(at, reach)
}
