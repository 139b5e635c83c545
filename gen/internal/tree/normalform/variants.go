package normalform

import (
	"fmt"
	"slices"
	"strings"

	"github.com/matchgen/matchgen/internal/selector"
	"github.com/matchgen/matchgen/runtime/tree"
)

// maxSymbols bounds the variants with the operators nested in them, since labels hold their numbers in 16 bits.
const maxSymbols = 60_000

// numberOperators numbers the operators in the order of their first use, then nil, and then the lists.
// One with no one arity gets a number for each count of children that the templates tell apart.
func (g *Grammar) numberOperators(binding *selector.Binding, terms []*selector.Term) {
	type usage struct {
		open  bool
		arity int
		top   int // all counts from this one on are alike
	}
	var operators, lists []selector.Head
	usages, needsNil := map[selector.Head]*usage{}, false
	note := func(t *selector.Term, _ []int) {
		needsNil = needsNil || t.Kind == selector.IsAny || t.Kind == selector.IsNil
		for _, op := range t.Operators {
			head, order := selector.Head{Operator: op}, &operators
			if t.Kind == selector.IsList {
				head.Field, order = t.Field.Name, &lists
			} else if t.Kind != selector.IsOperator {
				return
			}
			if usages[head] == nil {
				usages[head], *order = &usage{arity: len(t.Kids)}, append(*order, head)
			}
			u := usages[head]
			if u.open = u.open || t.Open || t.Kind == selector.IsList; !t.Open || len(t.Kids) == 1 && t.Swaps != nil {
				u.top = max(u.top, len(t.Kids)+1)
			}
			u.top = max(u.top, len(t.Kids))
		}
	}
	for _, t := range terms {
		t.Walk(note)
	}
	add := func(name string, arity int) uint16 {
		g.Operators, g.Arity = append(g.Operators, name), append(g.Arity, arity)
		return uint16(len(g.Arity) - 1)
	}
	number := func(head selector.Head, name string) {
		u, first := usages[head], len(g.Operators)
		if g.Block.ByFields() && head.Field == "" {
			u.arity = len(binding.Operators[head.Operator].Fields)
		}
		if !u.open {
			g.Numbers[head] = selector.Number{First: int(add(name, u.arity))}
			return
		}
		g.Numbers[head] = selector.Number{First: first, Counts: u.top + 1}
		for count := range u.top + 1 {
			add(name, count)
		}
	}
	add("", 0)
	for _, head := range operators {
		number(head, binding.Operators[head.Operator].Name)
	}
	if needsNil {
		g.Nil = add("nil", 0)
	}
	if g.Block.ByFields() {
		g.Lists = add("a list", 0)
		g.Numbers[selector.OtherLists] = selector.Number{First: int(g.Lists), Counts: 1}
	}
	for _, head := range lists {
		number(head, binding.Operators[head.Operator].Name+"."+head.Field)
	}
}

// An expander spells out the ways in which a term can match.
type expander struct {
	*Grammar
	binding *selector.Binding
	places  map[*selector.Term]int // of each term in the rule as it is written, and of each copy of it
	room    int                    // for more terms
}

// variants returns those of a rule, the order as written first. It returns false if there are too many.
func (g *Grammar) variants(binding *selector.Binding, rule int, t *selector.Term) ([]selector.Variant, bool) {
	e := &expander{g, binding, map[*selector.Term]int{}, 8 * maxSymbols}
	t.Walk(func(t *selector.Term, _ []int) { e.places[t] = len(e.places) })
	r := &g.Block.Rules[rule]
	// Of two variants with one shape the later can only match if a fragment tells them apart.
	dynamic := r.Guard != nil || r.Computed != nil || t.Repeats()
	var list []selector.Variant
	seen := map[string]bool{}
	for _, v := range e.expand(t, -1) {
		var key strings.Builder
		v.Walk(func(t *selector.Term, _ []int) {
			if fmt.Fprint(&key, t.Kind, t.Number, t.Nonterminal, " "); dynamic {
				key.WriteString(t.Binding + " " + t.Rest + " ")
			}
		})
		if !seen[key.String()] {
			seen[key.String()], list = true, append(list, selector.Variant{Rule: rule, Term: v, Written: e.places})
		}
	}
	return list, e.room > 0
}

var filler = &selector.Term{Kind: selector.IsVacuous}

// expand returns the variants of a term whose parent has an operator.
func (e *expander) expand(t *selector.Term, parent int) (variants []*selector.Term) {
	ops := t.Operators
	if t.IsList() {
		ops = []int{parent}
	}
	one := func(op int) *selector.Term {
		v := *t
		v.Operators, e.places[&v] = []int{op}, e.places[t]
		return &v
	}
	switch t.Kind {
	case selector.IsNil:
		v := one(parent)
		v.Number = int(e.Nil)
		return []*selector.Term{v}
	case selector.IsVacuous:
		return []*selector.Term{one(parent)}
	case selector.IsAny, selector.IsNonterminal:
		return []*selector.Term{t}
	}
	for _, op := range ops {
		choices := make([][]*selector.Term, len(t.Kids))
		for i, kid := range t.Kids {
			choices[i] = e.expand(kid, op)
		}
		for turn := range 1 + tree.Bit(slices.Contains(t.Swaps, op)) {
			for number, places := range e.arrangements(t, op, turn) {
				e.product(choices, func(kids []*selector.Term) {
					v := one(op)
					v.Number, v.Kids = number, slices.Repeat([]*selector.Term{filler}, e.Arity[number])
					for i, kid := range kids {
						v.Kids[places[i]] = kid
					}
					e.room, variants = e.room-1-len(v.Kids)/8, append(variants, v)
				})
			}
		}
	}
	return variants
}

// arrangements yields each number that a term's operator can have, and the place of each of its children.
// In turn 1 the first two places change.
func (e *expander) arrangements(t *selector.Term, op, turn int) func(yield func(int, []int) bool) {
	head, least := selector.Head{Operator: op}, len(t.Kids)
	if t.Kind == selector.IsList {
		head.Field = t.Field.Name
	}
	places := make([]int, len(t.Kids))
	for i, kid := range t.Kids {
		if places[i] = i; e.Block.ByFields() && t.Kind == selector.IsOperator {
			places[i] = e.binding.Operators[op].Field(kid.Field.Name)
		}
		if places[i] < 2 {
			places[i] ^= turn
		}
		least = max(least, places[i]+1)
	}
	return func(yield func(int, []int) bool) {
		switch n := e.Numbers[head]; {
		case n.Counts == 0:
			yield(n.First, places)
		case !t.Open:
			yield(n.First+least, places)
		default:
			for count := least; count < n.Counts && yield(n.First+count, places); {
				count++
			}
		}
	}
}

// product calls yield with each way to take one of every list, the last list changing fastest, while there is room.
func (e *expander) product(lists [][]*selector.Term, yield func([]*selector.Term)) {
	at, picked := make([]int, len(lists)), make([]*selector.Term, len(lists))
	for i := 0; i >= 0 && e.room > 0; {
		for j, list := range lists {
			picked[j] = list[at[j]]
		}
		yield(picked)
		for i = len(lists) - 1; i >= 0; i-- {
			if at[i]++; at[i] < len(lists[i]) {
				break
			}
			at[i] = 0
		}
	}
}
