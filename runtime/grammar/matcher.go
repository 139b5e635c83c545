// Package grammar is the API and the engines of grammar blocks.
//
// Programs use only the methods of [Matcher]. The other names serve generated code.
//
// The engines find, for each offset of a text, the productions of a right-linear grammar that derive
// some prefix of the text from there. They are the four algorithms of Bruce W. Watson, "A Collection of
// New Regular Grammar Pattern Matching Algorithms": [Recursive], [Reverse], [Trie] and [Shift].
// Each says its cost and how it departs from the paper. In all of them a terminal is a class of
// symbols, where the paper has single ones.
package grammar

import (
	"iter"

	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/runtime/internal/raw"
	"github.com/matchgen/matchgen/runtime/table"
)

// A Matcher searches text for the productions of one grammar. It has every method of a pattern,
// over non-empty occurrences, with Pattern the production, the longest occurrence preferred, and
// Name the production's nonterminal. Generated code fills in its fields; programs use only its methods.
type Matcher struct {
	iterators[int]
	*runtime.Matcher
	Starter      Engine
	Nonterminals table.Numbers `doc:"By production: the first production of the same nonterminal."`
}

// An Engine is the tables and the search loop behind [Matcher.Starts]. It must not keep text or yield.
type Engine interface {
	Starts(text string, yield func(start, production int) bool)
}

// iterators must be the first field of [Matcher]. It is generic for the same reason as its twin in
// package runtime: so that its methods are inlined, and allocate nothing, in any package.
type iterators[_ any] struct{}

func (m *iterators[_]) matcher() *Matcher { return raw.Outer[Matcher](m) }

// Starts returns each start and production such that some prefix of text[start:], even an empty one,
// derives from the production. Starts descend from len(text), and at one start productions ascend.
// Only the productions of capitalised nonterminals are reported, and in an anchored block only at start 0.
func (m *iterators[_]) Starts(text []byte) iter.Seq2[int, int] {
	return func(yield func(int, int) bool) { m.matcher().starts(raw.String(text), yield) }
}

// StartsString is [Matcher.Starts] for a string.
func (m *iterators[_]) StartsString(text string) iter.Seq2[int, int] {
	return func(yield func(int, int) bool) { m.matcher().starts(text, yield) }
}

// Inlined into an iterator, starts would allocate for callers in other packages.
//
//go:noinline
func (m *Matcher) starts(text string, yield func(int, int) bool) {
	m.Starter.Starts(raw.LendText(text), raw.LendYield2(yield))
}

// Nonterminal returns the generated constant of a production's nonterminal, which is the number of
// that nonterminal's first production. It returns -1 if there is no such production.
func (m *Matcher) Nonterminal(production int) int {
	if production < 0 || production >= m.Names.Len() {
		return -1
	}
	return m.Nonterminals.At(production)
}
