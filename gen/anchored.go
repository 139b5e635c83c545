package gen

import (
	"errors"
	"fmt"
	"go/token"
	"slices"

	"github.com/matchgen/matchgen/gen/internal/automata/nfa"
	grammargen "github.com/matchgen/matchgen/gen/internal/engine/grammar"
	lexergen "github.com/matchgen/matchgen/gen/internal/engine/lexer"
	"github.com/matchgen/matchgen/gen/internal/engine/regex"
	"github.com/matchgen/matchgen/gen/internal/pack"
	"github.com/matchgen/matchgen/gen/internal/plan"
	"github.com/matchgen/matchgen/gen/internal/stats"
	"github.com/matchgen/matchgen/runtime/grammar"
	"github.com/matchgen/matchgen/runtime/lexer"
	"github.com/matchgen/matchgen/spec"
)

// The engines of anchored blocks.
const lexerEngine, simulatedLexerEngine = "lexer", "lexer-nfa"

// A tokenRule is an entry or a production, as messages name it.
type tokenRule struct {
	name string
	pos  spec.Pos
}

func compileAnchoredPattern(b *spec.Pattern, ds *spec.Diagnostics) *Plan {
	machines, rules := make([]*nfa.Machine, len(b.Entries)), make([]tokenRule, len(b.Entries))
	states := 0
	for i, e := range b.Entries {
		if rules[i] = (tokenRule{e.Label, e.Pos}); e.Label == "" {
			rules[i].name = shorten(entrySource(e))
		}
		m, err := nfa.FromEntry(b, i)
		if err == nil {
			if machines[i], states = m, states+len(m.States); states > lexergen.MaxStates {
				err = fmt.Errorf("its entries pass the limit of %d states here", lexergen.MaxStates)
			}
		}
		if err != nil {
			ds.Errorf(e.Pos, "no engine can serve %s: %v", b.Name, err)
			return nil
		}
	}
	a := planAnchored(b, machines, rules, ds)
	if a == nil {
		return nil
	}
	hint := "list it earlier"
	if !b.Longest {
		hint += ", or set prefer=longest"
	}
	fates := a.lexer.Fates(len(rules))
	var losers []int
	for i, fate := range fates {
		switch {
		case fate.Empty:
			ds.Warnf(rules[i].pos, "%s matches the empty string, which is no token: "+
				"All and Scanner stop where that wins", rules[i].name)
		case !fate.Wins && !(fate.Rival >= 0 && entrySource(b.Entries[i]) == entrySource(b.Entries[fate.Rival])):
			losers = append(losers, i) // a duplicate has had its warning
		}
	}
	warnOfLosingTokens(rules, losers, fates, hint, ds)
	return patternPlan(b, a.problem, a.offers, a.best)
}

func compileAnchoredGrammar(
	b *spec.Grammar, g *grammargen.Grammar, machines []*nfa.Machine, ds *spec.Diagnostics,
) *Plan {
	rules := make([]tokenRule, len(b.Productions))
	for i, p := range b.Productions {
		rules[i] = tokenRule{shorten(p.Name + " -> " + p.Source), p.Pos}
	}
	a := planAnchored(&spec.Pattern{Header: b.Header, Bytes: b.Bytes, Longest: true}, machines, rules, ds)
	if a == nil {
		return nil
	}
	nullable, fates := g.Nullable(), a.lexer.Fates(len(rules))
	var losers []int
	for i, fate := range fates {
		if _, empty := slices.BinarySearch(nullable, i); empty {
			ds.Warnf(rules[i].pos, "%s matches the empty string, which is never a token", rules[i].name)
		} else if !fate.Wins && token.IsExported(b.Productions[i].Name) {
			losers = append(losers, i)
		}
	}
	warnOfLosingTokens(rules, losers, fates, "list it earlier", ds)
	e := a.best.Built.Engine.(*lexer.Engine)
	return grammarPlan(b, a.offers, a.best, e, &grammar.Anchored{Lexer: e, Nullable: pack.U32(nullable)})
}

