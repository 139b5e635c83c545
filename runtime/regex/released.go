package regex

import "github.com/matchgen/matchgen/runtime/regex/internal/released"

// The tables in files from earlier generators. No other program links their code.
//
// Deprecated: the generator writes a [Machine].
type (
	Program  = released.Program
	Union    = released.Union
	Literals = released.Literals
	DFA      = released.DFA
	NFA      = released.NFA
	ByteSet  = released.ByteSet
)
