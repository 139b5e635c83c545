package inexact

import (
	"unicode/utf8"

	"github.com/matchgen/matchgen/runtime"
)

// shortRivals is the length up to which it is cheaper to scan for the longest occurrence than to find a nearer limit.
const shortRivals = 256

// A choice is the search for one match of All. It finds the first end of an occurrence, and then lets
// the rivals challenge the best so far. Whatever cannot win is neither scanned for nor measured.
type choice struct {
	first     int           // the first end
	best      runtime.Match // its Distance is unlimited while there is none
	pending   candidate     // if best has no Start, what to measure for it
	symbols   int           // in best, under Best
	peeked    int           // later text cannot change the choice
	unsettled bool          // unless a rival is under way at the end of the text
	// lowestStart is where the occurrences that overlap the first start at the earliest.
	lowestStart int
}

// next returns the first match of All from the floor, if the first occurrence ends by stop.
func (s *search) next(text string, stop int) (runtime.Match, bool) {
	leader := s.findFirst(text, stop)
	if leader == nil {
		return runtime.Match{}, false
	}
	if s.Choice > Shortest {
		s.challengeAll(text)
		return s.best, true
	}
	s.peeked = s.ahead(text, s.first, s.rivalry())
	s.filter(text, s.peeked, stop)
	s.challenge(text, leader)
	for _, c := range s.active {
		if c != leader {
			s.challenge(text, c)
		}
	}
	if s.deadline = unlimited; s.best.Start < 0 {
		s.best, _ = s.resolve(text, &s.pending, s.best.Distance)
	}
	if s.best.Distance == 0 {
		s.peeked = s.best.End
	}
	return s.best, true
}

// findFirst finds the first end, and returns the scan that has it.
func (s *search) findFirst(text string, stop int) (leader *scan) {
	// Scans take turns in growing steps, so that none reads far past a match that another is about to find.
	const firstStep, growth = 32, 16
	for step, lo := firstStep, s.floor; lo < stop && leader == nil; step += growth {
		if s.passed = lo; s.filtered <= lo {
			s.filter(text, lo+1, stop)
		}
		hi := min(stop, s.filtered)
		if s.layout.crowded {
			hi = min(hi, lo+step)
		}
		lo = hi
		for _, c := range s.active {
			if s.endsBy(text, c, hi) {
				if leader, hi = c, s.first-1; s.Choice <= Shortest {
					s.deadline = s.ahead(text, s.first, s.rivalry())
				}
			}
		}
	}
	return leader
}

// endsBy reports whether a scan has an occurrence that ends by a limit, and makes its first the first of all.
func (s *search) endsBy(text string, c *scan, limit int) bool {
	if c.group != nil && s.floor+c.shortest-c.slack > limit {
		return false
	}
	if c.floor != s.floor {
		s.catchUp(text, c)
	}
	for {
		for ; c.head < len(c.queue); c.head++ {
			if found := &c.queue[c.head]; found.end > limit {
				return false
			} else if s.lead(text, c, found) {
				return true
			}
		}
		if c.queue, c.head = c.queue[:0], 0; c.group == nil || !s.advance(text, c, limit, c.levels) {
			return false
		}
	}
}

// lead makes a candidate the first, if it is an occurrence.
func (s *search) lead(text string, c *scan, found *candidate) bool {
	if found.end < c.doubt || s.ceil != unlimited {
		found.certainty = possible
	}
	switch {
	case found.certainty == ranked && s.Choice <= Shortest:
		s.trust(found)
	case found.certainty >= occurs && s.Choice <= Shortest:
		s.best = runtime.Match{Distance: unlimited}
	default:
		m, ok := s.resolve(text, found, unlimited)
		if !ok {
			return false
		}
		s.keep(text, m)
	}
	s.first, s.unsettled = found.end, false
	return true
}

// trust makes a ranked candidate the best, and puts off measuring it.
func (s *search) trust(found *candidate) {
	s.pending = *found
	s.best = runtime.Match{Pattern: int(found.entry), Start: -1, End: found.end, Distance: found.distance}
}

func (s *search) keep(text string, m runtime.Match) {
	if s.best = m; s.Choice == Best {
		s.symbols = s.count(text[m.Start:m.End])
	}
}

func (s *search) count(text string) int {
	if s.bytes {
		return len(text)
	}
	return utf8.RuneCountInString(text)
}

// challenge lets a scan's occurrences displace the best, under Earliest and Shortest.
func (s *search) challenge(text string, c *scan) {
	if c.group != nil && !s.hopeful(c) {
		return
	}
	if c.floor != s.floor {
		s.catchUp(text, c)
	}
	for seen, ties := c.head, true; c.group != nil; {
		for ; seen < len(c.queue) && c.queue[seen].end <= s.peeked; seen++ {
			found := &c.queue[seen]
			if found.end < c.doubt || s.ceil != unlimited {
				found.certainty = possible
			}
			overlaps := found.end-s.first < c.shortest-s.slack(found.distance)
			if found.certainty == ranked && overlaps && s.mayWin(found) {
				s.trust(found)
			}
		}
		// As far as the best's own end an equal distance can win, and after it only a lower one.
		limit, most := s.peeked, s.best.Distance-1
		if tie := s.tieLimit(c); ties && c.at < tie {
			limit, most = tie, s.best.Distance
		}
		if most >= 0 && s.advance(text, c, limit, min(c.levels, s.levelsOf(most))) {
			continue
		}
		if ties = false; limit == s.peeked {
			break
		}
	}
	s.considerAll(text, c.pendingBy(s.peeked))
}

