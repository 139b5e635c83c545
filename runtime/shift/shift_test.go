package shift_test

import (
	"fmt"
	"go/build"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/matchgen/matchgen/gen"
	"github.com/matchgen/matchgen/internal/testutil/blocktest"
	"github.com/matchgen/matchgen/internal/testutil/guard"
	"github.com/matchgen/matchgen/internal/testutil/oracle"
	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/runtime/keyword"
	"github.com/matchgen/matchgen/runtime/shift"
	"github.com/matchgen/matchgen/spec"
)

var (
	setEngines = []string{"engine=commentz-walter", "engine=q-gram"}
	allEngines = append([]string{
		"engine=boyer-moore",
		"engine=dead-zone, order=forward, policy=leftmost", "engine=dead-zone, order=forward, policy=recursive",
		"engine=dead-zone, order=reverse, policy=leftmost", "engine=dead-zone, order=reverse, policy=recursive",
		"engine=dead-zone, order=rare, policy=leftmost", "engine=dead-zone, order=rare, policy=recursive",
	}, setEngines...)
)

func block(options string, words ...string) string {
	return fmt.Sprintf("pattern P (%s) {\n%s\n}\n", options, strings.Join(blocktest.Quoted(words...), "\n"))
}

func compile(t testing.TB, options string, words ...string) *gen.Plan {
	t.Helper()
	return blocktest.Compile(t, block(options, words...))
}

func randomOptions(r *rand.Rand) (options string) {
	for _, option := range []string{", word", ", prefer=longest", ", case=ascii", ", bytes"} {
		if r.IntN(3) == 0 {
			options += option
		}
	}
	return options
}

// check tries every engine that can serve some words.
func check(t *testing.T, options string, words []string, texts ...string) {
	t.Helper()
	engines := allEngines
	if len(words) > 1 {
		engines = setEngines
	}
	wants := make([]oracle.Answers, len(texts))
	for e, engine := range engines {
		p := compile(t, engine+options, words...)
		for i, text := range texts {
			if e == 0 {
				wants[i] = oracle.Keywords(p.Block.(*spec.Pattern), text)
			}
			oracle.Check(blocktest.Blame(t, block(engine+options, words...)), p.Matcher, text, wants[i])
		}
	}
}

func TestRandomBlocks(t *testing.T) {
	r := blocktest.Seeded(1)
	for range blocktest.Rounds(150) {
		alphabet := strings.Split([]string{"a", "ab", "ab ", "aAbB", "acgt", "aé世", "@`Zz[{"}[r.IntN(7)], "")
		words, shortest := make([]string, []int{1, 1, 2, 3, 12, 60}[r.IntN(6)]), []int{1, 2, 3, 5, 9, 20, 40}[r.IntN(7)]
		pieces, spread := append([]string{" ", "\xff", "-----------"}, alphabet...), 1+r.IntN(2)*5
		for i := range words {
			w := blocktest.Draw(r, alphabet, shortest+r.IntN(spread))
			words[i], pieces = w, append(pieces, w, " "+w+" ", strings.ToUpper(w), w[1:], w[:len(w)-1])
		}
		check(t, randomOptions(r), words, "", words[0],
			blocktest.Draw(r, pieces, 3), blocktest.Draw(r, pieces, 25), blocktest.Draw(r, alphabet, 100))
	}
}

// These texts pass to the automaton and back several times, with matches waiting as they do.
func TestHandingOver(t *testing.T) {
	r := blocktest.Seeded(2)
	a := func(n int) string { return strings.Repeat("a", n) }
	for _, words := range [][]string{
		{a(30)}, {"b" + a(40)}, {a(20) + "b" + a(20)}, {a(9), a(14) + "b", "b" + a(30)}, {a(31) + " ", a(7), "ab"},
	} {
		for range 2 {
			text := blocktest.Draw(r, []string{a(700), a(33), "b", " ", strings.Repeat("cd", 150)}, 50)
			check(t, randomOptions(r), words, text)
		}
	}
}

func TestSearchFromAnOffset(t *testing.T) {
	const text = "abababab"
	for _, engine := range allEngines {
		e := compile(t, engine, "aba").Matcher.Engine
		all := slices.Collect(func(yield func(runtime.Match) bool) { e.All(text, 1, yield) })
		overlapping := slices.Collect(func(yield func(runtime.Match) bool) { e.Overlapping(text, 1, yield) })
		require.Equal(t, []runtime.Match{{Start: 2, End: 5}}, all, engine)
		require.Equal(t, []runtime.Match{{Start: 2, End: 5}, {Start: 4, End: 7}}, overlapping, engine)
	}
}

func TestNoReadPastTheText(t *testing.T) {
	place := guard.Pages(t, 512)
	r := blocktest.Seeded(3)
	bases := []string{"A", "C", "G", "T"}
	for _, shape := range [][2]int{{1, 1}, {1, 3}, {1, 8}, {1, 21}, {blocktest.Rounds(500), 30}} {
		words := make([]string, shape[0])
		for i := range words {
			words[i] = blocktest.Draw(r, bases, shape[1])
		}
		for _, engine := range allEngines {
			p, _ := blocktest.Try(block(engine, words...))
			for n := 0; p != nil && n < 150; n++ {
				for _, text := range place(strings.Repeat("x", n) + words[0]) {
					whole, cut := p.Matcher.CountString(text), p.Matcher.CountString(text[:len(text)-1])
					if whole != 1 || cut != 0 {
						t.Fatalf("%s counts %d in %q, and %d without its last byte", engine, whole, text, cut)
					}
				}
			}
		}
	}
}

