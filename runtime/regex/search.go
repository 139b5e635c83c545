package regex

// The search for one unit: the filter proposes a landmark, the rest of a match is tried from there, and
// only then the starts before it. Without a filter, every start with a fitting first byte is tried.

import (
	"unicode/utf8"

	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/runtime/internal/credit"
	"github.com/matchgen/matchgen/runtime/internal/kernel"
	"github.com/matchgen/matchgen/runtime/internal/symbol"
)

const (
	// landmarkBytes is more than a filter reads from a candidate.
	landmarkBytes = 32
	// gateBytes is how much text after a landmark is tried before the starts are.
	gateBytes = 256
	// longLead is the length from which the automaton, and not only a set of bytes, says where starts begin.
	longLead = 512
	// skipAhead is how far past a landmark the search looks for a first byte, which may rule out the next ones.
	skipAhead = 1024
	// scanCycles is about what scanning takes for each byte, and attemptCycles what a start takes at least.
	scanCycles, attemptCycles = 3, 24
)

// A search is the state of one call. It holds no text, so that the compiler can see that none is kept.
type search struct {
	backtracker
	memory *memory // nil until needed

	// The last walk: the state that reported its best match, or 0, and where that ended.
	best, end  int
	bestIsLazy bool
	tracing    bool // lazy states are being recorded, and must not be dropped
}

// A course is how far the search for one unit has come.
type course struct {
	*Unit
	number      int
	account     credit.Account
	linearUntil int   // up to here, trying starts does not pay
	strain      uint8 // as in Unit, or what the last scan showed

	// A scan has read past its match up to doomedUntil, in vain; see key. Unless doomed is 0, it is the lazy
	// state at the last match, from which the next scan restarts at doomedAt. It is valid while clears
	// equals memory.clears.
	doomed, doomedAt, doomedUntil, clears int
	doomAhead                             bool // see the mode of that name
	doomsMore                             bool // the state's live threads are doomed too
}

func (c *course) open(m *Machine, unit, at int) {
	c.Unit, c.number, c.account = m.unit(unit), unit, credit.Open(at, scanCycles)
	c.strain = c.Strain
}

// spend books work that led to an offset, and turns to scanning for a stretch if that does not pay.
func (c *course) spend(work, at, textLen int) bool {
	if c.account.Spend(work>>(c.strain&7), at) {
		return true
	}
	c.giveUp(at, textLen)
	return false
}

func (c *course) giveUp(at, textLen int) {
	c.linearUntil = max(c.linearUntil, c.account.Stretch(min(at, textLen), 0, textLen)+1)
}

// An outcome is the next match of a search or, failing that, an offset before which none starts.
// With no more than four fields, the compiler keeps it in registers.
type outcome struct {
	entry, start, end int
	kind              outcomeKind
}

type outcomeKind uint8

const (
	none     outcomeKind = iota // start is past the text if no match is left
	pending                     // more text has a say in what starts there
	found                       // under search.eager, start is only a bound
	captured                    // found, with its slots filled in
)

func clearBefore(offset int) outcome { return outcome{start: offset} }

func (o outcome) match() runtime.Match {
	return runtime.Match{Pattern: o.entry, Start: o.start, End: o.end}
}

func (o outcome) result() (runtime.Match, bool) {
	if o.kind < found {
		return runtime.Match{}, false
	}
	return o.match(), true
}

// candidate returns the filter's first candidate from an offset to before limit, or -1.
// It may return a later one. A text of up to kernel.ShortText bytes needs no cursor.
func (m *Machine) candidate(cursor *kernel.Cursor, text string, from, limit int) int {
	if cursor != nil {
		return cursor.NextBefore(m.Filter, text, from, limit)
	}
	if from < len(text) {
		if skipped := kernel.First(m.Filter, text[from:]); skipped >= 0 {
			return from + skipped
		}
	}
	return -1
}

// filterLimit returns the offset before which the filter is sure to find every landmark.
func (s *search) filterLimit(text string) int {
	if s.more {
		return max(0, len(text)-landmarkBytes)
	}
	return len(text)
}

// next returns the first match of Whole that starts at or after at.
func (s *search) next(c *course, cursor *kernel.Cursor, text string, at int, slots []int) outcome {
	m := s.m
	if m.Filter == nil {
		return s.resolve(c, text, at, len(text), slots)
	}
	// No match starts before at, and no landmark is left before from.
	for from := at; at <= len(text); {
		first, last := at, c.linearUntil-1 // the starts to try: the rest of a stretch, or else a candidate's
		if at > last {
			limit := s.filterLimit(text)
			if last = m.candidate(cursor, text, from, limit); last < 0 || last >= limit {
				if !s.more {
					break
				}
				// The window may cut a landmark short, so every start near its end is tried.
				return s.resolve(c, text, s.firstStart(c, text, at, max(from, limit)), len(text), nil)
			}
			if from = last + 1; c.LeadMax != 0 && last >= c.linearUntil && !s.anyGate(c, text, last) {
				continue
			}
			if first = last; c.LeadMax != 0 || text[last] >= utf8.RuneSelf {
				first = s.firstStart(c, text, at, last)
			}
		}
		o := s.resolve(c, text, first, min(max(last, c.linearUntil-1), len(text)), slots)
		if o.kind != none {
			return o
		}
		if at, from = o.start, max(from, o.start); c.LeadMax != 0 && at >= c.linearUntil {
			c.spend(credit.Candidate+attemptCycles, at, len(text))
		}
	}
	return clearBefore(len(text) + 1)
}

