// Package bpma builds the tables of runtime/bpma from any attributed automaton, for three engines
// that differ in how they find where items end: by shifting windows and reading them backward, by
// reading the whole text forward, or with an engine for literals.
package bpma

import (
	"errors"
	"fmt"
	"math"
	"unicode/utf8"

	"github.com/matchgen/matchgen/gen/internal/automata/editnfa"
	"github.com/matchgen/matchgen/gen/internal/automata/runeset"
	"github.com/matchgen/matchgen/gen/internal/engine/approx"
	"github.com/matchgen/matchgen/gen/internal/engine/keyword"
	"github.com/matchgen/matchgen/gen/internal/plan"
	"github.com/matchgen/matchgen/runtime/bpma"
	"github.com/matchgen/matchgen/spec"
)

// Backward is the row of the paper's engine.
func Backward(p *plan.Problem) (plan.Offer, error) {
	if err := p.NeedsTrie("bpma"); err != nil {
		return plan.Offer{}, err
	}
	s := estimate(p)
	// A window is read back until it is no factor of an item, and its prefix is read again.
	depth := s.errors + math.Log(s.symbols)/math.Log(s.variety) + 1.5
	cost := 2.5 * s.step
	if shift := s.shortest - s.errors - 1; !p.Sequence && shift > 1 && s.tabled {
		cost = min(cost, (40+1.3*s.step*(depth+s.errors+1))/shift)
	}
	basis := fmt.Sprintf("windows of %.0f symbols, and %s", s.shortest, s.basis())
	if p.Exact() == nil {
		// The engines for exact blocks do all that this one does, and faster.
		cost, basis = 1e6, "only when asked for"
		if p.Engine == "bpma" {
			if _, err := automatonOf(p); err != nil {
				return plan.Offer{}, err
			}
		}
	}
	return plan.Offer{Cost: cost, ScalarCost: cost, Basis: basis, Build: func() (*plan.Built, error) {
		return build(p, &bpma.Engine{Windows: true}, maxDFABytes)
	}}, nil
}

// Forward is the row of the engine that reads all the text.
func Forward(p *plan.Problem) (plan.Offer, error) {
	if p.Exact() == nil {
		return plan.Offer{}, editnfa.ErrExact
	}
	s := estimate(p)
	return plan.Offer{Cost: s.step, ScalarCost: s.step, Basis: s.basis(), Build: func() (*plan.Built, error) {
		return build(p, &bpma.Engine{}, maxDFABytes)
	}}, nil
}

// Items is the row of the engine that finds items, or their shortest factors, as literals.
func Items(p *plan.Problem) (plan.Offer, error) {
	if p.Sequence || p.Subpattern == 0 && !editnfa.Chained(p.Pattern) {
		return plan.Offer{}, errors.New("it is for subpatterns and chains that are not sequences")
	}
	literals, firsts, err := literalsOf(p.Pattern)
	if err != nil {
		return plan.Offer{}, err
	}
	search := &plan.Problem{Pattern: literals, Text: p.Text, Limit: p.Limit / 4 * 3}
	offer, err := keyword.Best(search)
	if err != nil {
		if literals.Distance == spec.NoDistance && !editnfa.Numeric(literals) {
			literals.Distance = spec.Hamming // within 0, for wildcards and classes
		}
		offer, err = approx.Best(search)
	}
	if err != nil {
		return plan.Offer{}, err
	}
	find := offer.Build
	offer.Basis = fmt.Sprintf("finds %d literals: %s", len(literals.Entries), offer.Basis)
	offer.Build = func() (*plan.Built, error) {
		if _, err := automatonOf(p); err != nil {
			return nil, err
		}
		found, err := find()
		if err != nil {
			return nil, err
		}
		return build(p, &bpma.Engine{Finder: &bpma.Finder{Engine: found.Engine, Firsts: firsts}}, 0)
	}
	return offer, nil
}

// literalsOf returns a block of plain entries whose occurrences end wherever p's items do, and how
// many of them stand for first items.
func literalsOf(p *spec.Pattern) (literals *spec.Pattern, firsts int, err error) {
	const maxSymbols = 4 << 20
	items := editnfa.Items(p)
	entries, seen, symbols := items.Entries, map[string]bool{}, 0
	items.Entries, items.Subpattern, items.Word, items.Longest, items.Engine = nil, 0, false, false, ""
	for i, e := range entries {
		if e.Items[0].Regexp != nil {
			return nil, 0, errors.New("it does not match regexps")
		}
		word := runeset.Symbols(p, e.Items[0].Text)
		n := len(word)
		if p.Subpattern > 0 {
			n = p.Subpattern
		}
		for ; len(word) >= n; word = word[1:] {
			if symbols += n; symbols > maxSymbols {
				return nil, 0, errors.New("its literals would pass 4 million symbols")
			}
			if text := runeset.Spell(p, word[:n]...); !seen[text] {
				seen[text], items.Entries = true, append(items.Entries, spec.Entry{Items: []spec.Item{{Text: text}}})
			}
		}
		if i < len(p.Entries) {
			firsts = len(items.Entries)
		}
	}
	if len(items.Entries) == 0 {
		return nil, 0, errors.New("no literal is as long as the subpattern")
	}
	return items, firsts, nil
}

// A shape is what can be said of a block's automaton without building it.
type shape struct {
	symbols, shortest, errors float64
	variety                   float64 // how many symbols the text has, were they equally likely
	tabled                    bool    // the deterministic automata are likely to fit
	step                      float64 // cycles to read a symbol
}

func (s shape) basis() string {
	if s.tabled {
		return "a table walk"
	}
	return "likely too many states for a table"
}

func estimate(p *plan.Problem) shape {
	bound, _ := editnfa.Bounds(p.Pattern)
	s, items := shape{shortest: math.Inf(1), errors: float64(bound), step: 7.5}, 0.0
	for _, e := range p.Entries {
		for _, item := range e.Items {
			length := float64(utf8.RuneCountInString(item.Text))
			if s.symbols, items = s.symbols+length, items+1; item.Regexp != nil {
				length = 1
			}
			s.shortest = min(s.shortest, length)
		}
	}
	if p.Subpattern > 0 {
		s.shortest, items = float64(p.Subpattern), s.symbols
	}
	if p.Distance > spec.Hamming {
		s.shortest -= s.errors
	}
	alike := 0.0
	for _, share := range p.Text.Byte {
		alike += share * share
	}
	s.variety = max(4, 1/alike)
	work := s.symbols
	if p.Subpattern > 0 {
		work *= s.symbols // each subset holds a state for much of the pattern
	}
	// Each further error multiplies the states.
	if s.tabled = math.Log(work)+s.errors*math.Log(4*items+2) < math.Log(1e4); !s.tabled {
		s.step = 60 * items * (min(s.errors, s.symbols) + 2)
	}
	return s
}
