package suite

import (
	"slices"

	"github.com/matchgen/matchgen/bench/internal/measure"
	"github.com/matchgen/matchgen/bench/internal/workload"
)

// summary joins the built-in suites that compare matchgen with what a user would otherwise run.
func summary(c *Config) (all []measure.Table, err error) {
	builtinOnly := *c
	builtinOnly.corpus, builtinOnly.sets = nil, []*workload.Set{c.builtin}
	for _, suite := range []func(*Config) ([]measure.Table, error){programs, throughput, shortInputs, hostile, startUp} {
		tables, err := suite(&builtinOnly)
		if err != nil {
			return nil, err
		}
		all = append(all, tables...)
	}
	return slices.DeleteFunc(all, func(t measure.Table) bool { return t.Label == "" }), nil
}
