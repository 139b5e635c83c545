package suite

import (
	"fmt"
	"os"
	"runtime/pprof"
	"strings"

	"github.com/matchgen/matchgen/bench/internal/measure"
)

// Matchers holds what matchgen made of each spec, by the spec's digest.
type Matchers map[string]measure.Generated

// Main is the program that times the suite named on its command line.
func Main(matchers Matchers) {
	c := ParseFlags(os.Args[1:])
	if err := c.Time(c.Suites[0], matchers); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

// Time runs a suite's tables in this process and prints them. It builds any matcher that it is not given.
func (c *Config) Time(s Suite, matchers Matchers) error {
	tables, err := s.Tables(c)
	if err != nil {
		return err
	}
	if c.profile != "" {
		file, err := os.Create(c.profile)
		if err != nil {
			return err
		}
		defer file.Close()
		if err := pprof.StartCPUProfile(file); err != nil {
			return err
		}
		defer pprof.StopCPUProfile()
	}
	var lines []measure.Line
	var summed []measure.Result // those that only the summary shows
	failures := 0
	generated := matchers.lookup()
	for _, t := range tables {
		results, err := t.Run(generated, c.duration)
		if err != nil {
			return err
		}
		for _, r := range results {
			failures += min(r.Failures, 1)
		}
		if t.Label != "" {
			lines = append(lines, t.Lines(results)...)
		}
		if strings.Contains(BuildTags(), "purego") {
			t.Title += ", purego"
		}
		if s.Brief || c.brief && t.Label != "" {
			summed = append(summed, results...)
		} else if results != nil {
			t.Print(os.Stdout, results)
		}
	}
	if summed != nil {
		measure.PrintSummary(os.Stdout, lines)
		measure.PrintRemarks(os.Stdout, summed)
	}
	if c.chart != "" && lines != nil {
		if err := os.WriteFile(c.chart, measure.Chart(lines), 0o666); err != nil {
			return err
		}
	}
	if failures > 0 {
		return fmt.Errorf("on %d workloads a matcher of ours was refused or wrong", failures)
	}
	return nil
}
