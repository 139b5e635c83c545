package inexact_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/matchgen/matchgen/internal/testutil/blocktest"
	"github.com/matchgen/matchgen/internal/testutil/brute"
	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/runtime/inexact"
)

// Brute force is too slow for lists this long. The scan, which other tests hold to it, is the reference.
func TestHashedPiecesMissNothing(t *testing.T) {
	hashed, rounds := 0, 0
	for seed := range seeds(20) {
		c := &trial{Rand: brute.Seeded(seed), k: 1 + seed%5}
		c.alphabet = strings.Split(c.Pick("ACGT", "ACGT", "abcdefghijkl", "abcé世 "), "")
		c.options = []string{
			fmt.Sprintf(`any="?" distance=%s k=%d`, c.Pick("hamming", "levenshtein", "damerau"), c.k),
			c.Pick("", "", "word", "word prefer=best", "rate=0.2"),
		}
		for range 300 {
			word := c.Join(c.alphabet, 3*c.k+3, 5*c.k+9)
			c.words, c.lines = append(c.words, word), append(c.lines, fmt.Sprintf("%q", word))
			if c.IntN(3) == 0 {
				c.lines[len(c.lines)-1] = fmt.Sprintf("%q", strings.Replace(word, c.Pick(c.alphabet...), "?", 2))
			}
		}
		m := blocktest.Compile(t, c.source("pieces")).Matcher
		if rounds++; m.Engine.(*inexact.Engine).PieceLengths != "" {
			hashed++
		}
		c.compareWithScan(t, seed, m)
	}
	require.Greater(t, 2*hashed, rounds)
}

func TestGramsMissNothing(t *testing.T) {
	hashed, rounds := 0, 0
	for seed := range seeds(12) {
		c := &trial{Rand: brute.Seeded(seed), k: seed % 3}
		c.alphabet = strings.Split(c.Pick("ACGT", "abcdefghijkl", "abcdefé世"), "")
		least, distance := 9*(c.k+1)+c.IntN(8), c.Pick("hamming", "levenshtein", "damerau")
		if c.options = []string{fmt.Sprint("subpattern=", least)}; c.k > 0 {
			c.options = append(c.options, fmt.Sprintf("distance=%s k=%d", distance, c.k))
		}
		for length := blocktest.Pick(c.Rand.Rand, 40, 100, 300); len(c.lines)*length < 4500; {
			symbols := strings.Split(c.Join(c.alphabet, length, length), "")
			c.lines = append(c.lines, fmt.Sprintf("%q", strings.Join(symbols, "")))
			c.words = append(c.words, strings.Join(symbols[c.IntN(length-least+1):][:least], ""))
		}
		c.lines = append(c.lines, c.Pick("", c.lines[0]+" then "+c.lines[1], "regexp `"+c.words[0]+"+x`"))
		m := blocktest.Compile(t, c.source("items")).Matcher
		if rounds++; m.Engine.(*inexact.Engine).GramLength > 0 {
			hashed++
		}
		c.compareWithScan(t, seed, m)
	}
	require.Greater(t, 2*hashed, rounds)
}

// compareWithScan searches a text of words that have about as many edits as they may.
func (c *trial) compareWithScan(t *testing.T, seed int, m *runtime.Matcher) {
	var text strings.Builder
	for range 80 {
		text.WriteString(c.Garble(c.Pick(c.words...), c.alphabet, c.k-c.IntN(2)) + c.Pick("", " ", " ", ", "))
	}
	reference := blocktest.Compile(t, c.source("forward")).Matcher
	for _, method := range []func(*runtime.Matcher) []runtime.Match{
		func(m *runtime.Matcher) []runtime.Match { return slices.Collect(m.OverlappingString(text.String())) },
		func(m *runtime.Matcher) []runtime.Match { return slices.Collect(m.AllString(text.String())) },
	} {
		require.NotEmpty(t, method(reference))
		require.Equal(t, method(reference), method(m), "seed %d", seed)
	}
}
