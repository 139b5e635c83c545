package tree

import "github.com/matchgen/matchgen/runtime/table"

// A Grammar is a tree block in normal form: the children of every rule are nonterminals.
// An operator nested in a template has become an inner nonterminal with a single rule, of no cost.
// Inner nonterminals are numbered after the block's own, and their rules, in the same order, after its rules.
//
// Alternatives, commutativity and "_..." have been spelt out, so one rule of the block may be several
// variants here. An operator with no one arity is several operators, one for each count of children.
type Grammar struct {
	Name         string
	Nonterminals []string // the block's own
	Operators    []string // operator 0 stands for every node that no template names
	Written      int      // how many of Rules are variants of the block's own
	Rules        []Rule
	ByOperator   table.Lists `doc:"The rules of each operator; list 0 has the chain rules."`
	Dearest      int64       // the greatest fixed cost of a rule
	Cycles       bool        // some rule is Cyclic
	Engine       Engine

	Names   []string  // of the block's rules
	Sources table.U16 `doc:"For each variant, the rule of the block; empty if the numbers are the same."`
	Nil     uint16    // the operator of a nil node
	Lists   uint16    // if not 0, the operators from this one on stand for fields that hold slices
	// Absolute says that a wildcard competes with a nonterminal. It is free however large its
	// subtree, so costs cannot be normalised.
	Absolute bool
}

// A Rule is Left -> Op(Kids...), or with no operator the chain rule Left -> Kids[0].
// With neither it is a wildcard, by which an inner nonterminal derives every node.
type Rule struct {
	Left, Op uint16
	Kids     []uint16
	Cost     int64
	Dynamic  bool // it has a guard or a computed cost
	Cyclic   bool // see ViaCycle
	Computed bool // its cost is
	Vacuous  bool // as a wildcard, it derives nil and lists too
}

func (r *Rule) isWildcard() bool { return r.Op == 0 && len(r.Kids) == 0 }

// An Engine finds, for each slot and nonterminal, the rule that starts the cheapest derivation.
type Engine interface {
	bind(s *Shape)
	start(s *Shape)
	// An engine labels either in step, as soon as a slot's children are done, or in finish, when all are laid out.
	step(s *Shape, slot int)
	finish(s *Shape)
	// total returns the whole cost of a nonterminal at the root.
	total(s *Shape, nonterminal int) Cost
	// matches appends the variants that match at a slot, but for chain rules.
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

// source returns the rule of the block that a variant comes from.
func (g *Grammar) source(variant int) int {
	if g.Sources == "" {
		return variant
	}
	return g.Sources.At(variant)
}

func (g *Grammar) isList(op uint16) bool { return g.Lists != 0 && op >= g.Lists }

// isNode reports whether the slots of an operator hold nodes, and so match "_".
func (g *Grammar) isNode(op uint16) bool { return op == 0 || op != g.Nil && !g.isList(op) }

// own returns the rules of an operator. Operator 0 has none.
func (g *Grammar) own(op uint16) table.U32 {
	if op == 0 {
		return ""
	}
	return g.ByOperator.At(int(op))
}

// recorded returns what a slot's choices hold when a rule wins.
func recorded(rule int, r *Rule) uint16 {
	if r.Cyclic {
		return ViaCycle
	}
	return uint16(rule)
}
