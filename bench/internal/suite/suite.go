// Package suite says what the benchmark measures. Each suite is planned twice: by the benchmark's
// command, to learn which specs to generate, and by the program that links the matchers and times them.
package suite

import (
	"flag"
	"fmt"
	"os"
	"regexp"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"
	"time"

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

// A Config is the benchmark's command line.
type Config struct {
	Suites         []Suite
	quick          bool // build the matchers in this process
	sets           []*workload.Set
	corpus         *workload.Set // nil unless it is among the sets
	builtin        *workload.Set
	run            *regexp.Regexp
	duration       time.Duration
	profile, chart string
}

// ParseFlags reads the command line, and exits if it is wrong.
func ParseFlags(args []string) *Config {
	c := &Config{Suites: suites[:1], builtin: workload.Builtin(scratch.Results), run: regexp.MustCompile("")}
	var names []string
	for _, s := range suites {
		names = append(names, s.Name)
	}
	all := false
	flags := flag.NewFlagSet("bench", flag.ExitOnError)
	corpus := flags.String("corpus", "", "also run the workloads in this `folder`; all paths are relative to bench/")
	set := flags.String("set", "", "run only this `set` of workloads: corpus or built-in")
	flags.Func("run", "run only the workloads whose names match this `regexp`", func(s string) (err error) {
		c.run, err = regexp.Compile(s)
		return err
	})
	flags.Func("suite", "`names` with commas between, or all: "+strings.Join(names, ", ")+" (default throughput)", func(list string) error {
		if c.Suites, all = nil, list == "all"; all {
			list = strings.Join(names, ",")
		}
		for name := range strings.SplitSeq(list, ",") {
			i := slices.Index(names, name)
			if i < 0 {
				return fmt.Errorf("no suite %q", name)
			}
			c.Suites = append(c.Suites, suites[i])
		}
		return nil
	})
	flags.BoolVar(&c.quick, "quick", false, "build the matchers with package gen, and compile nothing")
	flags.DurationVar(&c.duration, "time", 100*time.Millisecond, "how long to time each contender on each workload")
	flags.StringVar(&c.profile, "cpuprofile", "", "write a profile of the last suite to this `file`, with the tags row and contender")
	flags.StringVar(&c.chart, "chart", "", "draw the last suite's means and worst cases in this SVG `file`")
	flags.Parse(args) // exits on an error
	if *corpus != "" && *set != c.builtin.Name {
		c.corpus = workload.Corpus(*corpus)
		c.sets = append(c.sets, c.corpus)
	}
	if all {
		c.Suites = slices.DeleteFunc(c.Suites, func(s Suite) bool { return s.Brief || s.NeedsCorpus && c.corpus == nil })
	}
	c.sets = slices.DeleteFunc(append(c.sets, c.builtin), func(s *workload.Set) bool { return *set != "" && s.Name != *set })
	if flags.NArg() > 0 || len(c.sets) == 0 {
		fmt.Fprintln(os.Stderr, "bench takes only flags, and -set is built-in or, with -corpus, corpus")
		flags.Usage()
		os.Exit(2)
	}
	for _, s := range c.Suites {
		if s.NeedsCorpus && c.corpus == nil {
			fmt.Fprintf(os.Stderr, "the suite %s needs -corpus; docs/benchmark.md says what it reads\n", s.Name)
			os.Exit(2)
		}
	}
	return c
}

// BuildTags returns the tags that this program was built with.
func BuildTags() string {
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, s := range info.Settings {
			if s.Key == "-tags" {
				return s.Value
			}
		}
	}
	return ""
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

// tablePerSet makes a table like the given one from each set's workloads.
func (c *Config) tablePerSet(like measure.Table, rows func(*workload.Workload) []measure.Row) (tables []measure.Table, err error) {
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
		count, err := scratch.Results.Get(cache.Key("count", string(w.Kind), w.Spec(), string(w.Text)), func() ([]byte, error) {
			return fmt.Append(nil, w.PlainCount(w.Text)), nil
		})
		if err != nil {
			return 0, err
		}
		return strconv.Atoi(string(count))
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
