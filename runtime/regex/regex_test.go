package regex_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/matchgen/matchgen/gen"
	"github.com/matchgen/matchgen/internal/testutil/blocktest"
	"github.com/matchgen/matchgen/internal/testutil/oracle"
	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/runtime/regex"
	"github.com/matchgen/matchgen/spec"
)

var (
	seed   = flag.Uint64("seed", 1, "seed of the random regexps")
	rounds = flag.Int("rounds", 160, "how many random blocks to try")
)

func drawRegexp(r *rand.Rand, depth int) string {
	if depth == 0 {
		return blocktest.Pick(r, "a", "a", "b", "c", "@", "abc", "qux", "é", ".", "[ab]", "[^a]",
			`\w`, `\W`, `\d`, `\s`, `\pL`, `\x{FFFD}`, "(?i:ks)", "(?s:.)", "",
			blocktest.Pick(r, "^", "$", "(?m:^)", "(?m:$)", `\b`, `\B`))
	}
	sub := func() string { return drawRegexp(r, r.IntN(depth)) }
	switch r.IntN(6) {
	case 0:
		return "(" + sub() + "|" + sub() + ")"
	case 1, 2:
		return blocktest.Pick(r, "(", "(?:") + sub() + ")" +
			blocktest.Pick(r, "*", "+", "+", "?", "*?", "+?", "??", "{2}", "{1,3}", "{0,2}?", "{2,}", "{0,12}")
	}
	return sub() + sub()
}

var pieces = append(strings.Split("aabbc@K1 \né世\u212Aſ", ""), "\xff", "\xe4\xb8",
	"abc", "qux", "ks", strings.Repeat("-", 40))

// variants returns a block's matcher under every engine, and with the paths forced that short texts do not reach.
func variants(t *testing.T, sources []string, options ...string) map[string]*runtime.Matcher {
	all := map[string]*runtime.Matcher{}
	add := func(engine, change string, alter func(*regex.Machine)) {
		source := blocktest.Pattern(blocktest.Regexps(sources...), append(slices.Clip(options), engine)...)
		p, ds := blocktest.Try(source)
		if p == nil {
			require.Regexp(t, "not the longest|would take more than", fmt.Sprint(ds), source)
			return
		}
		if machine, ok := p.Matcher.Engine.(*regex.Machine); ok {
			alter(machine)
		}
		all[source+change] = p.Matcher
	}
	for _, engine := range []string{"", "engine=backtrack", "engine=dfa budget=300000", "engine=rules"} {
		add(engine, "", func(*regex.Machine) {})
	}
	add("engine=nfa", "small cache", (*regex.Machine).ShrinkCache)
	for _, engine := range []string{"engine=nfa", "engine=rules"} {
		add(engine, "scanning, small cache", func(m *regex.Machine) {
			m.ShrinkCache()
			m.Whole.Scans, m.Rest.Scans = true, true
			for i := range m.Entries {
				m.Entries[i].Scans = true
			}
		})
	}
	return all
}

func drawRegexps(r *rand.Rand, count, depth int) (sources []string) {
	for len(sources) < count {
		source := drawRegexp(r, depth)
		if _, err := regexp.Compile(source); err == nil { // repeats may nest too deeply
			sources = append(sources, source)
		}
	}
	return sources
}

func TestRandomRegexps(t *testing.T) {
	r := blocktest.Seeded(*seed)
	for range blocktest.Rounds(*rounds) {
		sources := drawRegexps(r, blocktest.Pick(r, 1, 1, 1, 3, 3, 10), blocktest.Pick(r, 3, 4))
		prefer := blocktest.Pick(r, "", "", "prefer=longest")
		ref, matchers := newReference(sources, prefer != ""), variants(t, sources, prefer)
		for _, size := range []int{0, 1, 4, 12} {
			text := blocktest.Draw(r, pieces, size)
			want := ref.answers(text)
			for name, m := range matchers {
				oracle.Check(blocktest.Blame(t, name), m, text, want.Answers)
				want.checkCaptures(blocktest.Blame(t, name), m, text)
			}
		}
	}
}

