package workload

import (
	"fmt"
	"path"
	"strings"
)

// A Model says what a case of rebar counts.
type Model string

// The models. The two that grep search each line by itself.
const (
	CountMatches  Model = "count"
	CountSpans    Model = "count-spans"    // the bytes in the matches
	CountCaptures Model = "count-captures" // the groups that took part in them, with group 0
	Grep          Model = "grep"           // the lines that hold a match
	GrepCaptures  Model = "grep-captures"
)

// A RebarCase is one of the curated benchmarks of github.com/BurntSushi/rebar.
type RebarCase struct {
	Name     string
	Patterns []string
	Case     string // empty, or the block's case option
	Haystack string
	Model    Model
	Expected int
	Recorded map[string]float64 `json:"mb_per_s"` // each peer's speed in one run elsewhere

	Size   int      `json:"-"` // of the haystack
	Inputs []string `json:"-"` // the haystack, or its lines
}

// RebarCases returns the wanted cases of a corpus.
func (s *Set) RebarCases(wanted func(name string) bool) (cases []*RebarCase, err error) {
	all, err := records[*RebarCase](s, "rebar/cases.jsonl")
	if err != nil {
		return nil, err
	}
	for _, c := range all {
		if !wanted(c.Name) {
			continue
		}
		text, err := s.File(path.Join("rebar", c.Haystack))
		if err != nil {
			return nil, err
		}
		switch c.Size = len(text); c.Model {
		case CountMatches, CountSpans, CountCaptures:
			c.Inputs = []string{string(text)}
		case Grep, GrepCaptures:
			c.Inputs = Lines(string(text))
		default:
			return nil, fmt.Errorf("%s: unknown model %q", c.Name, c.Model)
		}
		cases = append(cases, c)
	}
	return cases, nil
}

// Spec returns a block named M for the case.
func (c *RebarCase) Spec() string {
	if c.Case == "" {
		return RegexpSpec("M", c.Patterns)
	}
	return RegexpSpec("M", c.Patterns, "case="+c.Case)
}

// Regexp returns the source of one regexp for all the patterns.
func (c *RebarCase) Regexp() string {
	source := Alternation(c.Patterns)
	if c.Case != "" {
		return "(?i)" + source
	}
	return source
}

// Alternation joins regexps so that the flags of one do not reach the next.
func Alternation(patterns []string) string {
	if len(patterns) == 1 {
		return patterns[0]
	}
	return "(?:" + strings.Join(patterns, ")|(?:") + ")"
}
