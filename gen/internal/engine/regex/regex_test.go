package regex_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/matchgen/matchgen/internal/testutil/blocktest"
	"github.com/matchgen/matchgen/internal/testutil/oracle"
	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/runtime/regex"
)

var seed = flag.Uint64("seed", 1, "seed of the random regexps")

func drawRegexp(r *rand.Rand, depth int) string {
	if depth == 0 {
		return blocktest.Pick(r, "a", "a", "b", "c", "@", "abc", "qux", "é", ".", "[ab]", "[^a]", `\w`, `\W`, `\d`, `\s`, `\pL`, `\x{FFFD}`, "(?i:ks)", "(?s:.)", "",
			blocktest.Pick(r, "^", "$", "(?m:^)", "(?m:$)", `\b`, `\B`))
	}
	sub := func() string { return drawRegexp(r, r.IntN(depth)) }
	switch r.IntN(6) {
	case 0:
		return "(" + sub() + "|" + sub() + ")"
	case 1, 2:
		return blocktest.Pick(r, "(", "(?:") + sub() + ")" + blocktest.Pick(r, "*", "+", "+", "?", "*?", "+?", "??", "{2}", "{1,3}", "{0,2}?")
	}
	return sub() + sub()
}

var pieces = append(strings.Split("aabbc@K1 \né世\u212Aſ", ""), "\xff", "\xe4\xb8", "abc", "qux", "ks", strings.Repeat("-", 40))

// The builder's tiers are reached by taking tables away from a program that has them all.
var reductions = map[string]func(*regex.Program){
	"every table": func(*regex.Program) {},
	"anchored":    func(p *regex.Program) { p.Reverse, p.Every = nil, nil },
	"no filter":   func(p *regex.Program) { p.Filter = nil },
	"simulated":   func(p *regex.Program) { p.Forward, p.Reverse, p.Every = nil, nil, nil },
}

// variants returns a block's matcher under each reduction, and as a union of one program for each entry.
func variants(t *testing.T, sources []string, options ...string) map[string]*runtime.Matcher {
	source := blocktest.Pattern(blocktest.Regexps(sources...), options...)
	whole := blocktest.Compile(t, source).Matcher
	with := func(e runtime.Engine) *runtime.Matcher {
		return &runtime.Matcher{Engine: e, Reach: whole.Reach, Bytes: whole.Bytes}
	}
	full, ok := whole.Engine.(*regex.Program)
	if !ok {
		return map[string]*runtime.Matcher{source: whole}
	}
	all := map[string]*runtime.Matcher{}
	all[source+"gated: "] = blocktest.Compile(t, blocktest.Pattern(blocktest.Regexps(sources...), append(options, "engine=nfa")...)).Matcher
	for name, reduce := range reductions {
		p := *full
		reduce(&p)
		all[source+name+": "] = with(&p)
	}
	union := &regex.Union{Longest: full.Longest}
	for i, s := range slices.Backward(sources) {
		p, ok := blocktest.Compile(t, blocktest.Pattern(blocktest.Regexps(s), options...)).Matcher.Engine.(*regex.Program)
		require.True(t, ok, s)
		p.Patterns = full.Patterns[4*i:][:4]
		union.Programs = append(union.Programs, p)
	}
	all[source+"union: "] = with(union)
	return all
}

func checkCaptures(t oracle.T, m *runtime.Matcher, text string, matches []runtime.Match, captures [][]int) {
	t.Helper()
	for i, match := range matches {
		if got := m.GroupsString([]int{7}, text, match); got[0] != 7 || !slices.Equal(got[1:], captures[i]) {
			t.Fatalf("Groups of %v in %q: got %v, want %v", match, text, got[1:], captures[i])
		}
	}
}

func TestRandomRegexps(t *testing.T) {
	r := blocktest.Seeded(*seed)
	for range 250 {
		var sources []string
		for range blocktest.Pick(r, 1, 1, 3) {
			sources = append(sources, drawRegexp(r, 4))
		}
		prefer := blocktest.Pick(r, "", "", "prefer=longest")
		ref, matchers := newReference(sources, prefer != ""), variants(t, sources, prefer)
		for _, size := range []int{0, 1, 4, 12} {
			text := blocktest.Draw(r, pieces, size)
			want, captures := ref.answers(text)
			for name, m := range matchers {
				oracle.Check(blocktest.Blame(t, name), m, text, want)
				checkCaptures(blocktest.Blame(t, name), m, text, want.All, captures)
			}
		}
	}
}

