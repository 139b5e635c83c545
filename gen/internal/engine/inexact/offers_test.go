package inexact_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/matchgen/matchgen/gen/internal/pack"
	"github.com/matchgen/matchgen/internal/testutil/blocktest"
	"github.com/matchgen/matchgen/internal/testutil/brute"
	"github.com/matchgen/matchgen/runtime/inexact"
)

// drawLines returns n literals of some letters.
func drawLines(letters string, n, length int) (lines []string) {
	r := brute.Seeded(n)
	for range n {
		lines = append(lines, fmt.Sprintf("%q", r.Join(strings.Split(letters, ""), length, length)))
	}
	return lines
}

func TestOneRegexpDoesNotMakeAScanOfTheLiteralsBesideIt(t *testing.T) {
	lines := append(drawLines("etaoinshrdlu", 100, 12), "regexp `[a-z]+ [0-9]+`")
	e := blocktest.Compile(t, blocktest.Pattern(lines, "distance=levenshtein k=1")).Matcher.Engine.(*inexact.Engine)
	require.Equal(t, 100, strings.IndexByte(e.Routes, inexact.Scanned))
}

func TestShortTextIsScannedWhereEachFactorWouldTakeAPass(t *testing.T) {
	shortText := func(lines []string, options ...string) int {
		return blocktest.Compile(t, blocktest.Pattern(lines, options...)).Matcher.Engine.(*inexact.Engine).ShortText
	}
	lines := drawLines("ACGT", 1, 24)
	require.GreaterOrEqual(t, shortText(lines, "subpattern=14 distance=levenshtein k=3"), 256)
	require.Zero(t, shortText(lines, "subpattern=14 distance=levenshtein k=3 engine=items"))
	require.Zero(t, shortText(lines, "subpattern=14"))
}

func TestTablesHoldLittleMoreThanTheEntries(t *testing.T) {
	for options, lines := range map[string][]string{
		"subpattern=20":            drawLines("ACGT", 1, 20_000),
		"distance=hamming k=1":     drawLines("ACGT", 384, 10),
		"distance=levenshtein k=1": drawLines("ACGT", 384, 16),
	} {
		m := blocktest.Compile(t, blocktest.Pattern(lines, options)).Matcher
		require.Less(t, pack.Size(m.Engine), 2*len(strings.Join(lines, "")), options)
	}
}

func TestASlowSearchGetsAWarningUnlessItsEngineIsNamed(t *testing.T) {
	lines, options := drawLines("ACGT", 2000, 24), "sequence gap=4 subpattern=10 distance=damerau k=3"
	_, ds := blocktest.Try(blocktest.Pattern(lines, options))
	require.Contains(t, fmt.Sprint(ds), "no rare parts")
	_, ds = blocktest.Try(blocktest.Pattern(lines, options, "engine=forward"))
	require.Empty(t, ds)
	_, ds = blocktest.Try(blocktest.Pattern(lines[:10], options))
	require.Empty(t, ds)
}

func TestPreferBestGivesWhatPeopleExpect(t *testing.T) {
	for _, c := range []struct{ option, entries, text, want string }{
		{"", `"colour"`, "colous", "[{0 0 6 1}]"},
		{"", "regexp `error [0-9]+`", "error 12345", "[{0 0 11 0}]"},
		{"", `"nation"; "nationality"`, "nationality", "[{1 0 11 0}]"},
		{"word", `"there"`, "yes, here", "[{0 5 9 1}]"},
	} {
		source := blocktest.Pattern([]string{c.entries}, "distance=levenshtein k=1 prefer=best", c.option)
		require.Equal(t, c.want, fmt.Sprint(slices.Collect(blocktest.Compile(t, source).Matcher.AllString(c.text))))
	}
}

func TestUMatchesUAndT(t *testing.T) {
	m := blocktest.Compile(t, `pattern M (classes=iupac, distance=hamming, k=1) { "ACGUU" }`).Matcher
	require.Equal(t, "[{0 0 5 0} {0 6 11 0}]", fmt.Sprint(slices.Collect(m.AllString("ACGUU ACGTT"))))
}

// Elsewhere in a sequence a deletion does what a swap does, and the lanes have none.
func TestASwapCanBeAllOfASequence(t *testing.T) {
	m := blocktest.Compile(t, `pattern M (sequence, distance=damerau, k=1, word) { "ab" }`).Matcher
	require.Equal(t, "[{0 0 3 1}]", fmt.Sprint(slices.Collect(m.AllString("bxa"))))
}
