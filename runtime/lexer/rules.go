package lexer

// The methods that do not split a text into tokens. They count only occurrences that start at 0.

import (
	"slices"
	"sync"

	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/runtime/table"
)

// Overlapping implements [runtime.Engine].
func (e *Engine) Overlapping(text string, at int, yield func(runtime.Match) bool) {
	if at > 0 {
		return
	}
	e.walk(text, 0, Possible, nil, func(end, _ int, accepts table.U32) bool {
		for i := range accepts.Len() {
			if end > 0 && !yield(runtime.Match{Pattern: accepts.At(i) / 2, End: end}) {
				return false
			}
		}
		return true
	})
}

// Horizon returns at while an occurrence from there can reach the end of the text, and else that end.
func (e *Engine) Horizon(text string, at int) int {
	if at == 0 {
		goOn := func(int, int, table.U32) bool { return true }
		if stop, _ := e.walk(text, 0, Possible, nil, goOn); stop == len(text) {
			return 0
		}
	}
	return len(text)
}

// Lookup implements [runtime.Engine].
func (e *Engine) Lookup(text string) (pattern int, ok bool) {
	e.walk(text, 0, Possible, nil, func(end, _ int, accepts table.U32) bool {
		if end == len(text) {
			pattern, ok = accepts.At(0)/2, true
		}
		return true
	})
	return pattern, ok
}

// First serves [runtime.Matcher.First].
func (e *Engine) First(text string) (first runtime.Match, ok bool) {
	e.walk(text, 0, Preferred, nil, func(end, _ int, accepts table.U32) bool {
		for i := range accepts.Len() {
			if a := accepts.At(i); a%2 == 0 && (!ok || a/2 <= first.Pattern) {
				first, ok = runtime.Match{Pattern: a / 2, End: end}, true
			}
		}
		return true
	})
	return first, ok
}

// Matching serves [runtime.Matcher.Matching].
func (e *Engine) Matching(text string, yield func(pattern int) bool) {
	e.eachAlone(text, true, func(m runtime.Match) bool { return yield(m.Pattern) })
}

// Each serves [runtime.Matcher.Each].
func (e *Engine) Each(text string, at int, ends []int, yield func(runtime.Match) bool) {
	e.each(text, at, ends, true, yield)
}

// EachSettled serves [runtime.Matcher.EachScanner].
func (e *Engine) EachSettled(text string, at int, ends []int, yield func(runtime.Match) bool) (resume int) {
	if e.each(text, at, ends, false, yield) {
		return len(text)
	}
	return at
}

func (e *Engine) each(text string, at int, ends []int, last bool, yield func(runtime.Match) bool) (done bool) {
	return at > 0 || e.eachAlone(text, last, func(m runtime.Match) bool {
		return m.End == 0 || ends != nil && ends[m.Pattern] >= 0 || yield(m)
	})
}

// A tally is the pooled memory of eachAlone.
type tally struct {
	entries []int // those that have matched
	ends    []int // by entry: the end of its match plus 1, or 0
}

var tallies sync.Pool

// eachAlone yields the Prefix of each entry alone, in their order, and reports whether it came to the
// end of them. It yields none if more text may follow and could change one.
func (e *Engine) eachAlone(text string, last bool, yield func(runtime.Match) bool) (done bool) {
	t, _ := tallies.Get().(*tally)
	if t == nil {
		t = new(tally)
	}
	stop, _ := e.walk(text, 0, Preferred, nil, func(end, _ int, accepts table.U32) bool {
		for i := range accepts.Len() {
			if a := accepts.At(i); a%2 == 0 {
				t.record(a/2, end)
			}
		}
		return true
	})
	slices.Sort(t.entries)
	done = last || stop < len(text)
	for _, entry := range t.entries {
		done = done && yield(runtime.Match{Pattern: entry, End: t.ends[entry] - 1})
		t.ends[entry] = 0
	}
	t.entries = t.entries[:0]
	tallies.Put(t)
	return done
}

func (t *tally) record(entry, end int) {
	for len(t.ends) <= entry {
		t.ends = append(t.ends, 0)
	}
	if t.ends[entry] == 0 {
		t.entries = append(t.entries, entry)
	}
	t.ends[entry] = end + 1
}
