package suite

import (
	"slices"

	"github.com/matchgen/matchgen/bench/internal/measure"
)

// programs searches as programs do, with patterns written for the benchmark and those of GOROOT.
func programs(c *Config) ([]measure.Table, error) { return joined(c, programRegexps, programLexer) }

// programLexer is the lexer suite with only the peer that needs no other tool.
func programLexer(c *Config) ([]measure.Table, error) {
	tables, err := lexers(c)
	for i := range tables {
		t := &tables[i]
		t.Label, t.Against = "A lexer for Go", nil
		for j := range t.Rows {
			r := &t.Rows[j]
			r.Family = ""
			r.Contenders = slices.DeleteFunc(r.Contenders, func(c measure.Contender) bool { return c.Name == "re2go" })
		}
	}
	return tables, err
}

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
