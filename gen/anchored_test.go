package gen_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/matchgen/matchgen/gen"
	"github.com/matchgen/matchgen/internal/testutil/blocktest"
	"github.com/matchgen/matchgen/runtime/grammar"
	"github.com/matchgen/matchgen/spec"
)

func TestAnchoredDiagnostics(t *testing.T) {
	for source, want := range map[string]string{
		"pattern M (anchored, prefer=longest) { If = `if`; Name = regexp `[a-z]+` }": "",
		"pattern M (anchored, prefer=longest) { Name = regexp `[a-z]+`\nIf = `if` }": "2:1: warning: If can never win: " +
			"where it matches, an earlier entry such as Name on line 1 takes the token; list it earlier",
		`pattern M (anchored) { "="; "==" }`: `1:29: warning: "==" can never win: ` +
			`where it matches, an earlier entry such as "=" on line 1 takes the token; list it earlier, or set prefer=longest`,
		"pattern M (anchored) { `b`; X = regexp `a^b` }": "1:29: warning: X can never win: it matches no text",
		"pattern M (anchored) { Gap = regexp ` *` }": "1:24: warning: Gap matches the empty string, which is no token: " +
			"All and Scanner stop where that wins",
		`grammar M (anchored) { Name -> [a-z] [a-z]; If -> "if" }`: `1:51: warning: If -> "if" can never win: ` +
			`where it matches, an earlier entry such as Name -> [a-z] [a-z] on line 1 takes the token; list it earlier`,
		`grammar M (anchored) { Gap -> s; s -> "" | " " s }`: "1:31: warning: " +
			"Gap -> s matches the empty string, which is never a token",
		"pattern M (anchored, budget=9000) { `x`; X = regexp `[ab]*a[ab]{10}` }": "1:42: warning: " +
			"the automaton of M is too large for a table, with entries such as X, " +
			"so longer tokens are simulated at a tenth of the speed or less; " +
			"simplify it, or accept that with engine=lexer-nfa",
		`pattern M (anchored, engine=teddy) { "a" }`: "1:29: engine teddy cannot serve M: " +
			"it searches, and an anchored block does not; these can: lexer, lexer-nfa",
		`pattern M (anchored, distance=hamming, k=1) { "abc" }`: "1:22: options distance and anchored clash: " +
			"tokens are exact; without anchored, Prefix still gives the match at the start of a text",
		`pattern M (anchored) { "a" then "b" }`: `1:24: an anchored block has no "then": ` +
			`write one regexp, with (?s:.*?) between the parts`,
		`pattern M (anchored, compressed) { "a" }`: "1:22: options compressed and anchored clash: " +
			"compressed text can only be searched",
	} {
		file, ds := spec.Parse("m", []byte(source))
		if !ds.HasErrors() {
			_, more := gen.Compile(file, file.Blocks[0])
			ds = append(ds, more...)
		}
		var got []string
		for _, d := range ds {
			got = append(got, strings.TrimPrefix(d.String(), "m:"))
		}
		require.Equal(t, want, strings.Join(got, "\n"), source)
	}
}

func TestManyLosersShareAWarning(t *testing.T) {
	file, _ := spec.Parse("m", []byte("pattern M (anchored) { regexp `.`; `1`; `2`; `3`; `4`; `5`; `6`; `7`; `8` }"))
	_, ds := gen.Compile(file, file.Blocks[0])
	require.Len(t, ds, 6)
	require.Equal(t, `"6" and 2 more entries can never win either`, ds[5].Message)
}

func TestAGrammarMakesTheAutomatonOfTheEqualPattern(t *testing.T) {
	g := blocktest.Compile(t, `grammar M (anchored, case=ascii) {
		If -> "if"; Name -> [\pL_] name; Int -> [0-9] odd
		name -> "" | [\pL_] name | \d name
		odd  -> "" | [0-4] even | [5-9] even
		even -> "" | \d odd
	}`)
	p := blocktest.Compile(t, "pattern M (anchored, case=ascii, prefer=longest) "+
		"{ `if`; regexp `[\\pL_][\\pL\\d_]*`; regexp `\\d+` }")
	require.Equal(t, p.Matcher.Engine, g.Matcher.Engine)
}

func TestAnAnchoredGrammarStartsOnlyAtZero(t *testing.T) {
	const source = `grammar M (anchored) { A -> "" | "a"; B -> b; C -> "c" | ""; b -> "" | "ab" }`
	m := blocktest.Compile(t, source).Value.(*grammar.Matcher)
	for text, want := range map[string][]int{"abc": {0, 1, 2, 4}, "ca": {0, 2, 3, 4}, "": {0, 2, 4}} {
		var got []int
		for start, production := range m.StartsString(text) {
			require.Zero(t, start)
			got = append(got, production)
		}
		require.True(t, slices.Equal(want, got), "%q: %v", text, got)
	}
}
