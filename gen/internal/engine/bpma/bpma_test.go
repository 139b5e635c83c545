package bpma_test

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/matchgen/matchgen/gen/internal/automata/editnfa"
	construction "github.com/matchgen/matchgen/gen/internal/engine/bpma"
	"github.com/matchgen/matchgen/gen/internal/pack"
	"github.com/matchgen/matchgen/internal/testutil/blocktest"
	"github.com/matchgen/matchgen/internal/testutil/brute"
	"github.com/matchgen/matchgen/internal/testutil/oracle"
	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/runtime/bpma"
	"github.com/matchgen/matchgen/runtime/inexact"
	"github.com/matchgen/matchgen/spec"
)

// problem draws a block for one of the 336 problems, with the letters that name it and some texts.
func problem(index int, r brute.Rand) (options, entries, letters string, texts []string) {
	choose := func(codes string) int {
		size := len([]rune(codes))
		choice := index % size
		index, letters = index/size, letters+string([]rune(codes)[choice])
		return choice
	}
	sequence, subpattern, number, way, dontCare, items := choose("SQ"), choose("FS"), choose("OFI"), choose("ERDTΔΓM"),
		choose("CD"), 1+choose("OC")
	k := r.Pick("1", "1", "2")
	options = []string{"", r.Pick("sequence, ", "sequence, gap=0, ", "sequence, gap=1, ",
		"sequence, gap=2, ")}[sequence] +
		[]string{r.Pick("", "prefer=longest, "), r.Pick("subpattern=3, ", "subpattern=4, ")}[subpattern] +
		[]string{"", "distance=hamming, k=" + k + ", ", "distance=levenshtein, k=" + k + ", ",
			"distance=damerau, k=" + k + ", ",
			r.Pick("delta=1, ", "delta=2, "), r.Pick("gamma=1, ", "gamma=3, "), "delta=1, gamma=2, "}[way] +
		[]string{"", `any="?", `}[dontCare] + r.Pick("", "", "", "word, ") +
		r.Pick("", "", "", "bytes, ", "case=ascii, ", "case=unicode, ")
	alphabet := strings.Split(r.Pick("abce", "ab ", "aAk\u212Aé"), "")
	if strings.Contains(options, "bytes") {
		alphabet = []string{"a", "b", "d"}
	}
	parts := append([]string{" ", "\xff"}, alphabet...)
	var lines []string
	for range 1 + number%2 {
		var line []string
		for range items {
			head, loop, tail := r.Join(alphabet, 2, 2)+[]string{"", "?"}[dontCare], r.Join(alphabet, 1, 2),
				r.Join(alphabet, 1, 1)
			item := fmt.Sprintf("%q", head+loop+tail)
			if number == 2 {
				// The last symbol is not in the loop, so that an exact block has no choice of length.
				item = fmt.Sprintf("regexp `%s(?:%s)+(?:%s|xy)z`", strings.ReplaceAll(head, "?", "."), loop, tail)
				tail += "z"
			}
			line, parts = append(line, item),
				append(parts, head+loop+tail, head+loop+tail+" ", r.Garble(head+loop+loop+tail, alphabet, 1))
		}
		lines = append(lines, strings.Join(line, " then "))
	}
	for range 3 {
		symbols := strings.Split(r.Join(parts, 1, 9), "")
		texts = append(texts, strings.Join(symbols[:min(len(symbols), []int{24, 11}[sequence])], ""))
	}
	return options, strings.Join(lines, "; "), letters, texts
}

func TestAll336ProblemsAgreeWithBruteForce(t *testing.T) {
	r, served := brute.Seeded(1), 0
	for index := range 336 {
		options, entries, letters, texts := problem(index, r)
		source := fmt.Sprintf("pattern P (%sengine=bpma, budget=%d) { %s }", options, 12000, entries)
		plan := blocktest.Compile(t, source)
		p := plan.Block.(*spec.Pattern)
		require.Equal(t, letters, strings.Fields(editnfa.Classify(p))[0], source)
		matchers := []*runtime.Matcher{bare(plan.Matcher, nil), starved(p, plan.Matcher, index)}
		for _, engine := range []string{"forward", "items"} {
			if other, _ := blocktest.Try(strings.Replace(source, "bpma", engine, 1)); other != nil {
				matchers, served = append(matchers, other.Matcher), served+1
			}
		}
		for _, text := range texts {
			want := brute.Answers(p, text)
			for i, m := range matchers {
				oracle.Check(blocktest.Blame(t, fmt.Sprintf("%s, variant %d", source, i)), m, text, want)
			}
		}
	}
	assert.Greater(t, served, 450,
		"forward serves the 330 inexact problems, and items most of those that are not sequences")
}

func engineOf(m *runtime.Matcher) *bpma.Engine {
	if e, ok := m.Engine.(*inexact.Engine); ok {
		return e.Plain.(*bpma.Engine)
	}
	return m.Engine.(*bpma.RuleList).Engine
}

// bare returns m with no engine but the paper's, or another of those.
func bare(m *runtime.Matcher, e *bpma.Engine) *runtime.Matcher {
	alone := *m
	alone.Engine = &bpma.RuleList{Engine: cmp.Or(e, engineOf(m))}
	return &alone
}

