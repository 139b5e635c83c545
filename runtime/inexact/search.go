package inexact

import (
	"cmp"
	"slices"
	"sync"

	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/runtime/internal/raw"
	"github.com/matchgen/matchgen/runtime/internal/symbol"
)

const (
	// Chunks start small, so that an early match is found early, and grow to what the level 1 cache holds.
	firstChunk, lastChunk = 1920, 30720
	// maxCandidates shortens the chunks of a large set, in which every entry might end everywhere.
	maxCandidates = 1 << 20
	leastChunk    = 256
)

// A search is the state of one call. It holds offsets, and never the text.
type search struct {
	*Engine
	layout      *layout
	bytes       bool
	floor, ceil int // an occurrence starts at or after the one, and before the other
	origin      int // the first floor
	deadline    int // no later end matters until the floor moves

	scans     []scan  // of the groups, and last of the finders
	active    []*scan // all but those that wait for a filter's hit
	classes   classes
	collector collector
	filtered  int  // the finders and filters have reported every end up to here
	chunk     int  // how far they go at once
	passed    int  // no match still to come ends by here
	flooded   bool // some marks stand for whole stretches
	coded     coded

	choice
	list     []candidate // those gathered from all scans
	taken    int         // of them
	gathered int         // the offset up to which they are
	rules    rules
	walker   walker
	chain    [2][]stop
	anchored []runtime.Match
	aligner  aligner
}

var searches sync.Pool

// take returns a search that can only measure.
func (e *Engine) take() *search {
	s, _ := searches.Get().(*search)
	if s == nil {
		s = new(search)
	}
	s.Engine, s.bytes = e, e.Alphabet.Bytes
	s.walker.forget()
	return s
}

func (e *Engine) begin(l *layout, at int) *search {
	s := e.take()
	s.open(l, at)
	return s
}

func (s *search) open(l *layout, at int) {
	s.classes = classes{from: at, ahead: 64, list: s.classes.list[:0]}
	s.start(l, at)
}

// start begins again at an offset of the same text.
func (s *search) start(l *layout, at int) {
	s.layout, s.floor, s.ceil, s.origin, s.deadline = l, at, unlimited, at, unlimited
	s.filtered, s.chunk, s.passed, s.flooded = at, firstChunk, at, false
	s.list, s.taken, s.gathered = s.list[:0], 0, at
	n := len(l.groups)
	if l.whole && (s.Finders != nil || s.PieceLengths != "") {
		n++
	}
	if cap(s.scans) < n {
		s.scans = append(s.scans[:cap(s.scans)], make([]scan, n-cap(s.scans))...)
	}
	s.scans, s.active = s.scans[:n], s.active[:0]
	for i := range s.scans {
		c := &s.scans[i]
		if c.group = nil; i < len(l.groups) {
			c.group = l.groups[i]
		}
		c.marks, c.mark = c.marks[:0], 0
		if c.listed = c.group == nil || !c.filtered; c.listed {
			s.active = append(s.active, c)
		}
		c.restart(at)
	}
}

func (s *search) end() { searches.Put(s) }

// ahead returns the offset n symbols after i, or the end of the text.
func (s *search) ahead(text string, i, n int) int {
	i, _ = symbol.Ahead(text, i, n, s.bytes)
	return i
}

// back returns the offset n symbols before i, or floor if that is later.
func (s *search) back(text string, floor, i, n int) int {
	return floor + symbol.Back(text[floor:], i-floor, n, s.bytes)
}

// chunkEnd returns where a chunk that begins at an offset ends, if the text that matters ends at stop.
func (s *search) chunkEnd(text string, from, stop int) int {
	// Each chunk reads again the longest occurrence before it.
	size := max(min(s.chunk, maxCandidates/s.entries()), leastChunk, 8*min(s.layout.span, lastChunk))
	if s.chunk = min(4*s.chunk, lastChunk); stop-from <= size {
		return stop
	}
	return symbol.Floor(text, from+size, s.bytes)
}

