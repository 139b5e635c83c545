package suite

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
	"sync"

	"github.com/matchgen/matchgen/bench/internal/measure"
	"github.com/matchgen/matchgen/bench/internal/peer"
	"github.com/matchgen/matchgen/bench/internal/scratch"
	"github.com/matchgen/matchgen/bench/internal/workload"
	"github.com/matchgen/matchgen/runtime"
)

func corpusRules(c *Config) ([]measure.Table, error) {
	lists, err := c.corpus.RuleLists()
	return c.selected(ruleTables(lists)...), err
}

func ruleTables(lists []*workload.RuleList) []measure.Table {
	matching := measure.Table{
		Title: "Matching", Label: "Rule lists, Matching",
		Note: "Hyperscan has the single-match flag on every rule, and goes without any rule that it refuses.",
	}
	first := measure.Table{
		Title: "First with Groups", Label: "Rule lists, First with Groups", PerCall: true,
		Note: "The peer tries regexps in turn, on every fifth input.",
	}
	each := measure.Table{Title: "Each with Groups", Note: "The peer is our own Matching."}
	for _, list := range lists {
		l := newRuleList(list)
		matching.Rows = append(matching.Rows, l.row("matching", l.Size(),
			append([]measure.Contender{l.ours("matchgen", l.matching)}, peer.HyperscanRules(list, scratch.Results)...)...))
		if !l.Files {
			first.Rows = append(first.Rows, l.row("first", len(l.Inputs), l.ours("matchgen", l.first), l.inTurn()))
		}
		onlyMatching := l.ours("Matching", l.matching)
		onlyMatching.Unchecked = true
		each.Rows = append(each.Rows, l.row("each", l.Size(), l.ours("Each", l.each), onlyMatching))
	}
	return []measure.Table{matching, first, each}
}

// A ruleList makes the rows of one list.
type ruleList struct {
	*workload.RuleList
	answers func() ([][]workload.RuleMatch, error)
	slots   []int
}

func newRuleList(l *workload.RuleList) *ruleList {
	answers := func() ([][]workload.RuleMatch, error) { return l.Answers(scratch.Results) }
	return &ruleList{RuleList: l, answers: sync.OnceValues(answers)}
}

func (l *ruleList) row(method string, size int, contenders ...measure.Contender) measure.Row {
	return measure.Row{Name: method + "/" + l.Name, Size: size, Contenders: contenders}
}

func (l *ruleList) ours(name string, pass func(*runtime.Matcher) int) measure.Contender {
	return verified(name, workload.RegexpSpec("M", l.Rules), l.verify, pass)
}

func (l *ruleList) matching(m *runtime.Matcher) (n int) {
	for _, input := range l.Inputs {
		for range m.MatchingString(input) {
			n++
		}
	}
	return n
}

func (l *ruleList) first(m *runtime.Matcher) (n int) {
	for _, input := range l.Inputs {
		if match, ok := m.FirstString(input); ok {
			l.slots = m.GroupsString(l.slots[:0], input, match)
			n++
		}
	}
	return n
}

func (l *ruleList) each(m *runtime.Matcher) (n int) {
	for _, input := range l.Inputs {
		for match := range m.EachString(input) {
			l.slots = m.GroupsString(l.slots[:0], input, match)
			n++
		}
	}
	return n
}

func (l *ruleList) inTurn() measure.Contender {
	const stride = 5
	prepare := func(measure.Generated) (measure.Pass, error) {
		regexps := l.Regexps()
		return func() (n int) {
			for i := 0; i < len(l.Inputs); i += stride {
				for _, re := range regexps {
					if re.FindStringSubmatchIndex(l.Inputs[i]) != nil {
						n++
						break
					}
				}
			}
			return n
		}, nil
	}
	tried := (len(l.Inputs) + stride - 1) / stride
	return measure.Contender{Name: "regexp", Prepare: prepare, Share: float64(tried) / float64(len(l.Inputs))}
}

// ruleAnswers is what the three methods and Groups say of one input.
type ruleAnswers struct {
	Matching    []int
	First, Each []workload.RuleMatch
}

// verify compares every method's answer on every input with that of package regexp.
func (l *ruleList) verify(m *runtime.Matcher) error {
	answers, err := l.answers()
	if err != nil {
		return err
	}
	for i, input := range l.Inputs {
		if got, want := answersOf(m, input), answersFrom(answers[i]); !reflect.DeepEqual(got, want) {
			return fmt.Errorf("wrong answer on input %d, %.200q: got %.600s, want %.600s",
				i, input, fmt.Sprintf("%+v", got), fmt.Sprintf("%+v", want))
		}
	}
	return nil
}

func answersOf(m *runtime.Matcher, input string) (a ruleAnswers) {
	withGroups := func(match runtime.Match) workload.RuleMatch {
		return workload.RuleMatch{Rule: match.Pattern, Groups: m.GroupsString(nil, input, match)}
	}
	a.Matching = slices.Collect(m.MatchingString(input))
	if match, ok := m.FirstString(input); ok {
		a.First = append(a.First, withGroups(match))
	}
	for match := range m.EachString(input) {
		a.Each = append(a.Each, withGroups(match))
	}
	return a
}

func answersFrom(byRule []workload.RuleMatch) (a ruleAnswers) {
	if len(byRule) == 0 {
		return a
	}
	for _, match := range byRule {
		a.Matching = append(a.Matching, match.Rule)
	}
	a.Matching, a.First = slices.Compact(a.Matching), byRule[:1]
	a.Each = slices.SortedStableFunc(slices.Values(byRule), func(x, y workload.RuleMatch) int {
		return cmp.Compare(x.Groups[0], y.Groups[0])
	})
	return a
}