// warnOfLosingTokens names the first few rules that can never win. A misplaced list of keywords has hundreds.
func warnOfLosingTokens(rules []tokenRule, losers []int, fates []lexergen.Fate, hint string, ds *spec.Diagnostics) {
	const mostNamed = 5
	for i, loser := range losers {
		r := rules[loser]
		switch {
		case i == mostNamed && len(losers) > i+1:
			ds.Warnf(r.pos, "%s and %d more entries can never win either", r.name, len(losers)-i-1)
			return
		case fates[loser].Rival < 0:
			ds.Warnf(r.pos, "%s can never win: it matches no text", r.name)
		default:
			rival := rules[fates[loser].Rival]
			place := fmt.Sprint("on line ", rival.pos.Line)
			if rival.pos.File != r.pos.File {
				place += " of " + rival.pos.File
			}
			ds.Warnf(r.pos, "%s can never win: where it matches, an earlier entry such as %s %s takes the token; %s",
				r.name, rival.name, place, hint)
		}
	}
}

// An anchoredChoice is the decision for an anchored block.
type anchoredChoice struct {
	lexer   *lexergen.Lexer
	problem *plan.Problem
	offers  []plan.Offer
	best    *plan.Offer
}

// planAnchored builds the lexer for the machines of a block, or reports why it cannot.
func planAnchored(b *spec.Pattern, machines []*nfa.Machine, rules []tokenRule, ds *spec.Diagnostics) *anchoredChoice {
	l, err := lexergen.New(machines, b.Bytes, b.Longest)
	if err != nil {
		ds.Errorf(b.Pos, "no engine can serve %s: %v", b.Name, err)
		return nil
	}
	l.Name = func(pattern int) string { return rules[pattern].name }
	engines := []engine{
		{lexerEngine, withCaptures(l.Deterministic, machines)},
		{simulatedLexerEngine, withCaptures(l.Simulated, machines)},
	}
	if slices.ContainsFunc(patternEngines, func(e engine) bool { return e.name == b.Engine }) {
		engines = append(engines, engine{b.Engine, func(*plan.Problem) (plan.Offer, error) {
			return plan.Offer{}, errors.New("it searches, and an anchored block does not")
		}})
	}
	a := &anchoredChoice{lexer: l}
	for _, limit := range tableLimits(&b.Header) {
		a.problem = &plan.Problem{Pattern: b, Text: stats.New("", nil), Limit: limit}
		a.offers = collectOffers(engines, a.problem)
		if a.best = winner(a.offers, a.problem); a.best == nil {
			continue
		}
		if b.Engine == "" && a.best.Engine == simulatedLexerEngine {
			sizes := a.best.Built.Report.EntryBytes
			r := rules[slices.Index(sizes, slices.Max(sizes))]
			ds.Warnf(r.pos, "the automaton of %s is too large for a table, with entries such as %s, "+
				"so longer tokens are simulated at a tenth of the speed or less; "+
				"simplify it, or accept that with engine=%s", b.Name, r.name, a.best.Engine)
		}
		return a
	}
	reportNoWinner(a.offers, &b.Header, ds)
	return nil
}

// withCaptures adds to a lexer's offer the tables for those of its machines that have groups.
func withCaptures(offerer plan.Offerer, machines []*nfa.Machine) plan.Offerer {
	machines = slices.DeleteFunc(slices.Clone(machines), func(m *nfa.Machine) bool { return m.Groups == 0 })
	return func(p *plan.Problem) (plan.Offer, error) {
		offer, err := offerer(p)
		if build := offer.Build; err == nil && len(machines) > 0 {
			offer.Build = func() (*plan.Built, error) {
				built, err := build()
				if err != nil {
					return nil, err
				}
				options := regex.Options{Bytes: p.Bytes, Text: p.Text, Limit: p.Limit}
				built.Engine.(*lexer.Engine).Captures, err = regex.BuildCaptures(machines, options)
				return built, err
			}
		}
		return offer, err
	}
}