// filter runs the finders and filters at least up to an offset, and further only up to stop.
func (s *search) filter(text string, need, stop int) {
	if !s.layout.whole || s.Finders == nil && s.PieceLengths == "" && !s.filters() {
		s.filtered = len(text)
	}
	for s.filtered < need {
		lo, hi := s.filtered, s.chunkEnd(text, s.filtered, max(need, stop))
		if s.filtered = hi; len(s.scans) > len(s.layout.groups) {
			s.find(text, &s.scans[len(s.scans)-1], lo, hi)
		}
		if s.filters() {
			s.markHits(text, lo, hi)
		}
	}
}

// find queues the finders' candidates that end after lo and by hi.
func (s *search) find(text string, c *scan, lo, hi int) {
	c.queue, c.head = append(c.queue[:0], c.pending()...), 0
	old, trusted := len(c.queue), s.Exact == "" && !s.strict() && s.Choice != Shortest
	for i := range s.Finders {
		f := &s.Finders[i]
		// The symbol after the chunk can break a word.
		window, from := text[:s.ahead(text, hi, 1)], s.back(text, s.origin, lo, f.Longest)
		f.Engine.Overlapping(raw.LendText(window), from, raw.LendYield(func(m runtime.Match) bool {
			if f.Entries != "" {
				m.Pattern = f.Entries.At(m.Pattern)
			}
			if !trusted {
				m.Start = -1
			}
			if lo < m.End && m.End <= hi {
				found := guess(m.Pattern, m.End)
				found.start, found.distance = m.Start, m.Distance
				c.queue = append(c.queue, found)
			}
			return true
		}))
	}
	if s.PieceLengths != "" {
		s.findPieces(text, c, lo, hi)
	}
	if len(s.Finders) > 1 || s.PieceLengths != "" {
		slices.SortFunc(c.queue[old:], byEnd)
		c.queue = c.queue[:old+len(slices.CompactFunc(c.queue[old:], sameEnd))]
	}
}

func byEnd(a, b candidate) int {
	if a.end != b.end {
		return a.end - b.end
	}
	return cmp.Or(int(a.entry-b.entry), a.distance-b.distance)
}

func sameEnd(a, b candidate) bool { return a.end == b.end && a.entry == b.entry }

// gatherChunk gathers the candidates of some more text, once those so far are dealt with.
func (s *search) gatherChunk(text string) {
	s.list, s.taken, s.passed = append(s.list[:0], s.listed()...), 0, s.gathered
	if s.filtered <= s.gathered {
		s.filter(text, s.gathered+1, len(text))
	}
	s.gather(text, min(s.filtered, s.chunkEnd(text, s.gathered, len(text))))
}

// gather appends to the list the candidates that end by an offset, in order of end and entry.
func (s *search) gather(text string, limit int) {
	old := len(s.list)
	s.filter(text, limit, limit)
	for _, c := range s.active {
		for c.group != nil && s.advance(text, c, limit, c.levels) {
		}
		some := c.pendingBy(limit)
		s.list, c.head = append(s.list, some...), c.head+len(some)
		if c.head == len(c.queue) {
			c.queue, c.head = c.queue[:0], 0
		}
	}
	slices.SortFunc(s.list[old:], byEnd)
	s.gathered = max(s.gathered, limit)
}

func (s *search) listed() []candidate { return s.list[s.taken:] }

// takeListed returns the best occurrence of the next end and entry in the list, if there is one.
func (s *search) takeListed(text string) (best runtime.Match, found bool) {
	first := s.list[s.taken]
	for ; s.taken < len(s.list) && sameEnd(s.list[s.taken], first); s.taken++ {
		if m, ok := s.resolve(text, &s.list[s.taken], unlimited); ok && (!found || s.displaces(m, best)) {
			best, found = m, true
		}
	}
	return best, found
}

// displaces reports whether Overlapping prefers one occurrence to another of the same end and entry.
func (e *Engine) displaces(a, b runtime.Match) bool {
	if a.Distance != b.Distance {
		return a.Distance < b.Distance
	}
	return a.Start != b.Start && a.Start > b.Start == (e.Choice == Shortest)
}
