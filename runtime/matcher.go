package runtime

import (
	"iter"
	"slices"

	"github.com/matchgen/matchgen/runtime/internal/kernel"
	"github.com/matchgen/matchgen/runtime/internal/raw"
	"github.com/matchgen/matchgen/runtime/internal/simd"
	"github.com/matchgen/matchgen/runtime/table"
)

// A Match is an occurrence of an entry at the byte offsets [Start, End).
type Match struct {
	Pattern    int // number of the entry, or of the production
	Start, End int
	Distance   int // 0 unless the block allows differences
}

// A Matcher searches text for the entries of one block. Generated code fills in its fields;
// programs use only its methods.
type Matcher struct {
	iterators[Match]
	Engine Engine
	Scalar Engine        // if set, replaces Engine where there is no vector unit
	Short  Engine        // if set, finds the first match in a short text where there is a vector unit
	Tester tester        // if set, Engine again, which can tell that there is a match sooner than where
	Needle *table.Needle // if set, all that the block matches; it spares a short text the call of an engine
	Names  table.Strings
	Bytes  bool // a symbol is a byte
	Min    int  // no match is shorter, in bytes
	// Reach bounds the bytes from a match's start that can affect it, not counting the one symbol
	// that an assertion or the word option looks ahead. It is 0 if there is no bound.
	Reach int
	// BothStrands says that the second half of the patterns are the reverse complements of the first.
	BothStrands bool
	NoGroups    bool // no entry has a capture group
}

// iterators holds the methods of [Matcher] that return an iterator, and must be its first field.
//
// A loop over one allocates unless the method is inlined. The compiler can inline an ordinary method
// only in a package that imports this one, but a generic one anywhere, which is all that the type
// parameter is for.
type iterators[_ any] struct{}

func (m *iterators[_]) matcher() *Matcher { return raw.Outer[Matcher](m) }

func (m *Matcher) engine() Engine {
	if m.Scalar != nil && !simd.Available() {
		return m.Scalar
	}
	return m.Engine
}

// shortText is the length up to which an engine's set-up matters more than its pace.
const shortText = 256

// needleServes reports whether one call of an AVX-512 kernel can search a text for a block's needle.
func needleServes(n *table.Needle, text string) bool {
	return n != nil && uint(len(text)-len(n.Text)) < kernel.ShortText
}

func (m *Matcher) find(text string) (Match, bool) {
	if n := m.Needle; needleServes(n, text) && simd.AVX512() {
		if start := kernel.ShortIndex(n, text); start >= 0 {
			return Match{Start: start, End: start + len(n.Text)}, true
		}
		return Match{}, false
	}
	return m.finder(text).Find(raw.LendText(text))
}

func (m *Matcher) contains(text string) bool {
	switch {
	case needleServes(m.Needle, text) && simd.AVX512():
		return kernel.ShortIndex(m.Needle, text) >= 0
	case m.Tester != nil:
		return m.Tester.Contains(raw.LendText(text))
	}
	_, ok := m.finder(text).Find(raw.LendText(text))
	return ok
}

// finder returns the engine that is soonest at the first match of a text.
func (m *Matcher) finder(text string) Engine {
	if m.Short != nil && len(text) <= shortText && simd.Available() {
		return m.Short
	}
	return m.engine()
}

func (m *Matcher) all(text string, at int, yield func(Match) bool) {
	m.engine().All(raw.LendText(text), at, raw.LendYield(yield))
}

func (m *Matcher) overlapping(text string, at int, yield func(Match) bool) {
	m.engine().Overlapping(raw.LendText(text), at, raw.LendYield(yield))
}

// All returns the matches that do not overlap, left to right.
//
// In an exact block the leftmost start wins, and there the first-listed entry, or the longest
// occurrence under prefer=longest. With a distance, a sequence or a then chain, the earliest end
// wins unless a closer occurrence overlaps it.
func (m *iterators[_]) All(text []byte) iter.Seq[Match] {
	return func(yield func(Match) bool) { m.matcher().all(raw.String(text), 0, yield) }
}

// AllString is [Matcher.All] for a string.
func (m *iterators[_]) AllString(text string) iter.Seq[Match] {
	return func(yield func(Match) bool) { m.matcher().all(text, 0, yield) }
}

// Overlapping returns one non-empty occurrence for each end and pattern, ordered by End and then
// by Pattern. Each has the least Distance, and of those is the longest; in a block with a sequence
// or a then chain, the shortest.
func (m *iterators[_]) Overlapping(text []byte) iter.Seq[Match] {
	return func(yield func(Match) bool) { m.matcher().overlapping(raw.String(text), 0, yield) }
}

