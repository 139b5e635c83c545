package inexact

import (
	"slices"
	"sync/atomic"
	"unicode/utf8"

	"github.com/matchgen/matchgen/runtime/approx"
	"github.com/matchgen/matchgen/runtime/internal/symbol"
)

// derived holds what searches make of an engine's tables. No part changes once it is there.
type derived struct {
	layout  atomic.Pointer[layout]
	scanned atomic.Pointer[layout]                     // for short text
	alone   atomic.Pointer[[]atomic.Pointer[layout]]   // by entry
	walks   atomic.Pointer[[]atomic.Pointer[walkable]] // by item, forward and then backward
	members []atomic.Pointer[[]member]                 // by set
	words   atomic.Pointer[words]
	index   atomic.Pointer[index]
	pieces  atomic.Pointer[pieces]
	grams   atomic.Pointer[grams]
}

// once returns what p holds, and builds that if need be. Goroutines that race all build the same.
func once[T any](p *atomic.Pointer[T], build func() *T) *T {
	if value := p.Load(); value != nil {
		return value
	}
	p.CompareAndSwap(nil, build())
	return p.Load()
}

// slot returns element i of a list of n that is made when it is first needed.
func slot[T any](list *atomic.Pointer[[]atomic.Pointer[T]], n, i int) *atomic.Pointer[T] {
	return &(*once(list, func() *[]atomic.Pointer[T] { return new(make([]atomic.Pointer[T], n)) }))[i]
}

func (e *Engine) parts() *derived {
	if d := e.derived.Load(); d != nil {
		return d
	}
	return once(&e.derived, func() *derived {
		return &derived{members: make([]atomic.Pointer[[]member], e.Sets.Bounds.Len())}
	})
}

// A member is a class that a place with some set can read, at a grade of cost.
type member struct{ class, grade int32 }

// grades returns how many steps of difference the classes tell apart.
func (e *Engine) grades() int {
	if e.Metric == approx.Sum || e.Metric == approx.Largest && e.Scale == 1 {
		return e.Delta/e.Scale + 1
	}
	return 1
}

func (e *Engine) membersOf(set int32) []member {
	return *once(&e.parts().members[set], func() *[]member {
		var members []member
		if classes, ok := e.fewClasses(set); ok {
			for _, class := range classes {
				members = append(members, member{class: class})
			}
			return &members
		}
		for class := range e.Alphabet.Size {
			if d := e.difference(set, rune(e.Examples.At(class))); d <= e.Delta {
				members = append(members, member{int32(class), int32(min(d/max(1, e.Scale), e.grades()-1))})
			}
		}
		return &members
	})
}

// fewClasses looks up the classes of a set of a few symbols, which in a large script beats trying them all.
func (e *Engine) fewClasses(set int32) (classes []int32, ok bool) {
	const few = 4
	bounds := e.Sets.At(int(set))
	if e.Delta > 0 || e.Alphabet.Bytes || bounds.Len() > 2*few {
		return nil, false
	}
	for ; bounds != ""; bounds = bounds[8:] {
		r := rune(bounds.At(0))
		if bounds.At(1) != int(r) || !utf8.ValidRune(r) {
			return nil, false
		}
		if class, _ := e.Alphabet.At(string(r), 0); !slices.Contains(classes, int32(class)) {
			classes = append(classes, int32(class))
		}
	}
	return classes, true
}

// difference returns how far a symbol is from a set.
func (e *Engine) difference(set int32, r rune) int {
	bounds := e.Sets.At(int(set))
	if bounds.Len() == 2 {
		return max(0, bounds.At(0)-int(r), int(r)-bounds.At(1))
	}
	return symbol.Distance(bounds, r)
}