func TestWordOption(t *testing.T) {
	r := blocktest.Seeded(*seed)
	for range blocktest.Rounds(*rounds / 4) {
		sources := []string{"(?:" + drawRegexp(r, 3) + ")[abé ]", `\pL` + drawRegexp(r, 2)}
		text := blocktest.Draw(r, pieces[:len(pieces)-1], 20)
		spans, _ := occurrences(sources, text, true)
		for name, m := range variants(t, sources, "word prefer=longest") {
			oracle.Check(blocktest.Blame(t, name), m, text, oracle.Rules{Longest: true}.Answers(text, spans))
		}
	}
	m := blocktest.Compile(t, blocktest.Pattern(blocktest.Regexps(`a+?`), "word")).Matcher
	require.Equal(t, []runtime.Match{{Start: 5, End: 8}}, slices.Collect(m.AllString("éaa aaa aab")),
		"the option applies before the lazy repeat chooses")
}

// Long texts reach what short ones cannot: skips, slices, hand-overs, a merge's strides and a scanner's windows.
func TestLongTexts(t *testing.T) {
	r := blocktest.Seeded(*seed)
	count := *rounds / 10
	if testing.Short() {
		count = 1
	}
	for range count {
		var sources []string
		for range blocktest.Pick(r, 1, 1, 2, 4) {
			parts := drawRegexps(r, 2, 2)
			sources = append(sources, parts[0]+blocktest.Pick(r, "qux", "@", `\w`, "a.*", `(.*)b|a`, "[^@]*@")+parts[1])
		}
		var text string
		for len(text) < 6000 {
			filler := blocktest.Pick(r, "-", "- ", "é", "é\n", "qu\n", "ab\n", "@\n", "a", "a-")
			text += blocktest.Draw(r, pieces, 30) + strings.Repeat(filler, r.IntN(blocktest.Pick(r, 300, 300, 2500)))
		}
		// The reference is quadratic in the length of a line.
		text = regexp.MustCompile(`(a-?){200}`).ReplaceAllString(text, "$0\n@")
		prefer := blocktest.Pick(r, "", "", "prefer=longest")
		want := newReference(sources, prefer != "").searches(text)
		lines := blocktest.Regexps(append(sources, `\z\b\B|`)...)
		plain := blocktest.Compile(t, blocktest.Pattern(lines, "engine=rules")).Matcher
		want.Overlapping = slices.Collect(plain.OverlappingString(text)) // the extra entry has it simulate every symbol
		for name, m := range variants(t, sources, prefer) {
			oracle.CheckSearches(blocktest.Blame(t, name), m, text, want.Answers)
			want.checkCaptures(blocktest.Blame(t, name), m, text)
		}
	}
}

func TestManyLiteralsBesideRegexps(t *testing.T) {
	r := blocktest.Seeded(*seed)
	for _, prefer := range []string{"", "prefer=longest"} {
		var lines, sources []string
		for i := range blocktest.Rounds(240) {
			source := blocktest.Draw(r, []string{"a", "b", "c", "é"}, 2+r.IntN(5))
			line := blocktest.Quoted(source)
			if i%30 == 7 {
				source += "([ab]+)c"
				line = blocktest.Regexps(source)
			}
			lines, sources = append(lines, line...), append(sources, source)
		}
		p := blocktest.Compile(t, blocktest.Pattern(lines, prefer))
		require.Equal(t, "rules", p.Engine)
		ref := newReference(sources, prefer != "")
		for _, text := range []string{sources[0], blocktest.Draw(r, pieces[:6], 60), blocktest.Draw(r, pieces, 100)} {
			want := ref.answers(text)
			oracle.Check(t, p.Matcher, text, want.Answers)
			want.checkCaptures(t, p.Matcher, text)
		}
	}
}

