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
	Name       string
	Tables     func(*Config) ([]measure.Table, error)
	AlsoPureGo bool // run again with the purego tag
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
	{Name: "compressed", Tables: compressed},
	{Name: "startup", Direct: startUp},
}

// A Config is the benchmark's command line.
type Config struct {
	Suites         []Suite
	sets           []*workload.Set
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
	flags := flag.NewFlagSet("bench", flag.ExitOnError)
	corpus := flags.String("corpus", "", "also run the workloads.tsv in this `folder`; all paths are relative to bench/")
	set := flags.String("set", "", "run only this `set` of workloads: corpus or built-in")
	flags.Func("run", "run only the workloads whose names match this `regexp`", func(s string) (err error) {
		c.run, err = regexp.Compile(s)
		return err
	})
	flags.Func("suite", "`names` with commas between, or all: "+strings.Join(names, ", ")+" (default throughput)", func(list string) error {
		if c.Suites = nil; list == "all" {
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
	flags.DurationVar(&c.duration, "time", 100*time.Millisecond, "how long to time each contender on each workload")
	flags.StringVar(&c.profile, "cpuprofile", "", "write a profile of the last suite to this `file`, with the tags row and contender")
	flags.StringVar(&c.chart, "chart", "", "draw the throughput ratios in this SVG `file`")
	flags.Parse(args) // exits on an error
	if *corpus != "" {
		c.sets = append(c.sets, workload.Corpus(*corpus))
	}
	c.sets = slices.DeleteFunc(append(c.sets, c.builtin), func(s *workload.Set) bool { return *set != "" && s.Name != *set })
	if flags.NArg() > 0 || len(c.sets) == 0 {
		fmt.Fprintln(os.Stderr, "bench takes only flags, and -set is built-in or, with -corpus, corpus")
		flags.Usage()
		os.Exit(2)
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

// Specs returns the distinct specs that a suite needs, and how many rows it has.
func (c *Config) Specs(s Suite) (specs []string, rows int, err error) {
	tables, err := s.Tables(c)
	for _, t := range tables {
		rows += len(t.Rows)
		for _, r := range t.Rows {
			for _, contender := range r.Contenders {
				if contender.Spec != "" && !slices.Contains(specs, contender.Spec) {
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
