package grammar

import (
	"github.com/matchgen/matchgen/runtime/internal/raw"
	"github.com/matchgen/matchgen/runtime/table"
)

// Anchored is the engine of an anchored grammar, where only start 0 counts. It has no automaton of its
// own: it asks the lexer, in one walk from the start of the text.
type Anchored struct {
	Lexer    matching
	Nullable table.U32 `doc:"The productions that derive the empty string, which the lexer leaves out."`
}

type matching interface {
	Matching(text string, yield func(production int) bool)
}

// Starts implements [Engine].
func (e *Anchored) Starts(text string, yield func(start, production int) bool) {
	next, more := 0, true // next is an index of Nullable
	e.Lexer.Matching(raw.LendText(text), raw.LendYield(func(production int) bool {
		for ; more && next < e.Nullable.Len() && e.Nullable.At(next) <= production; next++ {
			more = e.Nullable.At(next) == production || yield(0, e.Nullable.At(next))
		}
		more = more && yield(0, production)
		return more
	}))
	for ; more && next < e.Nullable.Len(); next++ {
		more = yield(0, e.Nullable.At(next))
	}
}
