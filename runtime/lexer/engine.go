// Package lexer is the engine of anchored blocks, and of no others. One automaton reads forward from
// where a token starts; there are no filters, no reverse automaton and no states for searching.
//
// A symbol costs one table load. Where a token ends, the table leads straight into the next one, so
// All reads a text with no branch for each token, and four slices at a time where it is ASCII. A token
// that needs the automaton to back up is read again by a slower walk, which remembers its dead ends, so
// All is linear in the text. If the automaton would be too large, the table holds its first states, and
// an [NFA] goes on from where that ends.
//
// Its names serve generated code. Programs search through [runtime.Matcher].
package lexer

import (
	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/runtime/internal/raw"
	"github.com/matchgen/matchgen/runtime/table"
)

// An Engine is the automaton of an anchored block. Its states are numbered in these ranges:
//
//	below Dead       the NFA takes over, with the threads of list Dead-1-state
//	Dead             nothing more can match; its row is that of a start, for the sake of readSliced
//	from Dead+1      an entry can match, but only in ways that it does not prefer
//	from FirstLoser  an entry can match, but another has won the token
//	from FirstFresh  one symbol into a token; from any state but a start, the last token has just ended
//	from FirstInner  at the start of a token, or further into it
type Engine struct {
	Alphabet table.Alphabet
	// Kinds has, by class, what assertions see in a symbol. It is empty if the block has none.
	Kinds  string
	Starts [KindCount]uint16 `doc:"By the kind of the symbol before."`

	Dead, FirstLoser, FirstFresh, FirstInner uint

	States   int         `doc:"From Dead on."`
	Next     table.U16   `doc:"At class*States + state - \"##\"."`
	Verdicts table.U16   `doc:"By state, and by the next symbol's kind if there are kinds: a number, plus \"##\"."`
	Winners  table.U32   `doc:"By verdict: the entry that has the token if it ends here, plus 1."`
	Accepts  table.Lists `doc:"By verdict: twice each entry that ends here, plus 1 if it prefers an earlier end."`

	NFA      *NFA
	Captures capturer
}

// KindCount is the number of kinds of symbol that assertions tell apart. Kind 0 is the edge of the text.
const KindCount = 5

// cellZero is where 16-bit cells count from, so that most take two characters of source.
const cellZero = '#'<<8 | '#'

type capturer interface {
	GroupCount(pattern int) int
	Groups(slots []int, text string, m runtime.Match)
}

// start returns the state in which a token starts at an offset.
func (e *Engine) start(text string, at int) uint {
	if e.Kinds == "" || at == 0 {
		return uint(e.Starts[0])
	}
	class, _ := e.Alphabet.Before(text, at)
	return uint(e.Starts[e.Kinds[class]])
}

func (e *Engine) next(state uint, class int) uint {
	return step(string(e.Next), 2*class*e.States, state)
}

// step returns a state's cell in the column that starts at an offset of Next.
func step(cells string, column int, state uint) uint {
	return raw.Column16(cells, column, state-cellZero)
}

// kindAt returns the kind of the symbol at an offset.
func (e *Engine) kindAt(text string, at int) int {
	if e.Kinds == "" || at == len(text) {
		return 0
	}
	class, _ := e.Alphabet.At(text, at)
	return int(e.Kinds[class])
}

// verdict returns what ends in a state before a kind of symbol. Verdict 0 is that nothing does.
func (e *Engine) verdict(state uint, kind int) int {
	row := int(state - e.Dead)
	if e.Kinds != "" {
		row = row*KindCount + kind
	}
	return int(raw.U16(string(e.Verdicts), 2*row) - cellZero)
}

// winner returns the entry to which a verdict gives the token, or -1.
func (e *Engine) winner(verdict int) int { return int(raw.U32(string(e.Winners), 4*verdict)) - 1 }

// winnerAt returns the entry that has the token if it ends at an offset, in a state, or -1.
func (e *Engine) winnerAt(text string, end int, state uint) int {
	if e.Kinds == "" {
		return e.winner(e.verdict(state, 0))
	}
	return e.winner(e.verdict(state, e.kindAt(text, end)))
}

// Find implements [runtime.Engine].
func (e *Engine) Find(text string) (runtime.Match, bool) { return e.Prefix(text) }

// Prefix implements [runtime.Engine].
func (e *Engine) Prefix(text string) (runtime.Match, bool) {
	pattern, end, _ := e.plainToken(text, 0)
	if pattern < 0 {
		if pattern, end, _ = e.token(text, 0, nil); pattern < 0 {
			return runtime.Match{}, false
		}
	}
	return runtime.Match{Pattern: pattern, End: end}, true
}

// All implements [runtime.Engine].
func (e *Engine) All(text string, at int, yield func(runtime.Match) bool) {
	e.tokens(&cursor{start: at, at: at}, text, true, &sink{yield: yield})
}

// AllSettled is All on a window of a stream. It stops before the first token that more text could change.
func (e *Engine) AllSettled(text string, at int, yield func(runtime.Match) bool) (resume int) {
	c := cursor{start: at, at: at}
	e.tokens(&c, text, false, &sink{yield: yield})
	return c.start
}

// GroupCount serves [runtime.Matcher.Groups].
func (e *Engine) GroupCount(pattern int) int {
	if e.Captures == nil {
		return 0
	}
	return e.Captures.GroupCount(pattern)
}

// Groups serves [runtime.Matcher.Groups].
func (e *Engine) Groups(slots []int, text string, m runtime.Match) {
	e.Captures.Groups(raw.LendInts(slots), raw.LendText(text), m)
}
