package runtime_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/matchgen/matchgen/internal/testutil/oracle"
	"github.com/matchgen/matchgen/runtime"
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
