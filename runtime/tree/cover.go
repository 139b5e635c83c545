package tree

import "slices"

// A step is a nonterminal still to be derived at a slot, or a rule to be reported there.
type step struct {
	slot   int32
	number uint16
	isRule bool
}

// cover reports the rules of the cheapest derivation from a nonterminal, which must exist, in postorder.
func (s *Shape) cover(nonterminal int, yield func(rule, slot int) bool) {
	g, stack := s.grammar, s.steps[:0]
	s.steps = nil
	for slot, more := 0, true; more; {
		rule := g.innerRule(nonterminal)
		if rule < 0 {
			if !g.Cycles {
				_, rule = s.choice(slot, nonterminal)
			} else if stack, rule = s.leaveCycle(stack, slot, nonterminal); rule == ViaCycle {
				s.fail(fault{kind: fickle, slot: slot})
				break
			}
			stack = append(stack, step{int32(slot), uint16(rule), true})
		}
		if r := &g.Rules[rule]; len(r.Kids) > 0 {
			slot, nonterminal = s.kid(r, slot, 0), int(r.Kids[0])
			for i := len(r.Kids) - 1; i > 0; i-- {
				stack = append(stack, step{slot: int32(slot + i), number: r.Kids[i]})
			}
			continue
		}
		for more = false; len(stack) > 0 && !more; {
			top := stack[len(stack)-1]
			if stack = stack[:len(stack)-1]; !top.isRule {
				slot, nonterminal, more = int(top.slot), int(top.number), true
			} else if !yield(int(top.number), int(top.slot)) {
				break
			}
		}
	}
	s.steps = stack
}

// leaveCycle pushes the cyclic chain rules that the cover takes from a nonterminal at slot, and
// returns the rule by which it leaves them.
func (s *Shape) leaveCycle(stack []step, slot, nonterminal int) ([]step, int) {
	s.tried = s.tried[:0]
	return s.searchCycle(stack, slot, nonterminal)
}

// searchCycle is a depth-first search in the order of the rules, which finds the earliest path that
// meets no nonterminal twice. It returns ViaCycle from a dead end.
func (s *Shape) searchCycle(stack []step, slot, nonterminal int) ([]step, int) {
	g := s.grammar
	s.tried = append(s.tried, uint16(nonterminal))
	cost, exit := s.choice(slot, nonterminal)
	chains := g.ByOperator.At(0)
	for i := 0; i < chains.Len() && chains.At(i) < exit; i++ {
		rule := chains.At(i)
		r := &g.Rules[rule]
		if !r.Cyclic || int(r.Left) != nonterminal || slices.Contains(s.tried, r.Kids[0]) ||
			s.Price(rule, slot, s.Leaves(rule, slot)) != cost {
			continue
		}
		longer, last := s.searchCycle(append(stack, step{int32(slot), uint16(rule), true}), slot, int(r.Kids[0]))
		if last != ViaCycle {
			return longer, last
		}
	}
	return stack, exit
}
