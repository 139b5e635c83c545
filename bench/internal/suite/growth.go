package suite

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/matchgen/matchgen/bench/internal/cache"
	"github.com/matchgen/matchgen/bench/internal/measure"
	"github.com/matchgen/matchgen/bench/internal/peer"
	"github.com/matchgen/matchgen/bench/internal/scratch"
	"github.com/matchgen/matchgen/bench/internal/workload"
	"github.com/matchgen/matchgen/runtime"
)

// wordsAndText returns the longest list of words at hand, and English to search.
func (c *Config) wordsAndText() (words []string, text []byte, err error) {
	set, list, english := c.builtin, "words", "english"
	if c.corpus != nil {
		set, list, english = c.corpus, "words-100000.txt", "en-sampled.txt"
	}
	if words, err = set.Lines(list); err != nil {
		return nil, nil, err
	}
	text, err = set.File(english)
	return words, text, err
}

// keywordSets doubles a set of keywords until it is the whole list, and takes each size from three places.
func keywordSets(c *Config) ([]measure.Table, error) {
	words, text, err := c.wordsAndText()
	t := measure.Table{Title: "Keyword sets", Note: "So many words from the head, the middle or the tail of the list."}
	add := func(name string, words []string) {
		if c.run.MatchString(name) {
			w := &workload.Workload{Name: name, Kind: workload.Keywords, Patterns: words, Text: text}
			r := row(w, append([]measure.Contender{searcher("matchgen", w)}, peer.Hyperscan(w, scratch.Results)...)...)
			r.Family = ""
			t.Rows = append(t.Rows, r)
		}
	}
	for n := 50; n < len(words); n *= 2 {
		for i, part := range []string{"head", "middle", "tail"} {
			add(fmt.Sprint("kw-", n, "-", part), words[(len(words)-n)*i/2:][:n])
		}
	}
	add(fmt.Sprint("kw-", len(words), "-all"), words)
	return []measure.Table{t}, err
}

// A ruleShape makes a regexp, and a text that it matches, from two words.
type ruleShape struct{ name, rule, hit string }

var (
	ruleShapes = []ruleShape{
		{"gap", `%s.*%s`, "%s and %s"},
		{"version", `%s/(\d+)\.(\d+) %s`, "%s/1.20 %s"},
		{"secret", `(?i)\b%s[ \w]{0,20}[=:] *%s\w{8,32}`, "%s key = %s0123456789"},
	}
	ruleCounts = []int{100, 1000, 10000}
)

// draw returns n rules and a hit for each. A shorter list is the start of a longer one.
func (s ruleShape) draw(words []string, n int) (rules, hits []string) {
	random := rand.New(rand.NewPCG(13, 14))
	for range n {
		a, b := words[random.IntN(len(words))], words[random.IntN(len(words))]
		rules, hits = append(rules, fmt.Sprintf(s.rule, a, b)), append(hits, fmt.Sprintf(s.hit, a, b))
	}
	return rules, hits
}

func growth(c *Config) ([]measure.Table, error) {
	words, english, err := c.wordsAndText()
	if err != nil {
		return nil, err
	}
	t := measure.Table{Title: "Growing lists of regexps", Note: "The peer is the first tenth of the same list, " +
		"so at 0.1x or more, time grows no faster than the number of rules."}
	for _, shape := range ruleShapes {
		rules, hits := shape.draw(words, slices.Max(ruleCounts))
		text := string(english[:min(len(english), 256<<10)]) + "\n" + strings.Join(hits[:20], "\n")
		for _, n := range ruleCounts[1:] {
			whole, tenth := newGrownList(rules[:n], text), newGrownList(rules[:n/10], text)
			for _, method := range []func(grownList, string) (string, measure.Contender){grownList.all, grownList.matching} {
				family, subject := method(whole, "matchgen")
				_, smaller := method(tenth, "a tenth")
				smaller.Unchecked = true
				t.Rows = append(t.Rows, measure.Row{
					Name: fmt.Sprint(family, "/", shape.name, "-", n), Family: family, Size: len(text),
					Contenders: []measure.Contender{subject, smaller},
				})
			}
		}
	}
	return c.selected(t), nil
}

type grownList struct {
	rules   []string
	text    string
	matched func() ([]int, error) // the rules that match, by package regexp
}

func newGrownList(rules []string, text string) grownList {
	return grownList{rules, text, sync.OnceValues(func() ([]int, error) {
		return cache.Value(scratch.Results, cache.Key("matched", cache.Key(rules...), text), func() (matched []int) {
			lower := strings.ToLower(text)
			firstWord := regexp.MustCompile(`[A-Za-z]{2,}`)
			for i, rule := range rules {
				// Nearly every rule fails this test, which spares regexp minutes.
				needed := strings.ToLower(firstWord.FindString(strings.TrimPrefix(rule, `(?i)\b`)))
				if strings.Contains(lower, needed) && regexp.MustCompile(rule).MatchString(text) {
					matched = append(matched, i)
				}
			}
			return matched
		})
	})}
}

func (l grownList) matching(name string) (string, measure.Contender) {
	verify := func(m *runtime.Matcher) error {
		want, err := l.matched()
		if got := slices.Collect(m.MatchingString(l.text)); err == nil && !slices.Equal(got, want) {
			return fmt.Errorf("wrong rules: got %v, want %v", got, want)
		}
		return err
	}
	return "matching", verified(name, workload.RegexpSpec("M", l.rules), verify, func(m *runtime.Matcher) (n int) {
		for range m.MatchingString(l.text) {
			n++
		}
		return n
	})
}

func (l grownList) all(name string) (string, measure.Contender) {
	verify := func(m *runtime.Matcher) error {
		matched, err := l.matched()
		if err != nil {
			return err
		}
		var live, got []string
		for _, i := range matched {
			live = append(live, l.rules[i])
		}
		for match := range m.AllString(l.text) {
			got = append(got, l.text[match.Start:match.End])
		}
		if want := regexp.MustCompile(workload.Alternation(live)).FindAllString(l.text, -1); !slices.Equal(got, want) {
			return fmt.Errorf("wrong matches: got %.40q, want %.40q", got, want)
		}
		return nil
	}
	return "all", verified(name, workload.RegexpSpec("M", l.rules), verify, func(m *runtime.Matcher) int {
		return m.CountString(l.text)
	})
}
