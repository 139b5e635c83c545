// Package bpma searches for any problem of the six-dimensional classification in "Backward Pattern
// Matching Automaton" by Jan Antoš and Bořivoj Melichar: strings or sequences, whole or in part,
// exact or within a distance, alone or in chains.
//
// Three automata share the work. The backward one reads a window from its end and finds the longest
// prefix of an occurrence there. The forward one reads that prefix, and says whether an occurrence
// ends here and how soon the next one can. Both are deterministic while they fit the budget. Only
// where an occurrence ends does the attributed [Automaton] run, to find its start and distance.
// None of the three goes back over a symbol, so the time is linear in the text. An [Engine] may
// also do without windows, and find ends with the forward automaton or a literal engine alone.
//
// The departures from the paper:
//   - The backward automaton accepts reversed prefixes, not prefixes of the reversed pattern.
//   - Differences and gaps are attributes of a thread, not copies of the states, so the automaton
//     grows with the pattern and not with k, gamma or gap.
//   - The shift is the length of the shortest word that takes the forward automaton to an
//     occurrence. That is the paper's longer shift over all the prefixes found; over the longest
//     alone, as printed, it skips occurrences.
//   - The backward and forward automata are those of a chain's items, not of the chain. So windows
//     still shift between items, and the states do not multiply with the number of chains.
//   - A backward scan stops at the previous window's end, where the forward automaton takes over.
//
// Its names serve generated code. Programs search through [runtime.Matcher].
package bpma

import "github.com/matchgen/matchgen/runtime/table"

// An Automaton is an attributed nondeterministic automaton. State i accepts entry i, and state
// Entries+i starts it. The next Joints states lie between the items of chains.
type Automaton struct {
	Entries int
	Joints  int
	Edges   table.Lists `doc:"For each state, the edges that read and then those that do not: a target, and set<<4 | cost<<3 | operation."`
	Sets    table.Lists `doc:"Pairs of bounds."`
	Bound   int         `doc:"The most that one item may cost."`
	Delta   int         `doc:"The most that one symbol may differ."`
	Largest bool        `doc:"An item costs its largest difference, not their sum."`
	Gap     int         `doc:"The most symbols skipped in a row."`
	Endless bool        `doc:"Skips count as one, however many."`
}

// An Op says when a thread may take an edge. Those before Empty read a symbol.
type Op uint8

// The operations.
const (
	Read  Op = iota // a symbol of the set
	Any             // any symbol
	Near            // a symbol within Delta of the set, at the cost of the difference
	Skip            // any symbol, as part of a gap
	Empty           // no symbol
	Open            // an item begins, and not with a gap
	Close           // an item ends, and not with a gap
)

// A DFA is a deterministic automaton. A state is the index of its row, which holds a successor for
// each class and then the length of the shortest non-empty word that leads to acceptance.
type DFA struct {
	Next      table.U32
	Start     int
	Accepting int `doc:"The states from this one on accept an item."`
	Opening   int `doc:"And from this one on, the first item of an entry."`
	Dead      int `doc:"The states before this one never will."`
}
