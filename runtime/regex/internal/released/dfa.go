package released

import (
	"github.com/matchgen/matchgen/runtime/internal/kernel"
	"github.com/matchgen/matchgen/runtime/internal/raw"
	"github.com/matchgen/matchgen/runtime/table"
)

// A DFA is a transition table whose states are the byte offsets of their rows. A row has a 32-bit
// state for each class, one for the edge of the text, and then what the state reports.
//
// A match shows one symbol late, so that assertions can see what follows it. The states that need
// attention come first, and one compare finds them: the dead state 0, those that report and lead
// nowhere, the others that report, and the idle ones, in which no match is under way.
type DFA struct {
	Rows                           string
	Starts                         table.U32
	LastFinal, LastMatch, LastIdle int
}

func (d *DFA) next(state, class int) int { return int(raw.Cell32(d.Rows, 4*class, state)) }

func (p *Program) report(d *DFA, state int) int { return d.next(state, p.Alphabet.Size+1) }

// walk reads from offset i up to limit, or through the symbol that leads to a state at or below
// special. It returns the state, and the offsets of that last symbol and past it.
func (p *Program) walk(d *DFA, text string, state, i, limit, special int) (_, last, _ int) {
	rows, direct := d.Rows, p.Alphabet.Direct
	for last = i; i < limit; {
		c := raw.U8(text, i)
		if last = i; c < 0x80 {
			state = int(raw.Cell32(rows, 4*int(raw.U8(direct, int(c))), state))
			i++
		} else {
			class, width := p.Alphabet.At(text, i)
			state = int(raw.Cell32(rows, 4*class, state))
			i += width
		}
		if state <= special {
			break
		}
	}
	return state, last, i
}

// seek walks a searching automaton until it reports, or is idle at or past until, or the text ends.
func (p *Program) seek(d *DFA, text string, state, i, until int) (_, last, _ int) {
	var lanes kernel.Walk
	for alone, first := kernel.QuietBytes, i; i < len(text); {
		if i < until {
			state, last, i = p.walk(d, text, state, i, i+min(alone, min(until, len(text))-i), d.LastMatch)
		} else if state > d.LastIdle {
			if state, last, i = p.walk(d, text, state, i, i+min(kernel.QuietBytes, len(text)-i), d.LastIdle); state > d.LastIdle {
				until = i + min(i-first, len(text)-i) // it may never be idle, and lanes cannot watch for that
			}
		}
		if state <= d.LastMatch || state <= d.LastIdle && i >= until {
			break
		}
		if i < min(until, len(text)) {
			lanes.Rows, lanes.Classes, lanes.Wide = d.Rows, p.Alphabet.Direct, !p.Alphabet.Bytes
			lanes.Start, lanes.LastSpecial = d.Starts.At(2*p.kinds()-1), d.LastMatch
			i, state, alone = lanes.Skip(text, i, min(until, len(text)), state)
		}
	}
	return state, last, i
}

// finish runs Forward from offset i until nothing better can match, given the best so far as a
// reporting state and its end. It returns the best, or state 0, and the offset where it stopped,
// which is past the text if the edge had a say.
func (p *Program) finish(text string, state, i, best, end int) (_, _, stop int) {
	d := p.Forward
	rows, direct, lastMatch := d.Rows, p.Alphabet.Direct, d.LastMatch
	for i < len(text) {
		at := i
		if c := raw.U8(text, i); c < 0x80 {
			state = int(raw.Cell32(rows, 4*int(raw.U8(direct, int(c))), state))
			i++
		} else {
			class, width := p.Alphabet.At(text, i)
			state = int(raw.Cell32(rows, 4*class, state))
			i += width
		}
		if state <= lastMatch {
			if state == 0 {
				return best, end, i
			}
			if best, end = state, at; state <= d.LastFinal {
				return best, end, i
			}
		}
	}
	if state = d.next(state, p.Alphabet.Size); state != 0 {
		best, end = state, len(text)
	}
	return best, end, len(text) + 1
}

// startOf returns the leftmost start, no less than floor, of an entry's occurrence that ends at
// end, and the offset back to which it read.
func (p *Program) startOf(text string, entry, floor, end int) (start, read int) {
	d := p.Reverse
	after, _ := p.classAt(text, end)
	state := d.Starts.At(entry*p.kinds() + p.kindOf(after))
	rows, direct, lastMatch := d.Rows, p.Alphabet.Direct, d.LastMatch
	i := end
	for i > floor {
		at := i
		if c := raw.U8(text, i-1); c < 0x80 {
			state = int(raw.Cell32(rows, 4*int(raw.U8(direct, int(c))), state))
			i--
		} else {
			class, width := p.Alphabet.Before(text, i)
			state = int(raw.Cell32(rows, 4*class, state))
			i -= width
		}
		if state <= lastMatch {
			if state == 0 {
				return start, i
			}
			start = at
		}
	}
	before, _ := p.classBefore(text, i)
	if state = d.next(state, before); state != 0 && state <= lastMatch {
		start = i
	}
	return start, i
}
