// Package approx searches for literals within a distance: Hamming, Levenshtein, Damerau, delta or gamma.
//
// The text goes by in chunks. A [Sieve] lists the ends in a chunk at which entries occur, by
// checking only around what a fast, inexact test lets pass. With no filter, every entry is
// tried at every offset, which for edits takes one step for each 64 symbols that are within k.
//
// Edits are counted as in "A Fast Bit-Vector Algorithm for Approximate String Matching Based on
// Dynamic Programming" by Gene Myers, and swaps as in "A Bit-Vector Algorithm for Computing
// Levenshtein and Damerau Edit Distances" by Heikki Hyyrö. Both find ends only; a start comes from
// tracing the scan's columns back, or else from a second scan in reverse.
// Short entries share the words of one table, so that a large set stays small.
//
// Its names serve generated code. Programs search through [runtime.Matcher].
package approx

import (
	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/runtime/table"
)

// A Metric says how an occurrence's distance is counted.
type Metric uint8

// The metrics.
const (
	Hamming     Metric = iota
	Levenshtein        // with insertions and deletions
	Damerau            // and with swaps
	Sum                // of the symbols' differences
	Largest            // of them
)

// An Engine searches for a block's literals. Their symbols lie in one row of places, in which an
// entry crosses a multiple of 64 only if it starts at one.
type Engine struct {
	Metric  Metric
	Bound   int `doc:"The greatest distance."`
	Delta   int `doc:"The most that one symbol may differ."`
	Longest int `doc:"The most symbols in an occurrence."`
	Word    bool
	Entries table.U32 `doc:"Each entry's first place and length."`

	Alphabet table.Alphabet
	Forward  string      `doc:"For each 64 places and each class, a word with a bit for each place that matches."`
	Backward string      `doc:"The same with each entry reversed."`
	Symbols  table.U32   `doc:"For each place, its set: for differences, and where Forward would be too large."`
	Sets     table.Lists `doc:"Pairs of bounds."`

	Sieve Sieve
}

// A Sieve adds to a search the candidates of one chunk: every end and entry of an occurrence, and maybe more.
// It is a first filter, and keeps its name because generated files use it.
type Sieve interface {
	sift(s *search, text string)
}

func (e *Engine) edits() bool { return e.Metric == Levenshtein || e.Metric == Damerau }

func (e *Engine) entry(number int) (place, length int) {
	return e.Entries.At(2 * number), e.Entries.At(2*number + 1)
}

// rivalry returns how many symbols after the first occurrence another may end and still displace it.
func (e *Engine) rivalry() int {
	if e.Metric >= Sum {
		return 0
	}
	return 2 * e.Bound
}

// Find implements [runtime.Engine].
func (e *Engine) Find(text string) (runtime.Match, bool) { return e.first(text, len(text), false) }

func (e *Engine) first(text string, stop int, anchored bool) (found runtime.Match, ok bool) {
	s := e.begin(0, anchored)
	defer s.end()
	s.all(text, stop, func(m runtime.Match) bool {
		found, ok = m, true
		return false
	})
	return found, ok
}

// All implements [runtime.Engine].
func (e *Engine) All(text string, at int, yield func(runtime.Match) bool) {
	s := e.begin(at, false)
	defer s.end()
	s.all(text, len(text), yield)
}

// Overlapping implements [runtime.Engine].
func (e *Engine) Overlapping(text string, at int, yield func(runtime.Match) bool) {
	s := e.begin(at, false)
	defer s.end()
	for at < len(text) {
		hi := s.nextChunk(text, at, len(text))
		for _, c := range s.sift(text, at, hi) {
			if m, ok := s.measure(text, c); ok && !yield(m) {
				return
			}
		}
		at = hi
	}
}
