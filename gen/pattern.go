package gen

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/matchgen/matchgen/gen/internal/automata/editnfa"
	"github.com/matchgen/matchgen/gen/internal/engine/regex"
	"github.com/matchgen/matchgen/gen/internal/pack"
	"github.com/matchgen/matchgen/gen/internal/plan"
	"github.com/matchgen/matchgen/gen/internal/stats"
	"github.com/matchgen/matchgen/internal/spell"
	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/runtime/keyword"
	"github.com/matchgen/matchgen/runtime/table"
	"github.com/matchgen/matchgen/spec"
)

func compilePattern(b *spec.Pattern, ds *spec.Diagnostics) *Plan {
	if b.Anchored {
		return compileAnchoredPattern(b, ds)
	}
	searched := regex.AsLiterals(b)
	texts := make([]string, 0, len(searched.Entries))
	for _, e := range searched.Entries {
		for _, item := range e.Items {
			texts = append(texts, item.Text)
		}
	}
	model := stats.New(b.Sample, texts)
	var offers []plan.Offer
	limits := tableLimits(&b.Header)
	if b.Budget > 0 && b.Budget < maxTableBytes {
		limits = append(limits, b.Budget+min(b.Budget, budgetSlack))
	}
	for i, limit := range limits {
		problem := &plan.Problem{Pattern: searched, Text: model, Limit: limit}
		offers = collectOffers(patternEngines, problem)
		best := winner(offers, problem)
		if best != nil && (i == len(limits)-1 || b.Budget > 0 || !worthMoreRoom(offers, best, problem)) {
			p := patternPlan(b, problem, offers, best)
			if b.Budget > 0 && i > 0 {
				ds.Warnf(b.Pos, "%s takes %d bytes, a little over its budget of %d; raise that", b.Name, p.bytes, b.Budget)
			}
			for _, w := range p.report.Warnings {
				e := b.Entries[w.Entry]
				ds.Warnf(e.Pos, "%s %s", shorten(entrySource(e)), w.Text)
			}
			if b.RegexpAPI {
				addRegexpAPI(p, b, ds)
			}
			if b.Compressed {
				addCompressed(p, problem, ds)
			}
			return p
		}
	}
	reportNoWinner(offers, &b.Header, ds)
	return nil
}

// patternPlan finishes the plan of block b, for which the engines were given a problem.
func patternPlan(b *spec.Pattern, p *plan.Problem, offers []plan.Offer, best *plan.Offer) *Plan {
	m := &runtime.Matcher{Engine: best.Built.Engine, Bytes: p.Bytes, Reach: best.Built.Reach}
	if tester, ok := m.Engine.(interface{ Contains(string) bool }); ok {
		m.Tester = tester
	}
	m.NoGroups = !slices.ContainsFunc(b.Entries, func(e spec.Entry) bool {
		return e.Items[0].Regexp != nil && e.Items[0].Regexp.MaxCap() > 0
	})
	report := best.Built.Report
	report.Facts = append([]plan.Fact{{Name: "problem", Value: editnfa.Classify(p.Pattern)}}, report.Facts...)
	report.Facts = append(report.Facts, plan.Fact{Name: "text statistics", Value: p.Text.Source})
	if scalar := scalarWinner(offers, best, p); scalar != nil {
		m.Scalar = scalar.Built.Engine
		report.Facts = append(report.Facts, plan.Fact{Name: "with no vector unit", Value: scalar.Engine})
	}
	if short := shortWinner(offers, best, p); short != nil {
		if m.Short = short.Built.Engine; pack.Size(m) > p.Limit {
			m.Short = nil
		} else {
			report.Facts = append(report.Facts, plan.Fact{Name: "on short texts", Value: short.Engine})
		}
	}
	m.Min = max(best.Built.Min, shortestKeyword(p))
	bytes := pack.Size(m)
	m.Needle = needleOf(p, m.Engine) // it shares the engine's literal
	names := make([]string, len(b.Entries))
	for i, e := range b.Entries {
		names[i] = entryName(e)
	}
	if m.BothStrands = p.BothStrands; m.BothStrands {
		copy(names[len(names)/2:], names)
	}
	m.Names = pack.Strings(names)
	return &Plan{
		Block: b, Engine: best.Engine, Matcher: m, Value: m, Constants: patternConstants(b),
		offers: offers, bytes: bytes, report: report,
	}
}

// needleOf returns the short cut for a block that is one plain literal, if two probes find it.
func needleOf(p *plan.Problem, e runtime.Engine) *table.Needle {
	const longest = 64
	l, ok := e.(*keyword.Literal)
	if !ok || p.Engine != "" || plainLiteral(p) == "" || len(l.Text) > longest || len(l.Probes) > 2 {
		return nil
	}
	return &table.Needle{Text: l.Text, First: uint8(l.Probes[0].Offset), Second: uint8(l.Probes[len(l.Probes)-1].Offset)}
}

// shortestKeyword returns the fewest bytes that a match of a block of literals takes, and 0 for other blocks.
func shortestKeyword(p *plan.Problem) (least int) {
	words, _ := p.Keywords()
	for i, w := range words {
		n := len(w)
		if p.Case == spec.CaseUnicode || strings.ContainsRune(w, utf8.RuneError) {
			n = utf8.RuneCountInString(w)
		}
		if i == 0 || n < least {
			least = n
		}
	}
	return least
}

func entryName(e spec.Entry) string {
	switch {
	case e.Label != "":
		return e.Label
	case len(e.Items) == 1:
		return e.Items[0].Text
	}
	return entrySource(e)
}

func entrySource(e spec.Entry) string {
	items := make([]string, len(e.Items))
	for i, item := range e.Items {
		if items[i] = fmt.Sprintf("%q", item.Text); item.Regexp != nil {
			items[i] = fmt.Sprintf("regexp %#q", item.Text)
		}
	}
	return strings.Join(items, " then ")
}

// patternConstants names each labelled entry, and each named group: BlockLabelGroup, or
// BlockGroup in an entry with no label. A name that would stand for two numbers gets the entry's too.
func patternConstants(b *spec.Pattern) (constants []Constant) {
	taken := map[string]bool{}
	for i, e := range b.Entries {
		if e.Label != "" {
			taken[b.Name+spell.Title(e.Label)] = true
			constants = append(constants, Constant{b.Name + spell.Title(e.Label), i, "the entry " + entrySource(e), e.Pos})
		}
	}
	groups := map[string]int{}
	for i, e := range b.Entries {
		if len(e.Items) > 1 || e.Items[0].Regexp == nil {
			continue
		}
		inEntry := map[string]bool{}
		for number, group := range e.Items[0].Regexp.CapNames() {
			name := b.Name + spell.Title(e.Label) + spell.Title(group)
			if group == "" || inEntry[group] || groups[name] == number {
				continue
			}
			inEntry[group] = true
			for taken[name] {
				name += fmt.Sprint("_", i)
			}
			taken[name], groups[name] = true, number
			constants = append(constants, Constant{name, number, fmt.Sprintf("the number of group %s in entry %d", group, i), e.Pos})
		}
	}
	return constants
}
