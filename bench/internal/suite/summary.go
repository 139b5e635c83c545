package suite

import (
	"slices"

	"github.com/matchgen/matchgen/bench/internal/measure"
	"github.com/matchgen/matchgen/bench/internal/workload"
)

// summary joins the built-in suites that compare matchgen with what a user would otherwise run.
func summary(c *Config) ([]measure.Table, error) {
	builtinOnly := *c
	builtinOnly.corpus, builtinOnly.sets = nil, []*workload.Set{c.builtin}
	tables, err := joined(&builtinOnly, programs, throughput, shortInputs, hostile, startUp)
	return slices.DeleteFunc(tables, func(t measure.Table) bool { return t.Label == "" }), err
}

func joined(c *Config, suites ...func(*Config) ([]measure.Table, error)) (all []measure.Table, err error) {
	for _, suite := range suites {
		tables, err := suite(c)
		if err != nil {
			return nil, err
		}
		all = append(all, tables...)
	}
	return all, nil
}