func TestRegexpsOfLiteralsGetKeywordEngines(t *testing.T) {
	r := blocktest.Seeded(*seed)
	for _, sources := range [][]string{
		{`abc`}, {`(?i)ks`, `(?i)a@`}, {`a\.b`, `qux`}, {`ab|abc|[ab]|qux?|é世`}, {`(?i)ks|ka|k|c@|1 `},
	} {
		for _, prefer := range []string{"", "prefer=longest"} {
			p := blocktest.Compile(t, blocktest.Pattern(blocktest.Regexps(sources...), prefer))
			if machine, ok := p.Matcher.Engine.(*regex.Machine); ok {
				require.NotNil(t, machine.Words, sources)
			}
			require.Equal(t, sources[0], p.Matcher.Name(0))
			for range 10 {
				text := blocktest.Draw(r, pieces, 30)
				want := newReference(sources, prefer != "").answers(text)
				oracle.Check(blocktest.Blame(t, sources[0]), p.Matcher, text, want.Answers)
				want.checkCaptures(t, p.Matcher, text)
			}
		}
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
		for _, engine := range []string{"engine=backtrack", "engine=dfa", "engine=nfa", "engine=rules"} {
			m := blocktest.Compile(t, blocktest.Pattern([]string{c.line}, c.options, engine)).Matcher
			require.Equal(t, c.want, slices.Collect(m.AllString(c.text)), c.line)
		}
	}
}

// Each of these would take 10^10 steps or more if a start, a candidate or a match cost a scan of the text.
func TestSearchesStayLinear(t *testing.T) {
	blocktest.SkipIfShort(t)
	const n = 300_000
	var literals []string
	for i := range 70 {
		literals = append(literals, fmt.Sprint("zq", i))
	}
	for _, c := range []struct {
		sources                []string
		piece                  string
		all, each, overlapping int // matches for each piece, or -1 for one in all
	}{
		{[]string{`[a-z]+@`}, "a", 0, 0, 0},
		{[]string{`a[a-z]*[@-B]`}, "a", 0, 0, 0},
		{[]string{`[a-z]*aaa[a-z]*\d`}, "a", 0, 0, 0},
		{[]string{`(a|aa)*b`}, "a", 0, 0, 0},
		{[]string{`a+`}, "a", -1, -1, 1},
		{[]string{`(?:aa)*b|(a)`}, "a", 1, 1, 1},
		{[]string{`(?:.é?)*[^A-Z]|[A-Z]`}, "A", 1, 1, 1},
		{[]string{`(Q)(?:.é?)*b|Q`, `x`}, "Qx", 2, 2, 2},
		{[]string{`xx`, `x(?:.é?)*`}, "xx", 1, 1, -2},
		{append([]string{`monkey`, `key(?:.é?)*`}, literals...), "a monkey, ", 1, 1, -2},
		{append([]string{`a monkey`, `\w+ \w*key(?:.é?)*`}, literals...), "a monkey, ", 1, 1, -2},
	} {
		pieces := n / len(c.piece)
		text, want := strings.Repeat(c.piece, pieces), func(count int) int { return max(count*pieces, -count) }
		for _, engine := range []string{"", "engine=dfa", "engine=rules"} {
			source := blocktest.Pattern(blocktest.Regexps(c.sources...), engine)
			m, groups := blocktest.Compile(t, source).Matcher, make([]int, 0, 8)
			all := 0
			for match := range m.AllString(text) {
				all += len(m.GroupsString(groups, text, match)[:1])
			}
			require.Equal(t, want(c.all), all, source)
			if c.overlapping == -2 { // the long entry adds one match to Each, and many to Overlapping
				require.Len(t, slices.Collect(m.EachString(text)), want(c.each)+1, source)
				continue
			}
			require.Len(t, slices.Collect(m.EachString(text)), want(c.each), source)
			require.Len(t, slices.Collect(m.OverlappingString(text)), want(c.overlapping), source)
		}
	}
}

