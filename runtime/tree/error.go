package tree

import (
	"reflect"
	"slices"
	"strconv"
	"strings"
)

// An Error says why a tree has no cover, or why its rewriting stopped.
type Error[N any] struct {
	Node N     // the node at fault; the root if no single node is
	Path []int // the child numbers, from 0, that lead from the root to Node; nil from a rewriter
	// Rules holds the rules at fault, ascending: those that never settle, one whose result does not fit
	// its parent, or one that computed a negative cost.
	Rules []int

	message string
}

// Error names the block, the node and the reason.
func (e *Error[N]) Error() string { return e.message }

type faultKind uint8

const (
	noFault faultKind = iota
	uncovered
	overflow
	negativeCost
	cycle
	tooLarge
	fickle
	noSuchNonterminal
)

type fault struct {
	kind       faultKind
	slot, rule int
}

// fail records the first fault that spoils the labels for every nonterminal.
func (s *Shape) fail(f fault) {
	if s.fault.kind == noFault {
		s.fault = f
	}
}

// Nil is the number of children in the slot of a nil node.
const Nil = -1

func (l *Layout[N]) explain(f fault, goal int) error {
	g := l.grammar
	var wanted []int
	if f.kind == uncovered {
		f.slot, wanted = l.blame(goal)
	}
	e := &Error[N]{Node: l.Nodes[f.slot], Path: l.pathTo(f.slot)}
	switch f.kind {
	case uncovered:
		e.message = "cannot cover " + l.describe(f.slot, e.Path) + " as " + g.alternatives(wanted)
	case overflow:
		e.message = "the cost of " + l.describe(f.slot, e.Path) + " as " + g.Nonterminals[goal] + " overflows an int"
	case negativeCost:
		e.Rules = []int{g.source(f.rule)}
		e.message = "rule " + g.label(e.Rules[0]) + " computed a negative cost for " + l.describe(f.slot, e.Path)
	case fickle:
		e.message = "a guard or a computed cost changed its answer for " + l.describe(f.slot, e.Path)
	case cycle:
		e.message = "the nodes form a cycle"
	case tooLarge:
		e.message = "the tree has more than 2^30 nodes"
	case noSuchNonterminal:
		e.message = "there is no nonterminal " + strconv.Itoa(goal)
	}
	e.message = g.Name + ": " + e.message
	return e
}

// label returns a rule's label, or else its number.
func (g *Grammar) label(rule int) string {
	if rule < len(g.Names) && !strings.Contains(g.Names[rule], "->") {
		return g.Names[rule]
	}
	return strconv.Itoa(rule)
}

// blame descends from the root for as long as one child alone rules out every rule that could serve.
// It returns where it stopped, and the nonterminals of which one was needed there.
func (s *Shape) blame(goal int) (slot int, wanted []int) {
	for wanted = []int{goal}; ; {
		rules := s.grammar.rulesFor(wanted, s.Slots[slot].Op)
		kid, needs := s.hopelessKid(slot, rules)
		if needs == nil {
			return slot, wanted
		}
		slot, wanted = kid, needs
	}
}

// rulesFor returns the rules of an operator that some wanted nonterminal reaches by chain rules.
func (g *Grammar) rulesFor(wanted []int, op uint16) (rules []*Rule) {
	if op == 0 {
		return nil
	}
	reached := slices.Clone(wanted)
	chains, own := g.ByOperator.At(0), g.ByOperator.At(int(op))
	for i := 0; i < len(reached); i++ {
		for j := range chains.Len() {
			if r := &g.Rules[chains.At(j)]; int(r.Left) == reached[i] && !slices.Contains(reached, int(r.Kids[0])) {
				reached = append(reached, int(r.Kids[0]))
			}
		}
	}
	for i := range own.Len() {
		if r := &g.Rules[own.At(i)]; slices.Contains(reached, int(r.Left)) {
			rules = append(rules, r)
		}
	}
	return rules
}

// hopelessKid returns the first child that suits none of the rules, and what they need of it.
func (s *Shape) hopelessKid(slot int, rules []*Rule) (kid int, needs []int) {
	for i := 0; len(rules) > 0 && i < len(rules[0].Kids); i++ {
		kid, needs = s.Kid(slot, i), needs[:0]
		for _, r := range rules {
			if !slices.Contains(needs, int(r.Kids[i])) {
				needs = append(needs, int(r.Kids[i]))
			}
		}
		if !slices.ContainsFunc(needs, func(nonterminal int) bool { return s.derives(nonterminal, kid) }) {
			return kid, needs
		}
	}
	return 0, nil
}

// alternatives lists nonterminals. An inner one goes by its operator.
func (g *Grammar) alternatives(nonterminals []int) string {
	var names []string
	for _, nonterminal := range slices.Sorted(slices.Values(nonterminals)) {
		var name string
		switch inner := g.innerRule(nonterminal); {
		case inner < 0:
			name = g.Nonterminals[nonterminal]
		case g.Rules[inner].isWildcard():
			name = "_"
		default:
			name = g.Operators[g.Rules[inner].Op]
		}
		if !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return strings.Join(names, " or ")
}

func (s *Shape) pathTo(slot int) (path []int) {
	for parent := slot - 1; parent >= 0; parent-- {
		if p := s.Slots[parent]; int(p.First) <= slot && slot < int(p.First+p.Kids) {
			path, slot = append(path, slot-int(p.First)), parent
		}
	}
	slices.Reverse(path)
	return path
}

// describe names a node and its place, as in "Mul with 2 children at root.1.0".
func (l *Layout[N]) describe(slot int, path []int) string {
	const longestPath = 16
	s := l.Slots[slot]
	text := "nil"
	if s.Op != 0 {
		text = l.grammar.Operators[s.Op]
	} else if s.Kids != Nil {
		text = l.code.Describe(l.Nodes[slot])
	}
	switch g := l.grammar; {
	case g.Lists != 0 && !g.isList(s.Op): // a type always has the same fields
	case s.Kids == 1:
		text += " with 1 child"
	case s.Kids > 1 || s.Kids == 0 && (s.Op == 0 || g.isList(s.Op)):
		text += " with " + strconv.Itoa(int(s.Kids)) + " children"
	}
	if len(path) > longestPath {
		return text + " at depth " + strconv.Itoa(len(path))
	}
	text += " at root"
	for _, kid := range path {
		text += "." + strconv.Itoa(kid)
	}
	return text
}

// Unnamed describes an operator of an integer type that has no name.
func Unnamed[T integer](op T) string {
	if op < 0 {
		return "operator " + strconv.FormatInt(int64(op), 10)
	}
	return "operator " + strconv.FormatUint(uint64(op), 10)
}

// Quoted describes an operator of a string type.
func Quoted[T ~string](op T) string { return strconv.Quote(string(op)) }

// TypeName describes an operator that is a node's dynamic type.
func TypeName[N any](node N) string {
	if t := reflect.TypeOf(node); t != nil {
		return t.String()
	}
	return "nil"
}
