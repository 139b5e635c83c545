package runtime

// An Engine is the tables and search loops behind a [Matcher]. The packages below this one
// implement it; programs neither implement it nor call it.
//
// An engine must not keep text or yield, even in pooled memory: both may be on the caller's stack.
// The offset at is the start of a symbol. Occurrences that start before it do not count, but the
// text before it still decides assertions and word boundaries.
type Engine interface {
	// Find returns the first match that All would yield from offset 0.
	Find(text string) (Match, bool)
	// All yields the matches that do not overlap, until yield returns false.
	All(text string, at int, yield func(Match) bool)
	// Overlapping yields one match for each end and pattern, until yield returns false.
	Overlapping(text string, at int, yield func(Match) bool)
	// Prefix returns the preferred occurrence that starts at offset 0.
	Prefix(text string) (Match, bool)
	// Lookup returns the entry that matches the whole text.
	Lookup(text string) (pattern int, ok bool)
}

// openEnded is what an engine adds when its matches have no longest length, so that a Scanner
// knows what to keep. Here text is a window of a stream: it ends with a whole symbol, and more may follow.
type openEnded interface {
	// AllSettled is All, but stops before the first match that more text could change. It returns
	// an offset, at or past both at and the last end yielded, from which All over a longer window
	// continues the same sequence.
	AllSettled(text string, at int, yield func(Match) bool) (resume int)
	// Horizon returns an offset, at or past at, before which no match of Overlapping starts that
	// ends at len(text) or later.
	Horizon(text string, at int) int
}

// capturing is what an engine adds when its entries have capture groups.
type capturing interface {
	// GroupCount returns how many groups an entry has.
	GroupCount(pattern int) int
	// Groups fills in a match's capture offsets, which start as its span and -1s. It must not keep slots.
	Groups(slots []int, text string, m Match)
}

// tester is what an engine adds when it need not find a match to know that there is one.
type tester interface {
	Contains(text string) bool
}
