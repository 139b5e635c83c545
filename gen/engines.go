package gen

import (
	"github.com/matchgen/matchgen/gen/internal/engine/approx"
	"github.com/matchgen/matchgen/gen/internal/engine/inexact"
	"github.com/matchgen/matchgen/gen/internal/engine/keyword"
	"github.com/matchgen/matchgen/gen/internal/engine/regex"
	"github.com/matchgen/matchgen/gen/internal/engine/shift"
	"github.com/matchgen/matchgen/gen/internal/plan"
)

// An engine is a name that a pattern block can force, and what makes its offers.
type engine struct {
	name  string
	offer plan.Offerer
}

// patternEngines is the planner's table. Of two equal offers the earlier wins.
var patternEngines = []engine{
	// Keywords.
	{"probes", keyword.Probes},
	{"teddy", keyword.Teddy},
	{"hashed", keyword.Hashed},
	{"aho-corasick", keyword.AhoCorasick},

	// Shifts.
	{"q-gram", shift.QGram},
	{"boyer-moore", shift.BoyerMoore},
	{"commentz-walter", shift.CommentzWalter},
	{"dead-zone", shift.DeadZone},

	// Regexps.
	{"backtrack", regex.Backtrack},
	{"dfa", regex.DFA},
	{"nfa", regex.NFA},
	{"rules", regex.Rules},

	// Approximate and gapped matching.
	{"mismatches", inexact.Literals(approx.Mismatches)},
	{"lanes", inexact.Literals(approx.Lanes)},
	{"pieces", inexact.Pieces},
	{"myers", inexact.Literals(approx.Myers)},
	{"compare", inexact.Literals(approx.Compare)},
	{"items", inexact.Items},
	{"forward", inexact.Forward},
	{"bpma", inexact.Backward},
}
