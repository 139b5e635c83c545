package tree

import "github.com/matchgen/matchgen/runtime/table"

// A Grammar is a tree block in normal form: the children of every rule are nonterminals.
// An operator nested in a template has become an inner nonterminal with a single rule, of no cost.
// Inner nonterminals are numbered after the block's own, and their rules, in the same order, after its rules.
type Grammar struct {
	Name         string
	Nonterminals []string // the block's own
	Operators    []string // operator 0 stands for every node that no template names
	Written      int      // how many rules the block has
	Rules        []Rule
	ByOperator   table.Lists `doc:"The rules of each operator; list 0 has the chain rules."`
	Dearest      int64       // the greatest fixed cost of a rule
	Cycles       bool        // some rule is Cyclic
	Engine       Engine
}

// A Rule is Left -> Op(Kids...), or with no operator the chain rule Left -> Kids[0].
type Rule struct {
	Left, Op uint16
	Kids     []uint16
	Cost     int64
	Dynamic  bool // it has a guard or a computed cost
	Cyclic   bool // see ViaCycle
}

// An Engine finds, for each slot and nonterminal, the rule that starts the cheapest derivation.
type Engine interface {
	bind(s *Shape)
	// An engine labels either in step, as soon as a slot's children are done, or in finish, when all are laid out.
	step(s *Shape, slot int)
	finish(s *Shape)
	// choice returns that rule and its cost, or None. Costs at one slot may all be less by the same amount.
	choice(s *Shape, slot, nonterminal int) (Cost, int)
	// total returns the whole cost of a nonterminal at the root.
	total(s *Shape, nonterminal int) Cost
	// matches appends the block's rules that match at a slot, but for chain rules.
	matches(dst []int, s *Shape, slot int) []int
}

// innerRule returns the one rule of an inner nonterminal, and -1 for any other nonterminal.
func (g *Grammar) innerRule(nonterminal int) int {
	if nonterminal < len(g.Nonterminals) {
		return -1
	}
	return g.Written + nonterminal - len(g.Nonterminals)
}

// width returns the number of nonterminals, the inner ones included.
func (g *Grammar) width() int { return len(g.Nonterminals) + len(g.Rules) - g.Written }

// kid returns the slot at which a rule that is applied at slot needs its nonterminal number i.
func (s *Shape) kid(r *Rule, slot, i int) int {
	if r.Op == 0 {
		return slot
	}
	return s.Kid(slot, i)
}

// Leaves returns the sum of the labels under the nonterminals of a rule's whole template, or None
// if the template does not fit at slot.
func (s *Shape) Leaves(rule, slot int) (sum Cost) {
	r := &s.grammar.Rules[rule]
	if r.Op != 0 && r.Op != s.Slots[slot].Op {
		return None
	}
	for i, nonterminal := range r.Kids {
		var c Cost
		if inner := s.grammar.innerRule(int(nonterminal)); inner >= 0 {
			c = s.Leaves(inner, s.kid(r, slot, i))
		} else {
			c, _ = s.grammar.Engine.choice(s, s.kid(r, slot, i), int(nonterminal))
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

// appendMatches appends those of some rules that are the block's own and match at slot.
func (s *Shape) appendMatches(dst []int, rules table.U32, slot int) []int {
	for i := range rules.Len() {
		if rule := rules.At(i); rule < s.grammar.Written && s.Price(rule, slot, s.Leaves(rule, slot)) != None {
			dst = append(dst, rule)
		}
	}
	return dst
}

// closeChains completes a slot's row of costs and rules under the chain rules.
func (s *Shape) closeChains(slot int, costs []Cost, rules []uint16) {
	chains := s.grammar.ByOperator.At(0)
	for fell := true; fell; {
		fell = false
		for i := range chains.Len() {
			rule := chains.At(i)
			r := &s.grammar.Rules[rule]
			c := s.Price(rule, slot, costs[r.Kids[0]])
			if r.Cyclic {
				rule = ViaCycle
			}
			if c != None && Offer(&costs[r.Left], &rules[r.Left], c, uint16(rule)) {
				fell = true
			}
		}
	}
}
