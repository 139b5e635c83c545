package regex_test

// Inputs at which a search hands over from one method to another, or at which a cost could multiply.

import (
	goruntime "runtime"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/matchgen/matchgen/internal/testutil/blocktest"
	"github.com/matchgen/matchgen/runtime"
)

// The backtracker gives up on the run of a, the automaton finds nothing in its stretch, and the backtracker returns.
func TestCapturesAfterGivingUp(t *testing.T) {
	text := "xq" + strings.Repeat("a", 40) + strings.Repeat("-", 9000) + "xqz"
	checkSearches(t, []string{`xq(?:(a|aa)*y|a*z)`}, text)
}

// Each match is followed by a thousand symbols read in vain. Carrying all those threads would take 10^10 steps.
func TestCountedRepeatsLeaveNoThreads(t *testing.T) {
	blocktest.SkipIfShort(t)
	text := strings.Repeat("a", 20_000)
	for _, source := range []string{`.{0,1000};|\w`, `.{0,1000};|\w|@+`} {
		m := blocktest.Compile(t, blocktest.Pattern(blocktest.Regexps(source))).Matcher
		require.Equal(t, len(text), m.CountString(text), source)
	}
}

func drawWords(count int) (words []string) {
	r := blocktest.Seeded(*seed)
	for range count {
		words = append(words, blocktest.Draw(r, strings.Split("abcdefghijklmnopqrstuvwxyz", ""), 7))
	}
	return words
}

// Generation would take over a minute if any step were quadratic in the branches.
func TestLongAlternationInALoop(t *testing.T) {
	blocktest.SkipIfShort(t)
	words := drawWords(10_000)
	m := blocktest.Compile(t, blocktest.Pattern(blocktest.Regexps(`(?:`+strings.Join(words, "|")+`)+`))).Matcher
	text := "-" + words[0] + words[len(words)-1] + "-"
	require.Equal(t, []runtime.Match{{Start: 1, End: 15}}, slices.Collect(m.AllString(text)))
}

func TestOptionalLiteralsAreNotSpeltOut(t *testing.T) {
	blocktest.SkipIfShort(t)
	words := drawWords(500)
	var before, after goruntime.MemStats
	goruntime.ReadMemStats(&before)
	p := blocktest.Compile(t, blocktest.Pattern(blocktest.Regexps(`(?:`+strings.Join(words, ")?(?:")+`)?@`)))
	goruntime.ReadMemStats(&after)
	require.Less(t, after.TotalAlloc-before.TotalAlloc, uint64(200<<20))
	require.Equal(t, []runtime.Match{{End: 15}}, slices.Collect(p.Matcher.AllString(words[3]+words[400]+"@")))
}

// The backtracker gives up on each long number, and the automaton tries that start in its place.
func TestStrainedAutomatonTriesOneStart(t *testing.T) {
	line := "Kit/1234567890.1234567890" + strings.Repeat(" Safari", 25)
	text := strings.Repeat(line+"\n"+line+" Cloud/1\nKit/1.2 Safari Cloud/x\n", 5)
	m := checkSearches(t, []string{`Kit/\d{1,10}\.\d{1,10}.{0,200} Safari.{0,200} Cloud/(?:(\d)|x)`}, text)
	require.NotZero(t, m.Whole.Strain)
}
