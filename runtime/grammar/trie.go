package grammar

import (
	"unicode/utf8"

	"github.com/matchgen/matchgen/runtime/internal/raw"
	"github.com/matchgen/matchgen/runtime/internal/symbol"
	"github.com/matchgen/matchgen/runtime/table"
)

// Trie is algorithm 4.14. At each offset, from the last, it walks forward through a trie of the
// productions' terminals, and looks up whether a closing nonterminal matched where they end. It takes
// at most Longest steps for each symbol and root. It is chosen where productions begin with rare
// symbols, or no automaton is small enough.
//
// Classes that overlap make the trie an acyclic automaton. Where that would be large the productions
// are spread over several roots, so the tables never grow exponentially.
type Trie struct {
	Alphabet table.Alphabet
	Rules    Rules
	Roots    table.U32
	Bases    table.U32  `doc:"By state: the cell of its class 0."`
	Cells    table.U32  `doc:"Pairs: the state whose edge this is, and the next state."`
	Before   [256]uint8 `doc:"By byte: no production has it among this many first terminals."`
}

// Starts implements [Engine].
func (e *Trie) Starts(text string, yield func(start, production int) bool) {
	h := e.newHistory(text)
	defer h.release()
	for at := len(text); h.quiet(at) || h.report(at, at, yield); {
		at--
		if len(h.everywhere) == 0 {
			for at >= 0 && e.Before[raw.U8(text, at)] != 0 {
				at--
			}
		}
		if at < 0 {
			return
		}
		at = e.floor(text, at)
		for i := range e.Roots.Len() {
			e.attempt(h, text, at, e.Roots.At(i))
		}
	}
}

func (e *Trie) newHistory(text string) *history {
	return newHistory(&e.Rules, min(utf8.UTFMax*e.Rules.Longest, len(text)))
}

// floor is symbol.Floor, small enough to be inlined.
func (e *Trie) floor(text string, at int) int {
	if text[at] < utf8.RuneSelf {
		return at
	}
	return symbol.Floor(text, at, e.Alphabet.Bytes)
}

// attempt records what matches at an offset. It returns the state in which it stopped, the number
// of symbols that led there, and the class of the next one, or -1 at the end of the text.
func (e *Trie) attempt(h *history, text string, at, root int) (state, depth, class int) {
	state = root
	for end := at; end < len(text); depth++ {
		class, width := int(raw.U8(e.Alphabet.Direct, int(text[end]))), 1
		if text[end] >= utf8.RuneSelf {
			class, width = e.Alphabet.At(text, end)
		}
		cell := raw.U64(string(e.Cells), 8*(int(raw.U32(string(e.Bases), 4*state))+class))
		if int(uint32(cell)) != state {
			return state, depth, class
		}
		state, end = int(cell>>32), end+width
		outputs := string(e.Rules.Outputs.At(state))
		for j := 0; j < len(outputs); j += recordBytes {
			if h.holds(end, int(raw.U32(outputs, j+4))) {
				h.add(at, int(raw.U32(outputs, j+8)))
			}
		}
	}
	return state, depth, -1
}
