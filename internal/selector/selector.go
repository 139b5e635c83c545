// Package selector holds what package gen works out about a tree block and package templates prints.
package selector

import (
	"go/build/constraint"

	"github.com/matchgen/matchgen/runtime/tree"
	"github.com/matchgen/matchgen/spec"
)

// A Selector is a planned tree block.
type Selector struct {
	*spec.Tree
	Binding
	Tables  *tree.Grammar
	Numbers map[string]int // of the operators, by every name that they go by
	Arity   []int          // by operator
	Groups  [][]int        // the rules whose guards each test of the burs engine runs
}

// A Binding is what a block's names mean in the user's package.
type Binding struct {
	// Where the block's names are declared, and so where the generated file must be built.
	Constraint constraint.Expr // nil for everywhere
	Package    string          // the package clause; empty if all the names are imported
	TestOnly   bool

	Nilable, Comparable bool // of the node type
	Operator            Member
	OperatorKind        OperatorKind
	Stringer            bool     // the operator type has a String method
	Known               []string // its constants, one for each value; those that the block uses come first
	Children            []Member
	List                List // how the one member of Children holds them all, if it does

	Aliases  map[string]string // from an operator's name to an earlier name of the same value
	Stacks   map[string]int    // from a nonterminal that has a type to its place in Types
	Types    []string          // the distinct types of the nonterminals
	Packages map[string]string // from the path of each of the spec's imports to the package's own name
}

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
)

// A List describes a slice or array of children. It is zero where each member is one child.
type List struct {
	IsList    bool
	Length    int  // of an array; -1 for a slice
	ByAddress bool // a node is a pointer to an element
}
