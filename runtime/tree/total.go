package tree

// recoverTotal returns the whole cost of a nonterminal at the root under an automaton. For that it
// works out each slot's base, which is what normalising took from its costs.
func (s *Shape) recoverTotal(nonterminal int) Cost {
	delta, _ := s.choice(0, nonterminal)
	if s.grammar.Absolute {
		return delta
	}
	if len(s.bases) == 0 {
		s.bases = resize(s.bases, s.Size)
		for slot := s.Size - 1; slot >= 0; slot-- {
			s.bases[slot] = s.base(slot)
		}
	}
	return s.bases[0].Plus(delta)
}

// base adds up the cheapest winner among the rules of the slot's operator. Chain rules start from those.
func (s *Shape) base(slot int) Cost {
	g, least, winner := s.grammar, Overflow, -1
	for nonterminal := 0; nonterminal < len(g.Nonterminals) && least > 0; nonterminal++ {
		if delta, rule := s.choice(slot, nonterminal); delta < least && rule != ViaCycle && g.Rules[rule].Op != 0 {
			least, winner = delta, rule
		}
	}
	if winner < 0 {
		return Overflow
	}
	whole := s.Price(winner, slot, s.wholeLeaves(winner, slot))
	if whole >= Overflow {
		return whole
	}
	return whole - least
}

// wholeLeaves is Leaves with the bases put back, for a template that fits.
func (s *Shape) wholeLeaves(rule, slot int) (sum Cost) {
	for i, nonterminal := range s.grammar.Rules[rule].Kids {
		kid := s.Kid(slot, i)
		if inner := s.grammar.innerRule(int(nonterminal)); inner >= 0 {
			sum = sum.Plus(s.wholeLeaves(inner, kid))
		} else {
			delta, _ := s.choice(kid, int(nonterminal))
			sum = sum.Plus(s.bases[kid]).Plus(delta)
		}
	}
	return sum
}
