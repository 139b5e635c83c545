package normalform

import (
	"slices"

	"github.com/matchgen/matchgen/runtime/tree"
)

// HasFallback reports whether the whole template of some rule is a wildcard.
func (g *Grammar) HasFallback() bool {
	return slices.ContainsFunc(g.Own[0], func(rule int) bool { return g.IsWildcard(g.Rules[rule].Kids[0]) })
}

// weighsWildcards reports whether some child can be taken by a wildcard, for nothing, or by what has a cost.
func (g *Grammar) weighsWildcards() bool {
	priced := slices.Repeat([]bool{true}, len(g.Nonterminals))
	isPriced := func(nonterminal uint16) bool { return priced[nonterminal] }
	for _, r := range g.Rules[g.Written:] { // each comes after those nested in it
		priced = append(priced, slices.ContainsFunc(r.Kids, isPriced))
	}
	for op := 1; op < len(g.Own); op++ {
		for kid := range g.Arity[op] {
			wanted := g.Wanted(op, kid)
			if slices.ContainsFunc(wanted, g.IsWildcard) && slices.ContainsFunc(wanted, isPriced) {
				return true
			}
		}
	}
	return g.HasFallback()
}

// Wanted returns the nonterminals that the rules of an operator have for one child, ascending.
func (g *Grammar) Wanted(op, kid int) (nonterminals []uint16) {
	for _, rule := range g.Own[op] {
		nonterminals = append(nonterminals, g.Rules[rule].Kids[kid])
	}
	slices.Sort(nonterminals)
	return slices.Compact(nonterminals)
}

// Unbounded reports whether states would have to hold whole costs, and those may grow with the tree.
func (g *Grammar) Unbounded() bool {
	if !g.Absolute || !slices.ContainsFunc(g.Rules, func(r tree.Rule) bool { return r.Cost > 0 || r.Computed }) {
		return false
	}
	// Nonterminals are struck off once all that they use are. Those that remain are recursive.
	uses, users := make([]int, g.Width), make([][]uint16, g.Width)
	for _, r := range g.Rules {
		for _, kid := range r.Kids {
			uses[r.Left], users[kid] = uses[r.Left]+1, append(users[kid], r.Left)
		}
	}
	var struck []uint16
	for nonterminal, count := range uses {
		if count == 0 {
			struck = append(struck, uint16(nonterminal))
		}
	}
	for i := 0; i < len(struck); i++ {
		for _, user := range users[struck[i]] {
			if uses[user]--; uses[user] == 0 {
				struck = append(struck, user)
			}
		}
	}
	return len(struck) < g.Width
}
