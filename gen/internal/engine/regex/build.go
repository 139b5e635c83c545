// Package regex builds the engines of runtime/regex from nondeterministic machines, and makes their
// offers to the planner.
//
// Each machine is folded into a program (program.go), given landmarks (landmarks.go) and written as
// code (code.go). A design then decides how the block is searched (design.go), and this file builds it.
package regex

import (
	"fmt"
	"slices"

	"github.com/matchgen/matchgen/gen/internal/automata/dfa"
	"github.com/matchgen/matchgen/gen/internal/automata/nfa"
	"github.com/matchgen/matchgen/gen/internal/pack"
	"github.com/matchgen/matchgen/gen/internal/plan"
	"github.com/matchgen/matchgen/gen/internal/stats"
	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/runtime/regex"
)

// Options say how to build an engine.
type Options struct {
	Bytes, Longest bool
	Text           *stats.Model
	Limit          int                      // bytes of tables
	Generous       bool                     // the user set Limit, so automata may be built ahead up to it
	Name           func(pattern int) string // describes an entry in messages; may be nil
	Label          func(pattern int) string // its name in the spec, or ""; may be nil
}

func (o *Options) name(pattern int) string {
	if o.Name == nil {
		return fmt.Sprint("entry ", pattern)
	}
	return o.Name(pattern)
}

// Build returns the best engine for machines in ascending order of their patterns.
func Build(machines []*nfa.Machine, o Options) (*plan.Built, error) {
	b, err := compile(sourceOf(machines), &o, true)
	if err != nil {
		return nil, err
	}
	d, err := b.design(auto)
	if err != nil {
		return nil, err
	}
	return d.built(), nil
}

// Captures is what an engine needs to answer Groups.
type Captures interface {
	GroupCount(pattern int) int
	Groups(slots []int, text string, m runtime.Match)
}

// BuildCaptures returns the tables for the groups of some machines, in ascending order of their patterns.
func BuildCaptures(machines []*nfa.Machine, o Options) (Captures, error) {
	b, err := compile(sourceOf(machines), &o, false)
	if err != nil {
		return nil, err
	}
	m := b.newMachine()
	for _, e := range b.entries {
		m.Entries[e.Pattern] = regex.Unit{Start: b.offset(e.start), Groups: int32(e.groups)}
	}
	m.Code = b.assembler.String()
	return m, b.sets.addSets(m, b.partition)
}

func (b *block) newMachine() *regex.Machine {
	// An entry with many choices needs more retries on an ordinary text, and its automata take longer to learn.
	const leastRetries, mostRetries = 6, 256
	m := &regex.Machine{
		Longest: b.Longest, Alphabet: b.base.Alphabet, Contexts: b.base.Contexts,
		Entries: make([]regex.Unit, b.entries[len(b.entries)-1].Pattern+1),
	}
	for _, e := range b.entries {
		m.Retries = max(m.Retries, int32(min(leastRetries+e.retries/3+len(b.entries), mostRetries)))
	}
	return m
}

// buildMachine makes the tables of a design, but for its automata.
func (d *design) buildMachine() error {
	m, a := d.newMachine(), d.assembler
	a.code, m.Merges, d.machine = slices.Clip(a.code), d.merges, m
	for _, e := range d.entries {
		m.Entries[e.Pattern], m.Overshoot = d.unit([]*entry{e}), max(m.Overshoot, int32(e.overshoot))
	}
	together := func(entries []*entry) regex.Unit {
		u := d.unit(entries)
		if len(entries) > 1 && !u.Walks {
			first, err := a.assembleChoice(entries)
			u.Start, u.Walks = a.offset(first), err != nil
		}
		return u
	}
	if m.Whole = together(d.entries); len(d.rest) == len(d.entries) {
		m.Rest = m.Whole
	} else if len(d.rest) > 0 {
		m.Rest = together(d.rest)
	}
	if m.Whole.Max != nfa.Unbounded || m.Whole.Anchored {
		m.Overshoot = 0 // no search asks
	}
	d.addWayIn()
	m.Runs = d.engine == auto && len(m.Entries) == 1 && d.entries[0].isRun
	if len(d.marked) > 0 {
		m.Filter, m.Landmarks = &d.filter.Filter, indexLandmarks(d.marked)
		var lead byteSet
		for _, e := range d.marked {
			if m.Landmarks.LeadMax = max(m.Landmarks.LeadMax, int32(e.leadMax)); e.leadMax == nfa.Unbounded {
				lead = lead.Union(e.lead)
			}
		}
		m.Landmarks.Lead = d.sets.ofBytes(lead)
	}
	m.Code = a.String()
	return d.sets.addSets(m, d.partition)
}

