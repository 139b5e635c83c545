package gen

import (
	"github.com/matchgen/matchgen/gen/internal/approx"
	"github.com/matchgen/matchgen/gen/internal/bpma"
	"github.com/matchgen/matchgen/gen/internal/keywords"
	"github.com/matchgen/matchgen/gen/internal/plan"
	"github.com/matchgen/matchgen/gen/internal/regex"
	"github.com/matchgen/matchgen/gen/internal/shifters"
)

// An engine is a name that a pattern block can force, and the row that makes its offers.
type engine struct {
	name string
	row  plan.Row
}

// patternEngines is the planner's table. Of two equal offers the earlier wins.
var patternEngines = []engine{
	// Keywords.
	{"probes", keywords.Probes},
	{"teddy", keywords.Teddy},
	{"hashed", keywords.Hashed},
	{"aho-corasick", keywords.AhoCorasick},

	// Shifts.
	{"q-gram", shifters.QGram},
	{"boyer-moore", shifters.BoyerMoore},
	{"commentz-walter", shifters.CommentzWalter},
	{"dead-zone", shifters.DeadZone},

	// Regexps.
	{"dfa", regex.DFA},
	{"nfa", regex.NFA},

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
