// Package approx builds the engines of runtime/approx, for literals within a distance, and makes
// their offers to the planner.
package approx

import (
	"errors"
	"fmt"
	"slices"

	"github.com/matchgen/matchgen/gen/internal/automata/editnfa"
	"github.com/matchgen/matchgen/gen/internal/automata/runeset"
	"github.com/matchgen/matchgen/gen/internal/pack"
	"github.com/matchgen/matchgen/gen/internal/plan"
	"github.com/matchgen/matchgen/runtime/approx"
	"github.com/matchgen/matchgen/spec"
)

// words is a block of literals with a distance.
type words struct {
	*plan.Problem
	metric       approx.Metric
	bound, delta int
	sets         runeset.Numbering
	entries      [][]int32 // the set of each symbol
	longest      int       // entry
	tabled       bool      // the places that match each class are in a table, and not worked out from the sets
	keyShares    [256]float64
	keyCosts     map[int32]*keyCosts
}

func wordsOf(p *plan.Problem) (*words, error) {
	return plan.Shared(p, "approximate words", func() (*words, error) {
		switch {
		case p.Exact() == nil:
			return nil, editnfa.ErrExact
		case p.Sequence || p.Subpattern > 0 || editnfa.Chained(p.Pattern):
			return nil, errors.New("it does not match sequences, subpatterns or chains")
		case slices.ContainsFunc(p.Entries, func(e spec.Entry) bool { return e.Items[0].Regexp != nil }):
			return nil, errors.New("it does not match regexps")
		}
		w := &words{Problem: p, metric: MetricOf(p.Pattern), keyShares: keyShares(p.Pattern, p.Text),
			keyCosts: map[int32]*keyCosts{}}
		w.bound, w.delta = editnfa.Bounds(p.Pattern)
		numbers := map[rune]int32{}
		for _, e := range p.Entries {
			symbols := runeset.Symbols(p.Pattern, e.Items[0].Text)
			if len(symbols) <= p.K {
				return nil, errors.New("k is not below the length of its shortest word")
			}
			for i, r := range symbols {
				if _, ok := numbers[r]; !ok {
					numbers[r] = int32(w.sets.Number(runeset.Literal(p.Pattern, runeset.Spell(p.Pattern, r))[0]))
				}
				symbols[i] = numbers[r]
			}
			w.entries, w.longest = append(w.entries, symbols), max(w.longest, len(symbols))
		}
		// The table grows with the product of the places and the symbols, which in a large script is vast.
		if w.tabled = !w.numeric(); w.tabled && w.longest <= 64 && len(w.sets.Sets) > 128 {
			w.tabled = w.rowBytes() < int64(min(p.Limit/4, 1<<20))
		}
		return w, nil
	})
}

// MetricOf returns how a block counts distances.
func MetricOf(p *spec.Pattern) approx.Metric {
	switch {
	case p.Gamma != spec.Unlimited:
		return approx.Sum
	case p.Delta != spec.Unlimited:
		return approx.Largest
	case p.K > 0 && p.Distance == spec.Levenshtein:
		return approx.Levenshtein
	case p.K > 0 && p.Distance == spec.Damerau:
		return approx.Damerau
	}
	return approx.Hamming
}

func (w *words) edits() bool { return w.metric == approx.Levenshtein || w.metric == approx.Damerau }

func (w *words) numeric() bool { return w.metric >= approx.Sum }

// gap returns how many symbols must part two factors so that no edit touches both.
func (w *words) gap() int {
	if w.metric == approx.Damerau {
		return 1
	}
	return 0
}

// layout returns each entry's first place, and how many places there are.
func (w *words) layout() (firsts []int, places int) {
	for _, entry := range w.entries {
		if w.tabled && places%64+len(entry) > 64 {
			places = (places + 63) &^ 63
		}
		firsts, places = append(firsts, places), places+len(entry)
	}
	return firsts, places
}

func (w *words) rowBytes() int64 {
	_, places := w.layout()
	if !w.tabled {
		return 4 * int64(places+3*len(w.sets.Sets))
	}
	return int64(places/4+16) * int64(len(w.sets.Sets)+1)
}

// tableBytes is about what the engine takes before any filter, with the lists of a piece filter.
func (w *words) tableBytes() int {
	return int(min(w.rowBytes()+int64(len(w.entries))*int64(8+12*(w.K+1)), int64(w.Limit)))
}

// build returns the engine with a filter.
func (w *words) build(filter approx.Sieve, report plan.Report) (*plan.Built, error) {
	e := &approx.Engine{
		Metric: w.metric, Bound: w.bound, Delta: w.delta, Longest: w.longest, Word: w.Word, Sieve: filter,
	}
	if w.edits() {
		e.Longest += w.K
	}
	firsts, places := w.layout()
	var entries []int
	for i, entry := range w.entries {
		entries = append(entries, firsts[i], len(entry))
	}
	e.Entries = pack.U32(entries)
	if !w.tabled {
		e.Alphabet.Bytes, e.Symbols, e.Sets = w.Bytes, pack.U32(slices.Concat(w.entries...)),
			pack.Lists(w.sets.Bounds())
	} else if err := w.addRows(e, firsts, (places+63)/64); err != nil {
		return nil, err
	}
	report.Graph = editnfa.Draw(w.Problem)
	return &plan.Built{Engine: e, Reach: editnfa.Reach(w.Pattern, e.Longest), Report: report}, nil
}

// addRows gives e the bits that say which places match each class.
func (w *words) addRows(e *approx.Engine, firsts []int, blocks int) error {
	partition := runeset.Split(w.sets.Sets, w.Bytes)
	classes := len(partition.Classes)
	if classes > runeset.MaxClasses {
		return fmt.Errorf("the entries hold more than %d different symbols", runeset.MaxClasses)
	}
	if size := 8 * int64(blocks) * int64(classes); size > int64(w.Limit) {
		return fmt.Errorf("its tables take %d bytes, over the limit of %d", size, w.Limit)
	}
	within := make([][]int, len(w.sets.Sets))
	for i, set := range w.sets.Sets {
		within[i] = partition.Within(set)
	}
	rows := func(place func(entry, i int) int) string {
		table := make([]byte, 8*blocks*classes)
		for entry, sets := range w.entries {
			for i, set := range sets {
				at := firsts[entry] + place(entry, i)
				for _, class := range within[set] {
					table[8*(at/64*classes+class)+at%64/8] |= 1 << (at % 8)
				}
			}
		}
		return string(table)
	}
	e.Alphabet, e.Forward = partition.Alphabet(), rows(func(_, i int) int { return i })
	if w.edits() {
		e.Backward = rows(func(entry, i int) int { return len(w.entries[entry]) - 1 - i })
	}
	return nil
}
