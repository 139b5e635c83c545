// Package regex builds the dfa and nfa engines of runtime/regex from nondeterministic machines.
package regex

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/matchgen/matchgen/gen/internal/automata/dfa"
	"github.com/matchgen/matchgen/gen/internal/automata/nfa"
	"github.com/matchgen/matchgen/gen/internal/pack"
	"github.com/matchgen/matchgen/gen/internal/plan"
	"github.com/matchgen/matchgen/gen/internal/stats"
	rt "github.com/matchgen/matchgen/runtime/regex"
)

// Options say how to build an engine.
type Options struct {
	Bytes, Longest bool
	Text           *stats.Model
	Limit          int // bytes of tables
	Mode           Mode
	Generous       bool                     // the user asked for tables up to Limit, however slow to build
	Name           func(pattern int) string // describes an entry in messages; may be nil
}

// Mode says which automata an engine may use.
type Mode int

// The modes.
const (
	Mixed     Mode = iota // deterministic tables where they fit, and the simulation for the other entries
	PreferDFA             // like Mixed, but an error if no entry fits
	OnlyDFA               // an error if any entry does not fit
	OnlyNFA
)

// A tier is how much of a group is deterministic.
type tier int

const (
	searching tier = iota // forward and reverse
	anchored              // forward from a given start only; the simulation keeps it linear
	simulated
)

const (
	// usualCap bounds one automaton: past it a table falls out of cache, and splitting is as fast.
	usualCap = 2 << 20
	// largestCap bounds the memory and time of a construction that fails.
	largestCap = 32 << 20
	// Groups are cut to these sizes beforehand, because each state of a search holds every entry's start.
	maxGroupEntries, maxGroupStates = 1000, 100_000
)

// A part is a finished group.
type part struct {
	*group
	tier    tier
	program *rt.Program
	forward *dfa.Table
	states  int
	filter  *accelerator
}

type builder struct {
	Options
	left  int // bytes that parts may still take, their states aside
	spare int // of those, what deterministic tables must leave for the alphabets and filters of later parts
	parts []*part
}

// Build returns an engine for machines in ascending order of their patterns.
func Build(machines []*nfa.Machine, o Options) (*plan.Built, error) {
	return build(analyseAll(machines, &o), o, nil)
}

func analyseAll(machines []*nfa.Machine, o *Options) []*entry {
	entries := make([]*entry, len(machines))
	for i, m := range machines {
		entries[i] = analyse(m, o, max(16, 64/len(machines)))
	}
	return entries
}

func build(entries []*entry, o Options, literals *rt.Literals) (*plan.Built, error) {
	b := &builder{Options: o, left: o.Limit - pack.Size(literals)}
	for _, e := range entries {
		b.left -= 8*len(e.States) + 16
	}
	if b.left < 0 {
		return nil, fmt.Errorf("its automaton alone would pass the limit of %d bytes", o.Limit)
	}
	if err := b.addAll(entries); err != nil {
		return nil, err
	}
	built := &plan.Built{Engine: b.parts[0].program, Reach: 1, Report: b.report()}
	if len(b.parts) > 1 || literals != nil {
		u := &rt.Union{Longest: o.Longest, Bytes: o.Bytes, Literals: literals}
		for _, p := range b.parts {
			u.Programs = append(u.Programs, p.program)
		}
		if built.Engine = u; literals != nil {
			built.Reach = literals.Reach
		}
	}
	for _, e := range entries {
		if built.Reach = max(built.Reach, e.reach); e.reach == nfa.Unbounded {
			built.Reach = 0
			break
		}
	}
	return built, nil
}

// addAll tries one automaton for everything. Failing that, it finds what each entry allows alone
// and groups like with like, so that one hard entry does not slow the rest.
func (b *builder) addAll(entries []*entry) error {
	if b.Mode == OnlyNFA {
		return b.add(entries, simulated)
	}
	if p, err := b.try(entries, searching, b.limitFor(1)); p != nil || err != nil {
		return b.keep(p, err)
	}
	b.spare = b.left / 4
	type sort struct {
		tier    tier
		weak    bool // its filter would pass much of the text
		leading bool // its landmark is not at its start
	}
	var sorts []sort
	members := map[sort][]*entry{}
	for _, e := range entries {
		s := sort{tier: b.tierOf(e, len(entries)), weak: e.mark == nil || e.mark.cost > 0.5}
		s.leading = !s.weak && e.mark.leadMax != 0
		if members[s] == nil {
			sorts = append(sorts, s)
		}
		members[s] = append(members[s], e)
	}
	for _, s := range sorts {
		if err := b.add(members[s], s.tier); err != nil {
			return err
		}
	}
	slow := b.simulatedEntries()
	if b.Mode == OnlyDFA && len(slow) > 0 || b.Mode == PreferDFA && len(slow) == len(entries) {
		return fmt.Errorf("the automaton of %s would take more than %d bytes", b.name(slow[0]), b.limitFor(len(entries)))
	}
	return nil
}

