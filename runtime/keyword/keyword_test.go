package keyword_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"unicode"

	"github.com/stretchr/testify/require"

	"github.com/matchgen/matchgen/gen"
	"github.com/matchgen/matchgen/internal/testutil/blocktest"
	"github.com/matchgen/matchgen/internal/testutil/guard"
	"github.com/matchgen/matchgen/internal/testutil/oracle"
	"github.com/matchgen/matchgen/internal/testutil/vectorunit"
	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/runtime/keyword"
	"github.com/matchgen/matchgen/spec"
)

var setEngines = []string{"teddy", "hashed", "aho-corasick"}

// checkEngines compares each engine that can serve some words with brute force, and returns their plans.
func checkEngines(t *testing.T, words []string, options string, texts ...string) (plans []*gen.Plan) {
	t.Helper()
	var want []oracle.Answers
	for _, engine := range append([]string{"auto", "probes"}, setEngines...) {
		source := blocktest.Pattern(blocktest.Quoted(words...), options, "engine="+engine)
		p, ds := blocktest.Try(source)
		if p == nil {
			require.NotContains(t, []string{"auto", "aho-corasick"}, engine, "%s%v", source, ds)
			continue
		}
		for i, text := range texts {
			if i == len(want) {
				want = append(want, oracle.Keywords(p.Block.(*spec.Pattern), text))
			}
			oracle.Check(blocktest.Blame(t, source), p.Matcher, text, want[i])
		}
		plans = append(plans, p)
	}
	return plans
}

func drawWords(r *rand.Rand, alphabet []string, count, shortest int) (words []string) {
	for range count {
		words = append(words, blocktest.Draw(r, alphabet, shortest+r.IntN(6)))
	}
	return words
}

func TestRandomSets(t *testing.T) {
	r := blocktest.Seeded(1)
	for range blocktest.Rounds(120) {
		letters := blocktest.Pick(r, "ab", "ACGT", "abcdefgh _", "aAksKſ\u212Aéσς世", "оОᲂрР@`", "a\uFFFDé")
		alphabet := strings.Split(letters, "")
		options := blocktest.Pick(r, "", "", "case=ascii", "case=unicode", "bytes", "bytes case=ascii")
		if strings.Contains(options, "bytes") {
			alphabet = append(alphabet, "\xff", "\x00")
		}
		options += blocktest.Pick(r, "", "", " word") + blocktest.Pick(r, "", " prefer=longest")
		words := drawWords(r, alphabet, blocktest.Pick(r, 1, 1, 2, 5, 9, 40), blocktest.Pick(r, 1, 2, 3, 5, 9, 20))
		pieces := append(alphabet, " ", "\xfe", "\xe4\xb8", strings.Repeat("z", 70))
		for _, w := range words {
			pieces = append(pieces, w, " "+w+" ", strings.ToUpper(w), w[:len(w)-1])
		}
		checkEngines(t, words, options, "", words[0],
			blocktest.Draw(r, pieces, 3), blocktest.Draw(r, pieces, 10), blocktest.Draw(r, pieces, 60))
	}
}

// A long literal's runes differ from the text's at every place in a word of eight bytes, and in length.
func TestOneLiteralInEveryCase(t *testing.T) {
	r := blocktest.Seeded(10)
	for range blocktest.Rounds(40) {
		word := blocktest.Draw(r, strings.Split("aksσ世о ", ""), 1+r.IntN(20))
		respelt := func() string {
			return strings.Map(func(c rune) rune {
				for range r.IntN(4) * r.IntN(2) {
					c = unicode.SimpleFold(c)
				}
				return c
			}, word)
		}
		cut := respelt()
		text := respelt() + " " + cut[1:] + respelt() + cut[:len(cut)-1]
		checkEngines(t, []string{word}, "case=unicode"+blocktest.Pick(r, "", " word"), text, respelt())
	}
}

func TestKnownAnswers(t *testing.T) {
	for _, c := range []struct {
		options, text string
		words         []string
		all           []runtime.Match
	}{
		{"word prefer=longest", "ice caps", []string{"ice", "ice cap"}, []runtime.Match{{End: 3}}},
		{"case=unicode", "a\u017F\u212A", []string{"ask"}, []runtime.Match{{End: 6}}},
		{"", "q\xfe", []string{"q\uFFFD"}, []runtime.Match{{End: 2}}},
		{"bytes word", "éa", []string{"a"}, []runtime.Match{{Start: 2, End: 3}}},
	} {
		for _, p := range checkEngines(t, c.words, c.options, c.text) {
			require.Equal(t, c.all, slices.Collect(p.Matcher.AllString(c.text)))
		}
	}
}

// Every length around the vector widths, with the occurrence at every offset, beside memory that cannot be read.
func TestEveryLengthAndAlignment(t *testing.T) {
	place, step := guard.Pages(t, 256), 32/blocktest.Rounds(32)
	for _, c := range []struct {
		options string
		words   []string
	}{
		{"engine=probes", []string{"q"}},
		{"engine=probes", []string{"needle in hay"}},
		{"engine=probes case=ascii", []string{"ACGTTGCAAC"}},
		{"engine=teddy", []string{"ab", "longer word", "third"}},
		{"engine=teddy", drawWords(blocktest.Seeded(2), strings.Split("ACGT", ""), 60, 9)},
		{"engine=hashed", []string{"abc", "longer word", "third"}},
	} {
		m, word := blocktest.Compile(t, blocktest.Pattern(blocktest.Quoted(c.words...), c.options)).Matcher, c.words[0]
		vectorunit.Each(func(unit string) {
			for n := range 200 {
				for at := n % step; at <= n; at += step {
					text, want := (strings.Repeat(".", at) + word + strings.Repeat(".", n))[:n], 0
					if at+len(word) <= n {
						want = 1
					}
					for _, text := range place(text) {
						first, found := m.FindString(text)
						if m.CountString(text) != want || found != (want == 1) || found && first.Start != at {
							t.Fatalf("%s with %s: wrong answer for %q in %q", c.options, unit, word, text)
						}
					}
				}
			}
		})
	}
}

