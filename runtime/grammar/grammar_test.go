package grammar_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/matchgen/matchgen/internal/testutil/blocktest"
	"github.com/matchgen/matchgen/internal/testutil/oracle"
	"github.com/matchgen/matchgen/runtime/grammar"
	"github.com/matchgen/matchgen/spec"
)

var engines = []string{"auto", "recursive", "reverse", "trie", "shift"}

func block(options, body string) string {
	return fmt.Sprintf("grammar G (%s) {\n%s\n}\n", options, body)
}

func compile(t testing.TB, engine, body string) (*grammar.Matcher, *spec.Grammar) {
	t.Helper()
	p := blocktest.Compile(t, block("engine="+engine, body))
	return p.Value.(*grammar.Matcher), p.Block.(*spec.Grammar)
}

func firstStarts(m *grammar.Matcher, text string, most int) (starts []start) {
	for at, production := range m.StartsString(text) {
		if starts = append(starts, start{at, production}); len(starts) == most {
			break
		}
	}
	return starts
}

func checkStarts(t *testing.T, engines []string, body string, texts ...string) {
	t.Helper()
	wants := map[string][]start{}
	for _, engine := range engines {
		m, g := compile(t, engine, body)
		for _, text := range texts {
			if wants[text] == nil {
				wants[text], _ = bruteForce(g, text)
			}
			want := wants[text]
			for _, most := range []int{len(want) + 1, 1, 3} {
				if got := firstStarts(m, text, most); !slices.Equal(got, want[:min(most, len(want))]) {
					t.Fatalf("engine %s, at most %d, on %q:\n%s\n got %v\nwant %v", engine, most, text, body, got, want)
				}
			}
		}
	}
}

// randomGrammar has classes that overlap, wide runes, chain rules with cycles, and empty productions.
func randomGrammar(r *rand.Rand) (body string, pieces []string) {
	terminals := []string{`"a" `, `"b" `, `"a" `, `"c" `, `[ab] `, `[bc] `, `"é" `, `[^a] `, `"\uFFFD" `, `[é世] `}
	terminals = terminals[:2+r.IntN(9)]
	names, shortest := []string{"S", "T", "u", "v"}, 1+r.IntN(4)
	run := func() string {
		if r.IntN(7) == 0 {
			return `""`
		}
		return blocktest.Draw(r, terminals, shortest+r.IntN(3))
	}
	for _, name := range names {
		body += fmt.Sprintf("%s -> %s\n", name, run())
		for range r.IntN(3) {
			body += fmt.Sprintf("%s -> %s %s\n", name, run(), blocktest.Pick(r, names...))
		}
	}
	return body, []string{"a", "b", "ab", "aa", "c", "é", "世", "\xff", "\xe4\xb8", "zzzzz"}[:2+r.IntN(9)]
}

func TestStartsOnRandomGrammars(t *testing.T) {
	r := blocktest.Seeded(1)
	for range blocktest.Rounds(150) {
		body, pieces := randomGrammar(r)
		checkStarts(t, engines, body, "",
			blocktest.Draw(r, pieces, 1), blocktest.Draw(r, pieces, 6), blocktest.Draw(r, pieces, 60))
	}
}

// Each block must answer as the plain one whose terminals spell out what its options mean.
func TestCaseAndBytes(t *testing.T) {
	r := blocktest.Seeded(7)
	pieces := []string{"k", "K", "\u212a", "é", "É", "\xc3", "\xa9", "\xff", "a", "A", "世"}
	for _, c := range []struct{ options, body, plain string }{
		{"case=ascii", `S -> "ké" | [^a] "K" t; t -> "" | [j-l] t`, `S -> [kK] "é" | [^aA] [kK] t; t -> "" | [j-lJ-L] t`},
		{"case=unicode", `S -> "ké" | [^a] [k]`, `S -> [kK\x{212a}] [éÉ] | [^aA] [kK\x{212a}]`},
		{"bytes", `S -> "é" | "\xff" . t; t -> "" | [\x80-\xbf] t`, `S -> "Ã©" | "ÿ" . t; t -> "" | [\x80-\xbf] t`},
		{"bytes, case=ascii", `S -> "k\xa9" | [^a] "\xa9"`, `S -> [kK] "©" | [^aA] "©"`},
	} {
		_, plain := compile(t, "auto", c.plain)
		for _, engine := range engines {
			m := blocktest.Compile(t, block(c.options+", engine="+engine, c.body)).Value.(*grammar.Matcher)
			for range blocktest.Rounds(16) {
				text := blocktest.Draw(r, pieces, r.IntN(60))
				runes, offsets := asRunes(text, m.Bytes)
				starts, occurrences := bruteForce(plain, runes)
				for i, s := range starts {
					starts[i].at = offsets[s.at]
				}
				for i, o := range occurrences {
					occurrences[i].Start, occurrences[i].End = offsets[o.Start], offsets[o.End]
				}
				require.Equal(t, starts, firstStarts(m, text, -1), "%s, %s on %q", c.options, engine, text)
				oracle.Check(t, m.Matcher, text, oracle.Rules{Longest: true, Bytes: m.Bytes}.Answers(text, occurrences))
			}
		}
	}
}

