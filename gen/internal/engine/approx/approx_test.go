package approx_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/matchgen/matchgen/internal/testutil/blocktest"
	"github.com/matchgen/matchgen/internal/testutil/brute"
	"github.com/matchgen/matchgen/internal/testutil/guard"
	"github.com/matchgen/matchgen/internal/testutil/oracle"
	"github.com/matchgen/matchgen/internal/testutil/vectorunit"
	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/runtime/approx"
	"github.com/matchgen/matchgen/runtime/inexact"
	"github.com/matchgen/matchgen/spec"
)

// A trial is a block of literals, without its engine, and the makings of texts for it.
type trial struct {
	brute.Rand
	options  string
	engines  []string
	words    []string
	alphabet []string
	k        int
}

func drawTrial(seed, shortest, longest int) trial {
	c := trial{Rand: brute.Seeded(seed)}
	symbols := c.Pick("ab", "ACGT", "ACGTRN", "abcdefghijklm nop?", "aAkKsſ\u212Aé世", "абвгдеЖж aq", "a!A\x01\uFFFD")
	c.alphabet = append(strings.Split(symbols, ""),
		strings.Split(c.Pick("", "", " ", "-é\xff\x80", "𝔞\xe4\xb8"), "")...)
	for range []int{1, 1, 2, 9}[c.IntN(4)] {
		c.words = append(c.words, c.Join(strings.Split(symbols, ""), shortest, longest))
	}
	c.k = c.IntN(min(shortest, 3+shortest/4))
	c.options = c.Pick("", "", "", "word, ") + c.Pick("", "", "bytes, ", "case=ascii, ", "case=unicode, ") +
		c.Pick("", `any="?", `)
	if strings.HasPrefix(symbols, "ACGT") {
		c.options += c.Pick("", "classes=iupac, ")
	}
	switch distance := c.Pick("hamming", "levenshtein", "levenshtein", "damerau", "damerau", "numeric"); {
	case distance == "numeric":
		c.options += c.Pick("delta=0", "delta=2", "gamma=5", "gamma=700", "delta=3, gamma=4", "delta=300, gamma=20000")
		c.engines = []string{"mismatches", "compare"}
	case distance == "hamming" || c.k == 0:
		c.options += fmt.Sprintf("distance=%s, k=%d", distance, c.k)
		c.engines = []string{"mismatches", "compare", "pieces"}
	default:
		c.options += fmt.Sprintf("distance=%s, k=%d", distance, c.k)
		c.engines = []string{"lanes", "myers", "pieces"}
	}
	return c
}

func (c trial) source(engine string) string {
	var lines []string
	for _, w := range c.words {
		lines = append(lines, fmt.Sprintf("%q", w))
	}
	return fmt.Sprintf("pattern P (%s, engine=%s) { %s }", c.options, engine, strings.Join(lines, "; "))
}

// text strings together near misses and occurrences, with up to apart symbols between them.
func (c trial) text(occurrences, apart int) string {
	var b strings.Builder
	for range occurrences {
		b.WriteString(c.Garble(c.Pick(c.words...), c.alphabet, c.IntN(c.k+2)))
		b.WriteString(c.Join(c.alphabet, 0, apart*c.IntN(2)))
	}
	return b.String()
}

// each visits the trial's matchers. Only the piece filter may refuse, for want of plain symbols.
func (c trial) each(t *testing.T, visit func(source string, m *runtime.Matcher)) {
	for _, engine := range c.engines {
		if plan, refusal := blocktest.Try(c.source(engine)); plan != nil {
			visit(c.source(engine), plan.Matcher)
		} else {
			require.Contains(t, fmt.Sprint(refusal), "pieces of plain symbols")
		}
	}
}

func (c trial) check(t *testing.T, texts ...string) {
	p := blocktest.Compile(t, c.source(c.engines[1])).Block.(*spec.Pattern)
	var answers []oracle.Answers
	for _, text := range texts {
		answers = append(answers, brute.Answers(p, text))
	}
	c.each(t, func(source string, m *runtime.Matcher) {
		for i, text := range texts {
			oracle.Check(blocktest.Blame(t, source), m, text, answers[i])
		}
	})
}

func TestShortEntriesAgreeWithBruteForce(t *testing.T) {
	for seed := range 120 {
		c := drawTrial(seed, 2+seed%7, 4+seed%30+seed%7)
		c.check(t, "", c.text(1, 0), c.text(3, 4), c.text(8, 100))
	}
}

func TestEntriesOfSeveralWordsAgreeWithBruteForce(t *testing.T) {
	for seed := range 20 {
		c := drawTrial(seed, []int{60, 63, 126, 190}[seed%4], []int{70, 65, 130, 200}[seed%4])
		if c.words = c.words[:min(2, len(c.words))]; seed%5 == 0 && c.engines[0] == "lanes" {
			c.words, c.k = []string{c.Join([]string{"a", "b", "c"}, 200, 200)}, 70
			c.options, c.alphabet = "distance=damerau, k=70", []string{"a", "b", "x", "y"}
			c.check(t, c.text(1, 0))
			continue
		}
		c.check(t, c.text(1, 0), c.text(2, 100))
	}
}

