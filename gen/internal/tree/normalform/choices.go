package normalform

import (
	"slices"

	"github.com/matchgen/matchgen/runtime/tree"
)

// A Row is the labels of one node: each nonterminal's least cost, and the rule that gives it.
type Row struct {
	Costs []tree.Cost
	Rules []uint16
}

// NewRow returns a row in which nothing derives the node.
func (g *Grammar) NewRow() Row {
	return Row{slices.Repeat([]tree.Cost{tree.None}, g.Width), make([]uint16, g.Width)}
}

// A Labeller fills rows, and counts its steps so that a caller can give up.
type Labeller struct {
	*Grammar
	// Prices holds what each rule costs at the node in hand. A Dynamic rule's starts as None.
	Prices []tree.Cost
	Work   int
	fallen []uint16 // the nonterminals whose chain rules are still to be tried
}

// NewLabeller returns a labeller that leaves out the rules with guards or computed costs.
func (g *Grammar) NewLabeller() *Labeller {
	l := &Labeller{Grammar: g, Prices: make([]tree.Cost, len(g.Rules))}
	for i, r := range g.Rules {
		if l.Prices[i] = tree.Cost(r.Cost); r.Dynamic {
			l.Prices[i] = tree.None
		}
	}
	return l
}

// Label fills a row for an operator, given the cost of the children under each of its rules.
func (l *Labeller) Label(row Row, op int, below []tree.Cost) {
	for i := range row.Costs {
		row.Costs[i], row.Rules[i] = tree.None, 0
	}
	l.Work += l.Width
	for i, rule := range l.Own[op] {
		l.offer(row, rule, below[i])
	}
	l.closeChains(row)
}

// Recorded returns what a row holds when a rule wins.
func (g *Grammar) Recorded(rule int) uint16 {
	if g.Rules[rule].Cyclic {
		return tree.ViaCycle
	}
	return uint16(rule)
}

func (l *Labeller) offer(row Row, rule int, below tree.Cost) {
	l.Work++
	left := l.Rules[rule].Left
	if c := below.Plus(l.Prices[rule]); c != tree.None &&
		tree.Offer(&row.Costs[left], &row.Rules[left], c, l.Recorded(rule)) {
		l.fallen = append(l.fallen, left)
	}
}

func (l *Labeller) closeChains(row Row) {
	for i := 0; i < len(l.fallen); i++ {
		for _, rule := range l.chainsFrom[l.fallen[i]] {
			l.offer(row, rule, row.Costs[l.fallen[i]])
		}
	}
	l.fallen = l.fallen[:0]
}
