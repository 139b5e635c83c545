package tree

import (
	"sync"

	"github.com/matchgen/matchgen/runtime/internal/raw"
)

// A Reducer, for generated code, runs the actions of a cover.
//
// Each nonterminal has a generated function that looks up its best rule at a slot, calls the functions
// of that rule's nonterminals, and runs the action. That recursion is all that most trees need. For one
// that is very deep, and where the rule is no mere look-up, the Reducer walks the cover itself and calls
// the same functions one step at a time: the call that it makes is given the rule, and the calls which
// that makes are given values from a stack. V has a field for each type of value.
type Reducer[N, V any] struct {
	Layout[N]
	rule   int // for the next call, or -1 if that is to take a value
	values []V
	next   int
}

// Begin labels a tree. If it returns nil, the function of the nonterminal is to be called on slot 0.
// Step calls the function of some nonterminal.
func (r *Reducer[N, V]) Begin(root N, nonterminal int, step func(nonterminal, slot int) V) error {
	r.label(root)
	if f := r.check(nonterminal); f.kind != noFault {
		return r.explain(f, nonterminal)
	}
	g := r.grammar
	if r.Stepwise = step != nil && (r.deep || r.shared || g.Cycles || r.spilled); !r.Stepwise {
		return nil
	}
	err := r.follow(nonterminal, func(rule, slot int) {
		first := len(r.values) - g.leafCount(rule)
		r.rule, r.next = rule, first
		value := step(int(g.Rules[rule].Left), slot)
		clear(r.values[first:])
		r.values = append(r.values[:first], value)
	})
	r.rule, r.next = -1, 0
	return err
}

// Step returns the rule for a call in a stepwise reduction, or -1 if the call is to return [Reducer.Value].
func (r *Reducer[N, V]) Step() int {
	rule := r.rule
	r.rule = -1
	return rule
}

// Value returns the value of the rule's next nonterminal.
func (r *Reducer[N, V]) Value() *V {
	r.next++
	return &r.values[r.next-1]
}

// End lets go of the nodes and values, after a Begin that returned err.
func (r *Reducer[N, V]) End(err error) {
	if r.forget(err); len(r.values) > 0 {
		clear(r.values)
		r.values = r.values[:0]
	}
}

// Rule returns entry i of the best rules, which are by slot and nonterminal, or under the lazy engine
// by state and nonterminal. It checks no bounds.
func (s *Shape) Rule(i int) int { return int(*raw.Element(s.chosen, i)) }

// follow calls act for each rule of a cover that exists.
func (l *Layout[N]) follow(nonterminal int, act func(rule, slot int)) error {
	l.cover(nonterminal, func(rule, slot int) bool {
		act(rule, slot)
		return true
	})
	if l.fault.kind != noFault {
		return l.explain(l.fault, nonterminal)
	}
	return nil
}

// forget clears the nodes. A walk that was given up may have left some beyond Size.
func (l *Layout[N]) forget(err error) {
	if err != nil || l.shared {
		clear(l.Nodes)
	} else {
		clear(l.Nodes[:l.Size])
	}
}

// leafCount returns how many of the block's own nonterminals stand in a rule's whole template.
func (g *Grammar) leafCount(rule int) (count int) {
	for _, nonterminal := range g.Rules[rule].Kids {
		if inner := g.innerRule(int(nonterminal)); inner >= 0 {
			count += g.leafCount(inner)
		} else {
			count++
		}
	}
	return count
}

// A Pool keeps the memory of finished calls for later ones.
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