// addWayIn fills in what lets a search skip its set-up, or most of the text.
func (d *design) addWayIn() {
	m, alone := d.machine, len(d.entries) == 1
	m.Direct = !d.merges && (!m.Whole.Walks || d.engine == auto && alone && !d.Longest)
	switch e := d.entries[0]; {
	case m.Whole.Anchored && alone:
		m.Head, m.Body = e.head, d.offset(e.body)
	case m.Whole.Anchored:
		m.Body = m.Whole.Start
	case !d.merges && every(d.entries, func(e *entry) bool { return e.tail != byteSet{} }):
		var tail byteSet
		for _, e := range d.entries {
			tail = tail.Union(e.tail)
		}
		m.Tail = d.sets.ofBytes(tail)
	}
}

// unit describes how some entries are searched for together.
func (d *design) unit(entries []*entry) regex.Unit {
	u := regex.Unit{Min: int32(entries[0].least), Anchored: true, Unmarked: true}
	var first, lead byteSet
	longer := func(have int32, length int) int32 {
		if have == nfa.Unbounded || length == nfa.Unbounded {
			return nfa.Unbounded
		}
		return max(have, int32(length))
	}
	for _, e := range entries {
		first, u.Anchored = first.Union(e.first), u.Anchored && e.anchored
		u.Min, u.Max, u.Strain = min(u.Min, int32(e.least)), longer(u.Max, e.most), max(u.Strain, uint8(e.strain))
		if d.isMarked[e] {
			u.Unmarked, u.LeadMax, lead = false, longer(u.LeadMax, e.leadMax), lead.Union(e.lead)
		}
	}
	if e := entries[0]; len(entries) == 1 {
		u.Start, u.Groups, u.Traces = d.offset(e.start), int32(e.groups), e.traces
		if !u.Anchored {
			u.Run = d.sets.ofBytes(e.run)
		}
	}
	if u.Lead = d.sets.ofBytes(lead); !u.Anchored {
		u.Skip = d.sets.ofBytes(not(first))
	}
	u.Walks, u.Scans = d.method(entries, u)
	return u
}

const (
	// smallTable is the most source that an automaton gets unasked. A larger one is built lazily.
	smallTable = 8 << 10
	// largestTable bounds an automaton that is asked for, and the memory and time of trying.
	largestTable = 32 << 20
)

// exploredBytes returns the room for building a table of some size, whose states then have wide cells, keys and equals.
func exploredBytes(size int) int { return min(16*max(size, smallTable), largestTable) }

// tabled returns the unit that the machine's automata are for.
func (d *design) tabled() *regex.Unit {
	if d.merges {
		return &d.machine.Rest
	}
	return &d.machine.Whole
}

// addAutomata builds the automata that are on the usual path, if they are small enough, and reports whether all were.
func (d *design) addAutomata() bool {
	m, u := d.machine, d.tabled()
	// On a short text, Contains is quicker by table than by the backtracker.
	forShort := d.engine == auto && !d.merges
	if d.merges && len(d.rest) == 0 || d.engine == lazily || !u.Walks && !u.Scans && !forShort {
		return false
	}
	build := func(reverse bool) (*dfa.Table, *regex.Table) {
		limit, asked := exploredBytes(smallTable), d.Generous && (u.Walks || u.Scans) || d.engine == ahead
		if asked {
			limit = exploredBytes(d.Limit)
		}
		automaton := determinize(m, reverse, limit)
		if automaton == nil {
			return nil, nil
		}
		t := encode(automaton, d.loops(automaton))
		if err := d.sets.addSets(m, d.partition); err != nil {
			return nil, nil
		}
		if !asked && pack.SourceSize(t) > smallTable || pack.Size(m)+pack.Size(t) > d.Limit {
			return automaton, nil
		}
		return automaton, t
	}
	if d.forward, m.Forward = build(false); m.Forward == nil {
		return false
	}
	if !d.merges && !m.Forward.Wide {
		m.Brief = d.engine != backtracking && every(d.entries, func(e *entry) bool { return !e.sweeps })
		m.Quick, m.QuickText = afterHead(m), int32(len(m.Head)+d.quickText())
	}
	if !u.Anchored && u.Min != u.Max && (u.Scans || d.engine == ahead) {
		_, m.Reverse = build(true)
	}
	return true
}

// quickText returns the bytes that a table walks in the time that the backtracker takes for a match.
func (d *design) quickText() int {
	const least, most, perInstruction = 32, 256, 2
	if every(d.entries, func(e *entry) bool { return e.spelled && e.tame }) {
		return least / 4
	} else if !d.machine.Whole.Anchored {
		return least // the filter skips a longer text
	}
	e := d.entries[0]
	return min(most, least+perInstruction*(e.start+e.size-e.body)/len(d.entries))
}

func (d *design) built() *plan.Built {
	reach := max(1, int(d.machine.Whole.Max))
	if d.machine.Whole.Max == nfa.Unbounded {
		reach = 0
	}
	return &plan.Built{Engine: d.machine, Reach: reach, Min: int(d.machine.Whole.Min), Report: d.report()}
}
