// Package gen plans the blocks of a spec: for each it picks an engine and builds the very tables
// that the runtime searches. Package templates prints a plan as Go, and [Plan.Matcher] runs it at once.
package gen

import (
	"github.com/matchgen/matchgen/gen/internal/plan"
	"github.com/matchgen/matchgen/internal/selector"
	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/spec"
)

// A Plan is a block with its engine chosen and its tables built.
type Plan struct {
	Block  spec.Block
	Engine string
	// Matcher searches with the tables of a pattern or grammar block. It is nil for a tree block.
	Matcher *runtime.Matcher
	// Value is what the generated variable holds: Matcher, or a struct that embeds it and adds methods.
	Value     interface{ Name(pattern int) string }
	Constants []Constant
	// Regexp is set for a block with api=regexp. The generated variable then holds it, and not Value.
	Regexp *runtime.Regexp
	// Selector is what package templates needs of a tree block. It is nil for other blocks.
	Selector *selector.Selector

	offers []plan.Offer // every engine considered, the cheapest first
	bytes  int          // size of the tables
	report plan.Report
}

// A Constant is a generated name for an entry, a production or a capture group.
type Constant struct {
	Name  string
	Value int
	Doc   string
	Pos   spec.Pos
}

// Compile plans one block of a spec. The plan is nil if the diagnostics hold an error.
func Compile(file *spec.File, block spec.Block) (*Plan, spec.Diagnostics) {
	var ds spec.Diagnostics
	var p *Plan
	switch b := block.(type) {
	case *spec.Pattern:
		p = compilePattern(b, &ds)
	case *spec.Tree:
		p = compileTree(file, b, &ds)
	case *spec.Grammar:
		p = compileGrammar(b, &ds)
	}
	if ds.HasErrors() {
		return nil, ds
	}
	return p, ds
}
