package inexact_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/matchgen/matchgen/internal/testutil/blocktest"
	"github.com/matchgen/matchgen/internal/testutil/brute"
	"github.com/matchgen/matchgen/internal/testutil/oracle"
)

// Each case passes a limit that drawn blocks and texts do not reach.
func TestAnswersStayRightPastEachLimit(t *testing.T) {
	blocktest.SkipIfShort(t)
	r := brute.Seeded(1)
	bases := func(n int) string { return r.Join(strings.Split("ACGT", ""), n, n) }
	var script []rune
	for c := '一'; c < '一'+300; c++ {
		script = append(script, c)
	}
	for limit, c := range map[string]struct{ engine, options, entry, text string }{
		"determinised states": {
			"forward", "sequence gap=1", `"GATTACAGATTACAGG"`,
			strings.Repeat("GATTAC", 60_000) + bases(60_000) + "GATTACAGATTACAGG",
		},
		"ends of an item": {
			"items", "distance=hamming k=1", `"Sherlock" then "Watson"`,
			"Sherlock" + strings.Repeat(" Shorlock", 1500) + " Watsin and Watson, Sherlock",
		},
		"sets": {
			"forward", "distance=levenshtein k=2", fmt.Sprintf("%q", string(script)),
			string(script[:200]) + string(script[1:99]) + "x" + string(script[100:]),
		},
		"factors of a regexp": {
			"forward", "subpattern=9 distance=hamming k=1", "regexp `(?:AC|GT|TTA|CG)+GGG`", bases(600),
		},
		"jumps": {
			"forward", "distance=damerau k=1", "regexp `AA(?:C|GT|TTA|CGCG|TATAT|GGGGGG|CCCCCAT|T?G?C?A)+TT`",
			bases(400),
		},
	} {
		m := blocktest.Compile(t, blocktest.Pattern([]string{c.entry}, c.options, "engine="+c.engine)).Matcher
		reference := simulation(blocktest.Pattern([]string{c.entry}, c.options, "engine=bpma budget=60000"))
		want := oracle.Answers{
			All:         slices.Collect(reference.AllString(c.text)),
			Overlapping: slices.Collect(reference.OverlappingString(c.text)),
		}
		require.NotEmpty(t, want.All, limit)
		oracle.CheckSearches(blocktest.Blame(t, limit), m, c.text, want)
	}
}

func TestAStreamLetsGoOfTextThatAnEndlessGapCannotNeed(t *testing.T) {
	blocktest.SkipIfShort(t)
	m := blocktest.Compile(t, `pattern M (sequence, distance=hamming, k=1) { "abcxy" }`).Matcher
	text := strings.Repeat("a b c ", 100_000)
	stream := m.Engine.(interface{ Horizon(text string, at int) int })
	horizon := stream.Horizon(text, 0)
	require.Greater(t, horizon, len(text)/2)
	match, ok := m.FindString(text + "xy")
	require.True(t, ok)
	require.LessOrEqual(t, horizon, match.Start)
}
