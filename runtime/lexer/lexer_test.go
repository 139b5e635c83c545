package lexer_test

import (
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/matchgen/matchgen/internal/testutil/blocktest"
	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/runtime/lexer"
	"github.com/matchgen/matchgen/spec"
)

func compile(t testing.TB, options string, regexps ...string) (*runtime.Matcher, *bruteForce) {
	p := blocktest.Compile(t, blocktest.Pattern(blocktest.Regexps(regexps...), "anchored", options))
	return p.Matcher, newBruteForce(t, p.Block.(*spec.Pattern))
}

func randomRegexp(r *rand.Rand, atoms []string, depth int) string {
	if depth == 0 {
		return blocktest.Pick(r, atoms...)
	}
	left, right := randomRegexp(r, atoms, depth-1), randomRegexp(r, atoms, r.IntN(depth))
	switch r.IntN(5) {
	case 0:
		return "(?:" + left + "|" + right + ")"
	case 1, 2:
		return "(?:" + left + ")" + blocktest.Pick(r, "*", "+", "?", "*?", "+?", "??", "{2}")
	}
	return left + right
}

func TestRandomBlocks(t *testing.T) {
	r := blocktest.Seeded(1)
	for range blocktest.Rounds(400) {
		atoms := []string{"a", "b", "[ab]", " ", "é", "[^a]", "(?s:.)", `\n`, `\b`, `\B`, "^", "$", "(?m:^)", "(?m:$)"}
		atoms = atoms[:2+r.IntN(13)]
		var regexps []string
		for range 1 + r.IntN(4) {
			regexps = append(regexps, blocktest.Pick(r, "", "a", "b", " ")+randomRegexp(r, atoms, r.IntN(4)))
		}
		if r.IntN(4) > 0 { // or few texts would have many tokens
			regexps = append(regexps, "(?s:.)")
		}
		options := blocktest.Pick(r, "", "prefer=longest") + blocktest.Pick(r, "", "", "", " word") +
			blocktest.Pick(r, "", "", " bytes") + blocktest.Pick(r, "", "", " engine=lexer-nfa")
		m, o := compile(t, options, regexps...)
		pieces := []string{"a", "b", "aaaaa", " ", "\n", "é", "世", "\xff", "\xe4\xb8"}[:2+r.IntN(8)]
		for _, n := range []int{0, 1, 2, 3, 8, 70} {
			text := blocktest.Draw(r, pieces, n)
			o.check(t, m, text, "%s %q on %q", options, regexps, text)
		}
	}
}

var language = []string{
	`\s+`, `//.*`, `(?s:/\*.*?\*/)`, `if\b`, `[\pL_][\pL\d_]*`, `\d+(?:\.\d+)?(?:e[-+]?\d+)?`,
	`"(?:[^"\\\n]|\\.)*"`, `\.\.\.`, `[-+*/.="]`,
}

func TestLongTexts(t *testing.T) {
	r := blocktest.Seeded(2)
	pieces := []string{
		"if", "x", "größe", "世界", " ", " ", "\n", "\n\t", "1", "2.5", "e", "+", ".", "...", `"`, `"a b"`, "/", "*", "=",
		"// a comment\n", "/* one\nthat spans */", strings.Repeat("long", 40),
	}
	for _, options := range []string{"", "prefer=longest", "engine=lexer-nfa"} {
		for _, regexps := range [][]string{language, slices.Delete(slices.Clone(language), 2, 4)} {
			m, o := compile(t, options, regexps...)
			for range blocktest.Rounds(8) {
				text := blocktest.Draw(r, pieces[r.IntN(6):], r.IntN(500)) + blocktest.Pick(r, "", "§ x")
				o.checkTokens(t, m, text, "%s on %q", options, text)
			}
		}
	}
}

// These texts are long enough to be read in slices, whose guesses the quotes keep wrong for long.
func TestSlices(t *testing.T) {
	r := blocktest.Seeded(4)
	pieces := []string{"a", "ab", " ", "\n", "1", "1.2 ", "'", strings.Repeat("b", 90)}
	for _, options := range []string{"", "prefer=longest bytes"} {
		for _, keyword := range []string{`ab `, `\bab\b`, `(?m:^)a+`} {
			m, o := compile(t, options, keyword, `[abé]+`, `\d+(?:\.\d+)?`, `'[^']*'`, `[\s.]`)
			for range blocktest.Rounds(8) {
				text := blocktest.Draw(r, pieces[:6+r.IntN(3)], 1200) + blocktest.Pick(r, "", "é", "1.a", "?") +
					blocktest.Draw(r, pieces[:7], 900)
				o.checkTokens(t, m, text, "%s %s on %q", options, keyword, text)
				stop, seen := r.IntN(1500), 0
				for range m.AllString(text) { // going on after a break would panic
					if seen++; seen == stop {
						break
					}
				}
			}
		}
	}
}

