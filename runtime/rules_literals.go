package runtime

// The rule-list methods for blocks of plain literals. There Overlapping lists every occurrence, so
// one pass of it answers for all entries, with any engine and with the tables of any release. Beyond
// that pass, an occurrence costs one array cell, and a match that is kept a place in a heap.

import (
	"math"
	"sync"

	"github.com/matchgen/matchgen/runtime/internal/raw"
)

// literalSet is what an engine adds if each entry is a plain literal.
type literalSet interface {
	// Literals returns the number of entries.
	Literals() int
	// Suffixes goes through the ends in text, and at each visits the occurrences from the longest to
	// the shortest, for as long as visit returns true.
	Suffixes(text string, visit func(Match) bool)
}

// literalRules is the [ruleList] of a [literalSet].
type literalRules struct {
	engine         Engine
	set            literalSet
	entries, reach int
}

func (m *Matcher) literalRules(e Engine) literalRules {
	set, ok := e.(literalSet)
	if !ok {
		panic(noRules)
	}
	return literalRules{e, set, set.Literals(), m.Reach}
}

// firsts yields the first occurrence of each entry before any other of that entry, and maybe those
// others too. Yield returns false to say that it needs no more, but may still be called.
//
// Entries such as a, aa, aaa can all end at every byte. Where occurrences crowd so, firsts starts again,
// and leaves out the suffixes of an entry that it has met: it met those at the same time.
func (l literalRules) firsts(text string, yield func(Match) bool) {
	const perByte, allowance = 2, 256
	count, crowded := int64(0), false
	l.engine.Overlapping(raw.LendText(text), 0, raw.LendYield(func(m Match) bool {
		count++
		crowded = count > perByte*int64(m.End)+allowance
		return !crowded && yield(m)
	}))
	if !crowded {
		return
	}
	met := openTally(l.entries, len(text))
	l.set.Suffixes(raw.LendText(text), raw.LendYield(func(m Match) bool {
		isNew := met.takeOnce(m.Pattern)
		if isNew {
			yield(m)
		}
		return isNew
	}))
	tallies.Put(met)
}

func (l literalRules) First(text string) (first Match, found bool) {
	l.firsts(text, func(m Match) bool {
		if !found || m.Pattern < first.Pattern {
			first, found = m, true
		}
		return first.Pattern > 0
	})
	return first, found
}

func (l literalRules) Matching(text string, yield func(pattern int) bool) {
	var t *tally
	l.firsts(text, func(m Match) bool {
		if t == nil {
			t = openTally(l.entries, len(text))
		}
		if t.takeOnce(m.Pattern) {
			t.push(Match{Pattern: m.Pattern})
		}
		return len(t.waiting) < l.entries
	})
	if t != nil {
		t.flush(math.MaxInt, func(m Match) bool { return yield(m.Pattern) })
		tallies.Put(t)
	}
}

func (l literalRules) Each(text string, at int, ends []int, yield func(Match) bool) {
	var t *tally
	more := true
	l.engine.Overlapping(raw.LendText(text), at, raw.LendYield(func(m Match) bool {
		if t == nil {
			t = openTally(l.entries, len(text))
		}
		more = t.flush(m.End-l.reach, yield)
		if (ends == nil || m.Start >= ends[m.Pattern]) && t.take(m.Pattern, m.Start, m.End) {
			t.push(m)
		}
		return more
	}))
	if t != nil {
		if more {
			t.flush(math.MaxInt, yield)
		}
		tallies.Put(t)
	}
}

// A tally is the pooled memory of one search.
type tally struct {
	// ends holds, by entry, where its last match ended. Each search numbers its offsets from past
	// those of the one before, so nothing has to be cleared.
	ends          []uint64
	origin, bound uint64
	waiting       []Match // a heap, by Start and then Pattern
}

var tallies sync.Pool

func openTally(entries, textLen int) *tally {
	t, _ := tallies.Get().(*tally)
	if t == nil {
		t = new(tally)
	}
	if len(t.ends) < entries || t.bound > math.MaxInt64 {
		t.ends, t.bound = make([]uint64, entries), 0
	}
	t.origin, t.bound, t.waiting = t.bound, t.bound+uint64(textLen), t.waiting[:0]
	return t
}

// take records a match of an entry and returns true, unless it overlaps the entry's last.
func (t *tally) take(pattern, start, end int) bool {
	if t.origin+uint64(start) < t.ends[pattern] {
		return false
	}
	t.ends[pattern] = t.origin + uint64(end)
	return true
}

// takeOnce records an entry and returns true, unless it has been recorded.
func (t *tally) takeOnce(pattern int) bool { return t.take(pattern, 0, 1) }

func precedes(a, b Match) bool {
	return a.Start < b.Start || a.Start == b.Start && a.Pattern < b.Pattern
}

func (t *tally) push(m Match) {
	t.waiting = append(t.waiting, m)
	heap, i := t.waiting, len(t.waiting)-1
	for ; i > 0 && precedes(m, heap[(i-1)/2]); i = (i - 1) / 2 {
		heap[i] = heap[(i-1)/2]
	}
	heap[i] = m
}

func (t *tally) pop() Match {
	heap, n := t.waiting, len(t.waiting)-1
	least, last, i := heap[0], heap[n], 0
	for child := 1; child < n; i, child = child, 2*child+1 {
		if child+1 < n && precedes(heap[child+1], heap[child]) {
			child++
		}
		if !precedes(heap[child], last) {
			break
		}
		heap[i] = heap[child]
	}
	heap[i], t.waiting = last, heap[:n]
	return least
}

// flush yields the waiting matches that start before an offset. It returns false if yield did.
func (t *tally) flush(before int, yield func(Match) bool) bool {
	for len(t.waiting) > 0 && t.waiting[0].Start < before {
		if !yield(t.pop()) {
			return false
		}
	}
	return true
}
