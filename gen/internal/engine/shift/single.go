package shift

import (
	"cmp"
	"fmt"

	"github.com/matchgen/matchgen/gen/internal/automata/shifttable"
	"github.com/matchgen/matchgen/gen/internal/pack"
	"github.com/matchgen/matchgen/gen/internal/plan"
	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/runtime/keyword"
	"github.com/matchgen/matchgen/runtime/shift"
)

// BoyerMoore makes the offer of the Boyer-Moore engine.
func BoyerMoore(p *plan.Problem) (plan.Offer, error) {
	l, err := oneLiteral(p, 1)
	if err != nil {
		return plan.Offer{}, err
	}
	word, skip := l.words[0], l.distances(true, 0)
	stride, attempts := l.skipping(&skip)
	cost, basis := (skipCost+attempts*attemptCost)/stride, describeStride(stride)
	return l.offer(cost, byteTableSource, basis, func(a *keyword.Automaton) (runtime.Engine, plan.Report) {
		// The good-suffix shift is the right side of the dead zone in reverse order.
		order := shifttable.Reverse(len(word))
		_, goodSuffix := shifttable.DeadZone([]byte(word), order)
		engine := &shift.BoyerMoore{
			Text: word, Fold: l.fold, Skip: skip, GoodSuffix: pack.Numbers(goodSuffix), Automaton: a,
		}
		return engine, plan.Report{
			Facts: []plan.Fact{{Name: "states", Value: fmt.Sprint(len(word) + 1)}},
			Tables: []plan.Table{
				attemptTable(word, order, column{"good suffix", goodSuffix}),
				l.byteTable(byteColumn("from the end", &skip)),
			},
			Graph: func() *plan.Graph { return attemptGraph(word, order, column{"shift", goodSuffix}) },
		}
	}), nil
}

// Cycles for an attempt of the dead-zone engine that fails at once, under each policy.
const leftmostCost, recursiveCost = 20, 50

// DeadZone makes the offer of the dead-zone engine. Unless the block says otherwise it compares in
// reverse order, whose zones reach furthest to the right, and takes the leftmost live offset.
func DeadZone(p *plan.Problem) (plan.Offer, error) {
	l, err := oneLiteral(p, 3)
	if err != nil {
		return plan.Offer{}, err
	}
	word, orderName, policy := l.words[0], cmp.Or(p.Order, "reverse"), cmp.Or(p.Policy, "leftmost")
	order := l.order(orderName)
	fromStart, fromEnd := l.distances(false, 1), l.distances(true, 1)
	stride, _ := l.skipping(&fromEnd)
	cost := leftmostCost + l.share[word[order[0]]]*attemptCost
	if policy == "recursive" {
		cost += recursiveCost - leftmostCost
	}
	basis := describeStride(stride)
	return l.offer(cost/stride, 2*byteTableSource, basis, func(a *keyword.Automaton) (runtime.Engine, plan.Report) {
		left, right := shifttable.DeadZone([]byte(word), order)
		engine := &shift.DeadZone{
			Text: word, Fold: l.fold, Recursive: policy == "recursive", Order: pack.Numbers(order),
			Left: pack.Numbers(left), Right: pack.Numbers(right), FromStart: fromStart, FromEnd: fromEnd, Automaton: a,
		}
		zone := []column{{"left", left}, {"right", right}}
		return engine, plan.Report{
			Facts: []plan.Fact{
				{Name: "states", Value: fmt.Sprint(len(word) + 1)},
				{Name: "order", Value: orderName}, {Name: "policy", Value: policy},
			},
			Tables: []plan.Table{
				attemptTable(word, order, zone...),
				l.byteTable(byteColumn("from the start", &fromStart), byteColumn("from the end", &fromEnd)),
			},
			Graph: func() *plan.Graph { return attemptGraph(word, order, zone...) },
		}
	}), nil
}

func (l *literals) order(name string) shifttable.Order {
	switch word := l.words[0]; name {
	case "forward":
		return shifttable.Forward(len(word))
	case "rare":
		return shifttable.Rare([]byte(word), func(c byte) float64 { return l.share[c] })
	default:
		return shifttable.Reverse(len(word))
	}
}
