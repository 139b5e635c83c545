package term

import (
	"slices"

	"github.com/matchgen/matchgen/internal/selector"
	"github.com/matchgen/matchgen/spec"
)

// maxHiddenWork keeps the comparison of templates, which is quadratic, to a moment.
const maxHiddenWork = 1 << 24

// Hidden finds the rules of a rewriter that never apply, because an earlier rule with no guard matches
// wherever they do. It maps each to such a rule. In a huge block it looks only at the first rules.
func Hidden(block *spec.Tree, terms []*selector.Term) map[int]int {
	hidden, c := map[int]int{}, comparison{byFields: block.ByFields(), bound: map[string]string{}}
	var unguarded []int
	for rule, t := range terms {
		// Each alternative at the root may be hidden by another rule.
		rivalOf := func(t *selector.Term) int {
			return slices.IndexFunc(unguarded, func(earlier int) bool {
				return c.covers(terms[earlier], t, func() bool { return true })
			})
		}
		rival := rivalOf(t)
		for i := 0; len(t.Operators) > 1 && i < len(t.Operators) && (i == 0 || rival >= 0); i++ {
			one := *t
			one.Operators = t.Operators[i : i+1]
			rival = rivalOf(&one)
		}
		if rival >= 0 {
			hidden[rule] = unguarded[rival]
		} else if block.Rules[rule].Guard == nil {
			unguarded = append(unguarded, rule)
		}
		if c.work > maxHiddenWork {
			break
		}
	}
	return hidden
}

type comparison struct {
	byFields bool
	bound    map[string]string // from a name of the general term to the specific term's name at its first place
	work     int
}

var vacuous = &selector.Term{Kind: selector.IsVacuous}

// covers reports whether general matches wherever specific does, in a way for which then holds too.
func (c *comparison) covers(general, specific *selector.Term, then func() bool) bool {
	if c.work++; c.work > maxHiddenWork {
		return false
	}
	if name := general.Binding; name != "" {
		if first, again := c.bound[name]; !again {
			c.bound[name] = specific.Binding
			defer delete(c.bound, name)
		} else if first == "" || first != specific.Binding {
			return false
		}
	}
	switch general.Kind {
	case selector.IsVacuous:
		return then()
	case selector.IsAny:
		return (specific.Kind == selector.IsAny || specific.Kind == selector.IsOperator) && then()
	case selector.IsList:
		if len(general.Kids) == 0 && general.Open {
			return then()
		}
	}
	outside := func(op int) bool { return !slices.Contains(general.Operators, op) }
	if general.Kind != specific.Kind || general.Kind == selector.IsOperator &&
		slices.ContainsFunc(specific.Operators, outside) {
		return false
	}
	kids, ok := c.counterparts(general, specific)
	if !ok {
		return false
	}
	if c.coverAll(general.Kids, kids, then) {
		return true
	}
	fixed := func(op int) bool { return !slices.Contains(general.Swaps, op) }
	if len(general.Swaps) == 0 || len(kids) < 2 || slices.ContainsFunc(specific.Operators, fixed) {
		return false
	}
	return c.coverAll(general.Kids, slices.Concat(kids[1:2], kids[:1], kids[2:]), then)
}

// counterparts returns the children of specific in the places of those of general, unless their counts disagree.
func (c *comparison) counterparts(general, specific *selector.Term) (kids []*selector.Term, ok bool) {
	if !c.byFields || general.Kind != selector.IsOperator {
		exact := !specific.Open && len(specific.Kids) == len(general.Kids)
		return specific.Kids, exact || general.Open && len(specific.Kids) >= len(general.Kids)
	}
	for _, wanted := range general.Kids {
		kid := kidIn(specific, wanted.Field.Name)
		if kid == nil {
			kid = vacuous
		}
		kids = append(kids, kid)
	}
	return kids, true
}

func (c *comparison) coverAll(general, specific []*selector.Term, then func() bool) bool {
	if len(general) == 0 {
		return then()
	}
	return c.covers(general[0], specific[0], func() bool { return c.coverAll(general[1:], specific[1:], then) })
}
