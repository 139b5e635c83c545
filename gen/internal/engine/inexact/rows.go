package inexact

import (
	"math"
	"slices"
	"unicode/utf8"

	"github.com/matchgen/matchgen/gen/internal/automata/runeset"
	"github.com/matchgen/matchgen/gen/internal/engine/approx"
	"github.com/matchgen/matchgen/gen/internal/plan"
	"github.com/matchgen/matchgen/runtime/inexact"
	"github.com/matchgen/matchgen/spec"
)

// mostRows bounds a filter of rows, since each takes a pass over the text and up to a kilobyte of tables.
const mostRows = 1024

// byRows filters some entries by searching for rows of their places, as literals within the block's
// distance. That serves where exact pieces would be too short. It reports whether the entries allow it.
func (b *block) byRows(d *design, entries []int) bool {
	if b.gap() != 0 || b.Rate > 0 || len(entries) == 0 {
		return false
	}
	passCost := 0.1
	if b.indels() {
		passCost = 0.5
	}
	var best *clueList
	var waking float64
	least := b.scanCost(entries, true)
	for step := 1; step == 1 || step <= min(b.Subpattern/2, 8); step++ {
		if list, cost := b.listRows(entries, step); list != nil &&
			approx.Less(cost+passCost*float64(len(list.uses)), least) {
			best, waking, least = list, cost, cost+passCost*float64(len(list.uses))
		}
	}
	if best == nil {
		return false
	}
	offer, err := approx.Best(&plan.Problem{Pattern: &best.search, Text: b.model, Limit: b.Limit / 4 * 3})
	if err != nil {
		return false
	}
	d.route(inexact.Filtered, entries)
	offer.Cost, offer.ScalarCost = offer.Cost+waking, offer.ScalarCost+waking
	around := counted(len(entries), "entry", "entries") + " around " + counted(len(best.uses), "literal", "literals")
	d.addFilter(best, offer, around+": "+offer.Basis)
	return true
}

// listRows returns the rows of some entries and the cycles for each byte that their hits cost, or nil.
func (b *block) listRows(entries []int, step int) (list *clueList, waking float64) {
	list = &clueList{search: *b.literalOptions(b.K), numbers: map[string]int{}}
	list.search.Word = false
	for _, entry := range entries {
		for i := range b.entries[entry] {
			it := &b.entries[entry][i]
			clues, chance := b.rowsOf(it, step, &list.search)
			if list.add(entry, clues); math.IsInf(chance, 1) || len(list.uses) > mostRows {
				return nil, 0
			}
			waking += chance * (b.wakeCost(it) + findCost)
		}
	}
	if list.uses == nil {
		return nil, 0
	}
	return list, waking
}

// rowsOf returns literals of which each occurrence of an item has one within its distance, and at what share
// of the offsets they end. That is infinite if there are none.
func (b *block) rowsOf(it *item, step int, search *spec.Pattern) (clues []clue, chance float64) {
	for i, ways := range b.coversOf(it, step) {
		some, total := make([]clue, 0, len(ways)), 0.0
		for _, way := range ways {
			symbols, row := b.longestRow(it, way, search)
			if len(row) <= b.K {
				total = math.Inf(1)
				break
			}
			sets := make([]int32, len(row))
			for j, place := range row {
				sets[j] = it.sets[place]
			}
			some = append(some, clue{runeset.Spell(search, symbols...), row[len(row)-1]})
			total += b.chanceOf(sets, it.bound)
		}
		if i == 0 || approx.Less(total, chance) {
			clues, chance = some, total
		}
	}
	return clues, chance
}

// longestRow returns the longest part of a way that a literal can stand for.
func (b *block) longestRow(it *item, way []int32, search *spec.Pattern) (symbols []rune, row []int32) {
	all, from := make([]rune, len(way)), 0
	for i, place := range way {
		if all[i] = -1; place >= 0 {
			all[i] = b.symbolOf(it.sets[place], search)
		}
		if all[i] < 0 {
			from = i + 1
		} else if i+1-from > len(row) {
			symbols, row = all[from:i+1], way[from:i+1]
		}
	}
	return symbols, row
}

// symbolOf returns a symbol that matches all of a set in a literal, or -1.
func (b *block) symbolOf(number int32, search *spec.Pattern) rune {
	if r := b.spellings[number]; r >= 0 {
		return r
	}
	set := b.sets.Sets[number]
	if r := set[0]; b.Bytes || utf8.ValidRune(r) && r != utf8.RuneError {
		// A wildcard or a code would match more than the estimates know of.
		if slices.Equal(runeset.Literal(search, runeset.Spell(search, r))[0], set) {
			return r
		}
	}
	return -1
}
