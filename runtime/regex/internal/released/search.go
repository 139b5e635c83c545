package released

import (
	"unicode/utf8"

	"github.com/matchgen/matchgen/runtime/internal/credit"
	"github.com/matchgen/matchgen/runtime/internal/kernel"
	"github.com/matchgen/matchgen/runtime/internal/symbol"
)

// filterReach is more than the bytes that a filter reads from a candidate.
const filterReach = 32

// crowdedBytes is how much text failed starts may read for the price of the searching automaton and the reverse one.
const crowdedBytes = 24

// A search is what a program remembers from one match to the next.
type search struct {
	candidates  kernel.Cursor
	account     credit.Account
	linearUntil int  // up to here neither the filter nor single starts pay
	crowded     bool // with no filter, the last match came within half of crowdedBytes
}

// dfaCost is the work for each byte of the searching automaton, which runs in lanes while it finds nothing.
const dfaCost = 2

// nfaCost is a low estimate of the simulation's work for each byte, in the units of package credit.
func (p *Program) nfaCost() int { return 32 + 16*min(p.Patterns.Len(), 1000) }

func (p *Program) open(at int) credit.Account {
	if p.Reverse != nil {
		return credit.Open(at, dfaCost)
	}
	return credit.Open(at, p.nfaCost())
}

// leadStart returns the least start, no less than at, of a match whose candidate is at or past an offset.
func (p *Program) leadStart(text string, at, candidate int) int {
	if p.LeadMax >= 0 {
		at = max(at, candidate-p.LeadMax)
	}
	return symbol.Floor(text, p.Lead.spanBack(text, at, candidate), p.Alphabet.Bytes)
}

// region returns the next starts worth trying, from first to last, among the candidates before limit.
// If there are none, no match starts before first.
func (p *Program) region(s *search, text string, at, limit int) (first, last int, ok bool) {
	switch {
	case p.Anchored && at > 0:
		return len(text) + 1, 0, false
	case p.Anchored:
		return 0, 0, true
	case p.Filter == nil:
		return at, limit - 1, at < limit
	case at < s.linearUntil:
		return at, min(limit, s.linearUntil) - 1, at < limit
	}
	for from := at; ; {
		c := s.candidates.NextBefore(p.Filter, text, from, limit)
		if c < 0 {
			break
		}
		if p.LeadMax == 0 && text[c] < 0x80 {
			return c, c, true
		}
		if from = c + 1; p.Gate != 0 {
			if open, work := p.passesGate(text, c); s.spend(work, c, len(text)) && !open {
				continue
			}
		}
		return p.leadStart(text, at, c), c, true
	}
	if limit > len(text) {
		return limit, 0, false
	}
	return p.leadStart(text, at, max(at, limit)), 0, false
}

// spend books work on the fast path, and turns it off for a stretch when it does not pay.
func (s *search) spend(work, at, textLen int) bool {
	if s.account.Spend(work+s.candidates.Work(), at) {
		return true
	}
	s.linearUntil = s.account.Stretch(min(at, textLen), 0, textLen) + 1
	return false
}

// next finds the first match that starts at or after at. It may give up around limit; a limit of
// len(text)+1 searches to the end. If more text may follow, it also gives up where that has a say.
func (p *Program) next(s *search, text string, at, limit int, more bool) outcome {
	if s.crowded && at < len(text) {
		if o := p.nearby(text, at); o.found {
			return o
		}
	}
	for from := at; at <= len(text); {
		first, last, ok := p.region(s, text, at, limit)
		if !ok {
			return clearBefore(first)
		}
		var o outcome
		var stop int
		switch fast := at >= s.linearUntil; {
		case p.Forward != nil && (p.Anchored || fast && (p.Reverse == nil || first == last)):
			o, stop = p.tryStarts(s, text, first, last, more)
		case p.Reverse != nil:
			if fast && p.Filter != nil {
				s.spend(2*credit.Candidate, first, len(text))
			}
			o, stop = p.searchDFA(text, first, last)
		default:
			o, stop = p.simulate(text, first, last, p.Anchored, false)
		}
		if more && stop >= len(text) {
			return clearBefore(first)
		}
		if at = o.Start; o.found {
			s.account.Spend(-credit.Match, at)
			s.crowded = p.Filter == nil && p.Reverse != nil && !p.Anchored && at-from < crowdedBytes/2
			return o
		}
	}
	return clearBefore(at)
}

