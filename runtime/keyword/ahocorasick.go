package keyword

// The linear engine, after Aho and Corasick's "Efficient string matching". It takes one transition
// for each symbol and one step for each occurrence, on any text: 2 to 6 cycles a byte with a full table,
// and about 24 with failure links. It is chosen where a filter would pass nearly everything, and
// every other engine for literals hands over to it on hostile text.

import (
	"math"

	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/runtime/internal/order"
	"github.com/matchgen/matchgen/runtime/internal/symbol"
)

// AhoCorasick is the automaton as an engine. It is a type of its own so that the linker can leave
// these methods out of a program whose engine only holds an automaton.
type AhoCorasick struct {
	*Automaton
}

// Find implements [runtime.Engine].
func (e *AhoCorasick) Find(text string) (first runtime.Match, found bool) {
	e.All(text, 0, func(m runtime.Match) bool { first, found = m, true; return false })
	return first, found
}

// All implements [runtime.Engine].
func (e *AhoCorasick) All(text string, at int, yield func(runtime.Match) bool) {
	e.AllBefore(text, at, len(text), yield)
}

// Overlapping implements [runtime.Engine].
func (e *AhoCorasick) Overlapping(text string, at int, yield func(runtime.Match) bool) {
	e.OverlappingBetween(text, at, at, len(text), yield)
}

// AllBefore is All for the matches that start before until. It returns the offset from which
// another engine can go on, or -1 if yield stopped it.
func (a *Automaton) AllBefore(text string, at, until int, yield func(runtime.Match) bool) (resume int) {
	chosen := order.Leftmost{Longest: a.Longest, At: at}
	defer chosen.Release()
	end := until + min(a.Reach, len(text)-until)
	for state, i, entry := a.root(), symbol.Ceil(text, at, a.Alphabet.Bytes), 0; i < end; {
		limit := end
		if first := chosen.First(); first != math.MaxInt {
			limit = max(i+1, first+min(a.Reach, end-first))
		}
		state, i, entry = a.advance(text, state, i, limit)
		for entry = a.ending(text, entry, i); entry != 0; entry = a.next(entry) {
			if m, ok := a.occurrence(text, entry, i); ok && chosen.Offer(m) {
				break // the rest start inside m
			}
		}
		if !chosen.Flush(min(until, i-a.Reach+1), yield) {
			return -1
		}
	}
	if !chosen.Flush(until, yield) {
		return -1
	}
	return max(until, chosen.At)
}

// OverlappingBetween is Overlapping for the matches that end after from and no later than through.
// It returns false if yield stopped it.
func (a *Automaton) OverlappingBetween(text string, at, from, through int, yield func(runtime.Match) bool) bool {
	var here order.ByEnd
	defer here.Release()
	i := max(at, symbol.Floor(text, max(0, from-a.Reach), a.Alphabet.Bytes))
	for state, entry := a.root(), 0; i < through; {
		if state, i, entry = a.advance(text, state, i, through); i <= from || i > through {
			continue
		}
		for entry = a.ending(text, entry, i); entry != 0; entry = a.next(entry) {
			if m, ok := a.occurrence(text, entry, i); ok {
				here.Add(m)
			}
		}
		if !here.Flush(i, yield) {
			return false
		}
	}
	return true
}

// Suffixes goes through the ends in text, and at each visits the occurrences from the longest to the
// shortest, for as long as visit returns true. It serves the rule-list methods of package runtime.
func (a *Automaton) Suffixes(text string, visit func(runtime.Match) bool) {
	for state, i, entry := a.root(), 0, 0; i < len(text); {
		state, i, entry = a.advance(text, state, i, len(text))
		for entry = a.ending(text, entry, i); entry != 0; entry = a.next(entry) {
			if m, ok := a.occurrence(text, entry, i); ok && !visit(m) {
				break
			}
		}
	}
}

// ending returns the entry that advance found at an end, or 0 if the word option lets nothing end there.
func (a *Automaton) ending(text string, entry, end int) int {
	if entry != 0 && !a.mayEnd(text, end) {
		return 0
	}
	return entry
}
