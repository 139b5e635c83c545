package inexact

import (
	"math"
	"math/bits"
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
			e.Filters = append(e.Filters, inexact.Filter{
				Engine: built.Engine, Longest: l.longest, Uses: pack.Lists(l.uses),
			})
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
			d.addFilter(list, offer, counted(len(filtered), "entry", "entries")+" around "+counted(len(list.uses),
				"piece", "pieces"))
			entries = scanned
		}
	}
	b.byScan(d, entries)
}

// exactSearch returns the options of the search for pieces. It folds case if any regexp does.
func (b *block) exactSearch() spec.Pattern {
	search := spec.Pattern{
		Bytes: b.Bytes, Case: b.Case, Delta: spec.Unlimited, Gamma: spec.Unlimited, Gap: spec.Unlimited,
	}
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
	const rare = 1e-3
	if b.numeric() || b.gap() != 0 {
		return nil, math.Inf(1)
	}
	// The factors of a subpattern are thinned out while their pieces stay rare.
	for step := 1 << max(0, bits.Len(uint(b.Subpattern))-2); ; step /= 2 {
		for i, ways := range b.coversOf(it, step) {
			if some, less := b.piecesOfWays(it, search, ways); i == 0 || approx.Less(less, rate) {
				clues, rate = some, less
			}
		}
		if step == 1 || approx.Less(rate*float64(len(b.entries)), rare) {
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
	if found := runeset.Fold(search, r); found.Intersect(set).Len() == set.Len() &&
		(b.Bytes || utf8.ValidRune(r) && r != utf8.RuneError) {
		odds = b.odds.Of(found)
	}
	b.spelt[number] = spelling{r, odds}
	return r, odds
}

type spelling struct {
	r    rune
	odds float64
}
