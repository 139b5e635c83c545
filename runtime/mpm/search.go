package mpm

import (
	"bytes"
	"iter"

	"github.com/matchgen/matchgen/runtime"
)

// Occurrences is the set of offsets at which a pattern starts in a text. It stays compressed,
// however many there are. Goroutines may share it.
type Occurrences struct{ set startSet }

// A startSet holds occurrences in one of two ways, by the length of the pattern.
type startSet interface {
	total() uint64
	has(start int64) bool
	// from yields the starts in order, but for the first skip.
	from(skip uint64, yield func(int64) bool)
}

// Search finds every occurrence of pattern in text, overlapping ones too, and decompresses neither.
// It compares bytes. An empty pattern occurs nowhere.
//
// It follows Inenaga, Shinohara and Takeda, "An Efficient Pattern Matching Algorithm on a Subclass
// of Context Free Grammars". For grammars of n and m rules it takes O(mn²) time and O(mn) space at worst.
func Search(text, pattern *Text) *Occurrences {
	return &Occurrences{search(&text.grammar, &pattern.grammar, directLen)}
}

func search(text, pattern *Grammar, direct int64) startSet {
	switch {
	case pattern.Len == 0 || pattern.Len > text.Len:
		return newShortSet(&Grammar{}, []byte{0})
	case pattern.Len > direct:
		return newLongSet(text, pattern, direct)
	}
	word := make([]byte, pattern.Len)
	pattern.read(word, pattern.root(), 0)
	return newShortSet(text, word)
}

// Count returns the number of occurrences.
func (o *Occurrences) Count() uint64 { return o.set.total() }

// Contains reports whether an occurrence starts at offset.
func (o *Occurrences) Contains(offset int64) bool { return offset >= 0 && o.set.has(offset) }

// Nth returns the start of occurrence i, counted from 0, and whether there are that many.
// It takes O(log Len) time.
func (o *Occurrences) Nth(i uint64) (offset int64, ok bool) {
	o.set.from(i, func(start int64) bool {
		offset, ok = start, true
		return false
	})
	return offset, ok
}

// All returns the starts in ascending order. It passes over the parts of the text that have none.
func (o *Occurrences) All() iter.Seq[int64] {
	return func(yield func(int64) bool) { o.set.from(0, yield) }
}

// A longSet is the paper's result: for each rule of the text, the progression that crosses its split.
type longSet struct {
	tally
	patternLen int64
	crossing   map[node]progression // only those that are not empty
}

// openingLen is long enough to be rare even in DNA. A longer opening costs more at every split.
const openingLen = 16

func newLongSet(text, pattern *Grammar, direct int64) *longSet {
	// Blocks of the base level are shorter than the pattern, so every occurrence crosses a split.
	s := &longSet{tally{text: text, base: levelOf(pattern.Len - 1)}, pattern.Len, map[node]progression{}}
	table := newCrossings(text, pattern, direct)
	// In real text few splits have the pattern's first bytes just before them, and the rest need no table.
	opening := literalScanner(pattern.leaf(0)[:openingLen], text)
	openings := newSurvey(text, opening, min(s.base, baseLevel(text, opening)))
	owned := func(x node) uint64 {
		if x.len < pattern.Len || !openings.mayStartNearSplit(x, pattern.Len) {
			return 0
		}
		found := table.compute(x, pattern.root())
		if !found.empty() {
			s.crossing[x] = found
		}
		return uint64(found.count)
	}
	s.fill(func(level int) []uint64 {
		counts := make([]uint64, text.blocks(level))
		for id, held := range openings.blocks[level] {
			if held > 0 {
				counts[id] = owned(node{blockLen(level), id})
			}
		}
		return counts
	}, owned)
	return s
}

func (s *longSet) total() uint64 { return s.count(s.text.root()) }

func (s *longSet) has(start int64) bool {
	for x := s.text.root(); start <= x.len-s.patternLen; {
		switch left, right := s.text.children(x); {
		case start >= left.len:
			x, start = right, start-left.len
		case start+s.patternLen <= left.len:
			x = left
		default:
			return s.crossing[x].has(start)
		}
	}
	return false
}

func (s *longSet) from(skip uint64, yield func(int64) bool) {
	s.walk(s.text.root(), 0, skip, func(x node, offset int64, skip uint64) bool {
		starts := s.crossing[x].shift(offset)
		for i, step := int64(skip), starts.step(); i < starts.count; i++ {
			if !yield(starts.first + i*step) {
				return false
			}
		}
		return true
	})
}

// A shortSet is the result for a pattern short enough to scan for. No occurrence of it depends on
// a byte outside itself, so rules hold them all.
type shortSet struct {
	*survey
	word []byte
}

func newShortSet(text *Grammar, word []byte) shortSet {
	s := literalScanner(string(word), text)
	return shortSet{newSurvey(text, s, baseLevel(text, s)), word}
}

func (s shortSet) total() uint64 { return s.count(s.text.root()) }

func (s shortSet) has(start int64) bool {
	if start > s.text.Len-int64(len(s.word)) {
		return false
	}
	var buffer [directLen]byte
	there := buffer[:len(s.word)]
	s.text.read(there, s.text.root(), start)
	return bytes.Equal(there, s.word)
}

func (s shortSet) from(skip uint64, yield func(int64) bool) {
	s.inRules(skip, func(origin int64, m runtime.Match) bool { return yield(origin + int64(m.Start)) })
}
