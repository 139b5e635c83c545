package regex

import (
	"fmt"

	"github.com/matchgen/matchgen/gen/internal/automata/nfa"
	"github.com/matchgen/matchgen/gen/internal/prefilter"
	"github.com/matchgen/matchgen/gen/internal/stats"
)

// Cycles for each byte of text without a filter.
const dfaCost, nfaCost = 7, 60

// An accelerator is the filter of a group, and the landmark that it looks for.
type accelerator struct {
	prefilter.Design
	landmark
}

// accelerate returns the cheapest filter for some entries, or nil if none beats an automaton of the given cost.
func accelerate(entries []*entry, text *stats.Model, plainCost float64) *accelerator {
	a := &accelerator{}
	for _, e := range entries {
		if e.mark == nil {
			return nil
		}
		a.shapes, a.lead = append(a.shapes, e.mark.shapes...), a.lead.Union(e.mark.lead)
		if a.leadMax != nfa.Unbounded && (e.mark.leadMax == nfa.Unbounded || e.mark.leadMax > a.leadMax) {
			a.leadMax = e.mark.leadMax
		}
	}
	goal := prefilter.Goal{Text: text, Confirm: a.confirm(text)}
	if plainCost > dfaCost {
		goal.Confirm += plainCost * float64(1+len(entries)/4) // a step from every start
	}
	a.Design = prefilter.Probes(a.shapes, goal)
	consider := func(d prefilter.Design) {
		if float32(d.Cost) < float32(a.Cost) {
			a.Design = d
		}
	}
	var prefixes *prefilter.Prefixes
	if len(a.shapes) > 8 {
		prefixes = prefilter.PrefixesOf(a.shapes)
		consider(prefilter.Hashed(prefixes, goal))
	}
	if len(a.shapes) <= prefilter.MaxShapes {
		consider(prefilter.Teddy(a.shapes, prefixes, goal))
	}
	if float32(a.Cost) >= float32(plainCost) {
		return nil
	}
	return a
}

func (a *accelerator) String() string {
	switch {
	case a == nil:
		return "none"
	case a.leadMax == 0:
		return "at the start of a match: " + a.Summary
	case a.leadMax == nfa.Unbounded:
		return "inside a match: " + a.Summary
	}
	return fmt.Sprintf("up to %d bytes into a match: %s", a.leadMax, a.Summary)
}
