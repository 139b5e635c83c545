package burs

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/matchgen/matchgen/gen/internal/pack"
	"github.com/matchgen/matchgen/runtime/tree"
)

// Engine lays the automaton out as the runtime's tables, unless they would pass a limit in bytes.
func (a *Automaton) Engine(limit int) (*tree.BURS, error) {
	// With computed costs a child may have no state. That is one more class, whose transitions lead to no state.
	noState, extra := len(a.states), 0
	if a.HasComputed() {
		extra = 1
	}
	encode := func(to target) uint16 {
		if to < 0 {
			return uint16(noState + 1 + int(^to))
		}
		return uint16(to)
	}
	e := &tree.BURS{States: noState}
	maps := indexMaps{starts: map[indexMap]int32{}, extra: extra}
	next, bases, allStarts := []uint16{0}, []int{0}, [][]int32{nil}
	for op := 1; op < len(a.operators); op++ {
		o := a.operators[op]
		strides, starts, size := make([]int, len(o.kids)), make([]int32, len(o.kids)), 1
		for kid, p := range slices.Backward(o.kids) {
			strides[kid], starts[kid] = size, maps.start(p, size)
			if bytes := 2*(int64(len(next))+int64(size)*int64(len(p.classes)+extra)) + 4*int64(len(maps.values)); bytes > int64(limit) {
				return nil, fmt.Errorf("its tables take over the limit of %d bytes", limit)
			}
			size *= len(p.classes) + extra
		}
		base := len(next)
		next = append(next, slices.Repeat([]uint16{uint16(noState)}, size)...)
		for i, to := range o.targets {
			index := base
			for kid, stride := range strides {
				index += stride * int(o.tuples[i*len(strides)+kid])
			}
			next[index] = encode(to)
		}
		bases, allStarts = append(bases, base), append(allStarts, starts)
	}
	for _, q := range a.questions {
		e.Questions = append(e.Questions, tree.Question{Number: int32(q.number), Answers: int32(len(next)), Costs: int32(q.costs)})
		for _, to := range q.answers {
			next = append(next, encode(to))
		}
	}
	e.Bases, e.Starts, e.Maps, e.Next = pack.U32(bases), pack.Lists(allStarts), pack.U32(maps.values), pack.U16(next)
	a.packStates(e)
	return e, nil
}

// indexMaps holds each distinct map from states to multiplied classes once.
type indexMaps struct {
	values []int32
	starts map[indexMap]int32
	extra  int
}

type indexMap struct {
	*projection
	stride int
}

func (m *indexMaps) start(p *projection, stride int) int32 {
	key := indexMap{p, stride}
	if _, ok := m.starts[key]; !ok {
		m.starts[key] = int32(len(m.values))
		for _, class := range p.classOf {
			m.values = append(m.values, class*int32(stride))
		}
		if m.extra > 0 {
			m.values = append(m.values, int32(len(p.classes)*stride))
		}
	}
	return m.starts[key]
}

func (a *Automaton) packStates(e *tree.BURS) {
	var deltas []uint32
	var rules []uint16
	var order []int
	for i, state := range a.states {
		for _, c := range state.Costs {
			deltas = append(deltas, uint32(c+1))
		}
		rules, order = append(rules, state.Rules...), append(order, i)
	}
	e.Deltas, e.Rules = pack.U32(deltas), pack.U16(rules)
	if !a.HasComputed() {
		return
	}
	slices.SortFunc(order, func(i, j int) int {
		x, y := a.states[i], a.states[j]
		for n := range x.Costs {
			if d := cmp.Or(cmp.Compare(x.Costs[n], y.Costs[n]), cmp.Compare(x.Rules[n], y.Rules[n])); d != 0 {
				return d
			}
		}
		return 0
	})
	e.Sorted = pack.U16(order)
}

// Losers returns the rules that win in no state. It vouches for none if a cost is computed, since
// the states then hold only some values, nor for a cyclic rule, which is chosen later.
func (a *Automaton) Losers() (losers []int) {
	if a.HasComputed() {
		return nil
	}
	wins := make([]bool, tree.ViaCycle+1)
	for _, state := range a.states {
		for nonterminal, rule := range state.Rules {
			wins[rule] = wins[rule] || state.Costs[nonterminal] != tree.None
		}
	}
	for rule, r := range a.Rules[:a.Written] {
		if !wins[rule] && !r.Cyclic {
			losers = append(losers, rule)
		}
	}
	return losers
}
