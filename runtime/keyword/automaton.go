// Package keyword searches for sets of literals. Its names serve generated code; programs search
// through [runtime.Matcher].
//
// [AhoCorasick] is the linear engine. [Literal] and [Set] run a filter over the text and confirm its
// candidates. They count the work that this takes, and let the automaton search a stretch of the
// text whenever it would be cheaper.
package keyword

import (
	"math"

	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/runtime/internal/kernel"
	"github.com/matchgen/matchgen/runtime/internal/raw"
	"github.com/matchgen/matchgen/runtime/internal/symbol"
	"github.com/matchgen/matchgen/runtime/table"
)

// An Automaton is the tables and the walk that every engine for literals shares: a double-array trie
// with either failure links or a full transition table. Its symbols are bytes, unless case folding or
// U+FFFD makes it read runes. Tables name an entry by its number plus one, and keep 0 for none.
type Automaton struct {
	Word, Longest bool          // the block's options
	Letters       table.Letters // for Word
	Duplicates    bool          // some entries match the same texts
	Reach         int           // bytes in the longest occurrence
	Alphabet      table.Alphabet
	// Nodes is the trie, 64 bits to a node, the root first. From the low end: 16 bits for the class
	// of the edge into the node, a tail bit, 22 bits for the first entry that ends there, and 25 for
	// its base. Its child on class c is at base+c if that node's class is c; no two parents share a
	// base. With the tail bit, the entry is instead the only word below, which Index can spell.
	Nodes   string
	Links   table.U32 // for each node, its failure link and the first entry of its longest suffix that is one
	Next    table.U32 // for each entry, its next duplicate or else its longest proper suffix that is an entry
	Lengths table.U32 // of each entry, in symbols
	Width   int       // bytes in each number of those three, which then end in spare bytes to make up four; 0 means 4
	Blank   uint64    // flipped in every eight bytes of those three and of Nodes, to make them printable
	Dense   *Dense
	Index   *Index
}

// Dense is a full transition table. A state is its row's offset in bytes. A row holds a state for
// each class and then the longest entry that ends there.
type Dense struct {
	Rows        string
	Start       int
	FirstSilent int // the states below it have an entry
	// Pitch, if not 0, says that the table lies on its side with a byte to a cell: the cells of a
	// state are at that offset, and then at every Pitch bytes.
	Pitch int
}

// Literals returns the number of entries. It tells package runtime that Overlapping lists every occurrence.
func (a *Automaton) Literals() int { return (len(a.Lengths)-4)/a.width() + 1 }

func (a *Automaton) width() int { return (a.Width-1)&3 + 1 }

// number returns value i of Links, Next or Lengths.
func (a *Automaton) number(t table.U32, i int) int {
	return int((raw.U32(string(t), i*a.width()) ^ uint32(a.Blank)) & (math.MaxUint32 >> (-8 * a.Width & 31)))
}

// next returns the entry that follows one in Next.
func (a *Automaton) next(entry int) int { return a.number(a.Next, entry-1) }

// length returns the symbols in an entry.
func (a *Automaton) length(entry int) int { return a.number(a.Lengths, entry-1) }

type node uint64

const tailBit, baseBits = 1 << 16, ^node(1<<39 - 1)

func (n node) class() int { return int(uint16(n)) }
func (n node) entry() int { return int(n >> 17 & (1<<22 - 1)) }
func (n node) base() int  { return int(n >> 39) }

func (a *Automaton) node(i int) node { return node(raw.U64(a.Nodes, 8*i) ^ a.Blank) }

func (a *Automaton) root() int {
	if a.Dense != nil {
		return a.Dense.Start
	}
	return 0
}

// advance reads from offset i until an entry ends or i reaches limit.
func (a *Automaton) advance(text string, state, i, limit int) (_, _, entry int) {
	switch d := a.Dense; {
	case d == nil:
		return a.walkCompact(text, state, i, limit)
	case d.Pitch != 0:
		return advanceDense[uint8](a, text, state, i, limit)
	}
	return advanceDense[uint32](a, text, state, i, limit)
}

func advanceDense[C kernel.Cell](a *Automaton, text string, state, i, limit int) (_, _, entry int) {
	if state, i, entry = walkDense[C](a, text, state, i, i+min(kernel.QuietBytes, limit-i)); entry != 0 || i >= limit {
		return state, i, entry
	}
	d := a.Dense
	walk := kernel.Walk{
		Rows: d.Rows, Classes: a.Alphabet.Direct, Pitch: d.Pitch,
		Start: d.Start, LastSpecial: d.FirstSilent - 1, Wide: !a.Alphabet.Bytes,
	}
	for alone := 0; entry == 0 && i < limit; {
		i, state, alone = walk.Skip(text, i, limit, state)
		state, i, entry = walkDense[C](a, text, state, i, i+min(alone, limit-i))
	}
	return state, i, entry
}

func walkDense[C kernel.Cell](a *Automaton, text string, state, i, limit int) (_, _, entry int) {
	rows, pitch, silent := a.Dense.Rows, a.Dense.Pitch, a.Dense.FirstSilent
	direct, wide := a.Alphabet.Direct, !a.Alphabet.Bytes
	for i < limit {
		c := raw.U8(text, i)
		class, width := int(raw.U8(direct, int(c))), 1
		if wide && c >= 0x80 {
			class, width = a.Alphabet.At(text, i)
		}
		i += width
		if state = kernel.Step[C](rows, pitch, class, state); state < silent {
			return state, i, kernel.Step[C](rows, pitch, a.Alphabet.Size, state)
		}
	}
	return state, i, 0
}

func (a *Automaton) walkCompact(text string, state, i, limit int) (_, _, entry int) {
	direct, wide := a.Alphabet.Direct, !a.Alphabet.Bytes
	for i < limit {
		class, width := int(raw.U8(direct, int(text[i]))), 1
		if wide && text[i] >= 0x80 {
			class, width = a.Alphabet.At(text, i)
		}
		i += width
		for {
			if child := a.node(state).base() + class; a.node(child).class() == class {
				state = child
				break
			}
			if state == 0 {
				break
			}
			state = a.number(a.Links, 2*state)
		}
		if entry = a.number(a.Links, 2*state+1); entry != 0 {
			break
		}
	}
	return state, i, entry
}

// occurrence returns the match of an entry that ends at end, and whether the word option lets it start there.
func (a *Automaton) occurrence(text string, entry, end int) (runtime.Match, bool) {
	start := end - a.length(entry)
	if !a.Alphabet.Bytes {
		start = symbol.Back(text, end, end-start, false)
	}
	m := runtime.Match{Pattern: entry - 1, Start: start, End: end}
	return m, !a.Word || !symbol.WordBefore(text, start, a.Letters)
}
