package lexer_test

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"regexp/syntax"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"github.com/stretchr/testify/require"

	"github.com/matchgen/matchgen/internal/testutil/oracle"
	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/spec"
)

// A bruteForce answers for an anchored block of regexps by trying every path of package regexp's programs.
type bruteForce struct {
	*spec.Pattern
	programs []*syntax.Prog
}

func newBruteForce(t testing.TB, b *spec.Pattern) *bruteForce {
	o := &bruteForce{Pattern: b}
	for _, e := range b.Entries {
		program, err := syntax.Compile(e.Items[0].Regexp.Simplify())
		require.NoError(t, err)
		o.programs = append(o.programs, program)
	}
	return o
}

// around returns the symbols on either side of an offset, or -1, and the width of the second.
func (o *bruteForce) around(text string, at int) (before, after rune, width int) {
	before, after = -1, -1
	if at > 0 {
		if before, _ = utf8.DecodeLastRuneInString(text[:at]); o.Bytes {
			before = rune(text[at-1])
		}
	}
	if at < len(text) {
		if after, width = utf8.DecodeRuneInString(text[at:]); o.Bytes {
			after, width = rune(text[at]), 1
		}
	}
	return before, after, width
}

// ends returns where an entry's occurrences from an offset end, the preferred first.
func (o *bruteForce) ends(entry int, text string, start int) (ends []int) {
	seen := map[[2]int]bool{}
	var try func(pc uint32, at int)
	try = func(pc uint32, at int) {
		if seen[[2]int{int(pc), at}] {
			return
		}
		seen[[2]int{int(pc), at}] = true
		before, after, width := o.around(text, at)
		switch in := &o.programs[entry].Inst[pc]; in.Op {
		case syntax.InstFail:
		case syntax.InstMatch:
			first, _, _ := o.around(text, start)
			if !o.Word || oracle.Alone([]rune{first, after}, 1, 1, o.Bytes) {
				ends = append(ends, at)
			}
		case syntax.InstAlt, syntax.InstAltMatch:
			try(in.Out, at)
			try(in.Arg, at)
		case syntax.InstNop, syntax.InstCapture:
			try(in.Out, at)
		case syntax.InstEmptyWidth:
			if in.MatchEmptyWidth(before, after) {
				try(in.Out, at)
			}
		default:
			if width > 0 && in.MatchRune(after) {
				try(in.Out, at+width)
			}
		}
	}
	if try(uint32(o.programs[entry].Start), start); o.Longest {
		slices.SortFunc(ends, func(a, b int) int { return b - a })
	}
	return ends
}

// alone returns what each entry matches at an offset if it has no rivals.
func (o *bruteForce) alone(text string, at int) (matches []runtime.Match) {
	for entry := range o.programs {
		if ends := o.ends(entry, text, at); len(ends) > 0 {
			matches = append(matches, runtime.Match{Pattern: entry, Start: at, End: ends[0]})
		}
	}
	return matches
}

func (o *bruteForce) prefix(text string, at int) (best runtime.Match, ok bool) {
	for _, m := range o.alone(text, at) {
		if !ok || o.Longest && m.End > best.End {
			best, ok = m, true
		}
	}
	return best, ok
}

func (o *bruteForce) tokens(text string) (tokens []runtime.Match, err error) {
	for at := 0; at < len(text); {
		m, ok := o.prefix(text, at)
		if !ok || m.End == at {
			line, column := 1+strings.Count(text[:at], "\n"), at-strings.LastIndexByte(text[:at], '\n')
			return tokens, &runtime.TokenError{Offset: at, Line: line, Column: column}
		}
		tokens, at = append(tokens, m), m.End
	}
	return tokens, nil
}

type outcome struct {
	Matches []runtime.Match
	Err     error
}

func scan(s *runtime.Scanner) (o outcome) {
	for s.Scan() {
		o.Matches = append(o.Matches, s.Match())
	}
	o.Err = s.Err()
	return o
}

func readers(text string) []io.Reader {
	var parts []io.Reader
	for part := range slices.Chunk([]byte(text), 77) {
		parts = append(parts, bytes.NewReader(part))
	}
	return []io.Reader{strings.NewReader(text), iotest.OneByteReader(strings.NewReader(text)), io.MultiReader(parts...)}
}

func optional(m runtime.Match, ok bool) []runtime.Match {
	if ok {
		return []runtime.Match{m}
	}
	return nil
}

// checkTokens compares the methods that split a text into tokens.
func (o *bruteForce) checkTokens(t testing.TB, m *runtime.Matcher, text string, blame ...any) {
	tokens, err := o.tokens(text)
	require.Equal(t, tokens, slices.Collect(m.AllString(text)), blame...)
	for _, r := range readers(text) {
		require.Equal(t, outcome{tokens, err}, scan(m.Scanner(r)), blame...)
	}
	failure := errors.New("the disk is on fire")
	cut := scan(m.Scanner(io.MultiReader(strings.NewReader(text[:len(text)/2]), iotest.ErrReader(failure))))
	require.True(t, slices.Equal(cut.Matches, tokens[:len(cut.Matches)]), blame...)
	if cut.Err != failure {
		require.Equal(t, err, cut.Err, blame...)
	}
}

// check compares every method.
func (o *bruteForce) check(t testing.TB, m *runtime.Matcher, text string, blame ...any) {
	o.checkTokens(t, m, text, blame...)
	prefix := optional(o.prefix(text, 0))
	require.Equal(t, prefix, optional(m.PrefixString(text)), blame...)
	require.Equal(t, prefix, optional(m.FindString(text)), blame...)
	require.Equal(t, prefix != nil, m.ContainsString(text), blame...)

	var overlapping, each, first []runtime.Match
	var matching []int
	whole := -1
	for _, match := range o.alone(text, 0) {
		if matching = append(matching, match.Pattern); first == nil {
			first = []runtime.Match{match}
		}
		if match.End > 0 {
			each = append(each, match)
		}
		for _, end := range o.ends(match.Pattern, text, 0) {
			if end > 0 {
				overlapping = append(overlapping, runtime.Match{Pattern: match.Pattern, End: end})
			}
			if end == len(text) && whole < 0 {
				whole = match.Pattern
			}
		}
	}
	slices.SortFunc(overlapping, func(a, b runtime.Match) int { return cmp.Or(a.End-b.End, a.Pattern-b.Pattern) })
	require.Equal(t, overlapping, slices.Collect(m.OverlappingString(text)), blame...)
	require.Equal(t, each, slices.Collect(m.EachString(text)), blame...)
	require.Equal(t, matching, slices.Collect(m.MatchingString(text)), blame...)
	require.Equal(t, first, optional(m.FirstString(text)), blame...)
	pattern, ok := m.LookupString(text)
	require.True(t, ok == (whole >= 0) && (!ok || pattern == whole), blame...)
	for i := range readers(text) {
		require.Equal(t, outcome{Matches: overlapping}, scan(m.OverlappingScanner(readers(text)[i])), blame...)
		require.Equal(t, outcome{Matches: each}, scan(m.EachScanner(readers(text)[i])), blame...)
	}
}
