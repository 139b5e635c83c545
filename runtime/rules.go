package runtime

import (
	"iter"

	"github.com/matchgen/matchgen/runtime/internal/raw"
)

// Matching returns the entries that would match alone, that is, each as the only entry of a block
// with the same options. They come in ascending order.
func (m *iterators[_]) Matching(text []byte) iter.Seq[int] {
	return func(yield func(int) bool) { m.matcher().matching(raw.String(text), yield) }
}

// MatchingString is [Matcher.Matching] for a string.
func (m *iterators[_]) MatchingString(text string) iter.Seq[int] {
	return func(yield func(int) bool) { m.matcher().matching(text, yield) }
}

// First returns the lowest entry of [Matcher.Matching], with what [Matcher.Find] would give for it
// alone. That is the answer of a list of rules tried in turn.
func (m *Matcher) First(text []byte) (Match, bool) { return m.FirstString(raw.String(text)) }

// FirstString is [Matcher.First] for a string.
func (m *Matcher) FirstString(text string) (Match, bool) {
	e := m.engine()
	if r, ok := e.(ruleList); ok {
		return r.First(raw.LendText(text))
	}
	return m.literalRules(e).First(text)
}

// Each returns what [Matcher.All] would give for each entry alone, ordered by Start and then by
// Pattern. No entry hides the matches of another.
func (m *iterators[_]) Each(text []byte) iter.Seq[Match] {
	return func(yield func(Match) bool) { m.matcher().each(raw.String(text), 0, nil, yield) }
}

// EachString is [Matcher.Each] for a string.
func (m *iterators[_]) EachString(text string) iter.Seq[Match] {
	return func(yield func(Match) bool) { m.matcher().each(text, 0, nil, yield) }
}

func (m *Matcher) matching(text string, yield func(int) bool) {
	e := m.engine()
	if r, ok := e.(ruleList); ok {
		r.Matching(raw.LendText(text), raw.LendYield(yield))
		return
	}
	m.literalRules(e).Matching(text, yield)
}

func (m *Matcher) each(text string, at int, ends []int, yield func(Match) bool) {
	e := m.engine()
	if r, ok := e.(ruleList); ok {
		r.Each(raw.LendText(text), at, ends, raw.LendYield(yield))
		return
	}
	m.literalRules(e).Each(text, at, ends, yield)
}

// ruleList is what an engine adds to answer for each entry alone. An engine for plain literals
// needs only to be a [literalSet].
type ruleList interface {
	// Matching yields the entries that match, ascending, until yield returns false.
	Matching(text string, yield func(pattern int) bool)
	// First returns the first match of the lowest entry that has one.
	First(text string) (Match, bool)
	// Each yields the matches that start at or after at, until yield returns false. Unless ends is nil,
	// ends[i] is the end of entry i's last match in an earlier window, or -1 if that lies before at,
	// and the entry's All goes on from there. Each only reads ends.
	Each(text string, at int, ends []int, yield func(Match) bool)
}

// settlingRules is what a [ruleList] adds if neither Reach nor Horizon tells a stream which matches are final.
type settlingRules interface {
	// EachSettled is Each, but stops before the first match that more text could change or precede.
	// It returns an offset, at or past at, from which Each over a longer window continues the sequence.
	EachSettled(text string, at int, ends []int, yield func(Match) bool) (resume int)
}

// noRules is the panic of a rule-list method whose tables cannot tell the entries apart.
const noRules = "matchgen: this matcher was generated before Matching, First and Each existed; run go generate"
