package suite

import (
	"fmt"
	"os"
	"runtime/pprof"
	"slices"
	"strings"

	"github.com/matchgen/matchgen/bench/internal/cache"
	"github.com/matchgen/matchgen/bench/internal/measure"
)

// Matchers holds what matchgen made of each spec, by the spec's digest.
type Matchers map[string]measure.Generated

// Main is the program that times the suite named on its command line.
func Main(matchers Matchers) {
	c := ParseFlags(os.Args[1:])
	generated := func(spec string) measure.Generated { return matchers[cache.Key(spec)] }
	if _, err := c.Time(c.Suites[0], generated); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

// Time runs a suite's tables in this process and prints them. It reports whether there was a row.
func (c *Config) Time(s Suite, generated func(spec string) measure.Generated) (bool, error) {
	tables, err := s.Tables(c)
	tables = slices.DeleteFunc(tables, func(t measure.Table) bool { return len(t.Rows) == 0 })
	if err != nil || len(tables) == 0 {
		return false, err
	}
	return true, c.timeTables(tables, generated)
}

func (c *Config) timeTables(tables []measure.Table, generated func(spec string) measure.Generated) error {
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
	var panels []measure.Panel
	failures := 0
	for _, t := range tables {
		results, err := t.Run(generated, c.duration)
		if err != nil {
			return err
		}
		for _, r := range results {
			failures += r.Failures
		}
		if strings.Contains(BuildTags(), "purego") {
			t.Title += ", purego"
		}
		if t.Print(os.Stdout, results); t.Charted {
			panels = append(panels, measure.Panel{Title: t.Title, Results: results})
		}
	}
	if c.chart != "" && panels != nil {
		if err := os.WriteFile(c.chart, measure.Chart(panels), 0o666); err != nil {
			return err
		}
	}
	if failures > 0 {
		return fmt.Errorf("%d of our matchers were refused or counted wrong", failures)
	}
	return nil
}