// nearby returns the first match if it starts in the next few bytes, and the end of the text has no say in it.
func (p *Program) nearby(text string, start int) (o outcome) {
	d, near := p.Forward, text[:start+min(kernel.QuietBytes, len(text)-start)]
	for left := crowdedBytes; left > 0; start = symbol.Next(text, start, p.Alphabet.Bytes) {
		best, end, stop := p.finish(near, d.Starts.At(p.kindBefore(text, start)), start, 0, 0)
		if stop > len(near)-utf8.UTFMax {
			break
		}
		if best != 0 {
			return p.matchOf(best, start, end)
		}
		left -= stop - start
	}
	return o
}

// tryStarts runs the anchored automaton from each start in turn, for as long as that pays.
func (p *Program) tryStarts(s *search, text string, start, last int, more bool) (o outcome, stop int) {
	for {
		near := text
		if p.Reverse != nil && len(text)-start > kernel.QuietBytes {
			near = text[:start+kernel.QuietBytes]
		}
		var best, end int
		best, end, stop = p.finish(near, p.Forward.Starts.At(p.kindBefore(text, start)), start, 0, 0)
		if len(near) < len(text) && stop > len(near)-utf8.UTFMax {
			return p.searchDFA(text, start, start) // which can take so long a run in lanes
		}
		if best != 0 {
			return p.matchOf(best, start, end), stop
		}
		work := credit.Candidate + credit.Step*(stop-start)
		start = p.after(text, start)
		if !s.spend(work, start, len(text)) || start > last || more && stop >= len(text) {
			return clearBefore(start), stop
		}
	}
}

// searchDFA runs the searching automaton from first until it has a match, or is idle past last.
func (p *Program) searchDFA(text string, first, last int) (o outcome, stop int) {
	d := p.Forward
	state, symbolStart, i := p.seek(d, text, d.Starts.At(p.kinds()+p.kindBefore(text, first)), first, last+1)
	var best, end int
	switch {
	case state == 0:
		return clearBefore(len(text) + 1), len(text) + 1
	case state <= d.LastMatch:
		best, end = state, symbolStart
	case state <= d.LastIdle && i > last:
		return clearBefore(i), i
	}
	if stop = i; state > d.LastFinal {
		best, end, stop = p.finish(text, state, i, best, end)
	}
	if best == 0 {
		return clearBefore(stop), stop
	}
	entry := p.report(d, best)
	start, _ := p.startOf(text, entry, first, end)
	return outcome{p.Patterns.At(entry), start, end, true}, stop
}

// nextSettled is next for a window of a stream. The last few bytes go to the simulation, which
// alone knows exactly which starts are still open.
func (p *Program) nextSettled(s *search, text string, at int) outcome {
	o := p.next(s, text, at, len(text)-filterReach, true)
	switch {
	case o.found:
	case o.Start >= len(text) || p.Anchored && o.Start > 0:
		o.Start = len(text)
	default:
		last := len(text)
		if p.Anchored {
			last = 0
		}
		o, _ = p.simulate(text, p.skipDead(text, o.Start), last, p.Anchored, true)
	}
	return o
}

// skipDead passes the starts, in the last few bytes of a window, at which Forward dies with no match.
func (p *Program) skipDead(text string, start int) int {
	for p.Forward != nil && !p.Anchored && start < len(text) && len(text)-start <= 2*filterReach {
		if best, _, stop := p.finish(text, p.Forward.Starts.At(p.kindBefore(text, start)), start, 0, 0); best != 0 || stop > len(text) {
			break
		}
		start = p.after(text, start)
	}
	return start
}

// after returns the offset of the next symbol, which from the end of the text is past it.
func (p *Program) after(text string, i int) int { return after(text, i, p.Alphabet.Bytes) }

func after(text string, i int, bytes bool) int {
	if i == len(text) {
		return i + 1
	}
	return symbol.Next(text, i, bytes)
}
