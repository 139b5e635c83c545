package suite

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/matchgen/matchgen/bench/internal/measure"
	"github.com/matchgen/matchgen/bench/internal/workload"
)

// prepared gives a row's subject the matcher for its own spec, or else for other patterns.
func prepared(r measure.Row, instead string) error {
	if instead == "" {
		instead = r.Contenders[0].Spec
	}
	_, err := r.Contenders[0].Prepare(compile(instead))
	return err
}

func TestAWrongCaptureIsNoticedThoughTheCountIsRight(t *testing.T) {
	c := newCall(workload.Call{Pattern: `(a*)(a*)b`, Hits: []string{"aab"}, Misses: []string{"aa"}})
	lazy := []string{`(a*?)(a*)b`}
	require.NoError(t, prepared(c.groups(), ""))
	require.ErrorContains(t, prepared(c.groups(), workload.RegexpSpec("M", lazy)), `wrong answer on "aab"`)
	for _, r := range []measure.Row{c.submatch(), c.replace()} {
		require.NoError(t, prepared(r, ""))
		require.ErrorContains(t, prepared(r, workload.RegexpSpec("M", lazy, "api=regexp")), `wrong answer on "aab"`)
	}
}

func TestAWrongRuleIsNoticedThoughTheCountIsRight(t *testing.T) {
	list := &workload.RuleList{Rules: []string{"pear", "apple"}, Inputs: []string{"fig", "apple pear apple"}}
	l := &ruleList{RuleList: list, answers: func() ([][]workload.RuleMatch, error) { return list.Answers("") }}
	r := l.row("matching", 1, l.ours("matchgen", l.matching))
	require.NoError(t, prepared(r, `pattern M { "pear"; "apple" }`))
	require.ErrorContains(t, prepared(r, `pattern M { "apple"; "pear" }`), "wrong answer on input 1")
}

func TestEveryContenderCountsEachModelOfRebar(t *testing.T) {
	for model, want := range map[workload.Model]int{
		workload.CountMatches: 3, workload.CountSpans: 5, workload.CountCaptures: 8,
		workload.Grep: 2, workload.GrepCaptures: 8,
	} {
		c := &workload.RebarCase{
			Patterns: []string{`(a)(b)?`}, Case: "ascii", Model: model, Inputs: []string{"ab A\nx\naB"},
			Recorded: map[string]float64{"regexp": 1, "pcre2": 1, "hyperscan": 1},
		}
		if model == workload.Grep || model == workload.GrepCaptures {
			c.Inputs = workload.Lines(c.Inputs[0])
		}
		subject := ours("matchgen", c.Spec(), matcherModel(c))
		for _, contender := range append(rebarPeers(c, ""), subject, rebarRegexp(c)) {
			if contender.Recorded == nil && !contender.Unchecked {
				pass, err := contender.Prepare(compile(c.Spec()))
				require.NoError(t, err)
				require.Equal(t, want, pass(), "%s by %s", model, contender.Name)
			}
		}
	}
}
