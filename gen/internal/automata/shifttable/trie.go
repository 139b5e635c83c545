// Package shifttable precomputes how far a search may move after an attempt without passing a match.
//
// It knows nothing of text or bytes. [Trie] serves sets of keywords over any symbol type: the
// reversed literals of Commentz-Walter, the terminal parts of a grammar, whose symbols are classes,
// and the path strings of tree templates. [DeadZone] serves one keyword compared in any order.
package shifttable

import (
	"iter"
	"math"
)

// Infinite is the shift where no keyword sets a bound.
const Infinite = math.MaxInt32

// maxWork bounds the symbol comparisons of one precomputation. Shifts are tried in ascending order,
// so when the work runs out, the shift reached so far is safe wherever none was found.
const maxWork = 1 << 25

// A Trie holds keywords in the order in which an attempt reads their symbols. The next attempt
// starts the other way: a shift of n puts n unread symbols before those just read.
type Trie[S comparable] struct {
	Nodes []Node[S] // the root first, and each node after its parent
	Ends  []int     // the node of each keyword
}

// A Node is a prefix of some keyword.
type Node[S comparable] struct {
	Symbol         S // the last of the prefix
	Final          bool
	Parent, Depth  int32
	child, sibling int32 // 0 for none
}

// NewTrie returns the trie of some keywords.
func NewTrie[S comparable](keywords [][]S) *Trie[S] {
	t := &Trie[S]{Nodes: make([]Node[S], 1)}
	for _, keyword := range keywords {
		node := 0
		for _, symbol := range keyword {
			node = t.extend(node, symbol)
		}
		t.Nodes[node].Final = true
		t.Ends = append(t.Ends, node)
	}
	return t
}

func (t *Trie[S]) extend(parent int, symbol S) int {
	link := &t.Nodes[parent].child
	for ; *link != 0; link = &t.Nodes[*link].sibling {
		if t.Nodes[*link].Symbol == symbol {
			return int(*link)
		}
	}
	*link = int32(len(t.Nodes))
	t.Nodes = append(t.Nodes, Node[S]{Symbol: symbol, Parent: int32(parent), Depth: t.Nodes[parent].Depth + 1})
	return len(t.Nodes) - 1
}

// Children returns the children of a node, in ascending order.
func (t *Trie[S]) Children(node int) iter.Seq[int] {
	return func(yield func(int) bool) {
		for c := t.Nodes[node].child; c != 0 && yield(int(c)); c = t.Nodes[c].sibling {
		}
	}
}

// Prefix returns the symbols on the way to a node.
func (t *Trie[S]) Prefix(node int) []S {
	prefix := make([]S, t.Nodes[node].Depth)
	for ; node != 0; node = int(t.Nodes[node].Parent) {
		prefix[t.Nodes[node].Depth-1] = t.Nodes[node].Symbol
	}
	return prefix
}

// Shortest returns the length of the shortest keyword that is not empty, or Infinite if there is none.
func (t *Trie[S]) Shortest() int {
	shortest := Infinite
	for _, node := range t.Ends {
		if node != 0 {
			shortest = min(shortest, int(t.Nodes[node].Depth))
		}
	}
	return shortest
}

// A Rule adapts the shift functions to a kind of search. The zero rule is that of plain text.
type Rule[S comparable] struct {
	// Meet reports whether one text symbol can match both a and b. If nil, it is equality.
	Meet func(a, b S) bool
	// Step is the number of symbols in one unit of shift, if more than one.
	Step int
	// Overlap says that a keyword which ends before the symbols just read is found by other means.
	// Without it no shift is longer than the shortest keyword.
	Overlap bool
}

// Shifts returns two shifts for an attempt that read the prefix v of each node; the lesser is safe.
// Inside is the least n such that v occurs n units into a keyword: Commentz-Walter's d1, Watson's b1.
// Across is the least n such that a keyword, less its first n units, is a prefix of v: d2, or b2.
// Empty keywords are ignored, and a shift past across at the root, which would never be the lesser,
// is Infinite.
func (t *Trie[S]) Shifts(rule Rule[S]) (inside, across []int) {
	step := max(rule.Step, 1)
	if rule.Meet == nil {
		rule.Meet = func(a, b S) bool { return a == b }
	}
	inside, across = filled(len(t.Nodes), Infinite), filled(len(t.Nodes), Infinite)
	type pair struct{ shifted, read int32 }
	var pairs []pair
	work := 0
	level := t.below([]int32{0})
	for depth := 1; len(level) > 0 && across[0] == Infinite; depth, level = depth+1, t.below(level) {
		if depth%step != 0 {
			continue
		}
		n := depth / step
		for _, node := range level {
			if !rule.Overlap || t.Nodes[node].child != 0 {
				pairs = append(pairs, pair{node, 0})
			}
		}
		for len(pairs) > 0 && work <= maxWork {
			p := pairs[len(pairs)-1]
			pairs = pairs[:len(pairs)-1]
			inside[p.read] = min(inside[p.read], n)
			if t.Nodes[p.shifted].Final && (p.read != 0 || !rule.Overlap) {
				across[p.read] = min(across[p.read], n)
			}
			for a := t.Nodes[p.shifted].child; a != 0; a = t.Nodes[a].sibling {
				for b := t.Nodes[p.read].child; b != 0; b = t.Nodes[b].sibling {
					if work++; rule.Meet(t.Nodes[a].Symbol, t.Nodes[b].Symbol) {
						pairs = append(pairs, pair{a, b})
					}
				}
			}
		}
		if work > maxWork {
			across[0] = n
		}
	}
	for node := 1; node < len(across); node++ {
		across[node] = min(across[node], across[t.Nodes[node].Parent])
	}
	return inside, across
}

func (t *Trie[S]) below(level []int32) (next []int32) {
	for _, node := range level {
		for c := range t.Children(int(node)) {
			next = append(next, int32(c))
		}
	}
	return next
}

// Lookahead returns, for each of so many text symbols, the least index at or past from at which a
// keyword can have it, or the length of the shortest keyword if that is less. Matches lists the text
// symbols that a keyword's symbol stands for.
//
// From 1, it bounds the shift after a mismatch: the symbol at depth d allows its index less d.
// From 0, it bounds the shift by the unread symbol next to the attempt, which allows its index plus 1.
func (t *Trie[S]) Lookahead(from, symbols int, matches func(S) []int) []int {
	shortest := t.Shortest()
	least := filled(symbols, shortest)
	for _, node := range t.Nodes[1:] {
		if index := int(node.Depth) - 1; from <= index && index < shortest {
			for _, symbol := range matches(node.Symbol) {
				least[symbol] = min(least[symbol], index)
			}
		}
	}
	return least
}

func filled(n, value int) []int {
	s := make([]int, n)
	for i := range s {
		s[i] = value
	}
	return s
}
