package workload

import (
	"bytes"
	"encoding/json"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/matchgen/matchgen/bench/internal/cache"
)

// A Call is a regexp that a program runs on short strings.
type Call struct {
	ID, Pattern  string
	Hits, Misses []string
}

// Regexp compiles the pattern, which must be valid.
func (c Call) Regexp() *regexp.Regexp { return regexp.MustCompile(c.Pattern) }

// A RuleList is regexps that a program tries on each of its inputs.
type RuleList struct {
	Name          string
	Rules, Inputs []string
	Files         bool // the inputs are files, in which every match is wanted
}

// RegexpSpec returns a block of regexps, with the given options.
func RegexpSpec(name string, patterns []string, options ...string) string {
	return blockSpec(name, "regexp %#q", patterns, options)
}

func blockSpec(name, entryFormat string, patterns, options []string) string {
	var b strings.Builder
	fmt.Fprintf(&b, "pattern %s ", name)
	if len(options) > 0 {
		fmt.Fprintf(&b, "(%s) ", strings.Join(options, ", "))
	}
	b.WriteString("{\n")
	for _, p := range patterns {
		fmt.Fprintf(&b, "\t"+entryFormat+"\n", p)
	}
	b.WriteString("}\n")
	return b.String()
}

// Lines returns the lines of text, without their LF or CRLF.
func Lines(text string) (lines []string) {
	for line := range strings.Lines(text) {
		lines = append(lines, strings.TrimSuffix(strings.TrimSuffix(line, "\n"), "\r"))
	}
	return lines
}

// Lines returns the lines of the named files.
func (s *Set) Lines(names ...string) (lines []string, err error) {
	for _, name := range names {
		data, err := s.File(name)
		if err != nil {
			return nil, err
		}
		lines = append(lines, Lines(string(data))...)
	}
	return lines, nil
}

// Pieces cuts a text into inputs of 4 KiB, as a scanner of files would meet them.
func Pieces(text []byte) (pieces []string) {
	for piece := range slices.Chunk(text, 4<<10) {
		pieces = append(pieces, string(piece))
	}
	return pieces
}

// records reads a file that has a JSON value on each line.
func records[T any](s *Set, name string) (values []T, err error) {
	data, err := s.File(name)
	if err != nil {
		return nil, err
	}
	for i, line := range bytes.Split(data, []byte("\n")) {
		if len(bytes.TrimSpace(line)) == 0 {
			continue
		}
		var v T
		if err := json.Unmarshal(line, &v); err != nil {
			return nil, fmt.Errorf("%s:%d: %w", name, i+1, err)
		}
		values = append(values, v)
	}
	return values, nil
}

// Calls reads a file of patterns. One with no id is named after its place in the file.
func (s *Set) Calls(name string) ([]Call, error) {
	calls, err := records[Call](s, name)
	for i, c := range calls {
		if c.ID == "" {
			calls[i].ID = fmt.Sprintf("%04d", i+1)
		}
		if _, err := regexp.Compile(c.Pattern); err != nil {
			return nil, fmt.Errorf("%s: pattern %d: %w", name, i+1, err)
		}
	}
	return calls, err
}

// GrokCalls returns a corpus's patterns for Apache and syslog lines, each with its log as hits.
func (s *Set) GrokCalls() (calls []Call, err error) {
	patterns, err := s.Calls("programs/grok-lines.jsonl")
	if err != nil {
		return nil, err
	}
	logs := map[string]string{"HTTPD_COMBINEDLOG": "apache", "SYSLOGLINE": "syslog"}
	for _, c := range patterns {
		if log, ok := logs[c.ID]; ok {
			c.ID = "grok-" + log
			if c.Hits, err = s.Lines("programs/" + c.ID + ".txt"); err != nil {
				return nil, err
			}
			calls = append(calls, c)
		}
	}
	return calls, nil
}

// RuleLists returns a corpus's lists of rules.
func (s *Set) RuleLists() ([]*RuleList, error) {
	var lists []*RuleList
	for _, name := range []string{"gitleaks", "uap-ua", "uap-device", "crawler"} {
		rules, err := s.Calls("programs/" + name + ".jsonl")
		if err != nil {
			return nil, err
		}
		list := &RuleList{Name: name, Files: name == "gitleaks"}
		for _, rule := range rules {
			list.Rules = append(list.Rules, rule.Pattern)
		}
		if list.Inputs, err = s.ruleInputs(name); err != nil {
			return nil, err
		}
		lists = append(lists, list)
	}
	return lists, nil
}

func (s *Set) ruleInputs(list string) ([]string, error) {
	switch list {
	case "gitleaks":
		source, err := s.File("gosrc.txt")
		return Pieces(source), err
	case "crawler":
		return s.Lines("programs/crawler.txt", "programs/uap-device.txt")
	}
	return s.Lines("programs/" + list + ".txt")
}

// Size returns the bytes in all the inputs.
func (l *RuleList) Size() (n int) {
	for _, input := range l.Inputs {
		n += len(input)
	}
	return n
}

// Regexps compiles the rules.
func (l *RuleList) Regexps() []*regexp.Regexp {
	regexps := make([]*regexp.Regexp, len(l.Rules))
	for i, rule := range l.Rules {
		regexps[i] = regexp.MustCompile(rule)
	}
	return regexps
}

// A RuleMatch is one match of one rule.
type RuleMatch struct {
	Rule   int
	Groups []int // as FindSubmatchIndex gives them
}

// Answers returns the matches in each input, by rule and then by start, as package regexp finds them.
func (l *RuleList) Answers(results cache.Dir) ([][]RuleMatch, error) {
	key := cache.Key("answers", cache.Key(l.Rules...), cache.Key(l.Inputs...))
	return cache.Value(results, key, func() [][]RuleMatch {
		answers := make([][]RuleMatch, len(l.Inputs))
		for rule, re := range l.Regexps() {
			for i, input := range l.Inputs {
				for _, groups := range re.FindAllStringSubmatchIndex(input, -1) {
					answers[i] = append(answers[i], RuleMatch{rule, groups})
				}
			}
		}
		return answers
	})
}
