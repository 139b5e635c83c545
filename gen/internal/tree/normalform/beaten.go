package normalform

import "github.com/matchgen/matchgen/runtime/tree"

// maxBeatenWork keeps the search for beaten rules, which is quadratic, to a moment and a few dozen megabytes.
const maxBeatenWork = 1 << 23

// Beaten finds the variants that lose wherever they match, because fixed rules cover their very template
// for less, or for the same from an earlier rule. It maps each to the rule that starts that cover, or to
// [tree.ViaCycle]. In a huge grammar it looks only at the first rules.
func (g *Grammar) Beaten() map[int]int {
	b := templateLabels{g.NewLabeller(), map[uint16]Row{}}
	beaten := map[int]int{}
	for rule, r := range g.Rules[:g.Written] {
		if b.Work > maxBeatenWork {
			break
		}
		if r.Op == 0 && r.Left == r.Kids[0] {
			beaten[rule] = tree.ViaCycle
			continue
		}
		row, ok := b.ofRule(r)
		if !ok {
			break
		}
		if best, winner := row.Costs[r.Left], int(row.Rules[r.Left]); best < tree.Cost(r.Cost) ||
			best == tree.Cost(r.Cost) && winner < rule {
			beaten[rule] = winner
		}
	}
	return beaten
}

// templateLabels labels templates as if they were trees, whose nonterminals come free.
type templateLabels struct {
	*Labeller
	rows map[uint16]Row // by nonterminal
}

// ofRule returns false when the work has run out.
func (b templateLabels) ofRule(r tree.Rule) (Row, bool) {
	below := make([]tree.Cost, len(b.Own[r.Op]))
	for i, nonterminal := range r.Kids {
		kid, ok := b.ofNonterminal(nonterminal)
		if r.Op == 0 || !ok {
			return kid, ok
		}
		for j, rival := range b.Own[r.Op] {
			below[j] = below[j].Plus(kid.Costs[b.Rules[rival].Kids[i]])
		}
		b.Work += len(below)
	}
	row := b.NewRow()
	b.Label(row, int(r.Op), below)
	return row, b.Work <= maxBeatenWork
}

func (b templateLabels) ofNonterminal(nonterminal uint16) (row Row, ok bool) {
	if row, ok = b.rows[nonterminal]; ok {
		return row, true
	}
	if inner := b.Inner(nonterminal); inner != nil && !b.IsWildcard(nonterminal) {
		row, ok = b.ofRule(*inner)
	} else {
		row = b.NewRow()
		row.Costs[nonterminal], b.fallen = 0, append(b.fallen, nonterminal)
		b.closeChains(row)
		b.Work += b.Width
		ok = b.Work <= maxBeatenWork
	}
	b.rows[nonterminal] = row
	return row, ok
}
