package shift

// The commentz-walter engine, for a set of literals. A shift takes about 11 cycles and an attempt 100, and
// shifts shrink as the set grows. The planner seldom chooses it over q-gram; a spec can force it.

import (
	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/runtime/internal/credit"
	"github.com/matchgen/matchgen/runtime/internal/order"
	"github.com/matchgen/matchgen/runtime/internal/raw"
	"github.com/matchgen/matchgen/runtime/keyword"
	"github.com/matchgen/matchgen/runtime/table"
)

// CommentzWalter is the engine of Commentz-Walter, "A string matching algorithm fast on the
// average". It reads back from an end through a trie of the reversed literals, and moves on by the
// shifts d1 and d2, lengthened by the byte that mismatched and, beyond the paper, by the byte just
// after the attempt. At best it reads one byte in as many as the shortest literal has.
type CommentzWalter struct {
	Shortest int
	Fold     Fold
	Skip     [256]uint16   `doc:"By byte: the least distance of it from a literal's end."`
	Mismatch [256]uint16   `doc:"The same, not counting last bytes."`
	Last     [256]uint16   `doc:"By byte: its child of the trie's root."`
	Labels   string        `doc:"By node, breadth first: the byte that leads to it."`
	Children table.U32     `doc:"By node: its first child. The next node's first child is one past its last."`
	Entries  table.Lists   `doc:"By node: the entries that it spells."`
	D1       table.Numbers `doc:"By node: the least shift that puts the bytes read inside a literal."`
	D2       table.Numbers `doc:"By node: the least shift at which a literal can start among them or after."`
	*keyword.Automaton
}

// Find implements [runtime.Engine].
func (e *CommentzWalter) Find(text string) (runtime.Match, bool) {
	var f first
	e.search(text, 0, false, raw.LendYield(f.keep))
	return f.match, f.found
}

// All implements [runtime.Engine].
func (e *CommentzWalter) All(text string, at int, yield func(runtime.Match) bool) {
	e.search(text, at, false, yield)
}

// Overlapping implements [runtime.Engine].
func (e *CommentzWalter) Overlapping(text string, at int, yield func(runtime.Match) bool) {
	e.search(text, at, true, yield)
}

func (e *CommentzWalter) search(text string, at int, overlap bool, yield func(runtime.Match) bool) (reads int) {
	s := newSearch(e.Automaton, e.Shortest, text, at, overlap, yield)
	var here order.ByEnd
	take := func(m runtime.Match) bool { s.found(m.Pattern, m.Start, m.End); return true }
	for s.proceed() {
		for s.skip(&e.Skip) {
			node, start := e.attempt(text[:s.end], &here)
			depth, inside := s.end-start, e.D1.At(node)
			if start > 0 {
				inside = max(inside, int(e.Mismatch[text[start-1]])-depth)
			}
			s.spend(2*credit.Step*(depth+here.Len()), s.end)
			if here.Len() > 0 {
				here.Flush(s.end, take)
			}
			s.reads += depth
			s.end += max(min(inside, e.D2.At(node)), s.lookahead(&e.Skip))
		}
	}
	here.Release()
	return s.reads
}

// attempt adds the occurrences that end with the text. It returns the node and the offset where it stopped.
func (e *CommentzWalter) attempt(text string, found *order.ByEnd) (node, start int) {
	start = len(text) - 1
	for node = int(e.Last[text[start]]); ; start-- {
		entries := e.Entries.At(node)
		for i := range entries.Len() {
			found.Add(runtime.Match{Pattern: entries.At(i), Start: start, End: len(text)})
		}
		if start == 0 {
			return node, start
		}
		c, child, past := e.Fold.Apply(text[start-1]), e.Children.At(node), e.Children.At(node+1)
		for child < past && e.Labels[child] != c {
			child++
		}
		if child == past {
			return node, start
		}
		node = child
	}
}