// The sizes lie on both sides of the bucket count, Teddy's limit, the hash tables' steps, and 8- and 16-bit numbers.
func TestSetSizes(t *testing.T) {
	blocktest.SkipIfShort(t)
	r := blocktest.Seeded(3)
	for _, count := range []int{7, 8, 9, 15, 16, 17, 255, 256, 257, 599, 600, 2047, 2048} {
		words := drawWords(r, strings.Split("abcdefghijklmnop", ""), count, 3)
		checkEngines(t, words, "", blocktest.Draw(r, words, 20)+words[count-1], words[count-1])
	}
	words := make([]string, 1<<16+2)
	for i := range words {
		words[i] = fmt.Sprintf("<%x>", uint32(i)*2654435761%(1<<24))
	}
	m := blocktest.Compile(t, blocktest.Pattern(blocktest.Quoted(words...))).Matcher
	next := 0
	for match := range m.OverlappingString(strings.Join(words, "")) {
		pattern, _ := m.LookupString(words[next])
		require.Equal(t, [2]int{next, next}, [2]int{match.Pattern, pattern})
		next++
	}
	require.Equal(t, len(words), next)
}

func TestDenseAndCompactAgree(t *testing.T) {
	r := blocktest.Seeded(4)
	words := drawWords(r, strings.Split("abcdefghijklmnopqrstuvwxyz", ""), 200, 1)
	text := blocktest.Draw(r, words, 100)
	for budget, dense := range map[string]bool{"": true, "budget=40000": false} {
		p := blocktest.Compile(t, blocktest.Pattern(blocktest.Quoted(words...), "engine=aho-corasick", budget))
		require.Equal(t, dense, p.Matcher.Engine.(*keyword.AhoCorasick).Dense != nil)
		oracle.Check(t, p.Matcher, text, oracle.Keywords(p.Block.(*spec.Pattern), text))
	}
	_, ds := blocktest.Try(blocktest.Pattern(blocktest.Quoted(words...), "budget=100"))
	require.Contains(t, fmt.Sprint(ds), "budget of 100 bytes")
}

// Text that defeats the filters makes them hand over to the automaton and take over again, many times.
func TestHandOver(t *testing.T) {
	r := blocktest.Seeded(5)
	run := strings.Repeat("a", 30)
	for _, words := range [][]string{{run + "a"}, {run + "b" + run}, {"a", run + "b", "aab"}, {run + "k" + run, "ba"}} {
		pieces := []string{strings.Repeat("a", 400), strings.Repeat("a", 90), "b", "\u212A", run + "b"}
		text := blocktest.Draw(r, pieces, blocktest.Rounds(120))
		for _, options := range []string{"", "case=unicode prefer=longest"} {
			checkEngines(t, words, options, text)
		}
	}
}

// Were the search to compare at every offset, this would take 10^11 steps.
func TestHostileTextStaysLinear(t *testing.T) {
	blocktest.SkipIfShort(t)
	run, text := strings.Repeat("a", 50_000), strings.Repeat("a", 2_000_000)
	for _, words := range [][]string{{run + "b"}, {run + "e" + run}, {run + "b", run + "c"}, {run + "b", "a"}} {
		for _, engine := range append([]string{"auto"}, setEngines...) {
			m := blocktest.Compile(t, blocktest.Pattern(blocktest.Quoted(words...), "engine="+engine)).Matcher
			want, overlapping := 0, 0
			if slices.Contains(words, "a") {
				want = len(text)
			}
			for range m.OverlappingString(text) {
				overlapping++
			}
			require.Equal(t, [2]int{want, want}, [2]int{m.CountString(text), overlapping})
		}
	}
}

// Under auto, a long literal is sampled before it is probed.
func TestLongLiterals(t *testing.T) {
	r := blocktest.Seeded(6)
	for _, length := range []int{20, 33, 64, 200, 1100} {
		for _, alphabet := range []string{"ACGT", "etaoin shrdlu", "aaaaaaab"} {
			symbols := strings.Split(alphabet, "")
			word := blocktest.Draw(r, symbols, length)
			filler := blocktest.Draw(r, symbols, 700)
			pieces := []string{word, word[1:], word[:length-1], strings.ToLower(word), " ", filler}
			text := word + blocktest.Draw(r, pieces, blocktest.Rounds(25)) + word
			checkEngines(t, []string{word}, blocktest.Pick(r, "", "case=ascii", "word"), text)
		}
	}
}

func TestManySuffixesComeInPatternOrder(t *testing.T) {
	var words []string
	for n := range 20 { // more than order.ByEnd sorts by insertion
		words = append(words, strings.Repeat("a", 1+n*7%20), "a")
	}
	checkEngines(t, words, "", strings.Repeat("a", 24))
}

func TestLookupTellsSimilarWordsApart(t *testing.T) {
	var words []string
	for i := range 500 {
		words = append(words, fmt.Sprintf("https://example.com/%04d/the/same/long/ending/everywhere", i))
	}
	m := blocktest.Compile(t, blocktest.Pattern(blocktest.Quoted(words[:400]...))).Matcher
	for i, w := range words {
		pattern, ok := m.LookupString(w)
		require.Equal(t, i < 400, ok && pattern == i, w)
	}
}