func TestWordOption(t *testing.T) {
	r := blocktest.Seeded(*seed)
	for range 80 {
		sources := []string{"(?:" + drawRegexp(r, 3) + ")[abé ]", `\pL` + drawRegexp(r, 2)}
		text := blocktest.Draw(r, pieces[:len(pieces)-1], 20)
		spans, _ := occurrences(sources, text, true)
		for name, m := range variants(t, sources, "word prefer=longest") {
			oracle.Check(blocktest.Blame(t, name), m, text, oracle.Rules{Longest: true}.Answers(text, spans))
		}
	}
	m := blocktest.Compile(t, blocktest.Pattern(blocktest.Regexps(`a+?`), "word")).Matcher
	require.Equal(t, []runtime.Match{{Start: 5, End: 8}}, slices.Collect(m.AllString("éaa aaa aab")), "the option applies before the lazy repeat chooses")
}

// Long texts reach what short ones cannot: several lanes, hand-overs, a union's strides and a scanner's windows.
func TestLongTexts(t *testing.T) {
	r := blocktest.Seeded(*seed)
	for range 40 {
		sources := []string{drawRegexp(r, 3) + blocktest.Pick(r, "qux", "@", `\w`) + drawRegexp(r, 2), "a" + drawRegexp(r, 3)}[:1+r.IntN(2)]
		var text string
		for len(text) < 40_000 {
			text += blocktest.Draw(r, pieces, 30) + strings.Repeat(blocktest.Pick(r, "-", "- ", "é\n", "qu\n", "ab\n", "@\n"), r.IntN(2500))
		}
		text = strings.NewReplacer(strings.Repeat("-", 99), strings.Repeat("-", 98)+"\n").Replace(text)
		if strings.Contains(strings.Join(sources, ""), "*") || strings.Contains(strings.Join(sources, ""), "+") {
			text = text[:12_000] // listing all matches can be quadratic, for the reference too
		}
		var want oracle.Answers
		want.All, _ = newReference(sources, false).all(text)
		plain := blocktest.Compile(t, blocktest.Pattern(blocktest.Regexps(sources...), "engine=nfa")).Matcher
		plain.Engine.(*regex.Program).Filter = nil
		want.Overlapping = slices.Collect(plain.OverlappingString(text))
		for name, m := range variants(t, sources) {
			oracle.CheckSearches(blocktest.Blame(t, name), m, text, want)
		}
	}
}

func TestManyLiteralsBesideRegexps(t *testing.T) {
	r := blocktest.Seeded(*seed)
	for _, prefer := range []string{"", "prefer=longest"} {
		var lines, sources []string
		for i := range 90 {
			source := blocktest.Draw(r, []string{"a", "b", "c", "é"}, 2+r.IntN(5))
			line := blocktest.Quoted(source)
			if i%30 == 7 {
				source += "([ab]+)c"
				line = blocktest.Regexps(source)
			}
			lines, sources = append(lines, line...), append(sources, source)
		}
		m := blocktest.Compile(t, blocktest.Pattern(lines, prefer)).Matcher
		require.NotNil(t, m.Engine.(*regex.Union).Literals)
		ref := newReference(sources, prefer != "")
		for _, text := range []string{sources[0], blocktest.Draw(r, pieces[:6], 60), blocktest.Draw(r, pieces, 300)} {
			want, captures := ref.answers(text)
			oracle.Check(t, m, text, want)
			checkCaptures(t, m, text, want.All, captures)
		}
	}
}

// A part that has run to the end of the text is asked again while another still searches.
func TestPartsThatFinishEarly(t *testing.T) {
	r := blocktest.Seeded(*seed)
	for _, source := range []string{`\b\w+\s`, `\w+\s`, `(?m)^\w* `, `\w?\b`, `a\b`, `^\w`} {
		sources := []string{source, `[xy]*x[xy]{24}`}
		m := blocktest.Compile(t, blocktest.Pattern(blocktest.Regexps(sources...))).Matcher
		require.IsType(t, &regex.Union{}, m.Engine)
		text := "a b " + strings.Repeat("c", 3000+r.IntN(100))
		var got [][]int
		for match := range m.AllString(text) {
			got = append(got, []int{match.Start, match.End})
		}
		require.Equal(t, regexp.MustCompile(strings.Join(sources, "|")).FindAllStringIndex(text, -1), got, source)
	}
}

func TestBytesAndClasses(t *testing.T) {
	for _, c := range []struct {
		options, line, text string
		want                []runtime.Match
	}{
		{"bytes", "regexp `\\xc3.`", "aé", []runtime.Match{{Start: 1, End: 3}}},
		{"bytes", "regexp `[\\x80-\\xbf]`", "世", []runtime.Match{{Start: 1, End: 2}, {Start: 2, End: 3}}},
		{"", "regexp `q\\x{FFFD}`", "q\xfe", []runtime.Match{{End: 2}}},
		{`any="?"`, `"a?c"`, "a世c a\nc", []runtime.Match{{End: 5}, {Start: 6, End: 9}}},
		{"classes=iupac", `"ARN"`, "ACA ANA AGT", []runtime.Match{{Start: 8, End: 11}}},
	} {
		for _, engine := range []string{"engine=dfa", "engine=nfa"} {
			m := blocktest.Compile(t, blocktest.Pattern([]string{c.line}, c.options, engine)).Matcher
			require.Equal(t, c.want, slices.Collect(m.AllString(c.text)), c.line)
		}
	}
}