// asRunes reads bytes as Latin-1, and returns for each offset of the result the one in text.
func asRunes(text string, bytes bool) (runes string, offsets map[int]int) {
	offsets = map[int]int{0: 0}
	for i := range len(text) {
		if bytes {
			runes += string(rune(text[i]))
		} else {
			runes += text[i : i+1]
		}
		offsets[len(runes)] = i + 1
	}
	return runes, offsets
}

func TestPatternMethodsOnRandomGrammars(t *testing.T) {
	r := blocktest.Seeded(6)
	for range blocktest.Rounds(200) {
		body, pieces := randomGrammar(r)
		checkPatternMethods(t, body, "", blocktest.Draw(r, pieces, 3), blocktest.Draw(r, pieces, 40))
	}
	checkPatternMethods(t, `A -> "" | B; B -> A`, "", "ab")
	checkPatternMethods(t, number, "0x1f 007 0x 12")
}

func checkPatternMethods(t *testing.T, body string, texts ...string) {
	t.Helper()
	m, g := compile(t, "auto", body)
	for _, text := range texts {
		_, occurrences := bruteForce(g, text)
		oracle.Check(blocktest.Blame(t, body), m.Matcher, text, oracle.Rules{Longest: true}.Answers(text, occurrences))
	}
}

func TestStartsAcrossBlocks(t *testing.T) {
	r := blocktest.Seeded(2)
	for range blocktest.Rounds(10) {
		body, pieces := randomGrammar(r)
		checkStarts(t, engines, body, blocktest.Draw(r, append(pieces, "z"), 4000))
	}
}

// Each of these defeats one of the algorithms as the paper prints it.
func TestStartsWhereThePaperErrs(t *testing.T) {
	for _, body := range []string{
		`A -> "a"`, `A -> ""`, `A -> "a" | "a" A`, `A -> "" | "a" A`, `A -> "ab"`, `A -> B; B -> A | "a"`,
	} {
		checkStarts(t, engines, body, "a", "aa", "ab")
	}
}

func TestManyProductions(t *testing.T) {
	r := blocktest.Seeded(3)
	letters, body := []string{"a", "b", "c"}, ""
	for i := range 90 {
		body += fmt.Sprintf("N%d -> %q | %q N%d\n",
			i, blocktest.Draw(r, letters, 4), blocktest.Draw(r, letters, 1), r.IntN(90))
	}
	checkStarts(t, engines, body, blocktest.Draw(r, letters, blocktest.Rounds(200)))
}

func TestChainAndEmptyRulesKeepShiftsLong(t *testing.T) {
	text := blocktest.Draw(blocktest.Seeded(4), strings.Split("abcdefghijklmnopqrstuvwxyz", ""), 10_000)
	m, _ := compile(t, "shift", `A -> B; B -> "banana" tail; tail -> ""; C -> ""`)
	require.Less(t, m.Starter.(*grammar.Shift).Attempts(text), 200)
	// Every letter here can begin a match, so only b1, b2 and the mismatch can shift.
	m, _ = compile(t, "shift", `A -> B; B -> [a-z] "123456789"`)
	require.Less(t, m.Starter.(*grammar.Shift).Attempts(strings.Repeat("a123456789", 1000)), 1100)
}