// limitFor returns the bound on each of so many constructions.
func (b *builder) limitFor(count int) int {
	most := usualCap
	if b.Generous {
		most = largestCap
	}
	return max(0, min(b.left-b.spare, most, max(16*most/count, most/8)))
}

func (b *builder) tierOf(e *entry, count int) tier {
	g, err := join([]*entry{e}, b.Bytes)
	if err != nil {
		return simulated
	}
	limit := b.limitFor(count)
	if t, _ := g.forward(b.policy(), false, limit); t == nil {
		return simulated
	}
	if t, _ := g.forward(b.policy(), true, limit); t == nil || g.reverse(limit) == nil {
		return anchored
	}
	return searching
}

// add builds entries at a tier, halving them until each half fits.
func (b *builder) add(entries []*entry, t tier) error {
	p, err := b.try(entries, t, b.limitFor(1))
	switch {
	case p != nil || err != nil && len(entries) == 1:
		return b.keep(p, err)
	case err == nil && t < simulated && (len(entries) == 1 || b.left-b.spare < usualCap/8 && len(b.parts) > 0):
		return b.add(entries, t+1)
	case t == searching && entries[0].mark != nil && entries[0].mark.leadMax == 0 && entries[0].mark.cost <= 0.5:
		// Where a filter gives the starts, one anchored automaton beats several searching ones.
		return b.add(entries, anchored)
	}
	half := len(entries) / 2
	return cmp.Or(b.add(entries[:half], t), b.add(entries[half:], t))
}

func (b *builder) keep(p *part, err error) error {
	if err == nil {
		b.parts = append(b.parts, p)
		b.left -= pack.Size(p.program) - len(p.program.NFA.States)
	}
	return err
}

func (b *builder) policy() policy {
	if b.Longest {
		return longest
	}
	return first
}

// try builds one part, or returns nil if its tables do not fit.
func (b *builder) try(entries []*entry, t tier, limit int) (*part, error) {
	states := 0
	for _, e := range entries {
		states += len(e.States)
	}
	if len(entries) > 1 && (len(entries) > maxGroupEntries || states > maxGroupStates) {
		return nil, nil
	}
	g, err := join(entries, b.Bytes)
	if err != nil {
		return nil, err
	}
	p := &part{group: g, tier: t, program: g.program(b.Longest)}
	if t != simulated && !p.determinize(b.policy(), limit) {
		return nil, nil
	}
	for _, e := range entries {
		for i, bits := range e.inside {
			p.program.Inside[i] |= bits
		}
	}
	if !p.program.Anchored {
		p.filter = accelerate(entries, b.Text, [...]float64{searching: dfaCost, anchored: nfaCost / 3, simulated: nfaCost}[t])
	}
	if a := p.filter; a != nil {
		p.program.Filter, p.program.Lead, p.program.LeadMax = &a.Filter, rt.ByteSet(a.lead), a.leadMax
		if a.leadMax != 0 && t != searching {
			p.program.Gate = g.gate
		}
	}
	// Under a tight budget, what only adds speed goes first.
	tooLarge := func() bool { return pack.Size(p.program)-len(p.program.NFA.States) > b.left }
	if tooLarge() {
		p.program.Every, p.program.EveryLists = nil, pack.Lists[int](nil)
	}
	if tooLarge() {
		p.filter, p.program.Filter = nil, nil
	}
	if t != simulated && pack.Size(p.program)-len(p.program.NFA.States) > b.left-b.spare {
		return nil, nil
	}
	return p, nil
}

// determinize adds the tables of the part's tier, and reports whether they fit.
func (p *part) determinize(policy policy, limit int) bool {
	if p.forward, _ = p.group.forward(policy, p.tier == searching, limit); p.forward == nil {
		return false
	}
	p.program.Forward, p.states = encode(p.forward), len(p.forward.Label)
	if p.tier != searching {
		return true
	}
	reverse := p.reverse(limit)
	if reverse == nil {
		return false
	}
	p.program.Reverse, p.states = encode(reverse), p.states+len(reverse.Label)
	// Overlapping is the rarer call and has the simulation to fall back on, so its table must stay modest.
	if all, lists := p.group.forward(every, true, min(limit, max(usualCap/8, 4*len(p.program.Forward.Rows)))); all != nil {
		p.program.Every, p.program.EveryLists = encode(all), pack.Lists(lists)
	}
	return true
}

func (b *builder) simulatedEntries() (patterns []int) {
	for _, p := range b.parts {
		for _, e := range p.entries {
			if p.tier == simulated {
				patterns = append(patterns, e.Pattern)
			}
		}
	}
	slices.Sort(patterns)
	return patterns
}

func (b *builder) name(pattern int) string {
	if b.Name == nil {
		return fmt.Sprint("entry ", pattern)
	}
	return b.Name(pattern)
}
