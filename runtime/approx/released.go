package approx

// This file serves only files that an earlier release generated, in which an Engine stands alone. In newer
// ones it is part of an engine of package inexact, whose index answers these methods.

import (
	"slices"

	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/runtime/internal/symbol"
)

// Prefix implements [runtime.Engine].
//
// Deprecated: Run go generate.
func (e *Engine) Prefix(text string) (runtime.Match, bool) {
	stop, _ := symbol.Ahead(text, 0, e.Longest, e.Alphabet.Bytes)
	return e.first(text, stop, true)
}

// Whole serves [runtime.Matcher.Nearest].
//
// Deprecated: Run go generate.
func (e *Engine) Whole(text string, yield func(runtime.Match) bool) {
	if stop, _ := symbol.Ahead(text, 0, e.Longest, e.Alphabet.Bytes); text == "" || stop < len(text) {
		return
	}
	s := e.begin(0, true)
	defer s.end()
	s.whole = s.whole[:0]
	for _, c := range s.sift(text, symbol.Back(text, len(text), 1, e.Alphabet.Bytes), len(text)) {
		if m, found := s.measure(text, c); found {
			s.whole = append(s.whole, m)
		}
	}
	slices.SortStableFunc(s.whole, func(a, b runtime.Match) int { return a.Distance - b.Distance })
	slices.Values(s.whole)(yield)
}

// Lookup implements [runtime.Engine].
//
// Deprecated: Run go generate.
func (e *Engine) Lookup(text string) (pattern int, ok bool) {
	e.Whole(text, func(m runtime.Match) bool {
		pattern, ok = m.Pattern, true
		return false
	})
	return pattern, ok
}