// Every automaton over the whole of this grammar has exponentially many states.
func TestOverlappingClassesSplitTheTrie(t *testing.T) {
	blocktest.SkipIfShort(t)
	const n = 20
	body := ""
	for i := range n {
		body += "A -> " + strings.Repeat("[xy] ", i) + `"x"` + strings.Repeat(" [xy]", n-i) + "\n"
	}
	text := blocktest.Draw(blocktest.Seeded(5), []string{"x", "y", "y", "yyyy", "xyxyyyxy", "z"}, 100)
	checkStarts(t, []string{"auto", "shift"}, body, text)
	p, ds := blocktest.Try(block("engine=reverse, budget=1000000", body))
	require.Nil(t, p)
	require.Contains(t, ds[0].Message,
		"engine reverse cannot serve G: its automaton passes the limit of 1000000 bytes; these can:")
}

func TestTrieOverManySymbolsIsSmall(t *testing.T) {
	blocktest.SkipIfShort(t)
	r := blocktest.Seeded(7)
	symbols, words := make([]string, 1000), make([]string, 1000)
	for i := range symbols {
		symbols[i] = string(rune(0x4E00 + i))
	}
	body := ""
	for i := range words {
		words[i] = blocktest.Draw(r, symbols, 3)
		body += fmt.Sprintf("W -> %q\n", words[i])
	}
	m, g := compile(t, "trie", body)
	require.Less(t, len(m.Starter.(*grammar.Trie).Cells), 100_000)
	text := blocktest.Draw(r, append(words, symbols...), 100)
	want, _ := bruteForce(g, text)
	require.Equal(t, want, firstStarts(m, text, -1))
}

// The budget runs out with more productions left than one program of the pattern methods holds.
func TestManyProductionsInASmallBudget(t *testing.T) {
	blocktest.SkipIfShort(t)
	body := ""
	for i := range 4200 {
		body += fmt.Sprintf("N -> \"%d\"\n", 1000+i)
	}
	p, ds := blocktest.Try(block("engine=trie, budget=800000", body))
	require.Empty(t, ds)
	require.Equal(t, 2, p.Matcher.CountString("1000 0999 5199"))
}

func TestUnknownEngine(t *testing.T) {
	_, ds := blocktest.Try(block("engine=dfa", `A -> "a"`))
	require.Equal(t, `unknown engine "dfa"; the engines are auto, recursive, reverse, shift, trie`, ds[0].Message)
}

const number = `
	Hex    -> "0x" [0-9a-f] hex
	Int    -> [1-9] digits | "0"
	hex    -> "" | [0-9a-f] hex
	digits -> "" | [0-9] digits`

func TestNames(t *testing.T) {
	p, _ := blocktest.Try(block("engine=auto", number))
	m := p.Value.(*grammar.Matcher)
	require.Len(t, p.Constants, 2)
	require.Equal(t, "GHex 0 GInt 1",
		fmt.Sprint(p.Constants[0].Name, " ", p.Constants[0].Value, " ", p.Constants[1].Name, " ", p.Constants[1].Value))
	require.Equal(t, []string{"Hex", "Int", "Int", ""}, []string{m.Name(0), m.Name(1), m.Name(2), m.Name(7)})
	require.Equal(t, []int{0, 1, 1, -1, -1},
		[]int{m.Nonterminal(0), m.Nonterminal(1), m.Nonterminal(2), m.Nonterminal(7), m.Nonterminal(-1)})
}

func TestStartsAllocatesNothing(t *testing.T) {
	for _, engine := range engines {
		m, _ := compile(t, engine, number)
		found := 0
		allocations := testing.AllocsPerRun(200, func() {
			var text [16]byte
			copy(text[:], "at 0x1f or 42")
			for range m.Starts(text[:]) {
				found++
			}
		})
		require.Zero(t, allocations, engine)
		require.Equal(t, 201*5, found, engine)
	}
}

func TestRecursiveNeedsNoMemoryForLongText(t *testing.T) {
	m, _ := compile(t, "recursive", `A -> "b" | "a" A`)
	text, found := strings.Repeat("a", 1<<21)+"b", 0
	result := testing.AllocsPerRun(1, func() {
		found = 0
		for range m.StartsString(text) {
			found++
		}
	})
	require.Equal(t, len(text), found)
	require.Less(t, result, 10.0)
}