// anyGate reports whether the rest of a match may follow a candidate, or whether asking no longer pays.
func (s *search) anyGate(c *course, text string, at int) bool {
	work := credit.Candidate
	for _, pc := range s.m.landmarksAt(text, at) {
		if s.gate(text, pc, at) != failed {
			return true
		}
		work += attemptCycles + s.work
	}
	return !c.spend(work, at, len(text))
}

// gate runs the code from a landmark over a little of the text. Any answer but failed may be a match.
func (s *search) gate(text string, pc, at int) int {
	more, eager := s.more, s.eager
	if s.eager = true; len(text)-at > gateBytes {
		text, s.more = text[:s.m.floor(text, at+gateBytes)], true
	}
	end := s.try(text, pc, at, nil)
	s.more, s.eager = more, eager
	return end
}

// leadStart returns an offset, no less than at, before which no match starts whose landmark is at or past an offset.
func (m *Machine) leadStart(u *Unit, text string, at, landmark int) int {
	if u.LeadMax >= 0 {
		at = max(at, landmark-int(u.LeadMax))
	}
	if at < landmark {
		at = m.set(u.Lead).Back(text, at, landmark)
	}
	return at
}

// firstStart is leadStart at the start of a symbol, and as late as the automaton can prove if the lead is long.
func (s *search) firstStart(c *course, text string, at, landmark int) int {
	landmark = min(landmark, len(text))
	if at = s.m.floor(text, s.m.leadStart(c.Unit, text, at, landmark)); landmark-at > longLead {
		return s.horizon(c.number, text[:s.m.floor(text, landmark)], at)
	}
	return at
}

// pastFailure returns the next start that is worth trying after one that failed.
func (m *Machine) pastFailure(u *Unit, text string, start int) int {
	switch run := m.set(u.Run); {
	case start >= len(text):
		return start + 1
	case run.Has(text[start]):
		return run.Ahead(text, start+1, len(text))
	case text[start] < utf8.RuneSelf:
		return start + 1
	}
	return m.after(text, start)
}

// resolve returns the first match that starts from start to last. It may return a later one.
func (s *search) resolve(c *course, text string, start, last int, slots []int) outcome {
	m := s.m
	if c.Anchored {
		last = 0
	}
	for skipped := m.set(c.Skip); start <= last; {
		if c.Scans || start < c.linearUntil {
			var o outcome
			if c.Scans {
				o = s.scan(c, text, start, last)
			} else {
				o = s.scanStretch(c, text, start, min(last, c.linearUntil-1))
			}
			if o.kind != none {
				return o
			}
			start = o.start
			continue
		}
		if start < len(text) && skipped.Has(text[start]) {
			if start = skipped.Ahead(text, start+1, last+min(skipAhead, len(text)-last)); start > last {
				start = symbol.Ceil(text, start, m.Alphabet.Bytes)
				break
			}
		}
		end, kind := s.attempt(c, text, start, slots)
		switch {
		case end >= 0:
			c.spend(s.work-credit.Match, end, len(text))
			return outcome{s.entry, start, end, kind}
		case end == undecided:
			return outcome{start: start, kind: pending}
		case end == gaveUp:
			c.giveUp(start, len(text))
			continue
		}
		start = m.pastFailure(c.Unit, text, start)
		c.spend(attemptCycles+s.work, start, len(text))
	}
	if c.Anchored {
		return clearBefore(len(text) + 1)
	}
	return clearBefore(start)
}

// attempt tries one start.
func (s *search) attempt(c *course, text string, start int, slots []int) (end int, kind outcomeKind) {
	if c.Walks {
		return s.walk(c, text, start), found
	}
	if s.soiled {
		s.clean(slots)
	}
	if end = s.try(text, int(c.Start), start, slots); end != gaveUp {
		return end, captured
	}
	s.soiled = true // it stopped without undoing its captures
	if c.strain == 0 {
		return gaveUp, none
	}
	// A strained automaton has far fewer threads for one start than for a stretch, and need not read back.
	wasted := s.work
	end = s.walk(c, text, start)
	s.work += wasted
	return end, found
}

// unset marks every group as one that took no part.
func unset(slots []int) {
	for i := 3; i < len(slots); i += 2 {
		slots[i-1], slots[i] = -1, -1
	}
}
