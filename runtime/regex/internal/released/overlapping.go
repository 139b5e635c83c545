package released

import (
	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/runtime/internal/credit"
	"github.com/matchgen/matchgen/runtime/internal/symbol"
)

// Overlapping implements [runtime.Engine].
func (p *Program) Overlapping(text string, at int, yield func(runtime.Match) bool) {
	s := search{account: p.open(at)}
	rescans := credit.Open(at, p.nfaCost())
	for 0 <= at && at < len(text) {
		first, last, ok := p.region(&s, text, at, len(text)+1)
		if !ok {
			return
		}
		if p.Every == nil {
			at = p.simulateEvery(text, first, last, first, yield)
			continue
		}
		if at >= s.linearUntil && p.Filter != nil {
			s.spend(2*credit.Candidate, first, len(text))
		}
		at = p.walkEvery(text, first, last, &rescans, yield)
	}
}

// walkEvery yields the matches of the starts from first on, until none is under way past last.
// It returns that offset, or -1 if yield stopped it. Each match costs a scan back to its start;
// when those grow long, the simulation takes over, since it carries starts along.
func (p *Program) walkEvery(text string, first, last int, rescans *credit.Account, yield func(runtime.Match) bool) (stop int) {
	d := p.Every
	state := d.Starts.At(p.kinds() + p.kindBefore(text, first))
	for i, end := first, 0; i <= len(text); {
		if i < len(text) {
			state, end, i = p.advance(d, text, state, i, last)
		} else {
			state, end, i = d.next(state, p.Alphabet.Size), i, i+1
		}
		if state == 0 {
			break
		}
		if state > d.LastMatch {
			if state <= d.LastIdle && i > last {
				return i
			}
			continue
		}
		entries, work := p.EveryLists.At(p.report(d, state)), 0
		for k := range entries.Len() {
			start, read := p.startOf(text, entries.At(k), first, end)
			if work += credit.Step * (end - read); !yield(runtime.Match{Pattern: p.Patterns.At(entries.At(k)), Start: start, End: end}) {
				return -1
			}
		}
		if !rescans.Spend(work/entries.Len(), end) {
			// Going back to first costs no more than getting here did, and the next walk starts past here.
			return p.simulateEvery(text, first, rescans.Stretch(end, 0, len(text)), end, yield)
		}
	}
	return len(text)
}

// advance leaves a reporting state by one symbol, and seeks from any other.
func (p *Program) advance(d *DFA, text string, state, i, last int) (_, symbolStart, _ int) {
	if state <= d.LastMatch {
		return p.walk(d, text, state, i, i+1, d.LastMatch)
	}
	return p.seek(d, text, state, i, last+1)
}

// Horizon serves [runtime.Scanner].
func (p *Program) Horizon(text string, at int) int {
	at = symbol.Floor(text, p.Inside.spanBack(text, at, len(text)), p.Alphabet.Bytes)
	s := search{account: p.open(at)}
	for {
		first, last, ok := p.region(&s, text, at, len(text)-filterReach)
		if !ok {
			last = len(text)
		}
		if first >= len(text) {
			return len(text)
		}
		// The simulation returns an offset past last if it fell idle, and else the answer, which is an
		// open start and so gives itself again.
		stop := p.simulateEvery(text, first, last, 0, nil)
		if !ok || stop <= last {
			return stop
		}
		at = stop
	}
}

// Lookup implements [runtime.Engine].
func (p *Program) Lookup(text string) (pattern int, ok bool) {
	d := p.Every
	if d == nil {
		return p.simulateWhole(text)
	}
	state, _, _ := p.walk(d, text, d.Starts.At(0), 0, len(text), 0)
	if state = d.next(state, p.Alphabet.Size); state == 0 {
		return 0, false
	}
	return p.Patterns.At(p.EveryLists.At(p.report(d, state)).At(0)), true
}
