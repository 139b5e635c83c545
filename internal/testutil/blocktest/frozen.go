package blocktest

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/matchgen/matchgen/gen"
	"github.com/matchgen/matchgen/internal/testutil/oracle"
	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/spec"
)

// CheckFrozen compares the matchers that an earlier generator wrote for a spec with today's, which other
// tests hold to brute force. Each must find something in a line, which is searched alone and repeated.
func CheckFrozen(t *testing.T, path string, frozen map[string]*runtime.Matcher, line string) {
	file, ds := spec.Load(path)
	require.False(t, ds.HasErrors(), ds)
	for _, block := range file.Blocks {
		if _, isTree := block.(*spec.Tree); isTree {
			continue
		}
		name := block.Head().Name
		plan, ds := gen.Compile(file, block)
		require.NotNil(t, plan, ds)
		old, m := frozen[name], plan.Matcher
		for _, text := range []string{line, strings.Repeat(line, Rounds(40))} {
			want := oracle.Answers{All: slices.Collect(m.AllString(text))}
			want.Overlapping = slices.Collect(m.OverlappingString(text))
			if oracle.AnswersRules(old) {
				want.Each = slices.Collect(m.EachString(text))
			}
			require.NotEmpty(t, want.All, name)
			oracle.CheckSearches(Blame(t, name), old, text, want)
			require.Equal(t, m.GroupsString(nil, text, want.All[0]), old.GroupsString(nil, text, want.All[0]), name)
			first := want.All[0]
			for _, piece := range []string{text[first.Start:first.End], text[first.Start:]} {
				require.Equal(t, anchoredAnswers(m, piece), anchoredAnswers(old, piece), name)
			}
		}
	}
}

type anchored struct {
	prefix             runtime.Match
	pattern            int
	hasPrefix, isEntry bool
}

func anchoredAnswers(m *runtime.Matcher, text string) (a anchored) {
	a.prefix, a.hasPrefix = m.PrefixString(text)
	if pattern, ok := m.LookupString(text); ok {
		a.pattern, a.isEntry = pattern, true
	}
	return a
}
