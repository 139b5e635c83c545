package gen

import (
	"github.com/matchgen/matchgen/gen/internal/engine/approx"
	"github.com/matchgen/matchgen/gen/internal/engine/bpma"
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
	{"mismatches", approx.Mismatches},
	{"lanes", approx.Lanes},
	{"pieces", approx.Pieces},
	{"myers", approx.Myers},
	{"compare", approx.Compare},
	{"items", bpma.Items},
	{"forward", bpma.Forward},
	{"bpma", bpma.Backward},
}
