// Package suite says what the benchmark measures. Each suite is planned twice: by the benchmark's
// command, to learn which specs to generate, and by the program that links the matchers and times them.
package suite

import (
	"fmt"
	"slices"

	"github.com/matchgen/matchgen/bench/internal/cache"
	"github.com/matchgen/matchgen/bench/internal/measure"
	"github.com/matchgen/matchgen/bench/internal/scratch"
	"github.com/matchgen/matchgen/bench/internal/workload"
)

// A Suite is a named group of tables.
type Suite struct {
	Name        string
	Tables      func(*Config) ([]measure.Table, error)
	AlsoPureGo  bool // run again with the purego tag
	Brief       bool // it repeats other suites, and prints only their means, worst cases and losses
	NeedsCorpus bool
	// Direct replaces Tables in a suite that times other programs. It reports whether it had a workload.
	Direct func(*Config, *scratch.Generator) (bool, error)
}

var suites = []Suite{
	{Name: "throughput", Tables: throughput},
	{Name: "short", Tables: shortInputs},
	{Name: "hostile", Tables: hostile},
	{Name: "engines", Tables: forcedEngines, AlsoPureGo: true},
	{Name: "large", Tables: largeApproximate},
	{Name: "problems", Tables: problems},
	{Name: "nearest", Tables: nearest},
	{Name: "scanner", Tables: scanners},
	{Name: "parallel", Tables: parallel},
	{Name: "grammar", Tables: grammars},
	{Name: "lexer", Tables: lexers},
	{Name: "compressed", Tables: compressed},
	{Name: "startup", Tables: startUp},
	{Name: "programs", Tables: programs},
	{Name: "summary", Tables: summary, Brief: true},
	{Name: "images", Direct: diskImages},
	{Name: "keywords", Tables: keywordSets},
	{Name: "growth", Tables: growth},
	{Name: "generation", Direct: generation},
	{Name: "patterns", Tables: corpusPatterns, NeedsCorpus: true},
	{Name: "rules", Tables: corpusRules, NeedsCorpus: true},
	{Name: "rebar", Tables: rebar, NeedsCorpus: true},
}

// Specs returns the distinct specs to generate for a suite, and how many rows it has.
// A crowded table has too many to compile each.
func (c *Config) Specs(s Suite) (specs []string, rows int, err error) {
	tables, err := s.Tables(c)
	for _, t := range tables {
		rows += len(t.Rows)
		for _, r := range t.Rows {
			for _, contender := range r.Contenders {
				if contender.Spec != "" && !c.quick && !t.Crowded && !slices.Contains(specs, contender.Spec) {
					specs = append(specs, contender.Spec)
				}
			}
		}
	}
	return specs, rows, err
}

type rowMaker func(*workload.Workload) []measure.Row

// tablePerSet makes a table like the given one from each set's workloads.
func (c *Config) tablePerSet(like measure.Table, rows rowMaker) (tables []measure.Table, err error) {
	for _, set := range c.sets {
		workloads, err := set.Load("workloads.tsv", c.run.MatchString)
		if err != nil {
			return nil, err
		}
		t := like
		t.Title += ", " + set.Name + " workloads"
		for _, w := range workloads {
			t.Rows = append(t.Rows, rows(w)...)
		}
		tables = append(tables, t)
	}
	return tables, nil
}

// row has the contenders count a workload in its whole text.
func row(w *workload.Workload, contenders ...measure.Contender) measure.Row {
	want := func() (int, error) {
		if w.Expected != nil {
			return *w.Expected, nil
		}
		key := cache.Key("count", string(w.Kind), w.Spec(), string(w.Text))
		return cache.Value(scratch.Results, key, func() int { return w.PlainCount(w.Text) })
	}
	return measure.Row{Name: w.Name, Family: w.Family(), Size: len(w.Text), Want: want, Contenders: contenders}
}

// selected drops the rows that -run does not ask for.
func (c *Config) selected(tables ...measure.Table) []measure.Table {
	for i, t := range tables {
		tables[i].Rows = slices.DeleteFunc(t.Rows, func(r measure.Row) bool { return !c.run.MatchString(r.Name) })
	}
	return tables
}

// verified is [ours] for a matcher whose answers are first checked one by one.
func verified[M any](name, spec string, verify func(M) error, pass func(M) int) measure.Contender {
	c := ours(name, spec, pass)
	prepare := c.Prepare
	c.Prepare = func(g measure.Generated) (measure.Pass, error) {
		pass, err := prepare(g)
		if err != nil {
			return nil, err
		}
		return pass, verify(g.Value.(M))
	}
	return c
}

// ours returns a contender that uses the variable generated from a spec, which has type M.
func ours[M any](name, spec string, pass func(M) int) measure.Contender {
	return measure.Contender{Name: name, Spec: spec, Prepare: func(g measure.Generated) (measure.Pass, error) {
		m, ok := g.Value.(M)
		if !ok {
			return nil, fmt.Errorf("the generated variable is a %T", g.Value)
		}
		return func() int { return pass(m) }, nil
	}}
}
