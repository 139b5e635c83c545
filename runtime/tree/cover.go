package tree

import (
	"slices"
	"sync"
)

// A step is a nonterminal still to be derived at a slot, or a rule to be reported there.
type step struct {
	slot   int32
	number uint16
	isRule bool
}

// cover reports the rules of the cheapest derivation from goal, which must exist, in postorder.
func (s *Shape) cover(goal int, yield func(rule, slot int) bool) {
	g := s.grammar
	stack := append(s.steps[:0], step{number: uint16(goal)})
	s.steps = nil
	for len(stack) > 0 {
		top := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		slot := int(top.slot)
		if top.isRule {
			if !yield(int(top.number), slot) {
				break
			}
			continue
		}
		rule := g.innerRule(int(top.number))
		if rule < 0 {
			if stack, rule = s.choose(stack, slot, int(top.number)); rule == ViaCycle {
				s.fail(fault{kind: fickle, slot: slot})
				break
			}
			stack = append(stack, step{top.slot, uint16(rule), true})
		}
		r := &g.Rules[rule]
		for i := len(r.Kids) - 1; i >= 0; i-- {
			stack = append(stack, step{slot: int32(s.kid(r, slot, i)), number: r.Kids[i]})
		}
	}
	s.steps = stack
}

// choose pushes the cyclic chain rules that the cover takes from a nonterminal at slot, and returns
// the rule by which it leaves them.
func (s *Shape) choose(stack []step, slot, nonterminal int) ([]step, int) {
	if !s.grammar.Cycles {
		_, rule := s.grammar.Engine.choice(s, slot, nonterminal)
		return stack, rule
	}
	s.tried = s.tried[:0]
	return s.searchCycle(stack, slot, nonterminal)
}

// searchCycle is a depth-first search in the order of the rules, which finds the earliest path that
// meets no nonterminal twice. It returns ViaCycle from a dead end.
func (s *Shape) searchCycle(stack []step, slot, nonterminal int) ([]step, int) {
	g := s.grammar
	s.tried = append(s.tried, uint16(nonterminal))
	cost, exit := g.Engine.choice(s, slot, nonterminal)
	chains := g.ByOperator.At(0)
	for i := 0; i < chains.Len() && chains.At(i) < exit; i++ {
		rule := chains.At(i)
		r := &g.Rules[rule]
		if !r.Cyclic || int(r.Left) != nonterminal || slices.Contains(s.tried, r.Kids[0]) || s.Price(rule, slot, s.Leaves(rule, slot)) != cost {
			continue
		}
		longer, last := s.searchCycle(append(stack, step{int32(slot), uint16(rule), true}), slot, int(r.Kids[0]))
		if last != ViaCycle {
			return longer, last
		}
	}
	return stack, exit
}

// Reduce labels a tree and runs the actions of its cover from a nonterminal. It runs none if there
// is no cover, and it keeps no node.
func (l *Layout[N]) Reduce(root N, nonterminal int) error {
	err := l.labels.Relabel(root).Err(nonterminal)
	if err == nil {
		l.cover(nonterminal, func(rule, slot int) bool {
			l.code.Act(rule, slot)
			return true
		})
		if l.fault.kind != noFault {
			err = l.explain(l.fault, nonterminal)
		}
	}
	if err != nil || l.shared {
		clear(l.Nodes)
	} else {
		clear(l.Nodes[:l.Size])
	}
	return err
}

// Values is a stack of the values of nonterminals that wait for their rule's action.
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

// A Pool keeps the memory of finished reductions for later ones.
type Pool[T any] struct{ pool sync.Pool }

// Get returns a value that was put, or a new one.
func (p *Pool[T]) Get() *T {
	if t, ok := p.pool.Get().(*T); ok {
		return t
	}
	return new(T)
}

// Put gives a value back.
func (p *Pool[T]) Put(t *T) { p.pool.Put(t) }
