package inexact

import (
	"math"
	"slices"
	"unicode/utf8"

	"github.com/matchgen/matchgen/gen/internal/automata/runeset"
	"github.com/matchgen/matchgen/gen/internal/engine/approx"
	"github.com/matchgen/matchgen/gen/internal/engine/keyword"
	"github.com/matchgen/matchgen/gen/internal/pack"
	"github.com/matchgen/matchgen/gen/internal/plan"
	rtapprox "github.com/matchgen/matchgen/runtime/approx"
	"github.com/matchgen/matchgen/runtime/inexact"
	"github.com/matchgen/matchgen/spec"
)

// A clue is a literal that a filter looks for, with its last place in an item.
type clue struct {
	text  string
	place int32
}

// A clueList is the makings of a filter.
type clueList struct {
	search  spec.Pattern
	numbers map[string]int
	uses    [][]int
	longest int
}

func (l *clueList) add(entry int, clues []clue) {
	for _, c := range clues {
		number, ok := l.numbers[c.text]
		if !ok {
			number, l.numbers[c.text], l.uses = len(l.uses), len(l.uses), append(l.uses, nil)
			l.search.Entries = append(l.search.Entries, spec.Entry{Items: []spec.Item{{Text: c.text}}})
			l.longest = max(l.longest, len(runeset.Symbols(&l.search, c.text))+l.search.K)
		}
		if uses := l.uses[number]; len(uses) == 0 || uses[len(uses)-2] != entry || uses[len(uses)-1] != int(c.place) {
			l.uses[number] = append(uses, entry, int(c.place))
		}
	}
}

// addFilter completes a design with the filter that an offer builds for some clues.
func (d *design) addFilter(l *clueList, offer plan.Offer, summary string) {
	d.add(offer.Cost, offer.ScalarCost, summary, func(e *inexact.Engine, _ *plan.Report) error {
		built, err := offer.Build()
		if err == nil {
			e.Filters = append(e.Filters, inexact.Filter{Engine: built.Engine, Longest: l.longest, Uses: pack.Lists(l.uses)})
		}
		return err
	})
}

// wakeCost is the cycles that a hit of a filter costs an item's group.
func (b *block) wakeCost(it *item) float64 {
	span := len(it.sets)
	if b.Subpattern > 0 {
		span = b.Subpattern
	}
	return 150 + 2*float64(span+it.bound)*b.vectorCost(true)
}

// byPieces filters those of some entries whose exact pieces are rare enough, and scans for the others.
func (b *block) byPieces(d *design, entries []int) {
	list := &clueList{search: b.exactSearch(), numbers: map[string]int{}}
	var filtered, scanned []int
	waking := 0.0
	for _, entry := range entries {
		var clues []clue
		cost := 0.0
		for i := range b.entries[entry] {
			it := &b.entries[entry][i]
			some, rate := b.piecesOf(it, &list.search)
			clues, cost = append(clues, some...), cost+rate*b.wakeCost(it)
		}
		// A scan's first vector costs the same however little it holds.
		if approx.Less(cost, max(b.scanCost([]int{entry}, false), b.vectorCost(true)/float64(len(entries)))) {
			list.add(entry, clues)
			filtered, waking = append(filtered, entry), waking+cost
		} else {
			scanned = append(scanned, entry)
		}
	}
	if list.uses != nil {
		offer, err := keyword.Best(&plan.Problem{Pattern: &list.search, Text: b.model, Limit: b.Limit / 4 * 3})
		if err == nil && approx.Less(offer.Cost+waking+b.scanCost(scanned, true), b.scanCost(entries, true)) {
			d.route(inexact.Filtered, filtered)
			offer.Cost, offer.ScalarCost = offer.Cost+waking, offer.ScalarCost+waking
			d.addFilter(list, offer, counted(len(filtered), "entry", "entries")+" around "+counted(len(list.uses), "piece", "pieces"))
			entries = scanned
		}
	}
	b.byScan(d, entries)
}

// exactSearch returns the options of the search for pieces. It folds case if any regexp does.
func (b *block) exactSearch() spec.Pattern {
	search := spec.Pattern{Bytes: b.Bytes, Case: b.Case, Delta: spec.Unlimited, Gamma: spec.Unlimited, Gap: spec.Unlimited}
	for _, set := range b.sets.Sets {
		if set.Len() > 1 && search.Case == spec.CaseExact && slices.Equal(set, runeset.FoldASCII(set[0])) {
			search.Case = spec.CaseASCII
		}
	}
	return search
}

// piecesOf returns literals of which each occurrence of an item has one unchanged, and how many of
// them are expected at each byte. That is infinite if there are none.
func (b *block) piecesOf(it *item, search *spec.Pattern) (clues []clue, rate float64) {
	const fewWays = 32
	switch {
	case b.numeric() || b.gap() != 0:
		return nil, math.Inf(1)
	case len(it.starts()) == 0:
		return nil, 0
	case b.Subpattern > 0:
		return b.piecesOfFactors(it, search)
	}
	// Each word begins with a way to its first loop or its end.
	ways, ok := it.ways(it.starts(), fewWays+len(it.sets)/64, func(way []int32) bool {
		last := way[len(way)-1]
		return it.leadsBack(last) || slices.Contains(it.after(last), it.accept())
	})
	if rate = math.Inf(1); ok {
		clues, rate = b.piecesOfWays(it, search, ways)
	}
	// Under prefer=best a scan must be awake for a rival that has not yet left its loop.
	if it.Regexp != nil && !b.Best {
		if others, less := b.piecesOfWays(it, search, [][]int32{it.unavoidable()}); approx.Less(less, rate) {
			return others, less
		}
	}
	return clues, rate
}

