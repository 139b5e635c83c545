// Package selector holds what package gen works out about a tree block and package templates prints.
package selector

import (
	"go/build/constraint"
	"slices"

	"github.com/matchgen/matchgen/runtime/tree"
	"github.com/matchgen/matchgen/spec"
)

// A Selector is a planned tree block of any mode.
type Selector struct {
	*spec.Tree
	Binding
	Terms []*Term // by rule

	// For mode=visit and mode=rewrite.
	RuleSet *tree.RuleSet

	// For mode=select.
	Tables   *tree.Grammar
	Variants []Variant // the first rules of Tables
	Numbers  map[Head]Number
	Arity    []int   // by number
	Groups   [][]int // the variants whose guards each test of the burs engine runs
}

// A Head is an operator, or with a field's name, that list of it.
type Head struct {
	Operator int
	Field    string
}

// OtherLists is the head of every list that no template looks into.
var OtherLists = Head{Operator: -1}

// A Number is what a head goes by in a selector's tables. See [tree.Operator] for Counts.
type Number struct{ First, Counts int }

// A Binding is what a block's names mean in the user's package.
type Binding struct {
	// Where the block's names are declared, and so where the generated file must be built.
	Constraint constraint.Expr // nil for everywhere
	Package    string          // the package clause; empty if all the names are imported
	TestOnly   bool

	Nilable, Comparable, IsPointer, IsInterface bool // of the node type

	Operator     Member
	OperatorKind OperatorKind
	Stringer     bool     // the operator type has a String method
	Known        []string // its constants, one for each value; those that the block uses come first
	Children     []Member
	List         List // how the one member of Children holds them all, if it does

	// Operators holds the distinct constants that the block names, or under op=type every known type.
	Operators []Operator
	// Named holds the operators that each name in a template stands for. An interface stands for several.
	Named      map[string][]int
	Interfaces map[string]bool // the names that are interfaces

	Stacks   map[string]int    // from a nonterminal that has a type to its place in Types
	Types    []string          // the distinct types of the nonterminals
	Packages map[string]string // from the path of each of the spec's imports to the package's own name
	Imports  map[string]string // from the name that a spelt type gives any other package to its path
	// OwnContext says that the package has its own ctx, which a selector's guards and costs go on seeing.
	OwnContext bool
}

// An Operator is a constant, or under op=type a type T. A node holds a *T, or if T has the methods, a T.
type Operator struct {
	Name    string
	Values  bool // a node may hold a T
	IsValue bool // a bound name is a T, and not a *T
	Layer   int  // see [tree.Mark]
	Fields  []Field
}

// Type returns the type of a name that is bound to the operator, under op=type.
func (o *Operator) Type() string {
	if o.IsValue {
		return o.Name
	}
	return "*" + o.Name
}

// Field returns the place of a field among the operator's, or -1.
func (o *Operator) Field(name string) int {
	return slices.IndexFunc(o.Fields, func(f Field) bool { return f.Name == name })
}

// A Field holds one child of a type, or a list of them.
type Field struct {
	Name  string
	Type  string // of one child
	Form  Form
	List  string // the type of the list, as a slice; empty for one child
	Array bool
	Holds []int // the operators that a child can have, ascending
}

// A Form says how a field holds a child.
type Form int

// The forms.
const (
	InInterface Form = iota
	ByPointer
	ByValue
	ByAddress // the field is a T, and the child is its address
)

// Nilable reports whether a child can be nil.
func (f Form) Nilable() bool { return f <= ByPointer }

// A Member is a field of the node type, or a method with no parameters.
type Member struct {
	Name   string
	Method bool
}

// OperatorKind says how generated code can look an operator up.
type OperatorKind int

// The kinds of operator type.
const (
	DenseIntegers  OperatorKind = iota // the block's operators can index an array of all that is known of them
	SparseIntegers                     // they can index an array of numbers
	LargeIntegers
	Strings
	Types
)

// A List describes a slice or array of children. It is zero where each member is one child.
type List struct {
	IsList    bool
	Length    int  // of an array; -1 for a slice
	ByAddress bool // a node is a pointer to an element
}

// Unnamed is the operator of a node that has none of a binding's.
const Unnamed = -1

// RulesAt returns the rules of a visitor or a rewriter that can act at a node with some operator.
func (s *Selector) RulesAt(op int) (rules []int) {
	for rule, t := range s.Terms {
		if s.Rules[rule].Action != nil && (t.Kind == IsAny || slices.Contains(t.Operators, op)) {
			rules = append(rules, rule)
		}
	}
	return rules
}
