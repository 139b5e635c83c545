package suite

import (
	"flag"
	"fmt"
	"os"
	"regexp"
	"runtime/debug"
	"slices"
	"strings"
	"time"

	"github.com/matchgen/matchgen/bench/internal/scratch"
	"github.com/matchgen/matchgen/bench/internal/workload"
)

// A Config is the benchmark's command line.
type Config struct {
	Suites         []Suite
	quick          bool // build the matchers in this process
	brief          bool // print only means, worst cases and losses
	sets           []*workload.Set
	corpus         *workload.Set // nil unless it is among the sets
	builtin        *workload.Set
	run            *regexp.Regexp
	duration       time.Duration
	profile, chart string
}

// ParseFlags reads the command line, and exits if it is wrong.
func ParseFlags(args []string) *Config {
	c := &Config{builtin: workload.Builtin(scratch.Results), run: regexp.MustCompile("")}
	var names []string
	for _, s := range suites {
		names = append(names, s.Name)
	}
	flags := flag.NewFlagSet("bench", flag.ExitOnError)
	corpus := flags.String("corpus", "", "also run the workloads in this `folder`; all paths are relative to bench/")
	set := flags.String("set", "", "run only this `set` of workloads: corpus or built-in")
	list := flags.String("suite", names[0], "`names` with commas between, or all: "+strings.Join(names, ", "))
	flags.Func("run", "run only the workloads whose names match this `regexp`", func(s string) (err error) {
		c.run, err = regexp.Compile(s)
		return err
	})
	flags.BoolVar(&c.quick, "quick", false, "build the matchers with package gen, and compile nothing")
	flags.BoolVar(&c.brief, "brief", false, "print only means, worst cases and losses, as the suite summary does")
	flags.DurationVar(&c.duration, "time", 100*time.Millisecond, "how long to time each contender on each workload")
	flags.StringVar(&c.profile, "cpuprofile", "", "profile the last suite to this `file`, tagged by row and contender")
	flags.StringVar(&c.chart, "chart", "", "draw the last suite's means and worst cases in this SVG `file`")
	flags.Parse(args) // exits on an error

	if *corpus != "" && (*set == "" || *set == "corpus") {
		c.corpus = workload.Corpus(*corpus)
		c.sets = append(c.sets, c.corpus)
	}
	if *set == "" || *set == c.builtin.Name {
		c.sets = append(c.sets, c.builtin)
	}
	err := c.chooseSuites(*list)
	if flags.NArg() > 0 || len(c.sets) == 0 {
		err = fmt.Errorf("bench takes only flags, and -set is built-in or, with -corpus, corpus")
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		flags.Usage()
		os.Exit(2)
	}
	return c
}

func (c *Config) chooseSuites(list string) error {
	lacksCorpus := func(s Suite) bool { return s.NeedsCorpus && c.corpus == nil }
	if list == "all" {
		c.Suites = slices.DeleteFunc(slices.Clone(suites), func(s Suite) bool { return s.Brief || lacksCorpus(s) })
		return nil
	}
	for name := range strings.SplitSeq(list, ",") {
		i := slices.IndexFunc(suites, func(s Suite) bool { return s.Name == name })
		if i < 0 {
			return fmt.Errorf("no suite %q", name)
		} else if lacksCorpus(suites[i]) {
			return fmt.Errorf("the suite %s needs -corpus; docs/benchmark.md says what it reads", name)
		}
		c.Suites = append(c.Suites, suites[i])
	}
	return nil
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
