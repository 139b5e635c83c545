package inexact

import (
	"slices"

	"github.com/matchgen/matchgen/runtime"
)

// rules is the state of a search that treats each entry alone.
type rules struct {
	floors  []int   // by entry: 0, or the end of its last match
	touched []int32 // the entries for which that is not 0
	links   []int32 // for each listed candidate, the next of its entry, or 0
	latest  []int32 // by entry, its last listed candidate; stale unless that agrees
	rivals  []candidate
	held    []held // a heap
}

// A held match waits until none can come that goes before it.
type held struct {
	runtime.Match     // with no End if it only says that its entry is undecided from Start on
	from          int // a stream finds it again only if it resumes by here
}

func (r *rules) reset(entries int) {
	for _, entry := range r.touched {
		r.floors[entry] = 0
	}
	if len(r.floors) < entries {
		r.floors, r.latest = make([]int, entries), make([]int32, entries)
	}
	r.touched, r.held = r.touched[:0], r.held[:0]
}

func (r *rules) raise(entry, floor int) {
	if r.floors[entry] == 0 {
		r.touched = append(r.touched, int32(entry))
	}
	r.floors[entry] = floor
}

func (a *held) before(b *held) bool {
	return a.Start < b.Start || a.Start == b.Start && a.Pattern < b.Pattern
}

func (r *rules) hold(h held) {
	i := len(r.held)
	for r.held = append(r.held, h); i > 0 && h.before(&r.held[(i-1)/2]); i = (i - 1) / 2 {
		r.held[i] = r.held[(i-1)/2]
	}
	r.held[i] = h
}

func (r *rules) release() held {
	first, last, n := r.held[0], r.held[len(r.held)-1], len(r.held)-1
	i := 0
	for child := 1; child < n; i, child = child, 2*child+1 {
		if child+1 < n && r.held[child+1].before(&r.held[child]) {
			child++
		}
		if !r.held[child].before(&last) {
			break
		}
		r.held[i] = r.held[child]
	}
	r.held[i], r.held = last, r.held[:n]
	return first
}

// Matching serves [runtime.Matcher.Matching].
func (e *Engine) Matching(text string, yield func(pattern int) bool) {
	s := e.begin(e.layoutFor(len(text)), 0)
	defer s.end()
	for _, entry := range s.matching(text) {
		if !yield(int(entry)) {
			return
		}
	}
}

// matching returns, ascending, the entries that occur from the floor on. It leaves the end of each one's
// first occurrence in floors.
func (s *search) matching(text string) []int32 {
	r := &s.rules
	// Chunks start small here, so that an entry that is everywhere is soon muted.
	s.chunk = leastChunk
	for r.reset(s.entries()); s.gathered < len(text) && len(r.touched) < s.entries(); {
		for s.gatherChunk(text); s.taken < len(s.list); s.taken++ {
			c := &s.list[s.taken]
			if r.floors[c.entry] > 0 {
				continue
			}
			if ok := c.certainty >= occurs; !ok {
				if _, ok = s.resolve(text, c, unlimited); !ok {
					continue
				}
			}
			r.raise(int(c.entry), c.end)
			s.mute(int(c.entry))
		}
	}
	slices.Sort(r.touched)
	return r.touched
}

// mute stops the lanes from proposing an entry.
func (s *search) mute(entry int) {
	if route := s.routeOf(entry); route == Scanned || route == Filtered || !s.layout.whole {
		first, end := s.itemsOf(entry)
		if h := s.layout.homes[entry-s.layout.base]; s.scans[h.group].primed {
			s.scans[h.group].mute(int(h.unit) + end - 1 - first)
		}
	}
}

// First serves [runtime.Matcher.First].
func (e *Engine) First(text string) (runtime.Match, bool) {
	if e.entries() == 1 {
		return e.Find(text)
	}
	s := e.begin(e.layoutFor(len(text)), 0)
	defer s.end()
	entries := s.matching(text)
	if len(entries) == 0 {
		return runtime.Match{}, false
	}
	from := 0
	if e.Longest > 0 {
		from = s.back(text, 0, s.rules.floors[entries[0]], e.Longest)
	}
	s.start(e.layoutAlone(int(entries[0])), from)
	return s.next(text, len(text))
}

// Each serves [runtime.Matcher.Each].
func (e *Engine) Each(text string, at int, ends []int, yield func(runtime.Match) bool) {
	if e.entries() == 1 {
		e.All(text, floorOf(0, at, ends), yield)
		return
	}
	e.each(text, at, ends, false, yield)
}

// EachSettled is Each on a window of a stream. It stops before the first match that more text could
// change or precede, and returns the offset from which to go on.
func (e *Engine) EachSettled(text string, at int, ends []int, yield func(runtime.Match) bool) (resume int) {
	return e.each(text, at, ends, true, yield)
}

func floorOf(entry, at int, ends []int) int {
	if ends != nil {
		return max(at, ends[entry])
	}
	return at
}

