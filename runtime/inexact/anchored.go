package inexact

import (
	"slices"

	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/runtime/internal/symbol"
)

// fewMatches is how many occurrences of barcodes a look-up keeps on its stack.
const fewMatches = 12

// Prefix implements [runtime.Engine].
func (e *Engine) Prefix(text string) (runtime.Match, bool) {
	x := e.index()
	if x.barcodes != nil {
		if found, ok := x.barcodes.lookUp(make([]runtime.Match, 0, fewMatches), text, false); ok {
			return e.choosePrefix(found)
		}
	}
	if len(x.others) == 0 {
		s := e.take()
		defer s.end()
		s.lookUp(x, text, false)
		s.confirm(x, text)
		m, ok := e.choosePrefix(s.anchored)
		if ok {
			m.End = s.coded.endOf(m.End)
		}
		return m, ok
	}
	s := e.begin(e.layout(), 0)
	defer s.end()
	s.ceil = 1
	return s.next(text, s.prefixLimit(text))
}

// prefixLimit returns an offset by which the first occurrence that starts at 0 has ended, if there is one.
func (s *search) prefixLimit(text string) int {
	switch {
	case s.Subpattern > 0 && !s.Word && !s.sprawls():
		return s.ahead(text, 0, s.layout.span)
	case s.Longest > 0:
		return s.ahead(text, 0, s.Longest)
	}
	for entry := range s.entries() {
		item, _ := s.itemsOf(entry)
		bound := s.boundOf(item)
		if len(s.walk(text, course{item: item, to: len(text), bound: bound, least: bound, segment: noSegment})) > 0 {
			return len(text)
		}
	}
	return 0
}

// confirm drops or corrects what the index has listed without knowing of words, exact parts and shared codes.
func (s *search) confirm(x *index, text string) {
	if !s.Word && s.Exact == "" && x.lossless {
		return
	}
	letters, kept := symbol.Letters(s.bytes), s.anchored[:0]
	s.floor, s.ceil = 0, 1
	for _, m := range s.anchored {
		end := s.coded.endOf(m.End)
		ok := !s.Word || !symbol.WordAt(text, end, letters)
		edged := s.strict() && !(symbol.WordAt(text, 0, letters) && symbol.WordBefore(text, end, letters))
		if ok && (edged || s.Exact != "" || !x.lossless) {
			var measured runtime.Match
			measured, ok = s.resolve(text, new(guess(m.Pattern, end)), unlimited)
			m.Distance = measured.Distance
		}
		if ok {
			kept = append(kept, m)
		}
	}
	s.anchored = kept
}

// choosePrefix applies the block's rule to occurrences whose ends count symbols.
func (e *Engine) choosePrefix(all []runtime.Match) (best runtime.Match, found bool) {
	limit := unlimited
	for _, m := range all {
		if e.Choice <= Shortest {
			limit = min(limit, m.End+e.rivalry())
		}
	}
	for _, m := range all {
		switch {
		case m.End > limit:
		case !found || m.Distance < best.Distance:
			best, found = m, true
		case m.Distance > best.Distance:
		case m.End == best.End && m.Pattern < best.Pattern,
			m.End != best.End && m.End < best.End == (e.Choice <= Shortest):
			best = m
		}
	}
	return best, found
}

// Lookup implements [runtime.Engine].
func (e *Engine) Lookup(text string) (pattern int, ok bool) {
	e.Whole(text, func(m runtime.Match) bool {
		pattern, ok = m.Pattern, true
		return false
	})
	return pattern, ok
}

// Whole serves [runtime.Matcher.Nearest].
func (e *Engine) Whole(text string, yield func(runtime.Match) bool) {
	x := e.index()
	if x.barcodes != nil {
		if found, ok := x.barcodes.lookUp(make([]runtime.Match, 0, fewMatches), text, true); ok {
			yieldNearest(found, len(text), yield)
			return
		}
	}
	s := e.take()
	defer s.end()
	s.lookUp(x, text, true)
	if s.confirm(x, text); len(x.others) > 0 && text != "" &&
		(e.Longest == 0 || s.ahead(text, 0, e.Longest) == len(text)) {
		s.measureWhole(x, text)
	}
	yieldNearest(s.anchored, len(text), yield)
}

// yieldNearest sorts the occurrences that are a whole text, and yields each entry once.
func yieldNearest(found []runtime.Match, end int, yield func(runtime.Match) bool) {
	if len(found) > 1 {
		slices.SortFunc(found, func(a, b runtime.Match) int {
			if a.Distance != b.Distance {
				return a.Distance - b.Distance
			}
			return a.Pattern - b.Pattern
		})
	}
	for i, m := range found {
		if m.End = end; (i == 0 || m.Pattern != found[i-1].Pattern) && !yield(m) {
			return
		}
	}
}

// measureWhole adds the entries that are not plain and match the whole text.
func (s *search) measureWhole(x *index, text string) {
	const few = 16 // a walk for each is quicker than a scan
	s.open(s.Engine.layout(), 0)
	s.ceil = 1
	if len(x.others) <= few {
		for _, entry := range x.others {
			s.list = append(s.list, guess(int(entry), len(text)))
		}
	}
	for len(x.others) > few && s.gathered < len(text) {
		s.taken = len(s.list)
		s.gatherChunk(text)
	}
	for len(s.listed()) > 0 {
		if c := s.listed()[0]; c.end < len(text) || x.extents[c.entry].indexed() {
			s.taken++
		} else if m, ok := s.takeListed(text); ok {
			s.anchored = append(s.anchored, m)
		}
	}
}
