// Package bpma builds the tables of runtime/bpma from any attributed automaton, for two engines:
// one that shifts windows and reads them backward, and one that reads the whole text forward.
package bpma

import (
	"fmt"
	"math"
	"unicode/utf8"

	"github.com/matchgen/matchgen/gen/internal/anfa"
	"github.com/matchgen/matchgen/gen/internal/nfa"
	"github.com/matchgen/matchgen/gen/internal/pack"
	"github.com/matchgen/matchgen/gen/internal/plan"
	"github.com/matchgen/matchgen/gen/internal/regex"
	"github.com/matchgen/matchgen/gen/internal/runeset"
	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/runtime/bpma"
	"github.com/matchgen/matchgen/spec"
)

// maxDFABytes is where a larger deterministic automaton is no longer worth its place in a source file.
const maxDFABytes = 2 << 20

// Backward is the row of the paper's engine.
func Backward(p *plan.Problem) (plan.Offer, error) {
	if p.Exact() == nil {
		return exactOffer(p)
	}
	shape := estimate(p)
	// A window is read back until it is no factor of an occurrence, and its prefix is read again.
	depth := shape.errors + math.Log(shape.symbols)/math.Log(shape.variety) + 1.5
	cost := shape.step * 2.5
	if shift := shape.shortest - shape.errors - 1; !gapped(p.Pattern) && shift > 1 {
		cost = min(cost, (40+1.3*shape.step*(depth+shape.errors+1))/shift)
	}
	return plan.Offer{
		Cost: cost, ScalarCost: cost, Basis: fmt.Sprintf("windows of %.0f symbols, %s", shape.shortest, shape.basis),
		Build: func() (*plan.Built, error) { return build(p, true) },
	}, nil
}

// exactOffer serves an exact block only on demand, since other engines do all that this one does, and faster.
func exactOffer(p *plan.Problem) (plan.Offer, error) {
	for _, e := range p.Entries {
		if e.Items[0].Regexp != nil {
			if _, err := automatonOf(p); err != nil {
				return plan.Offer{}, err
			}
		}
	}
	const cost = 1e6
	return plan.Offer{Cost: cost, ScalarCost: cost, Basis: "meant for inexact blocks", Build: func() (*plan.Built, error) { return build(p, true) }}, nil
}

// Forward is the row of the engine that serves every inexact block.
func Forward(p *plan.Problem) (plan.Offer, error) {
	if p.Exact() == nil {
		return plan.Offer{}, anfa.ErrExact
	}
	shape := estimate(p)
	return plan.Offer{
		Cost: shape.step, ScalarCost: shape.step, Basis: shape.basis,
		Build: func() (*plan.Built, error) { return build(p, false) },
	}, nil
}

// A shape is what can be said of a block's automaton without building it.
type shape struct {
	symbols, shortest, errors float64
	variety                   float64 // how many symbols the text has, were they equally likely
	step                      float64 // cycles to read a symbol
	basis                     string
}

func estimate(p *plan.Problem) shape {
	bound, _ := anfa.Bounds(p.Pattern)
	s := shape{shortest: math.Inf(1), errors: float64(bound), step: 7.5, basis: "a table walk"}
	for _, e := range p.Entries {
		length := float64(utf8.RuneCountInString(e.Items[0].Text))
		if s.symbols += length; e.Items[0].Regexp != nil {
			length = 1
		}
		s.shortest = min(s.shortest, length)
	}
	if p.Subpattern > 0 {
		s.shortest = float64(p.Subpattern)
	}
	if p.Distance > spec.Hamming {
		s.shortest -= s.errors
	}
	alike := 0.0
	for _, share := range p.Text.Byte {
		alike += share * share
	}
	s.variety = max(4, 1/alike)
	// Each further error multiplies the states.
	if math.Log(s.symbols)+s.errors*math.Log(4*float64(len(p.Entries))+2) > math.Log(1e4) {
		s.step, s.basis = 30*float64(len(p.Entries))*(min(s.errors, s.symbols)+2), "likely too many states for a table"
	}
	return s
}

func gapped(p *spec.Pattern) bool { return p.Sequence || anfa.Chained(p) }

