package tree

import "sync"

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
