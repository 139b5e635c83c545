package runtime

import (
	"iter"
	"strconv"
	"unicode/utf8"

	"github.com/matchgen/matchgen/runtime/internal/raw"
)

// Nearest returns every entry that matches the whole text, by Distance and then by Pattern. Use it
// for suggestions, and to see the ties that [Matcher.Lookup] hides.
func (m *iterators[_]) Nearest(text []byte) iter.Seq[Match] {
	return func(yield func(Match) bool) { m.matcher().nearest(raw.String(text), yield) }
}

// NearestString is [Matcher.Nearest] for a string.
func (m *iterators[_]) NearestString(text string) iter.Seq[Match] {
	return func(yield func(Match) bool) { m.matcher().nearest(text, yield) }
}

func (m *Matcher) nearest(text string, yield func(Match) bool) {
	if e, ok := m.Engine.(measuring); ok {
		e.Whole(raw.LendText(text), raw.LendYield(yield))
		return
	}
	if _, ok := m.LookupString(text); !ok {
		return
	}
	if text == "" {
		m.matching(text, func(pattern int) bool { return yield(Match{Pattern: pattern}) })
		return
	}
	// With no distance, Overlapping gives the longest occurrence at each end.
	m.overlapping(text, 0, func(match Match) bool { return match.End-match.Start < len(text) || yield(match) })
}

// Strand returns the entry that a pattern number stands for, and whether it is that entry's reverse
// complement. Under strands=both, the complement of entry i of n is pattern n+i.
func (m *Matcher) Strand(pattern int) (entry int, reverse bool) {
	if n := m.Names.Len() / 2; m.BothStrands && pattern >= n {
		return pattern - n, true
	}
	return pattern, false
}

// Align appends to dst how a match in text differs from its literal, as an extended CIGAR such as
// 3=1X3=. It counts symbols: = are equal, X differ, I are only in the entry and D only in the text.
// A swap is 2X. Of the least distant alignments it takes one with the fewest gaps, and puts those last.
//
// In an exact block all symbols are equal. In any other, it appends nothing for a regexp, a
// subpattern, a sequence or a chain, or for a span that is no occurrence of the entry.
func (m *Matcher) Align(dst, text []byte, match Match) []byte {
	return m.AlignString(dst, raw.String(text), match)
}

// AlignString is [Matcher.Align] for a string.
func (m *Matcher) AlignString(dst []byte, text string, match Match) []byte {
	if match.Start < 0 || match.Start >= match.End || match.End > len(text) ||
		uint(match.Pattern) >= uint(m.Names.Len()) {
		return dst
	}
	text = text[match.Start:match.End]
	if e, ok := m.Engine.(aligning); ok {
		e.Align(raw.LendText(text), match.Pattern, raw.LendYield2(func(count int, operation byte) bool {
			dst = append(strconv.AppendInt(dst, int64(count), 10), operation)
			return true
		}))
		return dst
	}
	if _, inexact := m.Engine.(measuring); inexact && match.Distance > 0 {
		panic("matchgen: this matcher was generated before Align existed; run go generate")
	}
	symbols := len(text)
	if !m.Bytes {
		symbols = utf8.RuneCountInString(text)
	}
	return append(strconv.AppendInt(dst, int64(symbols), 10), '=')
}

// measuring is what an engine adds when its occurrences may differ from their entries.
type measuring interface {
	// Whole yields what [Matcher.Nearest] does, until yield returns false.
	Whole(text string, yield func(Match) bool)
}

// aligning is what an engine adds to serve [Matcher.Align].
type aligning interface {
	// Align yields the runs of the CIGAR that takes an entry to the whole of text, if there is one.
	Align(text string, pattern int, yield func(count int, operation byte) bool)
}
