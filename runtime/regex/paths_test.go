package regex_test

import (
	goruntime "runtime"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/matchgen/matchgen/internal/testutil/blocktest"
	"github.com/matchgen/matchgen/internal/testutil/oracle"
	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/runtime/regex"
)

// checkSearches compares the engine that auto picks with package regexp, and returns its machine, if it is one.
func checkSearches(t *testing.T, sources []string, texts ...string) *regex.Machine {
	block := blocktest.Pattern(blocktest.Regexps(sources...))
	m, ref := blocktest.Compile(t, block).Matcher, newReference(sources, false)
	simulated := blocktest.Compile(t, blocktest.Pattern(blocktest.Regexps(sources...), "engine=rules")).Matcher
	for _, text := range texts {
		want := ref.searches(text)
		want.Overlapping = slices.Collect(simulated.OverlappingString(text))
		oracle.CheckSearches(blocktest.Blame(t, block), m, text, want.Answers)
		want.checkCaptures(blocktest.Blame(t, block), m, text)
	}
	machine, _ := m.Engine.(*regex.Machine)
	return machine
}

// Which way a search goes in depends on the shape of the regexp and the length of the text.
func TestWaysIn(t *testing.T) {
	r := blocktest.Seeded(*seed)
	taken := map[string]int{}
	for range blocktest.Rounds(*rounds) {
		sources := drawRegexps(r, blocktest.Pick(r, 1, 1, 1, 2), 3)
		before := blocktest.Pick(r, "", "", "^", "^abc", "^é世", "qux", "@", `\w+`)
		after := blocktest.Pick(r, "", "", "$", "c$", "qux", `(?:[^@\\]|\\.)*@`, ".*ks", `.*?(q)(ux)`)
		for i := range sources {
			sources[i] = before + "(?:" + sources[i] + ")" + after
		}
		if r.IntN(10) == 0 {
			sources = []string{blocktest.Pick(r, `\w+`, `\b\w{2,}\b`, `([^a]+)`, `[ab]{3,}`)}
		}
		var texts []string
		for _, size := range []int{3, 6, 12, 25, 50, 100, 300} {
			text := blocktest.Draw(r, append(slices.Clip(pieces[:len(pieces)-r.IntN(2)]), `\`), size)
			texts = append(texts, blocktest.Pick(r, "", "abc", "é世")+text+blocktest.Pick(r, "", "c"))
		}
		if m := checkSearches(t, sources, texts...); m != nil {
			for way, has := range map[string]bool{
				"head": m.Head != "", "tail": m.Tail != 0, "runs": m.Runs,
				"brief": m.Brief, "not brief": m.Quick != 0 && !m.Brief,
			} {
				if has {
					taken[way]++
				}
			}
		}
	}
	if !testing.Short() {
		require.Len(t, taken, 5)
	}
}

func TestTracingManyGroups(t *testing.T) {
	var words []string
	for c := 'A'; c <= 'z'; c++ {
		words = append(words, "(["+strings.ReplaceAll(string(c), `\`, `\\`)+"-z]@*)")
	}
	words = slices.DeleteFunc(words, func(w string) bool { return strings.Contains(w, "^") })
	slices.Reverse(words)
	text := blocktest.Draw(blocktest.Seeded(*seed), strings.Split("ABMZ_amz@@", ""), blocktest.Rounds(2400))
	m := checkSearches(t, []string{"(?:" + strings.Join(words, "|") + ")+"}, "z@A", text)
	require.True(t, m.Entries[0].Traces)
}

func TestWordsInEveryScript(t *testing.T) {
	for _, engine := range []string{"", "engine=backtrack", "engine=dfa", "engine=nfa"} {
		m := blocktest.Compile(t, blocktest.Pattern(blocktest.Regexps(`a+|[世。]+|.\d`), "word", engine)).Matcher
		for text, want := range map[string]int{
			"a": 1, "界a": 0, "a界": 0, "、a、": 1, "कa": 0, "aा": 0, "𝐀a": 0, "😀a": 1, "éa": 0, "×a": 1, "\xffa": 1,
			"世": 1, "界世": 0, "、世、": 1, "。": 1, "界。": 0, "界1": 1, "、1": 1, "界界1": 0,
		} {
			require.Equal(t, want, m.CountString(text), "%s on %q", engine, text)
		}
	}
}

func TestNoAllocationOnceWarm(t *testing.T) {
	race := debug.BuildSetting{Key: "-race", Value: "true"}
	if info, _ := debug.ReadBuildInfo(); info != nil && slices.Contains(info.Settings, race) {
		t.Skip("the race detector makes pools forget")
	}
	sources := []string{`(\w+)=(.*)`, `((?:[a-z]+ ?)+) (\d+);`, `a.{0,20}QZ.*;`, `(\d+){7,}`, `^k(.|\n)*$`}
	line := "key=a few words 123456789012; and QZ;\n"
	defer goruntime.GOMAXPROCS(goruntime.GOMAXPROCS(1)) // as AllocsPerRun does, which empties the pools
	slots := make([]int, 0, 8)
	for _, block := range append(slices.Collect(slices.Chunk(sources, 1)), sources) {
		for _, engine := range []string{"", "engine=backtrack", "engine=nfa", "engine=rules"} {
			m := blocktest.Compile(t, blocktest.Pattern(blocktest.Regexps(block...), engine)).Matcher
			for _, text := range []string{line, strings.Repeat(line, 40)} {
				found := 0
				groups := func(match runtime.Match) { found += len(m.GroupsString(slots, text, match)) }
				search := func() {
					m.ContainsString(text)
					m.PrefixString(text)
					m.LookupString(text)
					m.FirstString(text)
					for match := range m.AllString(text) {
						groups(match)
					}
					for match := range m.EachString(text) {
						groups(match)
					}
					for range m.MatchingString(text) {
					}
				}
				// Groups in a loop over matches takes a second cache, and both must see the text.
				for range 4 {
					search()
				}
				allocations := testing.AllocsPerRun(3, search)
				require.Positive(t, found, block)
				require.Zero(t, allocations, "%q with %q", block, engine)
			}
		}
	}
}