func TestALargeScriptNeedsNoTableOfRows(t *testing.T) {
	for seed, distance := range []string{"hamming", "levenshtein", "damerau"} {
		c := trial{Rand: brute.Seeded(seed), k: 1, engines: []string{"pieces", "auto"}}
		c.options = `any="?", budget=40000, k=1, distance=` + distance
		for r := '一'; r < '一'+400; r++ {
			c.alphabet = append(c.alphabet, string(r))
		}
		for range 60 {
			c.words = append(c.words, c.Join(c.alphabet, 4, 7))
		}
		c.words = append(c.words, "一??")
		plan := blocktest.Compile(t, c.source("pieces"))
		e := plan.Matcher.Engine.(*inexact.Engine).Plain.(*approx.Engine)
		assert.Empty(t, e.Forward)
		assert.NotEmpty(t, e.Sieve.(*approx.Pieces).Uncut)
		c.check(t, c.text(1, 0), c.text(12, 3)+"一ab")
	}
}

// Brute force is too slow for texts of several chunks, so here the automaton, which shares no code
// with these engines, is the reference.
func TestLongTextsAgreeWithTheAutomaton(t *testing.T) {
	for seed := range 8 {
		c := drawTrial(1000+seed, 9, 12+9*seed)
		c.words = c.words[:min(2, len(c.words))]
		text := c.text(16, 7000) + c.text(60, 3)
		reference := blocktest.Compile(t, c.source("forward, budget=20000"))
		all, overlapping := slices.Collect(reference.Matcher.AllString(text)),
			slices.Collect(reference.Matcher.OverlappingString(text))
		c.each(t, func(source string, m *runtime.Matcher) {
			vectorunit.Each(func(unit string) {
				require.Equal(t, all, slices.Collect(m.AllString(text)), "%s with %s", source, unit)
				require.Equal(t, overlapping, slices.Collect(m.OverlappingString(text)), "%s with %s", source, unit)
				require.Equal(t, all, slices.Collect(m.AllParallelString(text, 2)), "%s with %s", source, unit)
			})
		})
	}
}

var kernelBlocks = []string{
	`pattern P (distance=hamming, k=2, engine=mismatches) { "GATTACAGATTACA" }`,
	`pattern P (distance=levenshtein, k=2, engine=lanes) { "GATTACAGATTACA" }`,
	`pattern P (distance=damerau, k=2, engine=lanes) { "GATTACAGATTACA" }`,
	`pattern P (distance=levenshtein, k=2, engine=pieces) { "GATTACAGATTACA" }`,
}

func TestAnOccurrenceIsFoundAtEveryOffsetWithoutReadingPastTheText(t *testing.T) {
	const word, size = "GACTACAGATTTCA", 2100
	place := guard.Pages(t, size+len(word))
	for _, source := range kernelBlocks {
		plan := blocktest.Compile(t, source)
		vectorunit.Each(func(unit string) {
			for n := range size {
				for _, start := range []int{n, n * 5 / 8, 0} {
					want := []runtime.Match{{Start: start, End: start + len(word), Distance: 2}}
					for _, text := range place(strings.Repeat("x", start) + word + strings.Repeat("x", n-start)) {
						if got := slices.Collect(plan.Matcher.OverlappingString(text)); !slices.Equal(got, want) {
							t.Fatalf("%s with %s, in %d bytes: got %v, want %v", source, unit, len(text), got, want)
						}
					}
				}
			}
		})
	}
}

func TestPlannerPicksTheEngineForTheShape(t *testing.T) {
	r := brute.Seeded(1)
	var words []string
	for range 1000 {
		words = append(words, fmt.Sprintf("%q", r.Join(strings.Split("etaoinshrdlucmfw", ""), 7, 12)))
	}
	for source, engine := range map[string]string{
		`(distance=hamming, k=3) { "GGATGCGGCGTGAACGCCTTATC" }`:                "mismatches",
		`(gamma=9, bytes) { "melody" }`:                                        "mismatches",
		`(distance=levenshtein, k=3, classes=iupac) { "GTGYCAGCMGCCGCGGTAA" }`: "lanes",
		`(distance=levenshtein, k=1) { ` + strings.Join(words, "; ") + ` }`:    "pieces",
		"(distance=levenshtein, k=1) { regexp `colou?r+` }":                    "items",
		`(sequence, gap=2) { "colour" }`:                                       "forward",
		`(distance=damerau, k=1) { "login failed" then "as root" }`:            "items",
	} {
		plan := blocktest.Compile(t, "pattern P "+source)
		assert.Equal(t, engine, plan.Engine, "%.80s", source)
	}
}