// starved returns m without its forward table, its backward one or both, as a smaller budget would leave it.
// At times it has no windows either, as in the files that earlier releases made for the forward engine.
func starved(p *spec.Pattern, m *runtime.Matcher, choice int) *runtime.Matcher {
	e := *engineOf(m)
	e.Windows = choice%3 > 0
	if e.Windows {
		lean := construction.Simulated(p)
		e.Reversed, e.Remaining, e.Deletions = lean.Reversed, lean.Remaining, lean.Deletions
	}
	if choice%5 < 3 {
		e.Forward = nil
	}
	if choice%5 > 0 {
		e.Backward = nil
	}
	return bare(m, &e)
}

func TestExactRegexpsChooseAsPackageRegexpDoes(t *testing.T) {
	r := brute.Seeded(2)
	var draw func(depth int) string
	draw = func(depth int) string {
		switch choice := r.IntN(5); {
		case depth == 0:
			return r.Pick("a", "a", "b", "ab", "[ab]", ".", "é", "(?i:k)")
		case choice == 0:
			return "(" + draw(depth-1) + "|" + draw(r.IntN(depth)) + ")"
		case choice < 3:
			return "(?:" + draw(depth-1) + ")" + r.Pick("*", "+", "?", "*?", "+?", "??", "{1,2}")
		}
		return draw(depth-1) + draw(r.IntN(depth))
	}
	for i := range 250 {
		re, options := regexp.MustCompile(draw(4)), "engine=bpma"
		if i%3 == 0 {
			re.Longest()
			options += ", prefer=longest"
		}
		plan, refusal := blocktest.Try(fmt.Sprintf("pattern P (%s) { regexp `%s` }", options, re))
		if re.MatchString("") {
			require.Contains(t, fmt.Sprint(refusal), "match the empty string")
			continue
		}
		for range 5 {
			text := r.Join([]string{"a", "a", "b", "K", "é", "\n", "\xff"}, 0, 30)
			var got [][]int
			for m := range plan.Matcher.AllString(text) {
				got = append(got, plan.Matcher.GroupsString(nil, text, m))
			}
			require.Equal(t, re.FindAllStringSubmatchIndex(text, -1), got, "%s (%s) in %q", re, options, text)
		}
	}
}

func TestRefusalsSayWhy(t *testing.T) {
	for block, reason := range map[string]string{
		"(engine=bpma) { regexp `^a` }": "assertions",
		`(engine=forward) { "a" }`:      "it is for blocks with a distance",
		`(subpattern=5000, engine=bpma) { "` + strings.Repeat("ab", 5000) +
			`" }`: "too large",
		"(distance=damerau, k=1, engine=bpma) { regexp `xy" + strings.Repeat("(?:[ab]?c?){1000}", 3) +
			"` }": "too large",
	} {
		_, refusal := blocktest.Try("pattern P " + block)
		assert.Contains(t, fmt.Sprint(refusal), reason, "%.60s", block)
	}
}

// Brute force is too slow for long texts. On those the simulation alone, which reads every
// symbol, is the reference for the engines that skip.
func TestSkippingLosesNothingInLongTexts(t *testing.T) {
	r := brute.Seeded(3)
	for index := 0; index < 336; index += 11 {
		options, entries, letters, texts := problem(index, r)
		if strings.HasPrefix(letters, "SF") && strings.Contains(letters, "E") && strings.HasSuffix(letters, "O") {
			continue
		}
		source := fmt.Sprintf("pattern P (%sengine=bpma, budget=30000) { %s }", options, entries)
		plan := blocktest.Compile(t, source)
		p := plan.Block.(*spec.Pattern)
		simulation := construction.Simulated(p)
		simulation.Windows, simulation.Inert, simulation.Lookback = false, "", 0
		reference := *plan.Matcher
		reference.Engine = simulation
		text := r.Join(append(texts, strings.Repeat("-", 50), "+", "世界"), 60, 60)
		want := oracle.Answers{All: slices.Collect(reference.AllString(text)),
			Overlapping: slices.Collect(reference.OverlappingString(text))}
		for _, engine := range []string{"bpma", "forward", "items"} {
			if plan, _ := blocktest.Try(strings.Replace(source, "bpma", engine, 1)); plan != nil {
				require.Equal(t, want.All, slices.Collect(plan.Matcher.AllString(text)), "%s with %s in %q", source,
					engine, text)
				require.Equal(t, want.Overlapping, slices.Collect(plan.Matcher.OverlappingString(text)),
					"%s with %s in %q", source, engine, text)
			}
		}
	}
}

func TestABlowUpFallsBackToSimulation(t *testing.T) {
	const budget = 50000
	plan := blocktest.Compile(t, fmt.Sprintf("pattern P (engine=bpma, distance=levenshtein, k=3, budget=%d) { regexp `a[ab]{40}cd[ab]{40}a` }", budget))
	e := engineOf(plan.Matcher)
	assert.Nil(t, e.Forward)
	assert.Nil(t, e.Backward)
	assert.LessOrEqual(t, pack.Size(e), budget)
	m, _ := plan.Matcher.FindString("xxxxx" + strings.Repeat("ab", 20) + "acx" + strings.Repeat("ab", 20) + "a")
	assert.Equal(t, runtime.Match{Start: 5, End: 89, Distance: 1}, m)
}
