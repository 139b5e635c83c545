package suite

import (
	"fmt"
	"os"
	"runtime/pprof"
	"strings"

	"github.com/matchgen/matchgen/bench/internal/cache"
	"github.com/matchgen/matchgen/bench/internal/measure"
)

// Matchers holds what matchgen made of each spec, by the spec's digest.
type Matchers map[string]measure.Generated

// Main is the program that times the suite named on its command line.
func Main(matchers Matchers) {
	if err := ParseFlags(os.Args[1:]).time(matchers); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func (c *Config) time(matchers Matchers) error {
	tables, err := c.Suites[0].Tables(c)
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
	var panels []measure.Panel
	failures := 0
	for _, t := range tables {
		var results []measure.Result
		for _, r := range t.Rows {
			result, err := r.Run(func(spec string) measure.Generated { return matchers[cache.Key(spec)] }, c.duration)
			if err != nil {
				return err
			}
			results = append(results, result)
			failures += result.Failures
		}
		if results == nil {
			continue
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