func TestTokensLongerThanABlock(t *testing.T) {
	r := blocktest.Seeded(5)
	m, o := compile(t, "", `'(?:[^'\\]|\\.)*'`, `[a\\]+`, ` `)
	for range blocktest.Rounds(4) {
		long := "'" + blocktest.Draw(r, []string{"a", " ", `\\`, `\'`}, 1500+r.IntN(1500)) + "'"
		text := long + blocktest.Draw(r, []string{"a", " ", "'a '"}, 700) + long
		o.checkTokens(t, m, text, "on %q", text)
	}
}

func TestAutomatonTooLargeForATable(t *testing.T) {
	r := blocktest.Seeded(3)
	for _, options := range []string{"budget=4000", "budget=30000 prefer=longest word"} {
		m, o := compile(t, options, `x[ab]*a[ab]{9}\b`, `[ab]+`, `x`, ` `)
		require.NotNil(t, m.Engine.(*lexer.Engine).NFA)
		for range blocktest.Rounds(40) {
			text := "x" + blocktest.Draw(r, []string{"a", "b", "aab", "abbab", "bbbaaab", " x"}, r.IntN(30))
			o.check(t, m, text, "%s on %q", options, text)
		}
	}
}

// Each token here makes the automaton read to the end of the text, so a quadratic All would take hours.
func TestBackingUpStaysLinear(t *testing.T) {
	n := blocktest.Rounds(400_000)
	for _, engine := range []string{"engine=lexer", "engine=lexer-nfa"} {
		m, _ := compile(t, engine, `(?:aaa)*b`, `(?:aa)*c`, `a`)
		text := strings.Repeat("a", n)
		require.Equal(t, n, m.CountString(text))
		require.Len(t, scan(m.Scanner(strings.NewReader(text))).Matches, n)
		// The walks from 0 and 1 fail, and must not keep the one from 2 from succeeding.
		tokens := slices.Collect(m.AllString(strings.Repeat("a", 3002) + "b"))
		require.Equal(t, runtime.Match{Pattern: 0, Start: 2, End: 3003}, tokens[2])
	}
}

func TestScannerSaysWhereItStopped(t *testing.T) {
	m, _ := compile(t, "", `\pL+`, `\s`)
	const lines = 30_000 // more than one read
	s := m.Scanner(strings.NewReader(strings.Repeat("one two\n", lines) + "é ?"))
	require.Len(t, scan(s).Matches, 4*lines+2)
	require.EqualError(t, s.Err(), "matchgen: no token matches at offset 240003, line 30001, column 4")
	require.False(t, s.Scan())
}

func TestScannerDoesNotWaitAfterAFinishedToken(t *testing.T) {
	m, _ := compile(t, "", `\d+`, `\n`)
	r, w := io.Pipe()
	defer w.Close()
	go fmt.Fprint(w, "12\n")
	s := m.Scanner(r)
	require.True(t, s.Scan())
	require.True(t, s.Scan())
	require.Equal(t, "\n", string(s.Bytes()))
}

func TestGroupsOfATokenSeeTheTextBefore(t *testing.T) {
	m, _ := compile(t, "", `-`, `(?:(^)|(\b))(\w)=(\d)?`)
	text := "-a="
	tokens := slices.Collect(m.AllString(text))
	require.Equal(t, []int{0, 1}, m.GroupsString(nil, text, tokens[0]))
	require.Equal(t, []int{1, 3, -1, -1, 1, 1, 1, 2, -1, -1}, m.GroupsString(nil, text, tokens[1]))
}

func TestLexingDoesNotAllocate(t *testing.T) {
	m, _ := compile(t, "", language...)
	text := []byte(strings.Repeat(`if x = 1..2 /* é */ "a" `, 100))
	require.Zero(t, testing.AllocsPerRun(5, func() {
		m.Count(text)
		m.Prefix(text)
		m.Lookup(text)
		m.First(text)
	}))
}
