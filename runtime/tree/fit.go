package tree

import "github.com/matchgen/matchgen/runtime/table"

// choice returns the cost of the cheapest derivation of a slot from a nonterminal, or None, and its
// first rule. Under an automaton, the costs at one slot are all less by the same amount.
func (s *Shape) choice(slot, nonterminal int) (Cost, int) {
	switch state := int(s.Slot(slot).State); {
	case state < s.eager.States:
		return s.eager.cell(state*s.columns + nonterminal)
	case s.stateCosts != nil:
		i := state*s.columns + nonterminal
		return s.stateCosts[i], int(s.chosen[i])
	case s.eager.States > 0:
		slot = int(s.improvised[slot])
	}
	i := slot*s.columns + nonterminal
	return s.Costs[i], int(s.Rules[i])
}

// kid returns the slot at which a rule that is applied at slot needs its nonterminal number i.
func (s *Shape) kid(r *Rule, slot, i int) int {
	if r.Op == 0 {
		return slot
	}
	return s.Kid(slot, i)
}

// admits reports whether a slot has the operator of a rule. Any will do for a chain rule.
func (s *Shape) admits(r *Rule, slot int) bool {
	if op := s.Slot(slot).Op; r.Op != 0 {
		return r.Op == op
	} else if r.isWildcard() {
		return r.Vacuous || s.grammar.isNode(op)
	}
	return true
}

// Leaves returns the sum of the labels under the nonterminals of a rule's whole template, or None
// if the template does not fit at slot.
func (s *Shape) Leaves(rule, slot int) (sum Cost) {
	r := &s.grammar.Rules[rule]
	if !s.admits(r, slot) {
		return None
	}
	for i, nonterminal := range r.Kids {
		var c Cost
		if inner := s.grammar.innerRule(int(nonterminal)); inner >= 0 {
			c = s.Leaves(inner, s.kid(r, slot, i))
		} else {
			c, _ = s.choice(s.kid(r, slot, i), int(nonterminal))
		}
		if sum = sum.Plus(c); sum == None {
			break
		}
	}
	return sum
}

// Price returns the sum of below, the cost of a rule's leaves, and the rule's own cost at slot.
// It is None if below is, or if the rule's guard refuses. Only otherwise do the fragments run.
func (s *Shape) Price(rule, slot int, below Cost) Cost {
	r := &s.grammar.Rules[rule]
	if !r.Dynamic || below == None {
		return below.Plus(Cost(r.Cost))
	}
	computed, ok := s.fragments.Evaluate(rule, slot)
	if !ok {
		return None
	}
	if computed < 0 {
		s.fail(fault{negativeCost, slot, rule})
		return None
	}
	s.dearest = max(s.dearest, computed)
	return below.Plus(Cost(r.Cost + computed))
}

// appendMatches appends those of some rules that are variants of the block's own and match at slot.
func (s *Shape) appendMatches(dst []int, rules table.U32, slot int) []int {
	g := s.grammar
	for i := range rules.Len() {
		rule := rules.At(i)
		if rule >= g.Written {
			break
		}
		if r := &g.Rules[rule]; s.fits(r, slot) && (!r.Dynamic || s.Price(rule, slot, 0) != None) {
			dst = append(dst, rule)
		}
	}
	return dst
}

// fits reports whether the nonterminals of a rule for the slot's operator, or of a chain rule, derive their slots.
func (s *Shape) fits(r *Rule, slot int) bool {
	first := s.kid(r, slot, 0)
	for i, nonterminal := range r.Kids {
		if !s.derives(int(nonterminal), first+i) {
			return false
		}
	}
	return true
}

func (s *Shape) derives(nonterminal, slot int) bool {
	if nonterminal >= s.columns {
		r := &s.grammar.Rules[s.grammar.innerRule(nonterminal)]
		return s.admits(r, slot) && s.fits(r, slot)
	}
	c, _ := s.choice(slot, nonterminal)
	return c != None
}

// closeChains completes a slot's choices under the chain rules.
func (s *Shape) closeChains(slot int, costs []Cost, rules []uint16) {
	chains := s.grammar.ByOperator.At(0)
	for fell := true; fell; {
		fell = false
		for i := range chains.Len() {
			rule := chains.At(i)
			r := &s.grammar.Rules[rule]
			var c Cost
			if from := int(r.Kids[0]); from < len(costs) && costs[from] == None {
				continue
			} else if from < len(costs) {
				c = s.Price(rule, slot, costs[from])
			} else { // a wildcard
				c = s.Price(rule, slot, s.Leaves(rule, slot))
			}
			if c != None && Offer(&costs[r.Left], &rules[r.Left], c, recorded(rule, r)) {
				fell = true
			}
		}
	}
}
