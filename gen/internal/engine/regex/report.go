package regex

import (
	"fmt"
	"strings"

	"github.com/matchgen/matchgen/gen/internal/automata/nfa"
	"github.com/matchgen/matchgen/gen/internal/plan"
)

const strainWarning = "has no rare literal to search for, and its automaton is too large to keep, so some texts " +
	"will be searched at about the speed of package regexp; give it a literal that every match holds, anchor it, " +
	"or shorten its counted repeats"

func (d *design) report() plan.Report {
	m := d.machine
	r := plan.Report{EntryBytes: make([]int, len(m.Entries)), Graph: d.graph}
	fact := func(name, format string, args ...any) {
		r.Facts = append(r.Facts, plan.Fact{Name: name, Value: fmt.Sprintf(format, args...)})
	}
	fact("instructions", "%d", len(m.Code)/instructionBytes)
	fact("symbol classes", "%d", m.Alphabet.Size)
	switch u := m.Whole; {
	case len(d.marked) == 0 && u.Anchored:
		fact("filter", "none: a match starts at offset 0")
	case len(d.marked) == 0:
		fact("filter", "none")
	case u.LeadMax == 0:
		fact("filter", "at the start of a match: %s", d.filter.Summary)
	case u.LeadMax == nfa.Unbounded:
		fact("filter", "inside a match: %s", d.filter.Summary)
	default:
		fact("filter", "up to %d bytes into a match: %s", u.LeadMax, d.filter.Summary)
	}
	if d.merges && len(d.rest) > 0 {
		fact("not behind the filter", "%s", d.names(d.rest))
	}
	if u := d.tabled(); m.Forward != nil {
		fact("automaton", "%d states, built ahead", len(d.forward.Label))
	} else if u.Walks || u.Scans {
		fact("automaton", "built as the text needs it")
	}
	if len(d.strained) > 0 {
		fact("slow", "%s", d.names(d.strained))
	}
	for _, e := range d.entries {
		const unitBytes, atomBytes = 32, 24
		if r.EntryBytes[e.Pattern] = unitBytes + instructionBytes*e.size; d.isMarked[e] {
			r.EntryBytes[e.Pattern] += atomBytes * len(e.landmarks)
		}
	}
	for _, e := range d.strained {
		r.Warnings = append(r.Warnings, plan.Warning{Entry: e.Pattern, Text: strainWarning})
	}
	return r
}

func (d *design) names(entries []*entry) string {
	const most = 10
	var names []string
	for _, e := range entries[:min(len(entries), most)] {
		names = append(names, d.name(e.Pattern))
	}
	if len(entries) > most {
		names = append(names, fmt.Sprintf("and %d more", len(entries)-most))
	}
	return strings.Join(names, "; ")
}
