package keyword

import (
	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/runtime/internal/raw"
	"github.com/matchgen/matchgen/runtime/internal/symbol"
)

// descend follows the text from start down the trie, from node n at offset i to the next node where
// an entry ends. It returns node 0 if there is none, with about the offset where it gave up.
func (a *Automaton) descend(text string, start int, n node, i int) (node, int) {
	direct, nodes, blank, wide := a.Alphabet.Direct, a.Nodes, a.Blank, !a.Alphabet.Bytes
	for i < len(text) {
		c := raw.U8(text, i)
		class, width := int(raw.U8(direct, int(c))), 1
		if wide && c >= 0x80 {
			class, width = a.Alphabet.At(text, i)
		}
		if n = node(raw.U64(nodes, 8*(class+n.base())) ^ blank); n.class() != class {
			break
		}
		if i += width; n.entry() == 0 {
			continue
		}
		if n&tailBit == 0 {
			return n, i
		}
		if x := a.Index; x != nil {
			word := x.word(n.entry() - 1)
			if rest := text[start:]; len(word) <= len(rest) && x.spells(rest[:len(word)], word) {
				return n &^ baseBits, start + len(word)
			}
			if !wide { // else the text may still spell it with other runes
				return 0, i + len(word)/8
			}
		}
	}
	return 0, i
}

// mayEnd reports whether the word option lets an occurrence end at an offset.
func (a *Automaton) mayEnd(text string, end int) bool {
	return !a.Word || !symbol.WordAt(text, end, a.Letters)
}

// preferredAt returns the best occurrence that starts at an offset, and how far it read.
func (a *Automaton) preferredAt(text string, start int) (best runtime.Match, found bool, read int) {
	if a.Word && symbol.WordBefore(text, start, a.Letters) {
		return best, false, start
	}
	n, end := a.descend(text, start, a.node(0), start)
	for ; n != 0; n, end = a.descend(text, start, n, end) {
		pattern := n.entry() - 1
		if (!found || a.Longest || pattern < best.Pattern) && a.mayEnd(text, end) {
			best, found = runtime.Match{Pattern: pattern, Start: start, End: end}, true
		}
		if n.base() == 0 {
			break
		}
	}
	return best, found, end
}

// Prefix implements [runtime.Engine].
func (a *Automaton) Prefix(text string) (runtime.Match, bool) {
	m, found, _ := a.preferredAt(text, 0)
	return m, found
}

func (a *Automaton) lookupInTrie(text string) (pattern int, ok bool) {
	for n, end := a.descend(text, 0, a.node(0), 0); n != 0; n, end = a.descend(text, 0, n, end) {
		if end == len(text) {
			return n.entry() - 1, true
		}
	}
	return 0, false
}
