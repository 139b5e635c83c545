package tree

// This file holds what only the files of earlier releases use. Other programs link none of it.

import (
	"cmp"
	"slices"
	"sort"

	"github.com/matchgen/matchgen/runtime/internal/raw"
	"github.com/matchgen/matchgen/runtime/table"
)

// BURS is an [Eager] automaton whose states hold the inner nonterminals too, and whose questions may
// ask for computed costs.
//
// Deprecated: only released generated files use it.
type BURS struct {
	Bases  table.U32
	Starts table.Lists
	Maps   table.U32
	// Next holds states, then the value States for choices that no state has, then questions.
	Next      table.U16
	States    int
	Questions []Question
	Deltas    table.U32
	Rules     table.U16
	Sorted    table.U16 // the states in the order of their choices
}

func (b *BURS) bind(s *Shape) {
	s.eager = Eager{b.Bases, b.Starts, "", b.Next, b.States, b.Questions, b.Deltas, b.Rules}
	s.wideMaps, s.columns = b.Maps, s.grammar.width()
}

func (*BURS) start(*Shape)                                {}
func (*BURS) step(s *Shape, slot int)                     { s.Ask(slot, s.transition(slot, s.Map)) }
func (*BURS) finish(*Shape)                               {}
func (*BURS) total(s *Shape, nonterminal int) Cost        { return s.recoverTotal(nonterminal) }
func (*BURS) matches(dst []int, s *Shape, slot int) []int { return s.tryOperator(dst, slot) }

// Map is [Shape.Share] for [BURS].
//
// Deprecated: only released generated files use it.
func (s *Shape) Map(i int) int { return int(raw.U32(string(s.wideMaps), 4*i)) }

// Ask is [Shape.Decide] for [BURS].
//
// Deprecated: only released generated files use it.
func (s *Shape) Ask(slot, next int) int {
	b := &s.eager
	for next > b.States {
		q := &b.Questions[next-b.States-1]
		answer := 0
		if q.Costs == 0 {
			answer = s.fragments.Test(int(q.Number), slot)
		} else if c := s.Price(int(q.Number), slot, 0); c < Cost(q.Costs) {
			answer = 1 + int(c)
		} else if c != None {
			next = b.States
			break
		}
		next = s.Next(int(q.Answers) + answer)
	}
	if next == b.States {
		next = s.improvise(s.grammar.Engine.(*BURS).Sorted, slot)
	}
	s.Slots[slot].State = uint16(next)
	return next
}

// improvise labels a slot whose computed cost, or whose child, is outside the tables. It works out
// the choices as the generator would have. If some state has those, the parent is back on the tables.
func (s *Shape) improvise(sorted table.U16, slot int) (state int) {
	b, g, width := &s.eager, s.grammar, s.grammar.width()
	start := len(s.Costs)
	s.Costs, s.Rules = resize(s.Costs, start+width), resize(s.Rules, start+width)
	costs, rules := s.Costs[start:], s.Rules[start:]
	fillNone(costs)
	clear(rules)
	own := g.ByOperator.At(int(s.Slots[slot].Op))
	for i := range own.Len() {
		rule := own.At(i)
		r := &g.Rules[rule]
		if c := s.Price(rule, slot, s.below(r, slot)); c != None {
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

	i, found := sort.Find(sorted.Len(), func(i int) int {
		first := sorted.At(i) * width
		for nonterminal, c := range costs {
			delta, rule := b.cell(first + nonterminal)
			if c != delta || int(rules[nonterminal]) != rule {
				return cmp.Or(cmp.Compare(c, delta), int(rules[nonterminal])-rule)
			}
		}
		return 0
	})
	if found {
		s.Costs, s.Rules = s.Costs[:start], s.Rules[:start]
		return sorted.At(i)
	}
	s.improvised = resize(s.improvised, len(s.Slots))
	s.improvised[slot] = int32(start / width)
	return b.States
}

// below sums the costs of a rule's nonterminals at the children of slot.
func (s *Shape) below(r *Rule, slot int) (sum Cost) {
	for i, nonterminal := range r.Kids {
		delta, _ := s.choice(s.Kid(slot, i), int(nonterminal))
		sum = sum.Plus(delta)
	}
	return sum
}

// Reduce labels a tree and runs the actions of its cover from a nonterminal. It runs none if there
// is no cover, and it keeps no node.
//
// Deprecated: only released generated files use it.
func (l *Layout[N]) Reduce(root N, nonterminal int) error {
	err := l.labels.Relabel(root).Err(nonterminal)
	if err == nil {
		err = l.follow(nonterminal, l.code.Act)
	}
	l.forget(err)
	return err
}

// Values is a stack of the values of nonterminals that wait for their rule's action.
//
// Deprecated: only released generated files use it.
type Values[T any] []T

// Push adds a value.
func (v *Values[T]) Push(value T) { *v = append(*v, value) }

// Pop removes the last value and returns it.
func (v *Values[T]) Pop() (value T) {
	last := len(*v) - 1
	value, (*v)[last] = (*v)[last], value
	*v = (*v)[:last]
	return value
}

// PushZero adds the zero value, for a rule that has no action.
func (v *Values[T]) PushZero() { *v = append(*v, *new(T)) }