func automatonOf(p *plan.Problem) (*anfa.Automaton, error) {
	return plan.Shared(p, "attributed automaton", func() (*anfa.Automaton, error) { return anfa.Of(p.Pattern) })
}

func build(p *plan.Problem, windows bool) (*plan.Built, error) {
	a, err := automatonOf(p)
	if err != nil {
		return nil, err
	}
	e := &bpma.Engine{
		First: firstSymbols(a), Windows: windows, Shortest: a.Shortest, Word: p.Word, K: p.K, Gapped: gapped(p.Pattern),
		Nearest: gapped(p.Pattern) || p.Distance != spec.NoDistance || anfa.Numeric(p.Pattern),
	}
	e.PreferLongest = !e.Nearest && (p.Longest || p.Subpattern > 0)
	e.Alphabet.Bytes = p.Bytes
	built := &plan.Built{Engine: e}
	if a.Longest != anfa.Unbounded {
		e.Longest, built.Reach = a.Longest, anfa.Reach(p.Pattern, a.Longest)
	}
	if err := addCaptures(e, p); err != nil {
		return nil, err
	}
	var sets []runeset.Set
	e.Automaton, sets = packAutomaton(a)
	reversed := a.Reversed()
	if windows {
		packed, _ := packAutomaton(reversed)
		e.Reversed, e.Remaining, e.Deletions = &packed, pack.U32(a.Remaining()), a.Deletions
	}
	determinise(e, a, reversed, sets, p.Limit)
	built.Report = plan.Report{Graph: a.Graph, Facts: []plan.Fact{
		{Name: "attributed automaton", Value: fmt.Sprint(len(a.States), " states")},
		{Name: "forward automaton", Value: describe(e, e.Forward)},
	}}
	if windows {
		built.Report.Graph = reversed.Graph
		built.Report.Facts = append(built.Report.Facts,
			plan.Fact{Name: "backward automaton", Value: describe(e, e.Backward)},
			plan.Fact{Name: "longest shift", Value: fmt.Sprint(a.Shortest, " symbols")})
	}
	return built, nil
}

// addCaptures borrows the regexp simulation for the entries of an exact block that have groups.
func addCaptures(e *bpma.Engine, p *plan.Problem) error {
	if p.Exact() != nil {
		return nil
	}
	var machines []*nfa.Machine
	for number, entry := range p.Entries {
		if re := entry.Items[0].Regexp; re != nil && re.MaxCap() > 0 {
			m, err := nfa.FromEntry(p.Pattern, number)
			if err != nil {
				return err
			}
			machines = append(machines, m)
		}
	}
	if machines == nil {
		return nil
	}
	built, err := regex.Build(machines, regex.Options{Bytes: p.Bytes, Longest: p.Longest, Text: p.Text, Limit: p.Limit, Mode: regex.OnlyNFA})
	if err == nil {
		e.Captures = built.Engine.(interface {
			Groups(dst []int, text string, m runtime.Match) []int
		})
	}
	return err
}

// determinise gives e the deterministic automata that fit the limit, in place of their stand-ins.
func determinise(e *bpma.Engine, a, reversed *anfa.Automaton, sets []runeset.Set, limit int) {
	partition := classes(a, sets)
	if partition == nil {
		return
	}
	bare := e.Alphabet
	e.Alphabet = partition.Alphabet()
	var symbols []rune
	for _, class := range partition.Classes {
		symbols = append(symbols, class[0])
	}
	room := func() int { return min(maxDFABytes, limit-pack.Size(e)-64) }
	if e.Forward = packDFA(forward(a, symbols, room())); e.Forward != nil {
		e.Remaining, e.Deletions = "", 0
	}
	// Without windows, a backward scan only finds where threads began, which a bound on length does too.
	if e.Windows || e.Longest == 0 {
		if e.Backward = packDFA(backward(reversed, symbols, room())); e.Backward != nil {
			e.Reversed = nil
		}
	}
	if e.Forward == nil && e.Backward == nil {
		e.Alphabet = bare
	}
}

func describe(e *bpma.Engine, d *bpma.DFA) string {
	if d == nil {
		return "simulated, since a table would be too large"
	}
	return fmt.Sprintf("%d states by %d classes", d.Next.Len()/(e.Alphabet.Size+1), e.Alphabet.Size)
}
