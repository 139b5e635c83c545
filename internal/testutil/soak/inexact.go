package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/matchgen/matchgen/internal/testutil/blocktest"
	"github.com/matchgen/matchgen/internal/testutil/brute"
	"github.com/matchgen/matchgen/spec"
)

func inexactBlock(r brute.Rand, texts int) *block {
	b := &block{Rand: r, keyword: "pattern", texts: texts}
	b.reference = func(parsed spec.Block) func(string) *expected {
		return func(text string) *expected { return searching(brute.Answers(parsed.(*spec.Pattern), text)) }
	}
	return b
}

func drawDistance(r brute.Rand, k int) string {
	return fmt.Sprintf("distance=%s k=%d", r.Pick("hamming", "levenshtein", "levenshtein", "damerau"), k)
}

// drawApproximate draws literals within a distance, from a few symbols to several machine words.
func drawApproximate(r brute.Rand) *block {
	b, alphabet := inexactBlock(r, 40), drawAlphabet(r)
	least, count := blocktest.Pick(r.Rand, 3, 4, 6, 8, 12, 20, 30), blocktest.Pick(r.Rand, 1, 1, 1, 2, 4, 12)
	if count == 1 && r.IntN(8) == 0 {
		least, b.texts = 60+r.IntN(80), 10
	} else if least <= 12 && r.IntN(12) == 0 {
		count, b.texts = 300, 6 // enough for hashed pieces
	}
	k := 1 + r.IntN(min(least-1, 1+least/4, 8))
	words := drawWords(r, alphabet, count, least, least+r.IntN(5))
	b.options, b.lines = []string{drawDistance(r, k), r.Pick("", "", "prefer=best")}, blocktest.Quoted(words...)
	b.options = append(b.options, r.Pick("", "", "", "bytes", "case=ascii", "case=unicode"), r.Pick("", "", "", "word"))
	switch r.IntN(8) {
	case 0:
		b.options = append(b.options, r.Pick("rate=0.1", "rate=0.25"))
	case 1:
		b.options = append(b.options, `any="?"`)
		for i, word := range words {
			b.lines[i] = blocktest.Quoted(strings.Replace(word, r.Pick(alphabet...), "?", 1))[0]
		}
	case 2:
		exact := r.Join(alphabet, 1, 3)
		b.lines[0], words[0] = fmt.Sprintf("%q exact %q", words[0], exact), words[0]+exact
	case 3, 4:
		if slices.Contains(alphabet, "G") {
			b.options = append(b.options, r.Pick("strands=both", "classes=iupac", "classes=iupac strands=both"))
		}
		if strings.Contains(b.options[len(b.options)-1], "iupac") {
			b.lines[0] = strings.Replace(b.lines[0], "G", r.Pick("N", "R", "S"), 2)
		}
	}
	b.drawText = func() string {
		return textOf(r, drawLength(r, 30_000/(len(words)*symbolsIn(words[0]))), alphabet, func() string {
			return r.Garble(r.Pick(words...), alphabet, r.IntN(k+2))
		})
	}
	return b
}

// drawGapped draws sequences, chains, subpatterns and inexact regexps. Brute force allows them only short texts.
func drawGapped(r brute.Rand) *block {
	b, alphabet := inexactBlock(r, 60), strings.Split(r.Pick("abce", "ab ", "abd"), "")
	gaps := r.Pick("", "", "sequence", "sequence gap=0", "sequence gap=2")
	measure := r.Pick("", drawDistance(r, 1), drawDistance(r, 1+r.IntN(2)), "delta=1", "gamma=2", "delta=1 gamma=2")
	b.options = []string{gaps, measure, r.Pick("", "", "subpattern=3"), r.Pick("", "", "word"), r.Pick("", "", "bytes")}
	items := 1 + r.IntN(2)
	if gaps+measure == "" {
		items = 2
	}
	if gaps == "" && items == 1 && measure != "" {
		b.options = append(b.options, r.Pick("", "prefer=best"))
	}
	if strings.HasPrefix(measure, "distance") {
		b.options = append(b.options, r.Pick("", "", "rate=0.25", "rate=0.4"))
	}
	var hits []string
	for range 1 + r.IntN(2) {
		var chain []string
		for range items {
			head, loop, tail := r.Join(alphabet, 2, 2), r.Join(alphabet, 1, 2), r.Pick(alphabet...)
			literal, regexp := fmt.Sprintf("%q", head+loop+tail), fmt.Sprintf("regexp `%s(?:%s)+(?:%s|xy)`", head, loop, tail)
			if !b.has("subpattern=3") && r.IntN(4) == 0 {
				literal = fmt.Sprintf(r.Pick("%q exact %q", "exact %q %q"), head, loop+tail)
			}
			chain, hits = append(chain, r.Pick(literal, literal, regexp)), append(hits, head+loop+tail, head+loop+loop+"xy")
		}
		b.lines = append(b.lines, strings.Join(chain, " then "))
	}
	longest := 24
	if gaps != "" {
		longest = 10
	}
	b.drawText = func() string {
		text := textOf(r, r.IntN(longest+4), alphabet, func() string { return r.Pick(hits...) })
		return text[:min(len(text), longest)]
	}
	return b
}
