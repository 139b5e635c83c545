package grammar

import (
	"slices"
	"unicode/utf8"

	"github.com/matchgen/matchgen/runtime/internal/raw"
	"github.com/matchgen/matchgen/runtime/internal/symbol"
	"github.com/matchgen/matchgen/runtime/table"
)

// Recursive is algorithm 3.12. On the way into the text, an Aho-Corasick automaton finds where the
// terminals of each production end. On the way back out, a production whose nonterminal matches
// there is passed up to the offset where its terminals began. It reads each symbol once or twice.
// It is chosen where productions are long and the automaton of [Reverse] is too large.
//
// The paper makes a call for each symbol. A state depends only on the last Longest symbols, so this
// engine descends into one block of the text at a time, the last first, on a stack of fixed size.
// Unlike the paper's, it also visits the end of the text and allows empty productions.
type Recursive struct {
	Alphabet table.Alphabet
	Rules    Rules
	Next     table.U32 `doc:"By state and class: the next state."`
}

const (
	// leastBlock is the fewest bytes that one descent covers.
	leastBlock = 2048
	// A stacked state has the width of its last symbol, less 1, in its low bits.
	widthBits = 2
)

// Starts implements [Engine].
func (e *Recursive) Starts(text string, yield func(start, production int) bool) {
	h := newHistory(&e.Rules, min(e.Rules.Longest, len(text)))
	defer h.release()
	block := max(leastBlock, utf8.UTFMax*e.Rules.Longest)
	// The history is indexed by level, which falls by one for each symbol, whatever its width.
	level := len(text)
	for at := len(text); at > 0; {
		from := symbol.Floor(text, max(0, at-block), e.Alphabet.Bytes)
		h.states = slices.Grow(h.states[:0], at-from)
		states := e.descend(h.states[:at-from], text[:at], from)
		for i := len(states) - 1; i >= 0; i-- {
			if state := int(states[i] >> widthBits); state != 0 {
				outputs := string(e.Rules.Outputs.At(state))
				for j := 0; j < len(outputs); j += recordBytes {
					if h.holds(level, int(raw.U32(outputs, j+4))) {
						h.add(level-int(raw.U32(outputs, j)), int(raw.U32(outputs, j+8)))
					}
				}
			}
			if !h.quiet(level) && !h.report(level, at, yield) {
				return
			}
			level, at = level-1, at-1-int(states[i]&(1<<widthBits-1))
		}
	}
	h.report(level, 0, yield)
}

// descend fills the stack with the state after each symbol of text[from:], and returns the part it used.
func (e *Recursive) descend(stack []uint32, text string, from int) []uint32 {
	next, classes := string(e.Next), e.Alphabet.Size
	state, n := 0, 0
	for i := symbol.Back(text, from, e.Rules.Longest, e.Alphabet.Bytes); i < len(text); {
		class, width := int(raw.U8(e.Alphabet.Direct, int(text[i]))), 1
		if text[i] >= utf8.RuneSelf {
			class, width = e.Alphabet.At(text, i)
		}
		state = int(raw.U32(next, 4*(state*classes+class)))
		if i >= from {
			stack[n] = uint32(state<<widthBits | (width - 1))
			n++
		}
		i += width
	}
	return stack[:n]
}
