package inexact

import (
	"slices"
	"unicode/utf8"

	"github.com/matchgen/matchgen/runtime/internal/lanes"
	"github.com/matchgen/matchgen/runtime/internal/symbol"
)

// A candidate is an end at which an entry may occur.
type candidate struct {
	end       int
	start     int // if it is not -1, that of the best occurrence from some earlier floor
	distance  int // no occurrence here is nearer
	entry     int32
	segment   int32
	certainty certainty
	level     uint8 // in a chain, the last item is within no lower one
}

// guess returns a candidate of which nothing is known.
func guess(entry, end int) candidate {
	return candidate{end: end, start: -1, entry: int32(entry), segment: noSegment}
}

// A certainty says how much of a candidate holds without measuring it.
type certainty uint8

const (
	possible certainty = iota
	occurs             // the entry ends here
	ranked             // and at that distance
)

// A scan is a group's progress through a text. It takes from 7 to 80 cycles for each symbol, vector and tier.
// A scan with no group only queues the candidates of the finders.
type scan struct {
	*group
	floor  int // of the search, when the scan last looked
	doubt  int // an occurrence that ends before it may start before floor
	at     int
	listed bool // among the search's active scans
	primed bool // state and opened are set
	joined bool // some chain has come past its first item
	capped bool // the dearer levels or the lower tiers have fallen behind
	state  lanes.State
	opened []int // for each unit and level, the first end of the unit at that cost or less

	ends [][]int // in a filtered scan, the latest such ends, ascending

	marks        []int // ends of a filter's hits, ascending
	mark         int   // the first that has not woken the scan
	quiet, awake int   // nothing ends by the one, and the scan must go on to the other

	queue []candidate // by end
	head  int
}

func (c *scan) pending() []candidate { return c.queue[c.head:] }

// pendingBy returns the candidates that end by an offset.
func (c *scan) pendingBy(limit int) []candidate {
	n := c.head
	for n < len(c.queue) && c.queue[n].end <= limit {
		n++
	}
	return c.queue[c.head:n]
}

// catchUp makes a scan forget the text before the search's floor.
func (s *search) catchUp(text string, c *scan) {
	c.floor = s.floor
	// If it is far ahead, what it read before the floor has ceased to matter.
	if c.group == nil || !c.chained && !c.looped && !c.capped && c.at-s.floor >= c.span {
		c.head += len(c.pendingBy(s.floor))
		if c.group != nil {
			c.doubt, _ = symbol.Ahead(text, s.floor, c.span, s.bytes)
			c.doubt++
		}
		return
	}
	c.restart(s.floor)
	after := s.floor
	if s.flooded {
		after -= utf8.UTFMax * min(c.span, after)
	}
	for c.mark > 0 && c.marks[c.mark-1] > after {
		c.mark--
	}
	for c.mark < len(c.marks) && c.marks[c.mark] <= after {
		c.mark++
	}
}

func (c *scan) restart(at int) {
	c.floor, c.doubt, c.at, c.quiet, c.awake = at, at, at, at, at
	c.primed, c.capped, c.queue, c.head = false, false, c.queue[:0], 0
}

func (c *scan) prime() {
	if c.complete != nil {
		c.group = c.complete()
	}
	c.Reset(&c.state, &c.start)
	c.primed, c.joined = true, false
	if c.chained {
		c.opened = slices.Grow(c.opened[:0], len(c.units)*c.levels)[:len(c.units)*c.levels]
		for i := range c.opened {
			c.opened[i] = unlimited
		}
		for c.filtered && len(c.ends) < len(c.opened) {
			c.ends = append(c.ends, nil)
		}
	}
}

// advance scans with so many levels up to a limit, and stops early to report that it has queued candidates.
func (s *search) advance(text string, c *scan, limit, levels int) bool {
	for c.at < limit {
		until, watching := limit, true
		if c.filtered {
			if c.at >= c.awake && !s.wake(text, c, limit) {
				return false
			}
			if until = min(until, c.awake); c.at < c.quiet {
				until, watching = min(until, c.quiet), false
			}
		}
		if !c.primed {
			c.prime()
		}
		if c.tiered && s.deadline != unlimited {
			c.hurry(s.deadline - c.at)
		}
		read, hits := s.run(c, levels, s.classesOf(text, c.at, until), watching)
		c.at, c.capped = c.at+read, c.capped || levels < c.levels
		if hits != 0 && s.collect(c, levels, hits) {
			return true
		}
	}
	return false
}

// hurry lets a scan in tiers drop the states that cannot end their entry within so many more symbols.
func (c *scan) hurry(symbols int) {
	c.Hurry(&c.state, c.Lanes, symbols)
	c.Hurry(&c.state, c.opening, symbols-c.tail)
	c.capped = true
}

// wake finds the next stretch before a limit that a filtered scan must read.
func (s *search) wake(text string, c *scan, limit int) bool {
	const stretch = 32
	if c.looping() {
		c.awake = c.at + stretch
		return true
	}
	for ; c.mark < len(c.marks) && c.marks[c.mark] <= limit; c.mark++ {
		hit := c.marks[c.mark]
		if c.awake, _ = symbol.Ahead(text, hit, c.span, s.bytes); c.awake <= c.at {
			continue
		}
		if from := symbol.Back(text, hit, c.span, s.bytes); from > c.at {
			c.skipTo(from)
		}
		c.quiet, c.mark = hit-1, c.mark+1
		return true
	}
	c.awake = c.at
	return false
}

// skipTo goes on at a later offset. Only the states at and after loops can stem from the text before it.
func (c *scan) skipTo(at int) {
	if c.at = at; !c.primed {
		c.prime()
	}
	for lane := range c.Lanes {
		if c.looped {
			c.Assume(&c.state, lane, c.lingering[lane])
		} else {
			c.Assume(&c.state, lane, 0)
		}
	}
}

func (c *scan) looping() bool {
	for lane := 0; c.looped && c.primed && lane < c.Lanes; lane++ {
		if c.lingers(lane, c.lingering[lane]) {
			return true
		}
	}
	return false
}

// lingers reports whether some of a lane's states at and after loops are live.
func (c *scan) lingers(lane int, states uint64) bool {
	return c.Waiting(&c.state, lane, c.levels)&states != 0
}
