package suite

import (
	"fmt"
	"regexp"
	"slices"
	"sync"

	"github.com/matchgen/matchgen/bench/internal/measure"
	"github.com/matchgen/matchgen/bench/internal/peer"
	"github.com/matchgen/matchgen/bench/internal/workload"
	"github.com/matchgen/matchgen/runtime"
)

func corpusPatterns(c *Config) ([]measure.Table, error) {
	calls, err := c.corpus.Calls("programs/patterns.jsonl")
	if err != nil {
		return nil, err
	}
	grok, err := c.corpus.GrokCalls()
	if err != nil {
		return nil, err
	}
	return c.selected(append(callTables(calls), logLineTable(grok))...), nil
}

// callTables has a table for each way that programs call a regexp on a short string.
func callTables(calls []workload.Call) []measure.Table {
	tables := []measure.Table{
		{Title: "Contains", Note: "On hits and misses, beside MatchString."},
		{Title: "Find with Groups", Note: "On hits, beside FindStringSubmatchIndex."},
		{Title: "FindStringSubmatch", Note: "On hits, with api=regexp. The result goes to the heap.", Allocations: true},
		{Title: "FindStringSubmatch, read at once", Note: "The same, where the result can stay on the caller's stack."},
		{Title: "ReplaceAllString", Note: "On hits, with api=regexp.", Allocations: true},
	}
	rows := []func(call) measure.Row{call.contains, call.groups, call.submatch, call.readSubmatch, call.replace}
	for i, makeRow := range rows {
		t := &tables[i]
		t.Label, t.PerCall, t.Crowded = "Short strings, "+t.Title, true, true
		for _, c := range calls {
			t.Rows = append(t.Rows, makeRow(newCall(c)))
		}
	}
	return tables
}

func logLineTable(calls []workload.Call) measure.Table {
	t := measure.Table{Title: "Log lines with captures", Note: "Find with Groups on each line.", PerCall: true}
	t.Label = t.Title
	for _, c := range calls {
		r := newCall(c).groups()
		r.Name, r.Detail = c.ID, ""
		r.Contenders = append(r.Contenders, peer.PCRE2(c.Pattern, workload.CountCaptures, true, c.Hits)...)
		t.Rows = append(t.Rows, r)
	}
	return t
}

// A call makes the rows of one pattern.
type call struct {
	workload.Call
	regexp func() *regexp.Regexp
}

func newCall(c workload.Call) call {
	return call{c, sync.OnceValue(c.Regexp)}
}

func (c call) spec(options ...string) string {
	return workload.RegexpSpec("M", []string{c.Pattern}, options...)
}

func (c call) row(name string, inputs []string, subject measure.Contender, pass func(*regexp.Regexp) int) measure.Row {
	standard := measure.Contender{Name: "regexp", Prepare: func(measure.Generated) (measure.Pass, error) {
		re := c.regexp()
		return func() int { return pass(re) }, nil
	}}
	return measure.Row{
		Name: name + "/" + c.ID, Detail: c.Pattern, Size: len(inputs),
		Contenders: []measure.Contender{subject, standard},
	}
}

// agree returns an error for the first input that gets two different answers.
func agree[T any](inputs []string, got, want func(string) T) error {
	for _, input := range inputs {
		if g, w := fmt.Sprintf("%#v", got(input)), fmt.Sprintf("%#v", want(input)); g != w {
			return fmt.Errorf("wrong answer on %.200q: got %s, want %s", input, g, w)
		}
	}
	return nil
}

func (c call) contains() measure.Row {
	inputs := slices.Concat(c.Hits, c.Misses)
	subject := verified("matchgen", c.spec(),
		func(m *runtime.Matcher) error { return agree(inputs, m.ContainsString, c.regexp().MatchString) },
		func(m *runtime.Matcher) int { return hits(inputs, func(s string) bool { return m.ContainsString(s) }) })
	return c.row("contains", inputs, subject, func(re *regexp.Regexp) int {
		return hits(inputs, func(s string) bool { return re.MatchString(s) })
	})
}

func (c call) groups() measure.Row {
	verify := func(m *runtime.Matcher) error {
		return agree(slices.Concat(c.Hits, c.Misses), func(s string) []int {
			if match, ok := m.FindString(s); ok {
				return m.GroupsString(nil, s, match)
			}
			return nil
		}, c.regexp().FindStringSubmatchIndex)
	}
	var slots []int
	subject := verified("matchgen", c.spec(), verify, func(m *runtime.Matcher) (n int) {
		for _, s := range c.Hits {
			if match, ok := m.FindString(s); ok {
				slots = m.GroupsString(slots[:0], s, match)
				n += captured(slots)
			}
		}
		return n
	})
	return c.row("groups", c.Hits, subject, func(re *regexp.Regexp) (n int) {
		for _, s := range c.Hits {
			n += captured(re.FindStringSubmatchIndex(s))
		}
		return n
	})
}

// captured counts the groups that took part in a match.
func captured(slots []int) (n int) {
	for i := 0; i < len(slots); i += 2 {
		if slots[i] >= 0 {
			n++
		}
	}
	return n
}

// regexpAPI is what a migrated program calls, before and after.
type regexpAPI interface {
	FindStringSubmatch(s string) []string
	ReplaceAllString(s, template string) string
}

func (c call) submatch() measure.Row {
	return migratedRow(c, "submatch", func(re regexpAPI, s string) []string { return re.FindStringSubmatch(s) },
		func(re regexpAPI) (n int) {
			for _, s := range c.Hits {
				n += len(re.FindStringSubmatch(s))
			}
			return n
		})
}

// readSubmatch calls the method of each type itself, as a migrated program does, and reads the groups.
func (c call) readSubmatch() measure.Row {
	answer := func(re regexpAPI, s string) []string { return re.FindStringSubmatch(s) }
	return migratedRow(c, "read", answer, func(re regexpAPI) (n int) {
		switch re := re.(type) {
		case *runtime.Regexp:
			for _, s := range c.Hits {
				n += totalLength(re.FindStringSubmatch(s))
			}
		case *regexp.Regexp:
			for _, s := range c.Hits {
				n += totalLength(re.FindStringSubmatch(s))
			}
		}
		return n
	})
}

func totalLength(groups []string) (n int) {
	for _, group := range groups {
		n += len(group)
	}
	return n
}

func (c call) replace() measure.Row {
	template := "_"
	if c.regexp().NumSubexp() > 0 {
		template = "<$1>"
	}
	return migratedRow(c, "replace", func(re regexpAPI, s string) string { return re.ReplaceAllString(s, template) },
		func(re regexpAPI) (n int) {
			for _, s := range c.Hits {
				n += len(re.ReplaceAllString(s, template))
			}
			return n
		})
}

func migratedRow[T any](c call, method string, answer func(regexpAPI, string) T, pass func(regexpAPI) int) measure.Row {
	verify := func(re regexpAPI) error {
		return agree(slices.Concat(c.Hits, c.Misses),
			func(s string) T { return answer(re, s) }, func(s string) T { return answer(c.regexp(), s) })
	}
	subject := verified("matchgen", c.spec("api=regexp"), verify, pass)
	return c.row(method, c.Hits, subject, func(re *regexp.Regexp) int { return pass(re) })
}
