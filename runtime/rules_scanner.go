package runtime

import (
	"io"
	"math"
	"slices"

	"github.com/matchgen/matchgen/runtime/internal/raw"
	"github.com/matchgen/matchgen/runtime/internal/symbol"
)

// EachScanner returns a scanner over the matches of [Matcher.Each] in what r gives.
func (m *Matcher) EachScanner(r io.Reader) *Scanner {
	m.each("", 0, nil, func(Match) bool { return false }) // old tables panic here, and not in the middle of a stream
	stream := &ruleStream{matcher: m, ends: slices.Repeat([]int{-1}, m.Names.Len())}
	s := m.Scanner(r)
	s.each = stream.eachIn
	return s
}

// A ruleStream is what Each carries from one window of a stream to the next.
type ruleStream struct {
	matcher *Matcher
	ends    []int // as [ruleList] takes them
	open    []int // the entries whose end is not -1
	offset  int   // in the stream, of the window that ends count from
}

// eachIn appends the matches of Each that no later text can change, and advances p past them.
// The window starts at an offset of the stream.
func (r *ruleStream) eachIn(found []Match, w window, offset int, p *progress) []Match {
	m := r.matcher
	r.moveTo(offset, p.at)
	settling, settles := m.engine().(settlingRules)
	undecided, resume := math.MaxInt, p.at // the least start that later text can affect, and where to go on
	switch {
	case w.last || settles:
	case m.Reach > 0:
		undecided, resume = len(w.text)-m.Reach, m.safeResume(w.text)
	default:
		undecided = m.engine().(openEnded).Horizon(w.text, p.at)
		resume = undecided
	}
	p.cut = false
	collect := func(match Match) bool {
		if match.Start >= undecided {
			return false
		}
		if p.cut = len(found) >= w.most; !p.cut {
			found = append(found, match)
		}
		return !p.cut
	}
	if settles && !w.last {
		resume = settling.EachSettled(w.text, p.at, r.ends, raw.LendYield(collect))
	} else {
		m.each(w.text, p.at, r.ends, collect)
	}
	switch {
	case p.cut && settles:
		resume = p.at
	case p.cut: // under a distance, an occurrence up to a reach earlier bears on the next match
		resume = symbol.Floor(w.text, max(0, found[len(found)-1].Start-m.Reach), m.Bytes)
	}
	p.at = max(p.at, resume)
	for _, match := range found {
		if r.ends[match.Pattern] < 0 {
			r.open = append(r.open, match.Pattern)
		}
		r.ends[match.Pattern] = match.End
	}
	return found
}

// moveTo makes the ends count from a new window, and forgets those that lie before its offset at.
func (r *ruleStream) moveTo(offset, at int) {
	r.open = slices.DeleteFunc(r.open, func(entry int) bool {
		if r.ends[entry] -= offset - r.offset; r.ends[entry] < at {
			r.ends[entry] = -1
		}
		return r.ends[entry] < 0
	})
	r.offset = offset
}