// piecesOfFactors cuts each shortest factor. In a literal it thins them out while their pieces stay rare:
// each factor of n places holds one of n-step+1 that begins at a multiple of step.
func (b *block) piecesOfFactors(it *item, search *spec.Pattern) (clues []clue, rate float64) {
	const rare = 1e-3
	places := make([]int32, len(it.sets))
	for i := range places {
		places[i] = int32(i)
	}
	if it.Regexp != nil {
		ways, ok := it.ways(places, 8*len(places), func(way []int32) bool { return len(way) == min(b.Subpattern, 32) })
		if !ok {
			return nil, math.Inf(1)
		}
		return b.piecesOfWays(it, search, ways)
	}
	for step := 1 << max(0, int(math.Log2(float64(b.Subpattern)))-1); ; step /= 2 {
		var ways [][]int32
		for from, length := 0, b.Subpattern-step+1; from+length <= len(places); from += step {
			ways = append(ways, places[from:from+min(length, 16*(it.bound+1))])
		}
		if clues, rate = b.piecesOfWays(it, search, ways); step == 1 || approx.Less(rate*float64(len(b.entries)), rare) {
			return clues, rate
		}
	}
}

// piecesOfWays cuts each of some rows of places into one more piece than the item has edits.
func (b *block) piecesOfWays(it *item, search *spec.Pattern, ways [][]int32) (clues []clue, rate float64) {
	apart := 0
	if b.metric == rtapprox.Damerau {
		apart = 1
	}
	seen := map[clue]bool{}
	for _, way := range ways {
		symbols, odds := make([]rune, len(way)), make([]float64, len(way))
		for i, place := range way {
			// Where other places may come between, none need to, and so a swap may join the two sides.
			if place >= 0 && (i == 0 || way[i-1] >= 0 || apart == 0) {
				symbols[i], odds[i] = b.spell(it.sets[place], search)
			}
		}
		spans, _ := approx.RarestPieces(odds, it.bound, apart)
		if spans == nil {
			return nil, math.Inf(1)
		}
		for _, s := range spans {
			if c := (clue{runeset.Spell(search, symbols[s.From:s.To]...), way[s.To-1]}); !seen[c] {
				chance := 1.0
				for _, one := range odds[s.From:s.To] {
					chance *= one
				}
				seen[c], clues, rate = true, append(clues, c), rate+chance
			}
		}
	}
	return clues, rate
}

// spell returns a symbol by which a search finds all of a set, and how often it finds that; or else 0.
func (b *block) spell(number int32, search *spec.Pattern) (r rune, odds float64) {
	if known, ok := b.spelt[number]; ok {
		return known.r, known.odds
	}
	set := b.sets.Sets[number]
	r = set[0]
	if found := runeset.Fold(search, r); found.Intersect(set).Len() == set.Len() && (b.Bytes || utf8.ValidRune(r) && r != utf8.RuneError) {
		odds = b.odds.Of(found)
	}
	b.spelt[number] = spelling{r, odds}
	return r, odds
}

type spelling struct {
	r    rune
	odds float64
}

// byLiterals filters a few entries by searching for their literals, or the shortest factors of those, within
// the block's distance. It reports whether they allow that.
func (b *block) byLiterals(d *design, entries []int) bool {
	const few = 48
	list := &clueList{search: *b.literalOptions(b.K), numbers: map[string]int{}}
	list.search.Word = false
	waking := 0.0
	for _, entry := range entries {
		for i := range b.entries[entry] {
			it := &b.entries[entry][i]
			symbols, length := runeset.Symbols(b.Pattern, it.Text), b.Subpattern
			if length == 0 {
				length = len(symbols)
			}
			if it.Regexp != nil || b.gap() != 0 || b.Rate > 0 || len(list.uses)+len(symbols)-length >= few {
				return false
			}
			for to := length; to <= len(symbols); to++ {
				list.add(entry, []clue{{runeset.Spell(b.Pattern, symbols[to-length:to]...), int32(to - 1)}})
				waking += b.chanceOf(it.sets[to-length:to], it.bound) * (b.wakeCost(it) + findCost)
			}
		}
	}
	if list.uses == nil {
		return false
	}
	offer, err := approx.Best(&plan.Problem{Pattern: &list.search, Text: b.model, Limit: b.Limit / 4 * 3})
	if err != nil {
		return false
	}
	d.route(inexact.Filtered, entries)
	offer.Cost, offer.ScalarCost = offer.Cost+waking, offer.ScalarCost+waking
	d.addFilter(list, offer, counted(len(entries), "entry", "entries")+" around "+counted(len(list.uses), "literal", "literals")+": "+offer.Basis)
	return true
}