// Each of these would take 10^11 steps or more if a start or a candidate cost a scan of the text.
func TestSearchesStayLinear(t *testing.T) {
	text := strings.Repeat("a", 1_000_000)
	for source, overlapping := range map[string]int{`[a-z]+@`: 0, `a[a-z]*[@-B]`: 0, `[a-z]*aaa[a-z]*\d`: 0, `a+`: len(text)} {
		for name, m := range variants(t, []string{source}) {
			n := 0
			for range m.OverlappingString(text) {
				n++
			}
			require.Equal(t, [2]int{min(overlapping, 1), overlapping}, [2]int{m.CountString(text), n}, name)
		}
	}
}

func TestBlowUpFallsBack(t *testing.T) {
	const hard = `[xy]*x[xy]{24}`
	text := "ab " + blocktest.Draw(blocktest.Seeded(*seed), []string{"x", "y"}, 60) + " ab"
	for engine, sources := range map[string][]string{"nfa": {hard}, "dfa": {`a+b`, hard, `y[xy]{20}x`}} {
		p := blocktest.Compile(t, blocktest.Pattern(blocktest.Regexps(sources...)))
		require.Equal(t, engine, p.Engine)
		require.Contains(t, p.Explain(), hard, "explain names the entry at fault")
		want, _ := newReference(sources, false).answers(text)
		oracle.Check(t, p.Matcher, text, want)
	}
	_, ds := blocktest.Try(blocktest.Pattern(blocktest.Regexps("a", hard), "engine=dfa budget=100000"))
	require.Regexp(t, `engine dfa cannot serve M: the automaton of entry 1 .* these can: .*nfa`, fmt.Sprint(ds))
}

// ruleShapes follow the rules of secret scanners: a token with a fixed prefix, or a vendor's name near an assignment.
var ruleShapes = []string{
	`\b(%s_[0-9a-zA-Z]{36})\b`,
	`%s-[0-9]{10,13}-[a-zA-Z0-9-]{24,}`,
	`(?i)(?:%s)(?:[0-9a-z\-_\t .]{0,20})(?:[\s|']|[\s|"]){0,3}(?:=|>|:{1,3}=|\|\|:|<=|=>|:|\?=)(?:'|"|\s|=){0,5}([a-z0-9]{32})(?:['"\s;]|$)`,
	`(?i)[\w.-]{0,50}?(?:%s)(?:[ \t\w.-]{0,20})[\s'"]{0,3}(?:=|:|=>)['"\s=]{0,5}([a-f0-9]{40})(?:['"\s;]|$)`,
	`(?s)-----BEGIN %s KEY-----.*?-----END`,
}

// Each of many parts needs an alphabet and sets of classes, which deterministic tables must leave room for.
func TestManyPartsStayInsideTheBudget(t *testing.T) {
	r := blocktest.Seeded(*seed)
	sources := make([]string, 2500)
	for i := range sources {
		sources[i] = string([]rune{0x4E00 + r.Int32N(3000), 0x4E00 + r.Int32N(3000), 0x4E00 + r.Int32N(3000)})
	}
	p := blocktest.Compile(t, blocktest.Pattern(blocktest.Regexps(sources...), "budget=8000000"))
	require.Equal(t, "dfa", p.Engine)
	require.Equal(t, len(sources), p.Matcher.CountString(strings.Join(sources, " ")))
}

func TestLargeSetSplits(t *testing.T) {
	r := blocktest.Seeded(*seed)
	var sources []string
	var text string
	for i := range 40 {
		vendor := blocktest.Draw(r, strings.Split("abcdefghijklmnopqrstuvwxyz", ""), 4+r.IntN(5))
		sources = append(sources, fmt.Sprintf(ruleShapes[i%len(ruleShapes)], vendor))
		hex := strings.Repeat("a1b2", 10)
		text += fmt.Sprintf("%s_%s %[1]s-0123456789-%[2]s\nmy.%[1]s_key = '%[3]s'; %[1]s: %[4]s\n-----BEGIN %[1]s KEY-----\n-----END\n", vendor, hex[:36], hex[:32], hex)
	}
	m := blocktest.Compile(t, blocktest.Pattern(blocktest.Regexps(sources...))).Matcher
	for _, p := range m.Engine.(*regex.Union).Programs {
		require.NotNil(t, p.Filter)
	}
	want, captures := newReference(sources, false).all(text)
	require.Len(t, want, len(sources))
	require.Equal(t, want, slices.Collect(m.AllString(text)))
	checkCaptures(t, m, text, want, captures)
}
