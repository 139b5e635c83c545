package tree

// DP is dynamic programming at each node, after Fraser, Hanson and Proebsting, "Engineering a Simple,
// Efficient Code Generator Generator". The work is done by generated code, [Code]'s Program, which
// tries each rule of a node's operator and then the chain rules. It serves every grammar, in time
// that grows with the number of rules for an operator. Unlike iburg it compares costs at leaves too.
type DP struct{ rows }

func (*DP) finish(s *Shape) {
	s.makeRows()
	s.fragments.Program()
}

func (*DP) matches(dst []int, s *Shape, slot int) []int { return s.tryOperator(dst, slot) }

// rows reads labels that hold whole costs: a row for each slot, over the block's own nonterminals.
type rows struct{}

func (rows) bind(s *Shape)    { s.columns = len(s.grammar.Nonterminals) }
func (rows) step(*Shape, int) {}

func (rows) total(s *Shape, nonterminal int) Cost { return s.Costs[nonterminal] }

// makeRows gives each slot a row in which no nonterminal derives it.
func (s *Shape) makeRows() {
	n := s.Size * len(s.grammar.Nonterminals)
	s.Costs, s.Rules = resize(s.Costs, n), resize(s.Rules, n)
	fillNone(s.Costs)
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
	if op := s.Slots[slot].Op; op != 0 {
		return s.appendMatches(dst, s.grammar.ByOperator.At(int(op)), slot)
	}
	return dst
}
