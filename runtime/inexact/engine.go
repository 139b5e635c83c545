// Package inexact searches for the entries of any block whose occurrences differ from its words:
// within a distance, in part, with gaps or in chains.
//
// A search has three steps. It proposes candidates, which are ends of entries with a lower bound on
// the distance. It measures those that matter, by a walk back from the end. And it chooses between
// them by the block's rule. Each entry is proposed in the way that suits it, its [Route].
//
// The tables hold little more than the entries. The bit masks and hash tables that searches run on
// take microseconds for each entry to derive, so the first search that needs one makes it for all.
//
// Its names serve generated code. Programs search through [runtime.Matcher].
package inexact

import (
	"math"
	"sync/atomic"

	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/runtime/approx"
	"github.com/matchgen/matchgen/runtime/internal/lanes"
	"github.com/matchgen/matchgen/runtime/internal/raw"
	"github.com/matchgen/matchgen/runtime/table"
)

// An Engine searches for a block's entries. An item is a row of places, each of which reads a set of symbols.
type Engine struct {
	Metric     approx.Metric
	Bound      int    `doc:"The most that an item may cost."`
	Bounds     string `doc:"If the items differ in that, the bound of each."`
	Delta      int    `doc:"The most that one symbol may differ."`
	Scale      int    `doc:"Classes tell differences apart in steps of so many."`
	Subpattern int
	Gap        int `doc:"The most symbols skipped in a row, or -1 for any number."`
	Choice     Choice
	Word       bool
	Longest    int `doc:"The most symbols in an occurrence, or 0 for any number."`

	Items    table.Strings `doc:"For each item, the number of the set at each place."`
	WideSets bool          `doc:"Such a number takes three bytes."`
	Chains   table.U32     `doc:"If there are chains, the first item of each entry, and then the number of items."`
	Exact    table.U32     `doc:"For each exact part, its item and its bounds."`
	Regexps  table.U32     `doc:"For each regexp, its item and its first list in Follows."`
	Follows  table.Lists   `doc:"A regexp's first places, then those after each. One past the last accepts."`

	Sets     table.Lists `doc:"Pairs of bounds."`
	Alphabet table.Alphabet
	Examples table.U32 `doc:"A symbol of each class."`

	Routes       string `doc:"The route of each entry, or of all."`
	Finders      []Finder
	Filters      []Filter
	PieceLengths string         `doc:"Ascending, the lengths of the pieces that are hashed."`
	GramLength   int            `doc:"If not 0, runs of so many places of the filtered literals are hashed."`
	GramStep     int            `doc:"They begin so many places apart."`
	ShortText    int            `doc:"Text of fewer bytes is too short for the finders and filters, and is scanned."`
	Plain        runtime.Engine `doc:"If set, it gives the answers of All and Overlapping by itself."`

	derived atomic.Pointer[derived]
}

// A Choice is the rule by which All chooses between occurrences.
type Choice uint8

// The choices. All of them start from the first occurrence to end.
const (
	Earliest Choice = iota // the first of the least distant that overlap it and end soon after
	Shortest               // the same, where each end has its shortest occurrence and not its longest
	Leftmost               // the leftmost start, and there the longest
	Best                   // of those that overlap it, the least distant and then the longest
)

// A Route is how the candidates of an entry are found.
type Route = byte

// The routes.
const (
	Scanned  Route = 's' // by automata in vector lanes, over all the text
	Filtered Route = 'f' // the same, only around the hits of a Filter
	Found    Route = 'l' // by a Finder
	Hashed   Route = 'h' // by a hash table of its pieces
)

// A Finder is an engine for literals whose occurrences include those of some entries.
type Finder struct {
	Engine  runtime.Engine
	Longest int       `doc:"The most symbols in one of its matches."`
	Entries table.U32 `doc:"The entry of each of its patterns, unless they have the same numbers."`
}

// A Filter is an engine for literals that has a match within each occurrence of some items.
type Filter struct {
	Engine  runtime.Engine
	Longest int         `doc:"The most symbols in one of its matches."`
	Uses    table.Lists `doc:"For each of its patterns, pairs of an entry and the last place of the pattern in it."`
}

// unlimited is an offset or a distance that rules nothing out.
const unlimited = math.MaxInt >> 1

func (e *Engine) entries() int {
	if e.Chains != "" {
		return e.Chains.Len() - 1
	}
	return e.Items.Len()
}

// itemsOf returns the range of an entry's items.
func (e *Engine) itemsOf(entry int) (first, end int) {
	if e.Chains != "" {
		return e.Chains.At(entry), e.Chains.At(entry + 1)
	}
	return entry, entry + 1
}

func (e *Engine) boundOf(item int) int {
	if e.Bounds != "" {
		return int(e.Bounds[item])
	}
	return e.Bound
}

func (e *Engine) routeOf(entry int) Route { return e.Routes[min(entry, len(e.Routes)-1)] }

func (e *Engine) numeric() bool { return e.Metric >= approx.Sum }

func (e *Engine) indels() bool { return e.Metric == approx.Levenshtein || e.Metric == approx.Damerau }

// swaps reports whether a scan needs swaps. Under an endless gap a deletion does as well, with one of the two
// symbols left in a gap. That keeps the end of an occurrence, and also the start unless the two are all of it.
func (e *Engine) swaps() bool { return e.Metric == approx.Damerau && e.Gap != lanes.Endless }

// slack returns by how many symbols an occurrence at a distance can differ in length from its word.
func (e *Engine) slack(distance int) int {
	if e.indels() {
		return distance
	}
	return 0
}

// rivalry returns how many symbols after the first occurrence another may end, under Earliest and Shortest.
func (e *Engine) rivalry() int {
	if e.numeric() {
		return 0
	}
	return 2 * e.Bound
}

// strict reports whether a symbol outside words must match if it begins or ends an occurrence.
func (e *Engine) strict() bool { return e.Word && e.Choice == Best }

// sprawls reports whether occurrences may hold any amount of text that they do not read.
func (e *Engine) sprawls() bool { return e.Chains != "" || e.Gap == lanes.Endless }

// Find implements [runtime.Engine].
func (e *Engine) Find(text string) (runtime.Match, bool) {
	if e.Plain != nil && !e.short(len(text)) {
		return e.Plain.Find(raw.LendText(text))
	}
	s := e.begin(e.layoutFor(len(text)), 0)
	defer s.end()
	return s.next(text, len(text))
}

// All implements [runtime.Engine].
func (e *Engine) All(text string, at int, yield func(runtime.Match) bool) {
	if e.Plain != nil && !e.short(len(text)-at) {
		e.Plain.All(raw.LendText(text), at, raw.LendYield(yield))
		return
	}
	s := e.begin(e.layoutFor(len(text)-at), at)
	defer s.end()
	for m, ok := s.next(text, len(text)); ok && yield(m); m, ok = s.next(text, len(text)) {
		s.floor = m.End
	}
}

// Overlapping implements [runtime.Engine].
func (e *Engine) Overlapping(text string, at int, yield func(runtime.Match) bool) {
	if e.Plain != nil && !e.short(len(text)-at) {
		e.Plain.Overlapping(raw.LendText(text), at, raw.LendYield(yield))
		return
	}
	s := e.begin(e.layoutFor(len(text)-at), at)
	defer s.end()
	for s.gathered < len(text) {
		for s.gatherChunk(text); len(s.listed()) > 0; {
			if m, ok := s.takeListed(text); ok && !yield(m) {
				return
			}
		}
	}
}
