package burs

import (
	"fmt"
	"math"
	"slices"

	"github.com/matchgen/matchgen/gen/internal/pack"
	"github.com/matchgen/matchgen/runtime/tree"
)

// Engine lays the automaton out as the runtime's tables, unless they would pass a limit in bytes.
func (a *Automaton) Engine(limit int) (*tree.Eager, error) {
	encode := func(to target) uint16 {
		if to < 0 {
			return uint16(len(a.states) + 1 + int(^to))
		}
		return uint16(to)
	}
	e := &tree.Eager{States: len(a.states)}
	maps := indexMaps{starts: map[indexMap]int32{}}
	fixed := 6 * int64(len(a.states)) * int64(len(a.Nonterminals))
	next, bases, allStarts := []uint16{0}, []int{0}, [][]int32{nil}
	for op := 1; op < len(a.operators); op++ {
		o := a.operators[op]
		strides, starts, size := make([]int, len(o.kids)), make([]int32, len(o.kids)), 1
		for kid, p := range slices.Backward(o.kids) {
			strides[kid], starts[kid] = size, maps.start(p, size)
			bytes := fixed + 2*(int64(len(next))+int64(size)*int64(len(p.classes))) + 2*int64(len(maps.values))
			if bytes > int64(limit) {
				return nil, fmt.Errorf("%w: its tables take over %d bytes", ErrTooLarge, limit)
			}
			if size *= len(p.classes); size > math.MaxUint16 {
				return nil, fmt.Errorf("%w: operator %s has over 65,535 transitions", ErrTooLarge, a.Operators[op])
			}
		}
		base := len(next)
		next = append(next, make([]uint16, size)...)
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
		e.Questions = append(e.Questions, tree.Question{Number: int32(q.group), Answers: int32(len(next))})
		for _, to := range q.answers {
			next = append(next, encode(to))
		}
	}
	e.Bases, e.Starts, e.Maps, e.Next = pack.U32(bases), pack.Lists(allStarts), pack.U16(maps.values), pack.U16(next)
	a.packStates(e)
	return e, nil
}

// indexMaps holds each distinct map from states to multiplied classes once.
type indexMaps struct {
	values []int32
	starts map[indexMap]int32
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
	}
	return m.starts[key]
}

// packStates leaves out the inner nonterminals. They are most of a large grammar's, and each has only one rule.
func (a *Automaton) packStates(e *tree.Eager) {
	var deltas []uint32
	var rules []uint16
	for _, state := range a.states {
		for _, c := range state.Costs[:len(a.Nonterminals)] {
			deltas = append(deltas, uint32(c+1))
		}
		rules = append(rules, state.Rules[:len(a.Nonterminals)]...)
	}
	e.Deltas, e.Rules = pack.U32(deltas), pack.U16(rules)
}

// Losers returns the variants that win in no state. It vouches for none if a cost is computed, since
// the states then hold only one value, nor for a cyclic rule, which is chosen later.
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