func english(t *testing.T) string {
	text, err := os.ReadFile(filepath.Join(build.Default.GOROOT, "src/testdata/Isaac.Newton-Opticks.txt"))
	if err != nil {
		t.Skip("this Go installation has no test data:", err)
	}
	return string(text)
}

func TestLongLiteralsSkipMostOfTheText(t *testing.T) {
	text := english(t)
	for _, engine := range allEngines {
		for start := 0; start+256 < len(text); start += len(text)/7 + 1 {
			reads := shift.Reads(compile(t, engine, text[start:start+256]).Matcher.Engine, text, true)
			require.Less(t, reads, len(text)/4, "%s at %d", engine, start)
		}
	}
}

func TestPeriodicTextStaysLinear(t *testing.T) {
	a := strings.Repeat("a", 2000)
	text := strings.Repeat("a", 200_000)
	for _, engine := range allEngines {
		for _, word := range []string{a, "b" + a, a + "b", a + "b" + a} {
			e := compile(t, engine, word).Matcher.Engine
			for _, overlap := range []bool{false, true} {
				require.Less(t, shift.Reads(e, text, overlap), 20*len(text),
					"%s, b at %d", engine, strings.Index(word, "b"))
			}
		}
	}
}

func TestRecursionStopsWithItsCaller(t *testing.T) {
	e := compile(t, "engine=dead-zone, policy=recursive", "needle").Matcher.Engine.(*shift.DeadZone)
	require.Less(t, shift.ReadsToFirst(e, "a needle"+strings.Repeat(" in a haystack", 100_000)), 200)
}

func TestLiteralOfManySymbols(t *testing.T) {
	blocktest.SkipIfShort(t)
	word := blocktest.Draw(blocktest.Seeded(4), []string{"a", "b"}, 100_000)
	for _, engine := range allEngines {
		m := compile(t, engine, word).Matcher
		found, _ := m.FindString(word[1:] + word + "a")
		require.Equal(t, runtime.Match{Start: len(word) - 1, End: 2*len(word) - 1}, found, engine)
	}
}

func TestSearchAllocatesNothing(t *testing.T) {
	for _, engine := range allEngines {
		m := compile(t, engine, "needle").Matcher
		found := 0
		require.Zero(t, testing.AllocsPerRun(10, func() {
			var text [32]byte
			copy(text[:], "a needle and a needle")
			_, ok := m.Find(text[:])
			for range m.Overlapping(text[:]) {
				if ok {
					found += m.Count(text[:])
				}
			}
		}), engine)
		require.Equal(t, 11*4, found, engine)
	}
}

func TestAutoShiftsWhereThatWins(t *testing.T) {
	require.Equal(t, "q-gram", compile(t, "engine=auto", "ACCTTTGCAGTGGTGAATTTCAGGTTAATCCA").Engine)
	require.Equal(t, "q-gram", compile(t, "engine=auto", english(t)[50_000:][:256]).Engine)

	// Without a vector unit, shifts are worth their tables on DNA, where no probe is rare.
	short := compile(t, "engine=auto", "ACCTTTGCAGTG")
	require.NotEqual(t, "q-gram", short.Engine)
	require.NotNil(t, short.Matcher.Scalar.(*keyword.Literal).Samples)
	require.Nil(t, compile(t, "engine=auto", "Sherlock Holmes").Matcher.Scalar)
}

// Thousands of literals over four letters need q-grams of two words.
func TestLongQGrams(t *testing.T) {
	r := blocktest.Seeded(5)
	words := make([]string, 2000)
	for i := range words {
		words[i] = blocktest.Draw(r, []string{"A", "C", "G", "T"}, 20+r.IntN(4))
	}
	text := blocktest.Draw(r, append(words[:6:6], "A", "CG", "tt", strings.ToLower(words[6])), 30)
	for _, options := range []string{"engine=q-gram", "engine=q-gram, case=ascii"} {
		p := compile(t, options, words...)
		require.Greater(t, p.Matcher.Engine.(*shift.QGram).Q, 8)
		oracle.Check(t, p.Matcher, text, oracle.Keywords(p.Block.(*spec.Pattern), text))
	}
}

func TestRefusals(t *testing.T) {
	_, ds := blocktest.Try(block("engine=boyer-moore", "one", "two"))
	require.Regexp(t, "it searches for one literal only; these can: .*commentz-walter", ds[0].Message)
	_, ds = blocktest.Try(block("engine=commentz-walter, case=unicode", "é"))
	require.Contains(t, ds[0].Message, "it folds only ASCII letters")
	_, ds = blocktest.Try(block("engine=dead-zone", "a\uFFFD"))
	require.Contains(t, ds[0].Message, "U+FFFD")
}
