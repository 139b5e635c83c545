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
