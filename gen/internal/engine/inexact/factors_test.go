package inexact_test

import (
	"cmp"
	"fmt"
	"iter"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/matchgen/matchgen/internal/testutil/blocktest"
	"github.com/matchgen/matchgen/internal/testutil/brute"
	"github.com/matchgen/matchgen/internal/testutil/oracle"
	"github.com/matchgen/matchgen/runtime"
)

// drawFactors draws a trial with a subpattern.
func drawFactors(seed, entries, length int) *trial {
	for seed *= 100; ; seed++ {
		if c := drawTrial(seed, entries, length); c.has("subpattern") && !c.has("strands") {
			return c
		}
	}
}

// So many entries have the hundreds of factors that run in tiers. An entry alone runs flat, as in the tests against
// brute force. All chooses between entries, and so is held to the paper's engine where that serves the block.
func TestManyFactorsAgreeWithEachEntryAlone(t *testing.T) {
	for seed := range seeds(20) {
		c := drawFactors(seed, 56, 12)
		text, m := c.text(2, 8)+c.Join(c.alphabet, 30, 30), blocktest.Compile(t, c.source("forward")).Matcher
		want := c.entriesAlone(t, text)
		want.All = slices.Collect(cmp.Or(simulation(c.source("bpma budget=300000")), m).AllString(text))
		oracle.CheckSearches(blocktest.Blame(t, fmt.Sprint("seed ", seed, ": ", c.source("forward"))), m, text, want)
	}
}

// With several groups and a match every few symbols, All drops the states that cannot end in time. Overlapping
// drops none, and the rule that chooses from its matches is simple where all of those overlap.
func TestAllChoosesAmongManyFactorsAsItsRuleSays(t *testing.T) {
	for seed := range seeds(24) {
		c := &trial{Rand: brute.Seeded(seed), alphabet: strings.Split("ACGT", ""), k: 1 + seed/8%2}
		rivalry, way := 2*c.k, fmt.Sprint([]string{"hamming", "levenshtein", "damerau"}[seed%4%3], " k=", c.k)
		if way = "distance=" + way; seed%4 == 3 {
			rivalry, way = 0, c.Pick("", "gamma=2")
		}
		c.options = []string{"subpattern=8", way, c.Pick("sequence gap=1", "sequence gap=2", "sequence gap=4", "sequence")}
		item := func() string {
			head, loop, tail := c.Join(c.alphabet, 4, 8), c.Join(c.alphabet, 2, 2), c.Join(c.alphabet, 4, 8)
			return fmt.Sprintf(c.Pick(`"%s%s%s"`, "regexp `%s(?:%s)+%s`"), head, loop, tail)
		}
		for range 130 {
			c.lines = append(c.lines, strings.Join([]string{item(), item()}[:1+seed/4%2], " then "))
		}
		text, m := c.Join(c.alphabet, 400, 400), blocktest.Compile(t, c.source("forward")).Matcher
		require.Equal(t, c.entriesAlone(t, text[:30]).Overlapping, slices.Collect(m.OverlappingString(text[:30])), seed)
		var want []runtime.Match
		for best, ok := choose(m, text, 0, rivalry); ok; best, ok = choose(m, text, best.End, rivalry) {
			want = append(want, best)
		}
		require.NotEmpty(t, want, seed)
		require.Equal(t, want, slices.Collect(m.AllString(text)), seed)
	}
}

// choose returns the first of the least distant occurrences from a floor that end soon after the first.
func choose(m *runtime.Matcher, text string, floor, rivalry int) (best runtime.Match, found bool) {
	// Overlapping gathers all of a short text at once, so it gets no more than is needed.
	for end, limit := floor, len(text); floor+limit > end && end < len(text); {
		end, found = min(len(text), end+60), false
		for one := range m.OverlappingString(text[floor:end]) {
			if limit = min(limit, one.End+rivalry); one.End <= limit && (!found || one.Distance < best.Distance) {
				best, found = one, true
			} else if one.End > limit {
				break
			}
		}
	}
	best.Start, best.End = floor+best.Start, floor+best.End
	return best, found
}

// entriesAlone returns the answers of Overlapping and Each, from a block for each entry.
func (c *trial) entriesAlone(t *testing.T, text string) (all oracle.Answers) {
	for entry, line := range c.lines {
		lines := []string{line}
		// One chain in a block makes the shortest occurrence of every entry win.
		if chain := slices.IndexFunc(c.lines, isChain); chain >= 0 && !isChain(line) {
			lines = append(lines, c.lines[chain])
		}
		alone := blocktest.Compile(t, blocktest.Pattern(lines, append(c.options, "engine=forward")...)).Matcher
		all.Overlapping = append(all.Overlapping, renumbered(alone.OverlappingString(text), entry)...)
		all.Each = append(all.Each, renumbered(alone.EachString(text), entry)...)
	}
	slices.SortStableFunc(all.Overlapping, func(a, b runtime.Match) int { return a.End - b.End })
	slices.SortStableFunc(all.Each, func(a, b runtime.Match) int { return a.Start - b.Start })
	return all
}

func isChain(line string) bool { return strings.Contains(line, " then ") }

// renumbered returns the matches of a block's first entry, as those of another.
func renumbered(matches iter.Seq[runtime.Match], entry int) (list []runtime.Match) {
	for m := range matches {
		if m.Pattern == 0 {
			m.Pattern = entry
			list = append(list, m)
		}
	}
	return list
}

// The factors from one place of these regexps fill more than a word, and the texts have longer ones than lanes measure.
func TestFactorsOfLoopsAgreeWithTheSimulation(t *testing.T) {
	for seed := range seeds(24) {
		c := drawFactors(seed, 1, 12)
		c.alphabet = strings.Split("ACGT", "")
		head, loop, tail := c.Join(c.alphabet, 1, 12), c.Join(c.alphabet, 1, 3), c.Join(c.alphabet, 1, 12)
		c.lines = []string{fmt.Sprintf("regexp `%s(?:%s)+%s`", head, loop, tail)}
		c.words = []string{head + loop + tail, head + strings.Repeat(loop, 3) + tail, strings.Repeat(loop, 6) + tail}
		c.options = []string{
			fmt.Sprint("subpattern=", 8+c.IntN(8)), c.Pick("", "", "sequence gap=1", "sequence"), c.Pick("", "", "word"),
			fmt.Sprint(c.Pick("distance=levenshtein", "distance=damerau"), " k=", c.k),
		}
		text, reference := c.text(5, 6), simulation(c.source("bpma budget=60000"))
		want := oracle.Answers{
			All:         slices.Collect(reference.AllString(text)),
			Overlapping: slices.Collect(reference.OverlappingString(text)),
		}
		m := blocktest.Compile(t, c.source("forward")).Matcher
		oracle.CheckSearches(blocktest.Blame(t, fmt.Sprint("seed ", seed, ": ", c.source("forward"))), m, text, want)
	}
}
