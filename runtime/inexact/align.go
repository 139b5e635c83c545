package inexact

import (
	"slices"

	"github.com/matchgen/matchgen/runtime/approx"
	"github.com/matchgen/matchgen/runtime/internal/symbol"
)

// A cost ranks alignments: by their edits, and then by how many of those are gaps.
type cost = int32

const (
	editCost, gapCost cost = 1 << 10, 1<<10 + 1
	noAlignment       cost = 1 << 29
)

// An aligner holds, for a band of the pairs of a place and a symbol, the cost of aligning all that is
// left after them.
type aligner struct {
	*Engine
	*graph
	symbols []rune
	band    int
	costs   []cost
	// With no edit for the first symbol, and for the last.
	fixedFirst, fixedLast bool
}

// A move takes so many places and symbols.
type move struct {
	places, symbols int
	operation       byte
}

// moves are in order of preference. The first stands for equal symbols too.
var moves = [...]move{{1, 1, 'X'}, {2, 2, 'X'}, {1, 0, 'I'}, {0, 1, 'D'}}

// Align serves [runtime.Matcher.Align].
func (e *Engine) Align(text string, pattern int, yield func(count int, operation byte) bool) {
	item, end := e.itemsOf(pattern)
	if end-item > 1 || e.Gap != 0 || e.Subpattern > 0 {
		return
	}
	s := e.take()
	defer s.end()
	a := &s.aligner
	a.Engine, a.graph, a.band, a.symbols = e, e.walkableOf(item, false).graph, e.slack(e.boundOf(item)), a.symbols[:0]
	for at := 0; at < len(text) && len(a.symbols) <= len(a.sets)+a.band; {
		r, width := symbol.At(text, at, s.bytes)
		a.symbols, at = append(a.symbols, r), at+width
	}
	if !a.literal || max(len(a.sets)-len(a.symbols), len(a.symbols)-len(a.sets)) > a.band {
		return
	}
	letters := symbol.Letters(s.bytes)
	a.fixedFirst = e.strict() && !symbol.WordAt(text, 0, letters)
	a.fixedLast = e.strict() && !symbol.WordBefore(text, len(text), letters)
	if total := a.fill(); total >= noAlignment || !e.numeric() && int(total/editCost) > e.boundOf(item) {
		return
	}
	count, operation := 0, byte(0)
	for place, at := 0, 0; place < len(a.sets) || at < len(a.symbols); {
		m, _ := a.bestMove(place, at)
		if m.places == 1 && m.symbols == 1 && a.matches(place, at) {
			m.operation = '='
		}
		if m.operation != operation && count > 0 {
			if !yield(count, operation) {
				return
			}
			count = 0
		}
		count, operation = count+max(m.places, m.symbols), m.operation
		place, at = place+m.places, at+m.symbols
	}
	yield(count, operation)
}

// fill works out the costs from the end back, and returns that of the whole.
func (a *aligner) fill() cost {
	size := (len(a.sets) + 1) * (2*a.band + 1)
	a.costs = slices.Grow(a.costs[:0], size)[:size]
	for place := len(a.sets); place >= 0; place-- {
		for at := min(place+a.band, len(a.symbols)); at >= max(0, place-a.band); at-- {
			var least cost
			if place < len(a.sets) || at < len(a.symbols) {
				_, least = a.bestMove(place, at)
			}
			*a.costAt(place, at) = least
		}
	}
	return *a.costAt(0, 0)
}

func (a *aligner) costAt(place, at int) *cost { return &a.costs[place*(2*a.band+1)+at-place+a.band] }

func (a *aligner) matches(place, at int) bool { return a.difference(a.sets[place], a.symbols[at]) == 0 }

func (a *aligner) bestMove(place, at int) (best move, least cost) {
	least = noAlignment
	for _, m := range moves {
		toPlace, to := place+m.places, at+m.symbols
		if toPlace <= len(a.sets) && to <= len(a.symbols) && max(to-toPlace, toPlace-to) <= a.band {
			if total := a.priceOf(m, place, at) + *a.costAt(toPlace, to); total < least {
				best, least = m, total
			}
		}
	}
	return best, least
}

func (a *aligner) priceOf(m move, place, at int) cost {
	if m.places == 1 && m.symbols == 1 && a.matches(place, at) {
		return 0
	}
	allowed := a.editable(int32(place))
	switch m.places {
	case 0:
		allowed = a.insertable(int32(place))
	case 2:
		allowed = allowed && a.Metric == approx.Damerau && a.editable(int32(place+1)) && a.matches(place, at+1) &&
			a.matches(place+1, at)
	}
	switch {
	case !allowed || m.symbols > 0 && (at == 0 && a.fixedFirst || at+m.symbols == len(a.symbols) && a.fixedLast):
		return noAlignment
	case a.numeric():
		return 0 // there is only one alignment
	case m.places != m.symbols:
		return gapCost
	}
	return editCost
}
