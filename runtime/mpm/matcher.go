package mpm

import (
	"iter"
	"math"
	"unicode/utf8"

	"github.com/matchgen/matchgen/runtime"
)

// A Matcher is what a pattern block with the compressed option generates: an ordinary matcher that
// also searches a [Text]. Generated code fills in its fields; programs use only its methods.
//
// A search of a Text takes time and memory in proportion to its grammar, not to its length.
type Matcher struct {
	*runtime.Matcher
	// Literal is set if the block is one literal that matches just its own bytes.
	// If it is not, Reach is positive.
	Literal *Grammar
}

// CountCompressed returns the number of matches that Overlapping has in the decompressed text,
// or the largest uint64 if there are more.
func (m *Matcher) CountCompressed(text *Text) uint64 {
	if m.hasLongLiteral() {
		return search(&text.grammar, m.Literal, directLen).total()
	}
	return m.survey(text).total()
}

// OverlappingCompressed returns the matches that Overlapping has in the decompressed text.
// Where an int has 32 bits, it stops before the first match that ends past the largest int.
func (m *Matcher) OverlappingCompressed(text *Text) iter.Seq[runtime.Match] {
	return func(yield func(runtime.Match) bool) {
		place := func(origin int64, match runtime.Match) bool {
			if origin+int64(match.End) > math.MaxInt {
				return false
			}
			match.Start += int(origin)
			match.End += int(origin)
			return yield(match)
		}
		if !m.hasLongLiteral() {
			m.survey(text).all(place)
			return
		}
		search(&text.grammar, m.Literal, directLen).from(0, func(start int64) bool {
			return place(start, runtime.Match{End: int(m.Literal.Len)})
		})
	}
}

// hasLongLiteral reports whether to search by the pattern's grammar. The generated engine finds a short literal sooner.
func (m *Matcher) hasLongLiteral() bool { return m.Literal != nil && m.Literal.Len > directLen }

func (m *Matcher) survey(text *Text) *survey {
	s := m.scanner()
	return newSurvey(&text.grammar, s, baseLevel(&text.grammar, s))
}

func (m *Matcher) scanner() scanner {
	overlapping := func(text string, yield func(runtime.Match) bool) { m.OverlappingString(text)(yield) }
	if m.Literal != nil {
		return scanner{int(m.Literal.Len), 0, overlapping}
	}
	// One whole symbol on each side settles assertions, the word option, and where runes begin.
	context := utf8.UTFMax
	if m.Bytes {
		context = 1
	}
	return scanner{m.Reach + context, context, overlapping}
}
