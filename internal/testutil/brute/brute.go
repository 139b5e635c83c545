// Package brute is the reference that tests hold the engines for inexact blocks to. It spells out
// each item's words, and measures them against every choice of the text's symbols.
package brute

import (
	"fmt"
	"math"
	"regexp/syntax"
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/matchgen/matchgen/internal/testutil/oracle"
	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/spec"
)

// spans holds the least distance from each start to each end, in symbols.
type spans map[[2]int]int

func (s spans) keep(start, end, distance int) {
	if old, ok := s[[2]int{start, end}]; !ok || distance < old {
		s[[2]int{start, end}] = distance
	}
}

// Answers returns what a block must say of a text. An exact block's regexps must leave no choice
// of length, unless it prefers the longest.
func Answers(p *spec.Pattern, text string) oracle.Answers {
	symbols, offsets := oracle.Symbols(text, p.Bytes)
	rules := oracle.Rules{
		Bytes: p.Bytes, Longest: p.Longest || p.Subpattern > 0, Best: p.Best, Gapped: p.Sequence, K: p.K,
	}
	var found []runtime.Match
	for number, e := range p.Entries {
		all := itemSpans(p, e.Items[0], symbols)
		for _, item := range e.Items[1:] {
			all, rules.Gapped = then(all, itemSpans(p, item, symbols)), true
		}
		for s, distance := range all {
			if !p.Word || oracle.Alone(symbols, s[0], s[1], p.Bytes) {
				found = append(found, runtime.Match{
					Pattern: number, Start: offsets[s[0]], End: offsets[s[1]], Distance: distance,
				})
			}
		}
	}
	rules.Nearest = rules.Gapped || p.Distance != spec.NoDistance || p.Delta != spec.Unlimited ||
		p.Gamma != spec.Unlimited
	return rules.Answers(text, found)
}

func then(first, second spans) spans {
	both := spans{}
	for a, x := range first {
		for b, y := range second {
			if a[1] <= b[0] {
				both.keep(a[0], b[1], x+y)
			}
		}
	}
	return both
}

func itemSpans(p *spec.Pattern, item spec.Item, text []rune) spans {
	words := []word{literal(p, item)}
	if item.Regexp != nil {
		most := max(len(text)+p.K+6, 12)
		if p.Subpattern > 0 {
			// A factor can lie within a loop, with all of the regexp's other places around it.
			most = len(text) + p.K + utf8.RuneCountInString(item.Text)
		}
		words = wordsOf(item.Regexp.Simplify(), most)
	}
	if p.Subpattern > 0 {
		words = factors(words, p.Subpattern)
	}
	found, bound := spans{}, boundOf(p, words)
	for _, w := range words {
		for start := range text {
			m := measure{p, w, bound, text, start, found}
			m.take(start, m.firstColumn(), nil, 0)
		}
	}
	return found
}

func boundOf(p *spec.Pattern, words []word) int {
	switch {
	case p.Gamma != spec.Unlimited:
		return p.Gamma
	case p.Delta != spec.Unlimited:
		return p.Delta
	}
	bound := p.K
	for _, w := range words {
		if p.Rate > 0 {
			bound = min(bound, int(math.Round(100*p.Rate))*len(w)/100)
		}
	}
	return bound
}

func factors(words []word, least int) (all []word) {
	seen := map[string]bool{}
	for _, w := range words {
		keys := make([]string, len(w))
		for i, at := range w {
			keys[i] = fmt.Sprint(at.bounds)
		}
		for from := range w {
			for to := from + least; to <= len(w); to++ {
				if key := fmt.Sprint(keys[from:to]); !seen[key] {
					seen[key], all = true, append(all, w[from:to])
				}
			}
		}
	}
	return all
}

// wordsOf lists the words of at most so many symbols. No loop may have an empty body.
func wordsOf(re *syntax.Regexp, most int) (words []word) {
	switch re.Op {
	case syntax.OpLiteral:
		var w word
		for _, r := range re.Rune {
			if w = append(w, place{bounds: []rune{r, r}}); re.Flags&syntax.FoldCase != 0 {
				w[len(w)-1].bounds = cases(r, spec.CaseUnicode)
			}
		}
		return []word{w}
	case syntax.OpCharClass:
		return []word{{{bounds: re.Rune}}}
	case syntax.OpAnyChar:
		return []word{{{bounds: anySymbol}}}
	case syntax.OpAnyCharNotNL:
		return []word{{{bounds: []rune{0, '\n' - 1, '\n' + 1, unicode.MaxRune}}}}
	case syntax.OpEmptyMatch, syntax.OpQuest, syntax.OpStar, syntax.OpConcat:
		words = []word{nil}
	}
	for _, sub := range re.Sub {
		switch next := wordsOf(sub, most); re.Op {
		case syntax.OpConcat:
			words = join(words, next, most)
		case syntax.OpStar, syntax.OpPlus:
			for round := next; len(round) > 0; round = join(round, next, most) {
				words = append(words, round...)
			}
		default:
			words = append(words, next...)
		}
	}
	return words
}

func join(heads, tails []word, most int) (words []word) {
	for _, head := range heads {
		for _, tail := range tails {
			if len(head)+len(tail) <= most {
				words = append(words, slices.Concat(head, tail))
			}
		}
	}
	return words
}
