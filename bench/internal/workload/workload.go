// Package workload reads the benchmark's patterns and texts, and counts their matches plainly.
package workload

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// A Kind says what a workload's patterns are, and so what is counted.
type Kind string

// The kinds of workload.
const (
	Literal     Kind = "literal"     // leftmost occurrences that do not overlap
	Keywords    Kind = "keywords"    // every pair of keyword and position
	Regex       Kind = "regex"       // the matches of package regexp
	Hamming     Kind = "hamming"     // every pair of pattern and end, over bytes
	Levenshtein Kind = "levenshtein" // likewise
)

var semantics = map[Kind]string{
	Literal: "non-overlapping", Keywords: "all-overlapping", Regex: "leftmost-first",
	Hamming: "end-positions", Levenshtein: "end-positions",
}

// A Workload is patterns and a text to count them in.
type Workload struct {
	Name     string
	Kind     Kind
	Patterns []string
	Fold     bool // Unicode case folding
	K        int
	Text     []byte
	Expected *int // nil unless the table of workloads states the count
}

// Family names the group of workloads whose ratios are averaged together. Peers are far slower on
// DNA, in other scripts and with folded case, so each of those stands apart.
func (w *Workload) Family() string {
	isDNA := len(bytes.Trim(w.Text[:min(len(w.Text), 1<<10)], "ACGT")) == 0
	switch {
	case w.Kind == Keywords:
		return "keyword sets"
	case w.Kind == Regex:
		return "regexps"
	case w.Kind != Literal && isDNA:
		return "approximate in DNA"
	case w.Kind != Literal:
		return "approximate in English"
	case w.Fold:
		return "one literal in any case"
	case isDNA:
		return "one literal in DNA"
	case utf8.RuneCountInString(w.Patterns[0]) < len(w.Patterns[0]):
		return "one literal past ASCII"
	}
	return "one literal"
}

// Overlapping reports whether the matches that count may overlap.
func (w *Workload) Overlapping() bool { return w.Kind != Literal && w.Kind != Regex }

// Regexp returns the source of one regexp for all the patterns of an exact workload.
func (w *Workload) Regexp() string {
	parts := slices.Clone(w.Patterns)
	for i := range parts {
		if w.Kind != Regex {
			parts[i] = regexp.QuoteMeta(parts[i])
		}
	}
	if w.Fold {
		return "(?i)" + strings.Join(parts, "|")
	}
	return strings.Join(parts, "|")
}

// Spec returns a block named M for the workload, with the given options added.
func (w *Workload) Spec(options ...string) string {
	options = slices.Clone(options)
	if w.Fold {
		options = append(options, "case=unicode")
	}
	if w.Kind == Hamming || w.Kind == Levenshtein {
		options = append(options, "bytes", fmt.Sprintf("distance=%s, k=%d", w.Kind, w.K))
	}
	if w.Kind == Regex {
		return RegexpSpec("M", w.Patterns, options...)
	}
	return blockSpec("M", "%q", w.Patterns, options)
}

// A Set is a table of workloads and the files that it names.
type Set struct {
	Name  string
	read  func(name string) ([]byte, error)
	files map[string][]byte
}

// Corpus returns the set in a folder that holds workloads.tsv.
func Corpus(dir string) *Set {
	return &Set{Name: "corpus", read: func(name string) ([]byte, error) { return os.ReadFile(filepath.Join(dir, name)) }}
}

// File returns one of the set's texts or lists.
func (s *Set) File(name string) ([]byte, error) {
	if data, ok := s.files[name]; ok {
		return data, nil
	}
	data, err := s.read(name)
	if err != nil {
		return nil, err
	}
	if s.files == nil {
		s.files = map[string][]byte{}
	}
	s.files[name] = data
	return data, nil
}

// Load returns the workloads of a table whose names are wanted, and reads no file for the others.
func (s *Set) Load(table string, wanted func(name string) bool) ([]*Workload, error) {
	data, err := s.File(table)
	if err != nil {
		return nil, err
	}
	var workloads []*Workload
	for i, line := range strings.Split(string(data), "\n") {
		fields := strings.Split(strings.TrimSuffix(line, "\r"), "\t")
		if i == 0 || strings.TrimSpace(line) == "" || !wanted(fields[0]) {
			continue
		}
		w, err := s.parse(fields)
		if err != nil {
			return nil, fmt.Errorf("%s:%d: %w", table, i+1, err)
		}
		workloads = append(workloads, w)
	}
	return workloads, nil
}

func (s *Set) parse(fields []string) (w *Workload, err error) {
	if len(fields) != 7 {
		const want = "name, kind, pattern, options, haystack, semantics and expected"
		return nil, fmt.Errorf("%d fields; want %s", len(fields), want)
	}
	w = &Workload{Name: fields[0], Kind: Kind(fields[1])}
	if want, ok := semantics[w.Kind]; !ok {
		return nil, fmt.Errorf("unknown kind %q", w.Kind)
	} else if fields[5] != want {
		return nil, fmt.Errorf("kind %s counts %s, not %s", w.Kind, want, fields[5])
	}
	if w.Patterns, err = s.patterns(w.Kind, fields[2]); err != nil {
		return nil, err
	}
	if err := w.setOption(fields[3]); err != nil {
		return nil, err
	}
	if w.Kind == Regex {
		if _, err := regexp.Compile(w.Regexp()); err != nil {
			return nil, err
		}
	}
	if w.Text, err = s.File(fields[4]); err != nil {
		return nil, err
	} else if len(w.Text) == 0 {
		return nil, fmt.Errorf("%s is empty", fields[4])
	}
	if fields[6] != "-" {
		n, err := strconv.Atoi(fields[6])
		if err != nil {
			return nil, fmt.Errorf("expected count %q is not a number", fields[6])
		}
		w.Expected = &n
	}
	return w, nil
}

// patterns reads a pattern field: the pattern itself, or @ and the name of a list.
func (s *Set) patterns(kind Kind, field string) (patterns []string, err error) {
	name, isList := strings.CutPrefix(field, "@")
	if field == "" {
		return nil, errors.New("empty pattern")
	} else if !isList || kind == Literal || kind == Regex {
		return []string{field}, nil
	}
	list, err := s.File(name)
	if err != nil {
		return nil, err
	}
	for line := range strings.Lines(string(list)) {
		if line = strings.TrimSpace(line); line != "" {
			patterns = append(patterns, line)
		}
	}
	if len(patterns) == 0 {
		return nil, fmt.Errorf("%s is empty", name)
	}
	return patterns, nil
}

func (w *Workload) setOption(option string) (err error) {
	k, isK := strings.CutPrefix(option, "k=")
	switch {
	case option == "-":
	case option == "i" && !w.Overlapping():
		w.Fold = true
	case isK && (w.Kind == Hamming || w.Kind == Levenshtein):
		if w.K, err = strconv.Atoi(k); err != nil || w.K < 0 {
			return fmt.Errorf("k=%s is not a count of edits", k)
		}
	default:
		return fmt.Errorf("kind %s has no option %q", w.Kind, option)
	}
	return nil
}
