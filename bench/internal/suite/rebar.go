package suite

import (
	"regexp"

	"github.com/matchgen/matchgen/bench/internal/cache"
	"github.com/matchgen/matchgen/bench/internal/measure"
	"github.com/matchgen/matchgen/bench/internal/peer"
	"github.com/matchgen/matchgen/bench/internal/scratch"
	"github.com/matchgen/matchgen/bench/internal/workload"
	"github.com/matchgen/matchgen/runtime"
)

func rebar(c *Config) ([]measure.Table, error) {
	cases, err := c.corpus.RebarCases(c.run.MatchString)
	t := measure.Table{
		Title: "rebar", Against: []string{measure.FastestPeer, "Rust*", "regexp"}, Standings: true,
		Note: "A peer with a star is not run: its recorded speed is scaled by how regexp here compares with regexp there.",
	}
	for _, rc := range cases {
		subject := ours("matchgen", rc.Spec(), matcherModel(rc))
		t.Rows = append(t.Rows, measure.Row{
			Name: rc.Name, Size: rc.Size, Want: func() (int, error) { return rc.Expected, nil },
			Contenders: append([]measure.Contender{subject, rebarRegexp(rc)}, rebarPeers(rc, scratch.Results)...),
		})
	}
	return []measure.Table{t}, err
}

// rebarPeers returns the peers that the case has figures for. Those in this build are run.
func rebarPeers(c *workload.RebarCase, results cache.Dir) (peers []measure.Contender) {
	for _, p := range []struct {
		key, name string
		built     []measure.Contender
	}{
		{"rust", "Rust", nil},
		{"re2", "RE2", nil},
		{"pcre2", "PCRE2", peer.PCRE2(c.Regexp(), c.Model, c.Model == workload.Grep, c.Inputs)},
		{"hyperscan", "Hyperscan", peer.HyperscanRebar(c, results)},
	} {
		switch speed, ok := c.Recorded[p.key]; {
		case !ok:
		case p.built != nil:
			peers = append(peers, p.built...)
		default:
			recorded := &measure.Recorded{Beside: "regexp", Times: c.Recorded["regexp"] / speed}
			peers = append(peers, measure.Contender{Name: p.name + "*", Recorded: recorded})
		}
	}
	return peers
}

func matcherModel(c *workload.RebarCase) func(*runtime.Matcher) int {
	var slots []int
	return func(m *runtime.Matcher) (n int) {
		switch c.Model {
		case workload.CountMatches:
			return m.CountString(c.Inputs[0])
		case workload.CountSpans:
			for match := range m.AllString(c.Inputs[0]) {
				n += match.End - match.Start
			}
		case workload.Grep:
			return hits(c.Inputs, func(line string) bool { return m.ContainsString(line) })
		default:
			for _, input := range c.Inputs {
				for match := range m.AllString(input) {
					slots = m.GroupsString(slots[:0], input, match)
					n += captured(slots)
				}
			}
		}
		return n
	}
}

// rebarRegexp gives package regexp only pieces of a haystack that would take it long.
func rebarRegexp(c *workload.RebarCase) measure.Contender {
	const pieces, longestSeconds = 16, 0.2
	contender, inputs := measure.Contender{Name: "regexp"}, c.Inputs
	if affordable := int(c.Recorded["regexp"] * 1e6 * longestSeconds); len(inputs) == 1 && affordable < c.Size {
		inputs = nil
		for i := range pieces {
			inputs = append(inputs, c.Inputs[0][i*(c.Size/pieces):][:affordable/pieces])
		}
		contender.Share = float64(affordable/pieces*pieces) / float64(c.Size)
	}
	contender.Prepare = func(measure.Generated) (measure.Pass, error) {
		re, err := regexp.Compile(c.Regexp())
		return func() (n int) {
			for _, input := range inputs {
				n += regexpModel(re, c.Model, input)
			}
			return n
		}, err
	}
	return contender
}

func regexpModel(re *regexp.Regexp, model workload.Model, input string) (n int) {
	switch model {
	case workload.CountMatches:
		return len(re.FindAllStringIndex(input, -1))
	case workload.CountSpans:
		for _, span := range re.FindAllStringIndex(input, -1) {
			n += span[1] - span[0]
		}
	case workload.Grep:
		if re.MatchString(input) {
			return 1
		}
	default:
		for _, slots := range re.FindAllStringSubmatchIndex(input, -1) {
			n += captured(slots)
		}
	}
	return n
}
