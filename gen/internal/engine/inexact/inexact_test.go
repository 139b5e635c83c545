package inexact_test

import (
	"cmp"
	"flag"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/matchgen/matchgen/internal/testutil/blocktest"
	"github.com/matchgen/matchgen/internal/testutil/brute"
	"github.com/matchgen/matchgen/internal/testutil/oracle"
	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/runtime/bpma"
	"github.com/matchgen/matchgen/runtime/inexact"
	"github.com/matchgen/matchgen/spec"
)

var (
	firstSeed = flag.Int("seed", 0, "the first seed of the property tests")
	scale     = flag.Int("scale", 1, "run the property tests for so many times as many seeds")
)

// seeds visits the seeds of a test that has so many rounds.
func seeds(rounds int) func(yield func(int) bool) {
	return func(yield func(int) bool) {
		for i := 0; i < blocktest.Rounds(rounds)**scale && yield(*firstSeed+i); i++ {
		}
	}
}

// A trial is a block without its engine, and the makings of texts for it.
type trial struct {
	brute.Rand
	options, lines  []string
	alphabet, words []string
	k               int
}

func (c *trial) has(option string) bool {
	return strings.Contains(strings.Join(c.options, " "), option)
}

// drawTrial draws every option, and entries of every kind with about so many symbols.
func drawTrial(seed, entries, length int) *trial {
	c := &trial{Rand: brute.Seeded(seed)}
	add := func(choices ...string) { c.options = append(c.options, c.Pick(choices...)) }
	c.alphabet = strings.Split(c.Pick("ab", "abce", "ACGT", "ACGTUN", "ab ", "abcdefgh -", "aAk\u212Aé世"), "")
	add("", "", "", "", "sequence", "sequence gap=0", "sequence gap=1", "sequence gap=2",
		c.Pick("sequence gap=7", "sequence gap=8", "sequence gap=60"))
	if c.k = 1 + c.IntN(2); !c.has("sequence") {
		add("", "prefer=best")
	}
	add("", "", "", fmt.Sprint("subpattern=", max(3, length/2)+c.IntN(2)))
	edits := fmt.Sprintf(" k=%d %s", c.k, c.Pick("", "", "", "rate=0.25", "rate=0.4"))
	add("", "distance=hamming"+edits, "distance=levenshtein"+edits, "distance=levenshtein"+edits,
		"distance=damerau"+edits,
		"distance=damerau"+edits, c.Pick("delta=1", "delta=2", "gamma=3", "delta=1 gamma=2", "gamma=40", "delta=33"))
	add("", "", "word")
	add("", "", "", `any="?"`)
	if add("", "", "", "case=ascii", "case=unicode"); c.alphabet[0] == "A" {
		add("", "classes=iupac")
		add("", "strands=both")
	}
	if len(c.alphabet[len(c.alphabet)-1]) == 1 && !c.has("unicode") {
		add("", "", "bytes")
	}
	chained := !c.has("best") && c.IntN(4) == 0
	regexps := !c.has("strands") && c.IntN(2) == 0
	for range entries {
		items := []string{c.item(length, regexps)}
		for chained && len(items) < 3 && c.IntN(2) == 0 {
			items = append(items, c.item(length, regexps))
		}
		c.lines = append(c.lines, strings.Join(items, " then "))
	}
	return c
}

func (c *trial) item(length int, regexps bool) string {
	head, middle, tail := c.Join(c.alphabet, length/2, length/2+1), c.Join(c.alphabet, 1, 2),
		c.Join(c.alphabet, 1, length/2)
	c.words = append(c.words, head+middle+tail)
	if regexps && c.IntN(2) == 0 {
		other := c.Join(c.alphabet, 1, 2)
		c.words = append(c.words, head+middle+middle+tail, head+other+tail)
		return "regexp `" + strings.NewReplacer("H", head, "M", middle, "O", other, "Z", tail).Replace(
			c.Pick("H(?:M)+Z", "H(?:M)+Z", "HZ(?:M)*", "(?:M)+HZ", "H(?:M|O)Z", "H(?:M)?Z", "HZ|OHM", "H.Z", "H[^a]+Z",
				"(?i)HMZ")) + "`"
	}
	if c.has("any") && c.IntN(2) == 0 {
		middle = "?"
	}
	if c.has("subpattern") || c.IntN(5) > 0 {
		return fmt.Sprintf("%q", head+middle+tail)
	}
	return fmt.Sprintf(c.Pick("%q exact %q %q", "exact %q %q exact %q", "%q exact %q exact %q"), head, middle, tail)
}

func (c *trial) source(engine string) string {
	return blocktest.Pattern(c.lines, append(c.options, "engine="+engine)...)
}

// text strings together near misses and occurrences, with up to apart symbols between them.
func (c *trial) text(occurrences, apart int) string {
	var b strings.Builder
	filler := append([]string{" ", c.Pick("-", "\xff", "é")}, c.alphabet...)
	for range occurrences {
		b.WriteString(c.Garble(c.Pick(c.words...), filler, c.IntN(c.k+2)*c.IntN(2)))
		b.WriteString(c.Join(filler, 0, apart*c.IntN(2)))
	}
	return b.String()
}