// OverlappingString is [Matcher.Overlapping] for a string.
func (m *iterators[_]) OverlappingString(text string) iter.Seq[Match] {
	return func(yield func(Match) bool) { m.matcher().overlapping(text, 0, yield) }
}

// Find returns the first match of [Matcher.All].
func (m *Matcher) Find(text []byte) (match Match, ok bool) {
	if len(text) >= m.Min {
		match, ok = m.find(raw.String(text))
	}
	return
}

// FindString is [Matcher.Find] for a string.
func (m *Matcher) FindString(text string) (match Match, ok bool) {
	if len(text) >= m.Min {
		match, ok = m.find(text)
	}
	return
}

// Contains reports whether text holds a match.
func (m *Matcher) Contains(text []byte) (ok bool) {
	if len(text) >= m.Min {
		ok = m.contains(raw.String(text))
	}
	return
}

// ContainsString is [Matcher.Contains] for a string.
func (m *Matcher) ContainsString(text string) (ok bool) {
	if len(text) >= m.Min {
		ok = m.contains(text)
	}
	return
}

// Count returns the number of matches in [Matcher.All].
func (m *Matcher) Count(text []byte) int { return m.CountString(raw.String(text)) }

// CountString is [Matcher.Count] for a string.
func (m *Matcher) CountString(text string) int {
	n := 0
	m.all(text, 0, func(Match) bool { n++; return true })
	return n
}

// Prefix returns the preferred occurrence that starts at offset 0, as a lexer needs.
func (m *Matcher) Prefix(text []byte) (Match, bool) { return m.PrefixString(raw.String(text)) }

// PrefixString is [Matcher.Prefix] for a string.
func (m *Matcher) PrefixString(text string) (Match, bool) { return m.Engine.Prefix(raw.LendText(text)) }

// Lookup returns the entry that matches the whole text. Of several it returns the one with the
// least distance, and of those the first.
func (m *Matcher) Lookup(text []byte) (pattern int, ok bool) {
	return m.LookupString(raw.String(text))
}

// LookupString is [Matcher.Lookup] for a string.
func (m *Matcher) LookupString(text string) (pattern int, ok bool) {
	return m.Engine.Lookup(raw.LendText(text))
}

// Replace appends text to dst, with each match of [Matcher.All] replaced by what replace appends.
// Text and dst must not share memory.
func (m *Matcher) Replace(dst, text []byte, replace func(dst []byte, m Match) []byte) []byte {
	return m.ReplaceString(dst, raw.String(text), replace)
}

// ReplaceString is [Matcher.Replace] for a string.
func (m *Matcher) ReplaceString(dst []byte, text string, replace func(dst []byte, m Match) []byte) []byte {
	copied := 0
	m.all(text, 0, func(match Match) bool {
		dst = replace(append(dst, text[copied:match.Start]...), match)
		copied = match.End
		return true
	})
	return append(dst, text[copied:]...)
}

// Groups appends to dst the capture offsets of a match in text, as regexp's FindSubmatchIndex gives
// them: a pair for the whole match, then one for each group of its entry, with -1 for a group that
// took no part. A literal, and any match in a block that is not exact, has only the first pair.
func (m *Matcher) Groups(dst []int, text []byte, match Match) []int {
	return m.GroupsString(dst, raw.String(text), match)
}

// GroupsString is [Matcher.Groups] for a string.
func (m *Matcher) GroupsString(dst []int, text string, match Match) []int {
	if m.NoGroups {
		return append(dst, match.Start, match.End)
	}
	return m.groups(dst, text, match)
}

func (m *Matcher) groups(dst []int, text string, match Match) []int {
	e, ok := m.Engine.(capturing)
	base, count := len(dst), 2
	if ok {
		count += 2 * e.GroupCount(match.Pattern)
	}
	if count > cap(dst)-base {
		dst = slices.Grow(dst, count)
	}
	dst = dst[:base+count]
	slots := dst[base:]
	slots[0], slots[1] = match.Start, match.End
	for i := 3; i < len(slots); i += 2 {
		slots[i-1], slots[i] = -1, -1
	}
	if count > 2 && 0 <= match.Start && match.Start <= match.End && match.End <= len(text) {
		e.Groups(raw.LendInts(slots), raw.LendText(text), match)
	}
	return dst
}

// Name returns an entry's label, or else the entry as written: a literal's text or a regexp's
// source, without quotes. It returns "" if there is no such entry.
func (m *Matcher) Name(pattern int) string {
	if pattern < 0 || pattern >= m.Names.Len() {
		return ""
	}
	return m.Names.At(pattern)
}
