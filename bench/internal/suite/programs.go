package suite

import (
	"slices"

	"github.com/matchgen/matchgen/bench/internal/measure"
)

// programs searches as programs do, with patterns written for the benchmark and those of GOROOT.
func programs(c *Config) ([]measure.Table, error) { return joined(c, programRegexps, lexers) }

func programRegexps(c *Config) ([]measure.Table, error) {
	written, err := c.builtin.Calls("calls.jsonl")
	if err != nil {
		return nil, err
	}
	found, err := c.builtin.GorootCalls()
	if err != nil {
		return nil, err
	}
	logs, err := c.builtin.LogCalls()
	if err != nil {
		return nil, err
	}
	lists, err := c.builtin.WrittenRuleLists()
	if err != nil {
		return nil, err
	}
	tables := append(callTables(slices.Concat(written, found)), logLineTable(logs))
	return c.selected(append(tables, ruleTables(lists)...)...), nil
}
