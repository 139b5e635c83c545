package bpma

// This file serves only files that an earlier release generated, and is linked only by those that have a
// Finder. Package inexact has taken over its work.

import (
	"unicode/utf8"

	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/runtime/internal/raw"
	"github.com/matchgen/matchgen/runtime/internal/symbol"
)

// A Finder is a literal engine whose occurrences end wherever an item does. Under the subpattern
// option its entries are the shortest factors.
//
// Deprecated: Run go generate.
type Finder struct {
	Engine runtime.Engine
	Firsts int `doc:"The entries before this one belong to first items."`
}

// maxBatch is how many ends are asked for at once. Batches start at one, so that Find reads no further than it must.
const maxBatch = 256

// ends is the Finder's answers that a search has yet to use.
type ends struct {
	found   []end
	next    int
	through int // no end up to here is missing
	batch   int
}

type end struct {
	at    int
	first bool
}

// find moves to the next end of an item that matters.
func (f *Finder) find(s *search, text string) bool {
	for e, started := &s.ends, s.started(); ; e.next++ {
		if e.next == len(e.found) && !f.refill(s, text) {
			s.at = len(text)
			return false
		}
		if found := e.found[e.next]; found.at > s.at && (found.first || started) {
			s.at = found.at
			return true
		}
	}
}

func (f *Finder) refill(s *search, text string) bool {
	e := &s.ends
	e.found, e.next, e.through = e.found[:0], 0, max(e.through, s.at)
	if e.through == len(text) {
		return false
	}
	last := e.through
	e.through = len(text)
	from := symbol.Back(text, last, s.Lookback, s.Alphabet.Bytes)
	f.Engine.Overlapping(raw.LendText(text), from, raw.LendYield(func(m runtime.Match) bool {
		// Matches with one end come in order of entry, so the first tells whether any is of a first item.
		if m.End > last {
			e.found, last = append(e.found, end{m.End, m.Pattern < f.Firsts}), m.End
		}
		if len(e.found) == e.batch {
			e.through = last
		}
		return len(e.found) < e.batch
	}))
	e.batch = min(2*e.batch, maxBatch)
	return len(e.found) > 0
}

// sweep reads forward until the automaton accepts, for an engine with no Windows.
func (s *search) sweep(text string) bool {
	next, direct, accepting := string(s.Forward.Next), s.Alphabet.Direct, s.accepting()
	state, i, bytes := s.state, s.at, s.Alphabet.Bytes
	for i < len(text) {
		class, width := int(raw.U8(direct, int(text[i]))), 1
		if text[i] >= utf8.RuneSelf && !bytes {
			class, width = s.Alphabet.At(text, i)
		}
		i += width
		if state = int(raw.U32(next[4*class:], 4*state)); state >= accepting {
			break
		}
	}
	s.state, s.at = state, i
	return state >= accepting
}
