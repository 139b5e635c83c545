package gen

import (
	"fmt"
	"go/token"
	"strings"

	"github.com/matchgen/matchgen/gen/internal/automata/nfa"
	grammargen "github.com/matchgen/matchgen/gen/internal/engine/grammar"
	"github.com/matchgen/matchgen/gen/internal/engine/regex"
	"github.com/matchgen/matchgen/gen/internal/pack"
	"github.com/matchgen/matchgen/gen/internal/plan"
	"github.com/matchgen/matchgen/gen/internal/stats"
	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/runtime/grammar"
	"github.com/matchgen/matchgen/spec"
)

// grammarTables is what a grammar's offer builds, so that one budget covers both of its engines.
type grammarTables struct {
	runtime.Engine // for the pattern methods
	Starter        grammar.Engine
}

func compileGrammar(b *spec.Grammar, ds *spec.Diagnostics) *Plan {
	model := stats.New("", grammarStrings(b))
	g, err := grammargen.New(b, model)
	var machines []*nfa.Machine
	if err == nil {
		machines, err = g.Machines()
	}
	if err != nil {
		ds.Errorf(b.Pos, "no engine can serve %s: %v", b.Name, err)
		return nil
	}
	if b.Anchored {
		return compileAnchoredGrammar(b, g, machines, ds)
	}
	var offers []plan.Offer
	for _, limit := range tableLimits(&b.Header) {
		problem := &plan.Problem{
			Pattern: &spec.Pattern{Header: b.Header, Bytes: b.Bytes, Longest: true}, Text: model, Limit: limit,
		}
		offers = collectOffers(grammarEngines(g, machines), problem)
		if best := winner(offers, problem); best != nil {
			tables := best.Built.Engine.(grammarTables)
			return grammarPlan(b, offers, best, tables.Engine, tables.Starter)
		}
	}
	reportNoWinner(offers, &b.Header, ds)
	return nil
}

// grammarStrings returns the single runes among each production's terminals, which suggest the kind of text.
func grammarStrings(b *spec.Grammar) (texts []string) {
	for _, p := range b.Productions {
		var text strings.Builder
		for _, class := range p.Terminals {
			if len(class) == 2 && class[0] == class[1] {
				text.WriteRune(class[0])
			}
		}
		texts = append(texts, text.String())
	}
	return texts
}

func grammarEngines(g *grammargen.Grammar, machines []*nfa.Machine) (engines []engine) {
	for _, offer := range g.Offers() {
		engines = append(engines, engine{offer.Engine, func(p *plan.Problem) (plan.Offer, error) {
			build := func() (*plan.Built, error) { return buildGrammar(offer, machines, p) }
			return plan.Offer{Cost: offer.Cost, ScalarCost: offer.Cost, Basis: offer.Basis, Build: build}, nil
		}})
	}
	return engines
}

func buildGrammar(offer grammargen.Offer, machines []*nfa.Machine, p *plan.Problem) (*plan.Built, error) {
	starter, report, err := offer.Build(p.Limit)
	if err != nil {
		return nil, err
	}
	patterns, err := regex.Build(machines, regex.Options{
		Bytes: p.Bytes, Longest: true, Text: p.Text, Limit: p.Limit - pack.Size(starter), Generous: p.Budget > 0,
		Name: func(production int) string { return fmt.Sprint("production ", production) },
	})
	if err != nil {
		return nil, fmt.Errorf("the pattern methods do not fit beside it: %w", err)
	}
	for _, f := range patterns.Report.Facts {
		report.Facts = append(report.Facts, plan.Fact{Name: "pattern methods: " + f.Name, Value: f.Value})
	}
	return &plan.Built{Engine: grammarTables{patterns.Engine, starter}, Reach: patterns.Reach, Report: report}, nil
}

func grammarPlan(b *spec.Grammar, offers []plan.Offer, best *plan.Offer, patterns runtime.Engine, starter grammar.Engine) *Plan {
	names, heads := make([]string, len(b.Productions)), make([]int, len(b.Productions))
	numbers := map[string][]int{}
	for i, p := range b.Productions {
		numbers[p.Name] = append(numbers[p.Name], i)
		names[i], heads[i] = p.Name, numbers[p.Name][0]
	}
	var constants []Constant
	for i, p := range b.Productions {
		if heads[i] != i || !token.IsExported(p.Name) {
			continue
		}
		doc := fmt.Sprintf("the production %s -> %s", p.Name, p.Source)
		if n := len(numbers[p.Name]); n > 1 {
			doc = fmt.Sprintf("the first of %d productions of %s; %s.Nonterminal gives it for each", n, p.Name, b.Name)
		}
		constants = append(constants, Constant{b.Name + p.Name, i, doc, p.Pos})
	}
	m := &runtime.Matcher{Engine: patterns, Names: pack.Strings(names), Bytes: b.Bytes, Reach: best.Built.Reach}
	return &Plan{
		Block: b, Engine: best.Engine, Matcher: m, Constants: constants,
		Value:  &grammar.Matcher{Matcher: m, Starter: starter, Nonterminals: pack.Numbers(heads)},
		offers: offers, bytes: pack.Size(best.Built.Engine), report: best.Built.Report,
	}
}
