package approx

import (
	"slices"
	"sync"

	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/runtime/internal/lanes"
	"github.com/matchgen/matchgen/runtime/internal/raw"
	"github.com/matchgen/matchgen/runtime/internal/symbol"
)

const (
	// Chunks start small, so that an early match is found early, and grow to what the level 1 cache
	// holds. Their sizes avoid powers of two, which would put every lane in the same cache set.
	firstChunk, lastChunk = 1920, 30720
	// maxCandidates shortens the chunks of a large set, in which every entry might end everywhere.
	maxCandidates = 4 << 20
	leastChunk    = 256
)

// A candidate is packed so that candidates sort in the order of matches. From the top it has an
// end, as an offset from the chunk's lo; an entry; the least distance there, at most 255; and the
// complement of the size in bytes of the longest such occurrence, which is 0 if that is not known.
type candidate uint64

const (
	leastAt, entryAt, endAt = 9, 17, 38
	maxSize                 = 1<<leastAt - 1
	maxChunk                = 1 << (63 - endAt)
)

func (c candidate) entry() int { return int(c >> entryAt & (1<<(endAt-entryAt) - 1)) }

func (c candidate) least() int { return int(uint8(c >> leastAt)) }

func (c candidate) size() int { return int(^c & maxSize) }

// A search is the state of one call. It holds offsets, and never the text.
type search struct {
	*Engine
	floor    int  // no occurrence starts before it
	anchored bool // nor after it

	size       int // of the next chunk
	lo, hi     int // the chunk is the ends after lo, up to hi
	from       int // its occurrences start here or later
	candidates []candidate
	resting    int // chunks for which the piece filter stands aside

	keys   keys
	trail  trail
	marks  []uint64
	hits   lanes.Hits
	blocks []block
	whole  []runtime.Match
}

var searches sync.Pool

func (e *Engine) begin(at int, anchored bool) *search {
	s, _ := searches.Get().(*search)
	if s == nil {
		s = new(search)
	}
	s.Engine, s.floor, s.anchored, s.size, s.resting = e, at, anchored, firstChunk, 0
	return s
}

func (s *search) end() { searches.Put(s) }

// nextChunk returns where the chunk after lo ends.
func (s *search) nextChunk(text string, lo, stop int) int {
	if stop-lo <= leastChunk {
		return stop
	}
	// Each chunk reads again the longest occurrence before it.
	size := max(min(s.size, maxCandidates/(s.Entries.Len()/2)), leastChunk, 8*min(s.Longest, maxChunk/8))
	if s.size = min(4*s.size, lastChunk); stop-lo <= size {
		return stop
	}
	return symbol.Floor(text, lo+size, s.Alphabet.Bytes)
}

// sift returns the candidates that end after lo and by hi, in order.
func (s *search) sift(text string, lo, hi int) []candidate {
	s.lo, s.hi, s.from = lo, hi, s.back(text, s.floor, lo, s.Longest)
	s.candidates = s.candidates[:0]
	s.siftWith(s.Sieve, text)
	if len(s.candidates) > 1 {
		slices.Sort(s.candidates)
		s.candidates = slices.CompactFunc(s.candidates, func(a, b candidate) bool { return a>>entryAt == b>>entryAt })
	}
	return s.candidates
}

func (s *search) siftWith(filter Sieve, text string) {
	if filter != nil {
		filter.sift(s, raw.LendText(text))
		return
	}
	for entry := range s.Entries.Len() / 2 {
		s.tryEverywhere(text, entry)
	}
}

func (s *search) tryEverywhere(text string, entry int) {
	if s.edits() {
		s.scan(text, entry, s.from, s.hi)
		return
	}
	for end := s.lo; end < s.hi; {
		end = symbol.Next(text, end, s.Alphabet.Bytes)
		s.try(text, entry, end)
	}
}

// back returns the offset n symbols before i, or floor if that is later.
func (s *search) back(text string, floor, i, n int) int {
	return floor + symbol.Back(text[floor:], i-floor, n, s.Alphabet.Bytes)
}

// add lists a candidate if it ends in the chunk.
func (s *search) add(entry, end, distance, size int) {
	if end <= s.lo {
		return
	}
	if size > maxSize || distance > 255 {
		size, distance = 0, min(distance, 255)
	}
	s.candidates = append(s.candidates,
		candidate(end-s.lo)<<endAt|candidate(entry)<<entryAt|candidate(distance)<<leastAt|candidate(maxSize-size))
}

func (s *search) endOf(c candidate) int { return s.lo + int(c>>endAt) }

// measure returns the best occurrence of a candidate's entry at its end.
func (s *search) measure(text string, c candidate) (m runtime.Match, ok bool) {
	m.Pattern, m.End = c.entry(), s.endOf(c)
	switch {
	case m.End <= s.floor || s.Word && symbol.WordAt(text, m.End, symbol.Letters(s.Alphabet.Bytes)):
	case c.size() > 0 && m.End-c.size() >= s.floor && s.mayStart(text, m.End-c.size()):
		m.Start, m.Distance, ok = m.End-c.size(), c.least(), true
	case s.edits():
		m.Start, m.Distance, ok = s.alignBack(text, m.Pattern, m.End)
	default:
		m.Start, m.Distance, ok = s.compare(text, m.Pattern, m.End)
		ok = ok && s.mayStart(text, m.Start)
	}
	return m, ok
}

func (s *search) mayStart(text string, at int) bool {
	return !(s.anchored && at > s.floor || s.Word && symbol.WordBefore(text, at, symbol.Letters(s.Alphabet.Bytes)))
}

// all yields the matches that do not overlap, as far as the first occurrence of each ends by stop.
func (s *search) all(text string, stop int, yield func(runtime.Match) bool) {
	for lo := s.floor; lo < stop; {
		hi := s.nextChunk(text, lo, stop)
		// The chunk runs on far enough to hold the rivals of its last occurrence.
		beyond, _ := symbol.Ahead(text, hi, s.rivalry(), s.Alphabet.Bytes)
		candidates := s.sift(text, lo, beyond)
		for i, c := range candidates {
			if s.endOf(c) > hi {
				break
			}
			if first, ok := s.measure(text, c); ok {
				best := s.nearest(text, first, candidates[i+1:])
				if s.floor = best.End; !yield(best) {
					return
				}
			}
		}
		lo = max(hi, s.floor)
	}
}

// nearest returns the first of the least distant among an occurrence and its rivals.
func (s *search) nearest(text string, first runtime.Match, later []candidate) runtime.Match {
	limit, _ := symbol.Ahead(text, first.End, s.rivalry(), s.Alphabet.Bytes)
	best := first
	for _, c := range later {
		if best.Distance == 0 || s.endOf(c) > limit {
			break
		}
		if c.least() < best.Distance {
			if m, ok := s.measure(text, c); ok && m.Start < first.End && m.Distance < best.Distance {
				best = m
			}
		}
	}
	return best
}
