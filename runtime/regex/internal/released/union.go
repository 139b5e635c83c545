package released

import (
	"sync"

	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/runtime/internal/order"
	"github.com/matchgen/matchgen/runtime/internal/raw"
	"github.com/matchgen/matchgen/runtime/internal/symbol"
	"github.com/matchgen/matchgen/runtime/table"
)

// A Union searches with several programs side by side, each for some of a block's entries.
type Union struct {
	Longest, Bytes bool
	Programs       []*Program
	Literals       *Literals
}

// Literals are the plain literals of a block that has many, left to a keyword engine.
type Literals struct {
	Engine   runtime.Engine
	Reach    int
	Patterns table.U32 // the block's number for each of the engine's entries
}

// firstStride is how far the parts search before their results are first compared.
const firstStride = 1 << 10

// A merge holds each part's next outcome; the literals are the last part.
type merge struct {
	parts []part
	limit int
}

type part struct {
	search
	outcome
	limit int // that the outcome was sought with
}

var merges sync.Pool

func (u *Union) begin(at int) *merge {
	m, _ := merges.Get().(*merge)
	if m == nil {
		m = new(merge)
	}
	m.parts, m.limit = m.parts[:0], at
	for _, p := range u.Programs {
		m.parts = append(m.parts, part{search{account: p.open(at)}, clearBefore(-1), -1})
	}
	if u.Literals != nil {
		m.parts = append(m.parts, part{outcome: clearBefore(-1), limit: -1})
	}
	return m
}

// next returns the best of the parts' next matches. The parts advance together to a limit that
// doubles, so that one with no match does not search the whole text before an early match is out.
func (u *Union) next(m *merge, text string, at int, more bool) outcome {
	for {
		best := clearBefore(len(text) + 1)
		for i := range m.parts {
			p := &m.parts[i]
			if p.Start < at || !p.found && p.limit < m.limit {
				p.outcome, p.limit = u.advance(i, &p.search, text, max(at, p.Start), m.limit, more), m.limit
			}
			if p.Start < best.Start || p.Start == best.Start && best.found && (!p.found || u.prefers(p.match(), best.match())) {
				best = p.outcome
			}
		}
		if best.found || more || m.limit > len(text) {
			return best
		}
		m.limit = max(m.limit, at)
		m.limit += min(max(firstStride, m.limit-at), len(text)+1-m.limit)
	}
}

func (u *Union) advance(i int, s *search, text string, at, limit int, more bool) outcome {
	switch {
	case i == len(u.Programs):
		return u.Literals.next(text, at, limit, more, u.Bytes)
	case more:
		return u.Programs[i].nextSettled(s, text, at)
	}
	return u.Programs[i].next(s, text, at, limit, false)
}

// prefers compares two matches with one start.
func (u *Union) prefers(a, b runtime.Match) bool {
	if u.Longest && a.End != b.End {
		return a.End > b.End
	}
	return a.Pattern < b.Pattern
}

func (l *Literals) next(text string, at, limit int, more, bytes bool) outcome {
	if more {
		limit = len(text) - l.Reach
	}
	if limit <= len(text) {
		limit = symbol.Floor(text, max(limit, 0), bytes)
	}
	o := clearBefore(max(at, limit))
	if at < min(limit, len(text)) {
		const lookahead = 4
		text = text[:min(len(text), limit+l.Reach+lookahead)]
		l.Engine.All(raw.LendText(text), at, raw.LendYield(func(m runtime.Match) bool {
			if m.Start < limit {
				o = outcome{l.Patterns.At(m.Pattern), m.Start, m.End, true}
			}
			return false
		}))
	}
	return o
}

func (l *Literals) renumber(m runtime.Match) runtime.Match {
	m.Pattern = l.Patterns.At(m.Pattern)
	return m
}

func (u *Union) each(text string, at int, more bool, yield func(runtime.Match) bool) (resume int) {
	m := u.begin(at)
	defer merges.Put(m)
	return each(text, at, u.Bytes, func(at int) outcome { return u.next(m, text, at, more) }, yield)
}

// Find implements [runtime.Engine].
func (u *Union) Find(text string) (runtime.Match, bool) {
	m := u.begin(0)
	defer merges.Put(m)
	m.limit = min(firstStride, len(text)+1)
	return u.next(m, text, 0, false).result()
}

// All implements [runtime.Engine].
func (u *Union) All(text string, at int, yield func(runtime.Match) bool) {
	u.each(text, at, false, yield)
}

// AllSettled serves [runtime.Scanner].
func (u *Union) AllSettled(text string, at int, yield func(runtime.Match) bool) (resume int) {
	return u.each(text, at, true, yield)
}

// Overlapping implements [runtime.Engine]. It collects the parts' matches a stretch at a time, and sorts them.
func (u *Union) Overlapping(text string, at int, yield func(runtime.Match) bool) {
	const stretch = 16 << 10
	var found order.ByEnd
	defer found.Release()
	for done := at; done < len(text); {
		// A stretch at least as long as the text that it repeats keeps the whole linear.
		through := symbol.Ceil(text, done+min(len(text)-done, max(stretch, done-at)), u.Bytes)
		window := text[:min(len(text), after(text, through, u.Bytes))]
		collect := func(m runtime.Match) bool {
			if done < m.End && m.End <= through {
				found.Add(m)
			}
			return true
		}
		for _, p := range u.Programs {
			p.Overlapping(window, at, collect)
		}
		if l := u.Literals; l != nil {
			l.Engine.Overlapping(raw.LendText(window), at, raw.LendYield(func(m runtime.Match) bool { return collect(l.renumber(m)) }))
		}
		if !found.Flush(through, yield) {
			return
		}
		if done = through; done < len(text) {
			at = u.Horizon(text[:through], at)
		}
	}
}

// Horizon serves [runtime.Scanner].
func (u *Union) Horizon(text string, at int) int {
	horizon := len(text)
	if u.Literals != nil {
		horizon = max(at, symbol.Floor(text, max(0, len(text)-u.Literals.Reach), u.Bytes))
	}
	for _, p := range u.Programs {
		horizon = min(horizon, p.Horizon(text, at))
	}
	return horizon
}

// Prefix implements [runtime.Engine].
func (u *Union) Prefix(text string) (best runtime.Match, found bool) {
	if l := u.Literals; l != nil {
		if best, found = l.Engine.Prefix(raw.LendText(text)); found {
			best = l.renumber(best)
		}
	}
	for _, p := range u.Programs {
		if m, ok := p.Prefix(text); ok && (!found || u.prefers(m, best)) {
			best, found = m, true
		}
	}
	return best, found
}

// Lookup implements [runtime.Engine].
func (u *Union) Lookup(text string) (first int, found bool) {
	if l := u.Literals; l != nil {
		if first, found = l.Engine.Lookup(raw.LendText(text)); found {
			first = l.Patterns.At(first)
		}
	}
	for _, p := range u.Programs {
		if pattern, ok := p.Lookup(text); ok && (!found || pattern < first) {
			first, found = pattern, true
		}
	}
	return first, found
}

// GroupCount serves [runtime.Matcher.Groups].
func (u *Union) GroupCount(pattern int) (count int) {
	for _, p := range u.Programs {
		count += p.GroupCount(pattern)
	}
	return count
}

// Groups serves [runtime.Matcher.Groups].
func (u *Union) Groups(slots []int, text string, m runtime.Match) {
	for _, p := range u.Programs {
		p.Groups(slots, text, m)
	}
}
