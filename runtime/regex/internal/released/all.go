package released

import (
	"unicode/utf8"

	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/runtime/internal/credit"
	"github.com/matchgen/matchgen/runtime/internal/kernel"
	"github.com/matchgen/matchgen/runtime/internal/symbol"
)

// each yields the matches that next finds, with package regexp's rule that an empty match may not
// touch the one before. It returns the offset before which no other starts.
func each(text string, at int, bytes bool, next func(at int) outcome, yield func(runtime.Match) bool) (resume int) {
	for previous := -1; at <= len(text); {
		o := next(at)
		if !o.found {
			return o.Start
		}
		if o.End > previous && !yield(o.match()) {
			break
		}
		if at, previous = o.End, o.End; o.Start == o.End {
			at = after(text, at, bytes)
		}
	}
	return at
}

// Find implements [runtime.Engine].
func (p *Program) Find(text string) (runtime.Match, bool) {
	if len(text) > kernel.ShortText || p.Filter == nil || p.Forward == nil {
		return p.find(text, 0)
	}
	// A short text seldom has a second candidate, so it is not worth a cursor or an account.
	c := kernel.First(p.Filter, text)
	if c < 0 {
		return runtime.Match{}, false
	}
	if p.LeadMax == 0 && text[c] < 0x80 {
		if best, end, _ := p.finish(text, p.Forward.Starts.At(p.kindBefore(text, c)), c, 0, 0); best != 0 {
			return p.matchOf(best, c, end).match(), true
		}
	}
	at := p.leadStart(text, 0, c)
	if p.Reverse == nil {
		return p.find(text, at)
	}
	o, _ := p.searchDFA(text, at, len(text))
	return o.result()
}

func (p *Program) find(text string, at int) (runtime.Match, bool) {
	s := search{account: p.open(at)}
	return p.next(&s, text, at, len(text)+1, false).result()
}

// All implements [runtime.Engine].
func (p *Program) All(text string, at int, yield func(runtime.Match) bool) {
	s := search{account: p.open(at)}
	if p.filtersStarts() {
		p.allFiltered(&s, text, at, len(text), yield)
	} else {
		each(text, at, p.Alphabet.Bytes, func(at int) outcome { return p.next(&s, text, at, len(text)+1, false) }, yield)
	}
}

// filtersStarts reports whether each candidate is a start for Forward. No match is then empty.
func (p *Program) filtersStarts() bool { return p.Filter != nil && p.LeadMax == 0 && p.Forward != nil }

// allFiltered yields the matches that start before limit. A limit short of the text's end says that
// more text may follow. It returns the offset before which no other starts, or -1 if yield stopped it.
func (p *Program) allFiltered(s *search, text string, at, limit int, yield func(runtime.Match) bool) (resume int) {
	more := limit < len(text)
	for at < limit {
		if at = p.quickMatches(s, text, at, limit, yield); at < 0 || at >= limit {
			break
		}
		// The general search takes each step that the quick one will not.
		switch o := p.next(s, text, at, min(max(at, s.linearUntil)+1, limit), more); {
		case !o.found && more && o.Start == at:
			return at
		case !o.found:
			at = o.Start
		case !yield(o.match()):
			return -1
		default:
			at = o.End
		}
	}
	return at
}

// quickMatches is the common case of allFiltered, where each start is settled in a few steps.
// It returns the offset from which the general search must go on, or -1 if yield stopped it.
func (p *Program) quickMatches(s *search, text string, at, limit int, yield func(runtime.Match) bool) int {
	d := p.Forward
	for at >= s.linearUntil {
		c := s.candidates.NextBefore(p.Filter, text, at, limit)
		if c < 0 {
			return symbol.Ceil(text, max(at, limit), p.Alphabet.Bytes)
		}
		if text[c] >= utf8.RuneSelf {
			return symbol.Ceil(text, c, p.Alphabet.Bytes)
		}
		near := text[:c+min(kernel.QuietBytes, len(text)-c)]
		best, end, stop := p.finish(near, d.Starts.At(p.kindBefore(text, c)), c, 0, 0)
		switch {
		case stop > len(near)-utf8.UTFMax:
			return c
		case best == 0:
			at = c + 1
			s.spend(credit.Candidate+credit.Step*(stop-c), at, len(text))
		case !yield(p.matchOf(best, c, end).match()):
			return -1
		default:
			at = end
		}
	}
	return at
}

// AllSettled serves [runtime.Scanner].
func (p *Program) AllSettled(text string, at int, yield func(runtime.Match) bool) (resume int) {
	s := search{account: p.open(at)}
	if p.filtersStarts() {
		if at = p.allFiltered(&s, text, at, len(text)-filterReach, yield); at < 0 {
			return len(text)
		}
	}
	return each(text, at, p.Alphabet.Bytes, func(at int) outcome { return p.nextSettled(&s, text, at) }, yield)
}

// Prefix implements [runtime.Engine].
func (p *Program) Prefix(text string) (runtime.Match, bool) {
	if p.Forward == nil {
		o, _ := p.simulate(text, 0, 0, true, false)
		return o.result()
	}
	best, end, _ := p.finish(text, p.Forward.Starts.At(0), 0, 0, 0)
	if best == 0 {
		return runtime.Match{}, false
	}
	return p.matchOf(best, 0, end).match(), true
}