// matchers returns the trial's block, and its matcher for each engine that serves it, by source.
// It returns no block if that happens to be exact.
func (c *trial) matchers(t *testing.T) (*spec.Pattern, map[string]*runtime.Matcher) {
	forward, refusal := blocktest.Try(c.source("forward"))
	if forward == nil {
		require.Contains(t, fmt.Sprint(refusal), "it is for blocks with a distance", c.source("forward"))
		return nil, nil
	}
	matchers := map[string]*runtime.Matcher{c.source("forward"): forward.Matcher}
	for _, engine := range []string{"items", "pieces", c.Pick("lanes", "myers"), c.Pick("mismatches", "compare")} {
		if plan, _ := blocktest.Try(c.source(engine)); plan != nil {
			matchers[c.source(engine)] = plan.Matcher
		}
	}
	// The planner scans short text for blocks with rarer entries than these.
	if plan, _ := blocktest.Try(c.source(c.Pick("items", "pieces"))); plan != nil {
		plan.Matcher.Engine.(*inexact.Engine).ShortText = 40
		matchers["with ShortText, "+c.source(plan.Engine)] = plan.Matcher
	}
	return forward.Block.(*spec.Pattern), matchers
}

func (c *trial) check(t *testing.T, seed int, texts ...string) {
	p, matchers := c.matchers(t)
	for _, text := range texts {
		if symbols := strings.Split(text, ""); c.has("sequence") {
			text = strings.Join(symbols[:min(len(symbols), 11)], "") // brute force tries every choice of them
		}
		if p == nil {
			return
		}
		want := brute.Answers(p, text)
		for source, m := range matchers {
			blamed := blocktest.Blame(t, fmt.Sprint("seed ", seed, ": ", source))
			oracle.Check(blamed, m, text, want)
			for _, match := range append(want.All, want.Overlapping...) {
				if fault := brute.CheckAlignment(p, text, match,
					string(m.AlignString(nil, text, match))); fault != nil {
					blamed.Fatalf("Align(%q, %v): %v", text, match, fault)
				}
			}
		}
	}
}

func TestEveryMixOfOptionsAgreesWithBruteForce(t *testing.T) {
	for seed := range seeds(320) {
		c := drawTrial(seed, 1+seed%4, 4+seed%3*2)
		c.check(t, seed, "", c.text(1, 0), c.text(1, 2), c.text(2, 1), c.text(4, 4))
	}
}

func TestLongEntriesAgreeWithBruteForce(t *testing.T) {
	for seed := range seeds(32) {
		if c := drawTrial(seed, 1+seed%2, 60+seed%4*15); !c.has("sequence") && !c.has("subpattern") {
			c.check(t, seed, c.text(1, 0), c.text(2, 3))
		}
	}
}

func TestManyEntriesAgreeWithBruteForce(t *testing.T) {
	for seed := range seeds(12) {
		if c := drawTrial(seed, 70, 6+seed%3*3); !c.has("sequence") {
			c.check(t, seed, c.text(1, 0), c.text(1, 2), c.text(3, 3))
		}
	}
}

// Brute force is too slow for long texts. There the paper's engine, which shares no search code with these,
// is the reference. For the options that it lacks, the scan of all the text is.
func TestLongTextsAgreeWithTheSimulation(t *testing.T) {
	for seed := range seeds(20) {
		c := drawTrial(seed, []int{1, 3, 20}[seed%3], []int{6, 12, 20, 12, 150}[seed%5])
		if c.has("subpattern=7") {
			c.options = append(slices.DeleteFunc(c.options, func(o string) bool {
				return strings.HasPrefix(o, "subp")
			}), "subpattern=12")
		}
		p, matchers := c.matchers(t)
		if p == nil || seed%5 == 4 && (seed%3 > 0 || c.has("sequence") || c.has("subpattern") && !c.has("distance")) {
			continue
		}
		reference := matchers[c.source("forward")]
		if seed%3 < 2 {
			reference = cmp.Or(simulation(c.source("bpma budget=300000")), reference)
		}
		text := c.text(4, 3) + strings.Repeat("#", 70) + c.text(3, 30)
		if !c.has("sequence") {
			text += strings.Repeat("#", 2000) + c.text(6, 200) + strings.Repeat("%世", 100) + c.text(3, 3)
		}
		want := oracle.Answers{
			All:         slices.Collect(reference.AllString(text)),
			Overlapping: slices.Collect(reference.OverlappingString(text)),
			Each:        slices.Collect(reference.EachString(text)),
		}
		for source, m := range matchers {
			oracle.CheckSearches(blocktest.Blame(t, fmt.Sprint("seed ", seed, ": ", source)), m, text, want)
		}
	}
}

// simulation returns the paper's engine by itself, if it serves a block.
func simulation(source string) *runtime.Matcher {
	plan, _ := blocktest.Try(source)
	if plan == nil {
		return nil
	}
	if e, ok := plan.Matcher.Engine.(*inexact.Engine); ok {
		return &runtime.Matcher{Engine: &bpma.RuleList{Engine: e.Plain.(*bpma.Engine)}}
	}
	return plan.Matcher
}
