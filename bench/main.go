// Bench measures generated matchers beside their peers, checks every count, and prints Markdown.
//
//	go run -C bench [-tags hyperscan,edlib] . [-corpus DIR] [-run REGEXP] [-suite NAME]
//
// It writes a spec for each workload, runs the matchgen command on it, and compiles the matchers
// into a second program, which does the timing. It exits with 1 if matchgen refuses a workload or
// one of our counts is wrong. See docs/benchmark.md.
package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strings"

	"github.com/matchgen/matchgen/bench/internal/scratch"
	"github.com/matchgen/matchgen/bench/internal/suite"
)

func main() {
	if err := run(suite.ParseFlags(os.Args[1:])); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func run(config *suite.Config) error {
	tags := suite.BuildTags() // those given to go run also go to the timer
	fmt.Printf("%s\n\n", describeMachine(tags))
	var failures []error
	ran := false
	for _, s := range config.Suites {
		found, err := runSuite(config, s, tags)
		if ran = ran || found; err != nil {
			failures = append(failures, fmt.Errorf("suite %s: %w", s.Name, err))
		}
	}
	if !ran && failures == nil {
		return errors.New("no workload matches -run and -set")
	}
	return errors.Join(failures...)
}

// runSuite reports whether the suite had a workload to run.
func runSuite(config *suite.Config, s suite.Suite, tags string) (bool, error) {
	if s.Direct != nil {
		generator, err := scratch.NewGenerator()
		if err != nil {
			return false, err
		}
		return s.Direct(config, generator)
	}
	specs, rows, err := config.Specs(s)
	if err != nil || rows == 0 {
		return false, err
	}
	if len(specs) == 0 {
		return true, config.Time(s, nil)
	}
	source, err := timerSource(specs)
	if err != nil {
		return true, err
	}
	err = runTimer(s, source, tags)
	if s.AlsoPureGo && !strings.Contains(tags, "purego") {
		err = errors.Join(err, runTimer(s, source, tags+",purego"))
	}
	return true, err
}

// timerSource generates the matchers, and returns a program that hands them to the suite.
func timerSource(specs []string) (string, error) {
	generator, err := scratch.NewGenerator()
	if err != nil {
		return "", err
	}
	var imports, entries strings.Builder
	for i, spec := range specs {
		p, err := generator.Generate(spec)
		if err != nil {
			return "", err
		}
		if p.Refusal != "" {
			fmt.Fprintf(&entries, "\t\t%q: {Refusal: %q},\n", p.Key, p.Refusal)
			continue
		}
		fmt.Fprintf(&imports, "\tm%d %q\n", i, p.Import())
		fmt.Fprintf(&entries, "\t\t%q: {Value: m%d.M, Engine: %q},\n", p.Key, i, p.Engine)
	}
	return fmt.Sprintf(`package main

import (
	"github.com/matchgen/matchgen/bench/internal/suite"

%s)

func main() {
	suite.Main(suite.Matchers{
%s	})
}
`, &imports, &entries), nil
}

func runTimer(s suite.Suite, source, tags string) error {
	program, err := scratch.Build(s.Name, source, tags)
	if err != nil {
		return err
	}
	timer := exec.Command(program, append(os.Args[1:], "-suite", s.Name)...)
	timer.Stdout, timer.Stderr = os.Stdout, os.Stderr
	return timer.Run()
}
