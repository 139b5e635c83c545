package grammar

import (
	"unicode/utf8"

	"github.com/matchgen/matchgen/runtime/internal/raw"
	"github.com/matchgen/matchgen/runtime/table"
)

// Reverse is algorithm 4.8: one automaton reads the text from its end, and each state knows the
// productions that start where it stands. It takes one step for each symbol, whatever the grammar,
// but can need exponentially many states. It is the usual choice, wherever those are few enough.
//
// The paper's transition function loses recursive productions and chain rules. Here each step is
// closed under them, and the automaton is minimised.
type Reverse struct {
	Alphabet table.Alphabet
	// A state is the byte offset of its row, plus Zero. Those that report come last.
	Next      table.U32   `doc:"A row for each state: the next state by class, and then its list in Reports."`
	Reports   table.Lists `doc:"Productions."`
	Zero      int         `doc:"What every cell counts from."`
	Start     int
	Reporting int  `doc:"The first state that reports."`
	Idles     bool `doc:"Most text leaves the automaton in its start state."`
}

// Starts implements [Engine].
func (e *Reverse) Starts(text string, yield func(start, production int) bool) {
	for state, at := e.Start, len(text); ; state, at = e.run(text, state, at) {
		if state >= e.Reporting {
			productions := string(e.Reports.At(int(raw.U32(string(e.Next), state-e.Zero+4*e.Alphabet.Size)) - e.Zero))
			for i := 0; i < len(productions); i += 4 {
				if !yield(at, int(raw.U32(productions, i))) {
					return
				}
			}
		}
		if at == 0 {
			return
		}
	}
}

// run reads at least one symbol before at, and stops in a state that reports or at offset 0.
func (e *Reverse) run(text string, state, at int) (int, int) {
	next, direct, reporting := string(e.Next), e.Alphabet.Direct, e.Reporting
	idle, zero := -1, e.Zero
	if e.Idles {
		idle = e.Start
	}
	for {
		// While the state stays the same no load waits for another.
		for state == idle && at > 1 {
			c := raw.U8(text, at-1)
			if c >= utf8.RuneSelf || int(raw.U32(next, idle-zero+4*int(raw.U8(direct, int(c))))) != idle {
				break
			}
			at--
		}
		c := raw.U8(text, at-1)
		class, width := int(raw.U8(direct, int(c))), 1
		if c >= utf8.RuneSelf {
			class, width = e.Alphabet.Before(text, at)
		}
		state, at = int(raw.U32(next, 4*class-zero+state)), at-width
		if state >= reporting || at == 0 {
			return state, at
		}
	}
}
