package main

import (
	"math"
	"slices"
	"strings"

	"github.com/matchgen/matchgen/internal/testutil/blocktest"
	"github.com/matchgen/matchgen/internal/testutil/brute"
	"github.com/matchgen/matchgen/internal/testutil/oracle"
	"github.com/matchgen/matchgen/spec"
)

// drawExactOptions returns options that every exact pattern block takes.
func drawExactOptions(r brute.Rand) []string {
	symbols := strings.Fields(r.Pick("", "", "", "", "bytes", "case=ascii", "case=unicode", "bytes case=ascii"))
	return append(symbols, r.Pick("", "", "prefer=longest"), r.Pick("", "", "", "", "word"))
}

// drawWords returns distinct words, some of which share a start or an end with another.
func drawWords(r brute.Rand, alphabet []string, count, least, most int) (words []string) {
	for range count {
		word := r.Join(alphabet, least, most)
		if len(words) > 0 && r.IntN(6) == 0 {
			other, more := r.Pick(words...), r.Join(alphabet, 1, 2)
			word = r.Pick(other+more, more+other)
		}
		if !slices.Contains(words, word) {
			words = append(words, word)
		}
	}
	return words
}

func drawKeywords(r brute.Rand) *block {
	alphabet, count := drawAlphabet(r), blocktest.Pick(r.Rand, 1, 1, 1, 2, 3, 5, 9, 20, 70, 300, 1500)
	least := blocktest.Pick(r.Rand, 1, 2, 3, 4, 6, 9, 17)
	if count == 1 && r.IntN(4) == 0 {
		least = 20 + r.IntN(280)
	} else if count > 50 {
		least += 3 // or every few symbols would end a match
	}
	words := drawWords(r, alphabet, count, least, least+r.IntN(9))
	b := &block{Rand: r, keyword: "pattern", lines: blocktest.Quoted(words...), texts: 80}
	b.options = append(drawExactOptions(r), r.Pick("", "", "", "compressed"))
	b.drawText = func() string {
		return textOf(r, drawLength(r, math.MaxInt32/2000/len(words)), alphabet, func() string {
			word := r.Pick(words...)
			return r.Pick(word, word, word, strings.ToUpper(word))
		})
	}
	b.reference = func(parsed spec.Block) func(string) *expected {
		return func(text string) *expected {
			want := searching(oracle.Keywords(parsed.(*spec.Pattern), text))
			want.compressed = b.has("compressed")
			return want
		}
	}
	return b
}