// tieLimit returns the last end at which a scan's entries beat the best with an equal distance.
func (s *search) tieLimit(c *scan) int {
	if c.lowest > s.best.Pattern {
		return s.best.End - 1
	}
	return s.best.End
}

// hopeful reports whether a scan's entries are short enough to beat the best.
func (s *search) hopeful(c *scan) bool {
	earliest := func(distance int) int { return s.floor + c.shortest - min(c.slack, distance) }
	return s.best.Distance > 0 && earliest(s.best.Distance-1) <= s.peeked || earliest(s.best.Distance) <= s.tieLimit(c)
}

// considerAll tries the candidates with the least bound first, since they may rule out the others.
func (s *search) considerAll(text string, rivals []candidate) {
	for distance := 0; distance <= s.best.Distance && distance < unlimited; {
		next := unlimited
		for i := range rivals {
			found := &rivals[i]
			if s.Choice > Shortest {
				found = &rivals[len(rivals)-1-i] // the later ends are the longer
			}
			if found.distance > distance {
				next = min(next, found.distance)
			} else if found.distance == distance && found.end >= s.first && s.mayWin(found) {
				most := s.best.Distance
				if !s.mayTie(found) {
					most--
				}
				if m, ok := s.resolve(text, found, most); ok && m.Start < s.first && s.wins(text, m) {
					s.keep(text, m)
				}
			}
		}
		distance = next
	}
}

// mayWin reports whether a candidate can turn out to beat the best.
func (s *search) mayWin(found *candidate) bool {
	return found.distance < s.best.Distance || found.distance == s.best.Distance && s.mayTie(found)
}

// mayTie reports whether a candidate can beat the best with an equal distance.
func (s *search) mayTie(found *candidate) bool {
	switch b := &s.best; {
	case found.end == b.End && int(found.entry) == b.Pattern:
		return found.segment != noSegment
	case s.Choice == Best:
		return found.end-s.lowestStart >= s.symbols
	case s.Choice == Leftmost:
		return b.Start > s.lowestStart || found.end >= b.End
	default:
		return found.end < b.End || found.end == b.End && int(found.entry) < b.Pattern
	}
}

// wins reports whether an occurrence that overlaps the first beats the best.
func (s *search) wins(text string, m runtime.Match) bool {
	b := &s.best
	if m.Distance != b.Distance {
		return m.Distance < b.Distance
	}
	if s.Choice == Best {
		if n := s.count(text[m.Start:m.End]); n != s.symbols {
			return n > s.symbols
		}
	}
	switch {
	case s.Choice > Shortest && m.Start != b.Start:
		return m.Start < b.Start
	case m.End != b.End:
		return m.End < b.End == (s.Choice <= Shortest)
	case m.Pattern != b.Pattern:
		return m.Pattern < b.Pattern
	}
	return b.Start >= 0 && s.displaces(m, *b)
}

// challengeAll lets every occurrence that overlaps the first displace it, under Leftmost and Best.
func (s *search) challengeAll(text string) {
	ceil := s.ceil
	s.beginRivals(text)
	bounded := s.Longest > 0 && (s.Subpattern == 0 || s.Longest <= shortRivals)
	if s.peeked = s.ahead(text, s.first, s.layout.span); bounded {
		s.peeked = s.ahead(text, s.first, s.Longest-1)
	}
	s.scanRivals(text)
	if near := s.peeked; !bounded {
		for _, c := range s.active {
			s.peeked = max(s.peeked, s.reachOf(text, c, near))
		}
		s.scanRivals(text)
	}
	for _, c := range s.active {
		s.considerAll(text, c.pendingBy(s.peeked))
	}
	s.ceil = ceil
}

// beginRivals narrows the starts to those of occurrences that overlap the first.
func (s *search) beginRivals(text string) {
	s.ceil, s.lowestStart = min(s.ceil, s.first), s.floor
	if s.Subpattern > 0 && !s.Word {
		// An earlier start would have had an earlier end, after its shortest factor.
		s.lowestStart = s.back(text, s.floor, s.first, s.Subpattern+s.slack(s.Bound))
	}
}

func (s *search) scanRivals(text string) {
	s.filter(text, s.peeked, s.peeked)
	for _, c := range s.active {
		if c.floor != s.floor {
			s.catchUp(text, c)
		}
		for c.group != nil && s.advance(text, c, s.peeked, min(c.levels, s.levelsOf(s.best.Distance))) {
		}
	}
}

// reachOf returns the last end of a scan's occurrences that overlap the first, or a later offset.
// The scan has come to near, where each of those has ended, passed its shortest factor, or met a loop.
func (s *search) reachOf(text string, c *scan, near int) (reach int) {
	switch {
	case c.group == nil:
	case s.Subpattern > 0:
		for _, found := range c.pendingBy(near) {
			if found.distance <= s.best.Distance {
				reach = max(reach, s.onward(text, int(found.entry), found.end, found.segment))
			}
		}
	case c.looped && c.primed:
		if n := len(c.queue); n > 0 {
			reach = c.queue[n-1].end
		}
		for i := range c.units {
			u := &c.units[i]
			if u.blurred || len(u.cells) > 0 && c.lingers(u.cells[0].lane, u.cells[0].lingering) {
				reach = max(reach, s.onward(text, int(u.entry), s.first, noSegment))
			}
		}
	}
	return reach
}