func (e *Engine) each(text string, at int, ends []int, partial bool, yield func(runtime.Match) bool) (resume int) {
	s := e.begin(e.layoutFor(len(text)-at), at)
	defer s.end()
	if e.sprawls() {
		resume = s.eachInTurn(text, ends, partial, yield)
	} else {
		resume = s.eachTogether(text, ends, partial, yield)
	}
	for _, h := range s.rules.held {
		resume = min(resume, h.from)
	}
	return max(at, resume)
}

// eachInTurn searches for each entry that occurs by itself. A scan of them all could not forget the
// text before one entry's match, and so would propose that entry wherever its last symbol is.
func (s *search) eachInTurn(text string, ends []int, partial bool, yield func(runtime.Match) bool) (undecided int) {
	r, at := &s.rules, s.floor
	entries := s.matching(text)
	if undecided = unlimited; partial && len(entries) < s.entries() {
		undecided = s.horizon(text, r.floors)
	}
	for _, entry := range entries {
		s.holdNext(text, int(entry), floorOf(int(entry), at, ends), partial)
	}
	for len(r.held) > 0 && r.held[0].Start < undecided && r.held[0].End > 0 {
		h := r.release()
		if !yield(h.Match) {
			return at
		}
		s.holdNext(text, h.Pattern, h.End, partial)
	}
	return undecided
}

// holdNext holds an entry's first match from a floor.
func (s *search) holdNext(text string, entry, floor int, partial bool) {
	s.start(s.layoutAlone(entry), floor)
	m, ok := s.next(text, len(text))
	switch {
	case partial && (!ok || !s.settled(text)):
		from := s.undecided(text, ok)
		s.rules.hold(held{runtime.Match{Pattern: -1, Start: from}, from})
	case ok:
		h := held{m, m.Start}
		if partial && m.End > s.first {
			first, _ := s.resolve(text, new(guess(entry, s.first)), unlimited)
			h.from = min(h.from, first.Start)
		}
		s.rules.hold(h)
	}
}

// eachTogether goes once through the candidates of all entries, with a floor for each.
func (s *search) eachTogether(text string, ends []int, partial bool, yield func(runtime.Match) bool) (undecided int) {
	r, at := &s.rules, s.floor
	r.reset(s.entries())
	for undecided = unlimited; ; {
		r.links = r.links[:0]
		if s.gathered < len(text) {
			s.gatherChunk(text)
		}
		// Rivals may lengthen the list, and those at its end may do so again.
		for hi := s.gathered; s.taken < len(s.list) && s.list[s.taken].end <= hi; s.taken++ {
			c := s.list[s.taken]
			if s.floor = max(floorOf(int(c.entry), at, ends), r.floors[c.entry]); c.end > s.floor {
				undecided = min(undecided, s.holdMatch(text, c, partial))
			}
		}
		s.floor = at
		done, before := s.gathered, undecided
		if len(s.listed()) > 0 {
			done = s.listed()[0].end
		}
		last := s.gathered == len(text) && len(s.listed()) == 0
		if last && partial || !last && len(r.held) > 0 {
			before = min(before, s.horizon(text[:done], nil))
		}
		for len(r.held) > 0 && r.held[0].Start < before {
			if !yield(r.release().Match) {
				return at
			}
		}
		if last {
			return before
		}
	}
}

// holdMatch holds the match that a candidate begins, if it is an occurrence. It returns the offset from
// which the entry is undecided, if more text could change that match.
func (s *search) holdMatch(text string, c candidate, partial bool) (undecided int) {
	r, entry := &s.rules, int(c.entry)
	c.certainty = possible
	first, ok := s.resolve(text, &c, unlimited)
	if !ok {
		return unlimited
	}
	s.keep(text, first)
	switch s.first, s.unsettled = c.end, false; {
	case s.Choice <= Shortest:
		s.peeked = s.ahead(text, s.first, s.rivalry())
	case s.Longest > 0 && s.Longest <= shortRivals:
		s.peeked = s.ahead(text, s.first, s.Longest-1)
	default:
		s.peeked = s.onward(text, entry, s.first, noSegment)
	}
	if s.gathered < s.peeked {
		s.gather(text, s.peeked)
	}
	if s.Choice > Shortest {
		s.beginRivals(text)
	}
	s.considerAll(text, s.rivalsOf(s.taken))
	if s.ceil = unlimited; partial && !s.settled(text) {
		r.raise(entry, len(text))
		return min(first.Start, s.itemsHorizon(text[:s.first], entry, s.first))
	}
	r.hold(held{s.best, min(first.Start, s.best.Start)})
	r.raise(entry, s.best.End)
	return unlimited
}

// rivalsOf returns a listed candidate and the later ones of its entry that end by peeked.
func (s *search) rivalsOf(i int) []candidate {
	r := &s.rules
	for next := len(r.links); next < len(s.list); next++ {
		entry := s.list[next].entry
		if last := int(r.latest[entry]); last < next && s.list[last].entry == entry {
			r.links[last] = int32(next)
		}
		r.links, r.latest[entry] = append(r.links, 0), int32(next)
	}
	for r.rivals = r.rivals[:0]; s.list[i].end <= s.peeked; {
		r.rivals = append(r.rivals, s.list[i])
		r.rivals[len(r.rivals)-1].certainty = possible
		if i = int(r.links[i]); i == 0 {
			break
		}
	}
	return r.rivals
}