func TestAutomatonTooLargeToKeep(t *testing.T) {
	blocktest.SkipIfShort(t)
	const hard = `[a-z]*[a-m][a-z]{24}[0-4 ]`
	file, _ := spec.Parse("test.match", []byte(blocktest.Pattern(blocktest.Regexps(`zq+`, hard+"|"))))
	p, ds := gen.Compile(file, file.Blocks[0])
	require.Regexp(t, `test.match:3:1: warning: regexp .* too large to keep.*give it a literal`, fmt.Sprint(ds))
	require.Regexp(t, `slow +entry 1 `, p.Explain())

	// The text fills the cache several times over, in each of several goroutines.
	m := blocktest.Compile(t, blocktest.Pattern(blocktest.Regexps(hard), "engine=nfa")).Matcher
	text := blocktest.Draw(blocktest.Seeded(*seed), strings.Split(strings.Repeat("az", 200)+"1", ""), 100_000)
	want, _ := newReference([]string{hard}, false).all(text)
	require.NotEmpty(t, want)
	m.Engine.(*regex.Machine).Whole.Scans = true
	var group sync.WaitGroup
	for range 3 {
		group.Go(func() { assert.Equal(t, want, slices.Collect(m.AllString(text))) })
	}
	group.Wait()

	_, ds = blocktest.Try(blocktest.Pattern(blocktest.Regexps("a", hard), "engine=dfa budget=100000"))
	require.Regexp(t, `engine dfa cannot serve M: the automaton of entry 1 .* these can: .*nfa`, fmt.Sprint(ds))
}

// ruleShapes follow the rules of secret scanners: a token with a fixed prefix, or a vendor's name near an assignment.
var ruleShapes = []string{
	`\b(%s_[0-9a-zA-Z]{36})\b`,
	`%s-[0-9]{10,13}-[a-zA-Z0-9-]{24,}`,
	`(?i)(?:%s)(?:[0-9a-z\-_\t .]{0,20})(?:[\s|']|[\s|"]){0,3}` +
		`(?:=|>|:{1,3}=|\|\|:|<=|=>|:|\?=)(?:'|"|\s|=){0,5}([a-z0-9]{32})(?:['"\s;]|$)`,
	`(?i)[\w.-]{0,50}?(?:%s)(?:[ \t\w.-]{0,20})[\s'"]{0,3}(?:=|:|=>)['"\s=]{0,5}([a-f0-9]{40})(?:['"\s;]|$)`,
	`(?s)-----BEGIN %s KEY-----.*?-----END`,
}

func TestThousandsOfClasses(t *testing.T) {
	blocktest.SkipIfShort(t)
	r := blocktest.Seeded(*seed)
	sources := make([]string, 2500)
	for i := range sources {
		sources[i] = string([]rune{0x4E00 + r.Int32N(3000), 0x4E00 + r.Int32N(3000), 0x4E00 + r.Int32N(3000)})
	}
	text := strings.Join(sources, " ")
	for i := range sources {
		sources[i] += "+"
	}
	for _, engine := range []string{"", "engine=nfa"} {
		p := blocktest.Compile(t, blocktest.Pattern(blocktest.Regexps(sources...), "budget=2000000", engine))
		require.Equal(t, len(sources), p.Matcher.CountString(text))
	}
}

func TestSecretRules(t *testing.T) {
	r := blocktest.Seeded(*seed)
	var sources []string
	var text string
	for i := range blocktest.Rounds(40) {
		vendor := blocktest.Draw(r, strings.Split("abcdefghijklmnopqrstuvwxyz", ""), 4+r.IntN(5))
		sources = append(sources, fmt.Sprintf(ruleShapes[i%len(ruleShapes)], vendor))
		hex := strings.Repeat("a1b2", 10)
		text += fmt.Sprintf("%s_%s %[1]s-0123456789-%[2]s\nmy.%[1]s_key = '%[3]s'; %[1]s: %[4]s\n"+
			"-----BEGIN %[1]s KEY-----\n-----END\n", vendor, hex[:36], hex[:32], hex)
	}
	m := blocktest.Compile(t, blocktest.Pattern(blocktest.Regexps(sources...))).Matcher
	require.False(t, m.Engine.(*regex.Machine).Rest.Unmarked, "every rule is behind the filter")
	want := newReference(sources, false).searches(text)
	require.Len(t, want.All, len(sources))
	require.Equal(t, want.All, slices.Collect(m.AllString(text)))
	require.Equal(t, want.Each, slices.Collect(m.EachString(text)))
	want.checkCaptures(t, m, text)
}
