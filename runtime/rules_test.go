package runtime_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/matchgen/matchgen/internal/testutil/blocktest"
	"github.com/matchgen/matchgen/internal/testutil/oracle"
	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/runtime/keyword"
	"github.com/matchgen/matchgen/spec"
)

func TestNoLiteralHidesAnother(t *testing.T) {
	m, text := matcher(t, `pattern M { "pear"; "none"; "aa"; "aaap" }`), "aaaaapear"
	require.Equal(t, []int{0, 2, 3}, slices.Collect(m.MatchingString(text)))
	first, _ := m.FirstString(text)
	require.Equal(t, runtime.Match{Pattern: 0, Start: 5, End: 9}, first)
	require.Equal(t, []runtime.Match{
		{Pattern: 2, Start: 0, End: 2}, {Pattern: 2, Start: 2, End: 4}, {Pattern: 3, Start: 2, End: 6}, first,
	}, slices.Collect(m.EachString(text)))
}

// Each entry ends wherever a longer one does, so that there are hundreds of occurrences to a byte.
func TestRulesAmongNestedLiterals(t *testing.T) {
	for _, options := range []string{"", "word", "engine=aho-corasick case=unicode"} {
		words := []string{"never", "z", "k k k z"}
		for n := range 40 {
			words = append(words, strings.Repeat("k ", n*7%40)+"k", strings.Repeat(" k", 1+n))
		}
		p := blocktest.Compile(t, blocktest.Pattern(blocktest.Quoted(words...), options))
		text := strings.Repeat("k ", 35) + "kk \u212A k k z"
		oracle.CheckSearches(t, p.Matcher, text, oracle.Keywords(p.Block.(*spec.Pattern), text))
	}
}

// countingSet counts the occurrences that the rule-list methods are given.
type countingSet struct {
	*keyword.AhoCorasick
	given int
}

func (c *countingSet) Overlapping(text string, at int, yield func(runtime.Match) bool) {
	c.AhoCorasick.Overlapping(text, at, func(m runtime.Match) bool { c.given++; return yield(m) })
}

func (c *countingSet) Suffixes(text string, visit func(runtime.Match) bool) {
	c.AhoCorasick.Suffixes(text, func(m runtime.Match) bool { c.given++; return visit(m) })
}

func TestMatchingAndFirstDoNotVisitEveryOccurrence(t *testing.T) {
	words, text := []string{"b"}, strings.Repeat("a", 10_000)
	for n := range 200 {
		words = append(words, text[:n+1])
	}
	m := *matcher(t, blocktest.Pattern(blocktest.Quoted(words...), "engine=aho-corasick"))
	set := &countingSet{AhoCorasick: m.Engine.(*keyword.AhoCorasick)}
	m.Engine = set
	require.Len(t, slices.Collect(m.MatchingString(text)), 200)
	first, _ := m.FirstString(text)
	require.Equal(t, runtime.Match{Pattern: 1, End: 1}, first)
	require.Less(t, set.given, 3*len(text))
}

func TestEachScannerTakesAWindowInSeveralBatches(t *testing.T) {
	m, text := matcher(t, `pattern M { "aaa"; "a"; "aa" }`), strings.Repeat("a", 70_001)
	var got []runtime.Match
	for s := m.EachScanner(strings.NewReader(text)); s.Scan(); {
		got = append(got, s.Match())
	}
	require.Len(t, got, 70_001/3+70_001+70_001/2)
	require.True(t, slices.Equal(slices.Collect(m.EachString(text)), got))
}

func TestTablesWithoutRulesAskToBeGeneratedAgain(t *testing.T) {
	m := *matcher(t, `pattern M { "a"; "b" }`)
	require.True(t, oracle.AnswersRules(&m))
	m.Engine, m.Scalar = struct{ runtime.Engine }{m.Engine}, nil
	require.False(t, oracle.AnswersRules(&m))
	require.Panics(t, func() { m.EachScanner(strings.NewReader("a")) })
}
