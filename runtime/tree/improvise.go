package tree

import (
	"cmp"
	"slices"
	"sort"
)

// improvise labels a slot whose computed cost, or whose child, is outside the tables. It works out
// the row as the generator would have. If some state has that row, the parent is back on the tables.
func (b *BURS) improvise(s *Shape, slot int) (state int) {
	g, width := s.grammar, s.grammar.width()
	start := len(s.Costs)
	s.Costs, s.Rules = resize(s.Costs, start+width), resize(s.Rules, start+width)
	costs, rules := s.Costs[start:], s.Rules[start:]
	fillNone(costs)
	clear(rules)
	own := g.ByOperator.At(int(s.Slots[slot].Op))
	for i := range own.Len() {
		rule := own.At(i)
		r := &g.Rules[rule]
		if c := s.Price(rule, slot, b.below(s, r, slot)); c != None {
			Offer(&costs[r.Left], &rules[r.Left], c, uint16(rule))
		}
	}
	s.closeChains(slot, costs, rules)
	least := slices.Min(costs)
	for i, c := range costs {
		if c < Overflow {
			costs[i] -= least
		}
	}

	i, found := sort.Find(b.Sorted.Len(), func(i int) int {
		row := b.Sorted.At(i) * width
		for nonterminal, c := range costs {
			delta, rule := b.cell(row + nonterminal)
			if c != delta || int(rules[nonterminal]) != rule {
				return cmp.Or(cmp.Compare(c, delta), int(rules[nonterminal])-rule)
			}
		}
		return 0
	})
	if found {
		s.Costs, s.Rules = s.Costs[:start], s.Rules[:start]
		return b.Sorted.At(i)
	}
	s.rows = resize(s.rows, len(s.Slots))
	s.rows[slot] = int32(start / width)
	return b.States
}
