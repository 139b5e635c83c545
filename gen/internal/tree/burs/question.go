package burs

import (
	"fmt"
	"slices"

	"github.com/matchgen/matchgen/runtime/tree"
)

// A question is a [tree.Question] with its answers.
type question struct {
	group   int
	answers []target
}

// maxGroup bounds the guards of one question, whose answers double with each.
const maxGroup = 12

// decide returns the target for an operator, given the costs below its rules and the answers so far.
func (b *builder) decide(op int, below []tree.Cost) target {
	b.labeller.Label(b.row, op, below)
	switch guards := b.open(op, below); {
	case !b.spend(0):
		return 0
	case len(guards) > 0:
		return b.askGuards(op, below, guards)
	}
	return b.state(b.row)
}

// open returns for each nonterminal the best guarded rule that would change b.row. So of twenty guarded
// rules for one nonterminal, the cheapest are asked first, and there are twenty-one outcomes and not a million.
func (b *builder) open(op int, below []tree.Cost) (guards []int) {
	var offers []tree.Cost
	for i, rule := range slices.Concat(b.Own[op], b.Own[0]) {
		r := b.Rules[rule]
		if !r.Dynamic || b.asked[rule] {
			continue
		}
		var c tree.Cost
		if r.Op == 0 {
			c = b.row.Costs[r.Kids[0]]
		} else {
			c = below[i]
		}
		if c == tree.None {
			continue
		}
		c = c.Plus(tree.Cost(r.Cost))
		if best := b.row.Costs[r.Left]; c > best || c == best && b.Recorded(rule) >= b.row.Rules[r.Left] {
			continue
		}
		rival := slices.IndexFunc(guards, func(other int) bool { return b.Rules[other].Left == r.Left })
		if rival < 0 && len(guards) < maxGroup {
			guards, offers = append(guards, rule), append(offers, c)
		} else if rival >= 0 && c < offers[rival] {
			guards[rival], offers[rival] = rule, c
		}
	}
	b.spend(len(b.Own[op]) + len(b.Own[0]))
	return guards
}

func (b *builder) askGuards(op int, below []tree.Cost, guards []int) target {
	key := fmt.Sprint(guards)
	if _, ok := b.groupIndex[key]; !ok {
		b.groupIndex[key], b.Groups = len(b.Groups), append(b.Groups, guards)
	}
	q := question{group: b.groupIndex[key]}
	for answer := 0; answer < 1<<len(guards) && b.err == nil; answer++ {
		for bit, rule := range guards {
			if b.asked[rule], b.labeller.Prices[rule] = true, tree.None; answer>>bit&1 == 1 {
				b.labeller.Prices[rule] = tree.Cost(b.Rules[rule].Cost)
			}
		}
		q.answers = append(q.answers, b.decide(op, below))
	}
	for _, rule := range guards {
		b.asked[rule], b.labeller.Prices[rule] = false, tree.None
	}
	return b.question(q)
}

func (b *builder) question(q question) target {
	const formatSteps = 16
	b.spend(formatSteps * (4 + len(q.answers)))
	key := fmt.Sprint(q)
	if _, ok := b.questionIndex[key]; !ok {
		b.questionIndex[key], b.questions = ^target(len(b.questions)), append(b.questions, q)
	}
	return b.questionIndex[key]
}
