package tree

// DP, for generated code, is dynamic programming at each node, after Fraser, Hanson and Proebsting,
// "Engineering a Simple, Efficient Code Generator Generator". Generated code, [Code]'s Program,
// tries each rule of a node's operator and then the chain rules. It serves every grammar, in time
// that grows with the number of rules for an operator. Unlike iburg it compares costs at leaves too.
// It is chosen when the states of an automaton would never settle.
type DP struct{ bySlot }

func (*DP) finish(s *Shape) {
	s.clearChoices()
	s.fragments.Program()
}

func (*DP) matches(dst []int, s *Shape, slot int) []int { return s.tryOperator(dst, slot) }

// bySlot is the part of an engine that keeps whole costs, for each slot and each of the block's own nonterminals.
type bySlot struct{}

func (bySlot) bind(s *Shape)    { s.columns = len(s.grammar.Nonterminals) }
func (bySlot) start(*Shape)     {}
func (bySlot) step(*Shape, int) {}

func (bySlot) total(s *Shape, nonterminal int) Cost { return s.Costs[nonterminal] }

// clearChoices makes room for each slot's choices, in which no nonterminal derives it.
func (s *Shape) clearChoices() {
	n := s.Size * len(s.grammar.Nonterminals)
	s.Costs, s.Rules = resize(s.Costs, n), resize(s.Rules, n)
	s.chosen = s.Rules
	fillNone(s.Costs)
}

// choicesAt returns a slot's part of Costs and Rules.
func (s *Shape) choicesAt(slot int) ([]Cost, []uint16) {
	return s.Costs[slot*s.columns:][:s.columns], s.Rules[slot*s.columns:][:s.columns]
}

// interpret does from the tables what the dp engine's generated code does.
func (s *Shape) interpret() {
	g := s.grammar
	for slot := s.Size - 1; slot >= 0; slot-- {
		costs, rules := s.choicesAt(slot)
		own := g.own(s.Slots[slot].Op)
		for i := 0; i < own.Len() && own.At(i) < g.Written; i++ {
			rule := own.At(i)
			if c, left := s.Price(rule, slot, s.Leaves(rule, slot)), g.Rules[rule].Left; c != None {
				Offer(&costs[left], &rules[left], c, uint16(rule))
			}
		}
		s.closeChains(slot, costs, rules)
	}
}

func fillNone(costs []Cost) {
	// Blocks stay small enough for the source of the copy to be in the first-level cache.
	const block = 512
	costs[0] = None
	for done := 1; done < len(costs); {
		done += copy(costs[done:], costs[:min(done, block)])
	}
}

// tryOperator appends the rules of a slot's operator that match there.
func (s *Shape) tryOperator(dst []int, slot int) []int {
	return s.appendMatches(dst, s.grammar.own(s.Slots[slot].Op), slot)
}
