package oracle

import (
	"io"
	"iter"
	"slices"

	"github.com/matchgen/matchgen/internal/testutil/vectorunit"
	"github.com/matchgen/matchgen/runtime"
)

// T is the part of *testing.T that a check needs.
type T interface {
	Helper()
	Fatalf(format string, args ...any)
}

// Check puts text to every method of m, and compares the answers.
func Check(t T, m *runtime.Matcher, text string, want Answers) {
	t.Helper()
	CheckSearches(t, m, text, want)
	CheckAnchored(t, m, text, want)
}

// CheckAnchored is Check for Prefix, Lookup and Nearest.
func CheckAnchored(t T, m *runtime.Matcher, text string, want Answers) {
	t.Helper()
	if got := optional(m.PrefixString(text)); !slices.Equal(got, want.Prefix) {
		t.Fatalf("Prefix(%.300q): got %v, want %v", text, got, want.Prefix)
	}
	if pattern, ok := m.LookupString(text); ok != (want.Lookup >= 0) || ok && pattern != want.Lookup {
		t.Fatalf("Lookup(%.300q): got %d, %v, want %d", text, pattern, ok, want.Lookup)
	}
	if want.Nearest == nil && want.Lookup >= 0 {
		return
	}
	if got := slices.Collect(m.NearestString(text)); !slices.Equal(got, want.Nearest) {
		t.Fatalf("Nearest(%.300q): got %v, want %v", text, got, want.Nearest)
	}
}

// CheckSearches is Check without Prefix and Lookup. It runs under each vector unit of this CPU.
func CheckSearches(t T, m *runtime.Matcher, text string, want Answers) {
	t.Helper()
	vectorunit.Each(func(unit string) {
		t.Helper()
		same := func(method string, got, want []runtime.Match) {
			t.Helper()
			i := 0
			for i < min(len(got), len(want)) && got[i] == want[i] {
				i++
			}
			if i < max(len(got), len(want)) {
				t.Fatalf("%s(%.300q) with %s, from match %d on:\n got %v\nwant %v", method, text, unit, i, got[i:min(i+8, len(got))], want[i:min(i+8, len(want))])
			}
		}
		same("All", slices.Collect(m.All([]byte(text))), want.All)
		same("Overlapping", slices.Collect(m.OverlappingString(text)), want.Overlapping)
		same("Find", optional(m.FindString(text)), firstFew(slices.Values(want.All), 1))
		same("All, stopped early", firstFew(m.AllString(text), 2), firstFew(slices.Values(want.All), 2))
		same("Overlapping, stopped early", firstFew(m.OverlappingString(text), 2), firstFew(slices.Values(want.Overlapping), 2))
		for _, size := range readSizes(text) {
			same("Scanner", scan(t, m.Scanner(&chunks{text, size}), text), want.All)
			same("OverlappingScanner", scan(t, m.OverlappingScanner(&chunks{text, size}), text), want.Overlapping)
		}
		if want.Each != nil || len(want.All) == 0 {
			checkRules(t, m, text, want.Each, same)
		}
		same("AllParallel", slices.Collect(m.AllParallelString(text, 3)), want.All)
		if n, found := m.CountString(text), m.ContainsString(text); n != len(want.All) || found != (n > 0) {
			t.Fatalf("Count and Contains(%.300q) with %s: got %d and %v, want %d", text, unit, n, found, len(want.All))
		}
	})
}

// A comparison fails the test unless a method gave the matches that it should.
type comparison func(method string, got, want []runtime.Match)

// readSizes returns the sizes of read to scan a text by. They are odd, so that reads cut runes.
func readSizes(text string) []int {
	const maxReads = 100 // keeps checks of long texts quick
	return []int{len(text)/maxReads | 1, len(text)/7 | 5}
}

// chunks is a reader that gives its text a few bytes at a time.
type chunks struct {
	text string
	size int
}

func (c *chunks) Read(p []byte) (int, error) {
	if c.text == "" {
		return 0, io.EOF
	}
	n := copy(p[:min(len(p), c.size)], c.text)
	c.text = c.text[n:]
	return n, nil
}

func scan(t T, s *runtime.Scanner, text string) (found []runtime.Match) {
	t.Helper()
	for s.Scan() {
		m := s.Match()
		if found = append(found, m); m.End > len(text) || string(s.Bytes()) != text[m.Start:m.End] {
			t.Fatalf("scanning %q: %v has the bytes %q", text, m, s.Bytes())
		}
	}
	if s.Err() != nil {
		t.Fatalf("scanning %q: %v", text, s.Err())
	}
	return found
}

func optional(m runtime.Match, ok bool) []runtime.Match {
	if !ok {
		return nil
	}
	return []runtime.Match{m}
}

func firstFew(matches iter.Seq[runtime.Match], n int) (few []runtime.Match) {
	for m := range matches {
		if few = append(few, m); len(few) == n {
			break
		}
	}
	return few
}
