// Package shift searches for literals without reading all of the text: what an attempt sees at one
// offset rules out the next several.
//
// The engines are [BoyerMoore] and [DeadZone] for one literal, and [CommentzWalter] and [QGram] for a
// set. All compare bytes, and can fold ASCII letters. Each could take quadratic time on periodic text, so
// each books the work of its attempts, and hands over to the Aho-Corasick automaton for a stretch
// whenever that would be cheaper. The automaton also answers Prefix and Lookup.
//
// Its names serve generated code. Programs search through [runtime.Matcher].
package shift

import (
	"math"

	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/runtime/internal/credit"
	"github.com/matchgen/matchgen/runtime/internal/order"
	"github.com/matchgen/matchgen/runtime/internal/symbol"
	"github.com/matchgen/matchgen/runtime/keyword"
)

const (
	// The cycles that a search may spend on each byte before it hands over to the automaton: somewhat
	// more than that would take, in either of its forms.
	denseAllowance, compactAllowance = 16, 32
	// compareWork is the work of comparing one byte with a literal.
	compareWork = 2
)

// A search is what the engines share: it takes occurrences by ascending end, and yields matches.
// An engine's loop is
//
//	for s.proceed() { ... }
//
// around attempts that leave in s.end the least end that they have not ruled out. They stop past
// s.limit, which found and spend lower when they need proceed to be called.
type search struct {
	text      string
	yield     func(runtime.Match) bool
	automaton *keyword.Automaton
	overlap   bool
	shortest  int // bytes in the shortest literal
	end       int
	limit     int
	chosen    order.Leftmost // its At is the least start, under overlap too
	account   credit.Account
	overdrawn bool
	stopped   bool
	reads     int // bytes of text that the attempts have looked at
}

func newSearch(
	a *keyword.Automaton, shortest int, text string, at int, overlap bool, yield func(runtime.Match) bool,
) search {
	allowance := compactAllowance
	if a.Dense != nil {
		allowance = denseAllowance
	}
	return search{
		text: text, yield: yield, automaton: a, overlap: overlap, shortest: shortest, end: at + shortest,
		chosen: order.Leftmost{Longest: a.Longest, At: at}, account: credit.Open(at, allowance),
	}
}

// proceed yields the matches that are settled, and reports whether there are attempts left to make.
func (s *search) proceed() bool {
	if s.overdrawn && !s.stopped && s.end <= len(s.text) {
		s.handOver()
	}
	reach := s.automaton.Reach
	s.stopped = s.stopped || !s.chosen.Flush(s.end-reach, s.yield)
	if s.end = max(s.end, s.chosen.At+s.shortest); s.stopped || s.end > len(s.text) {
		s.stopped = s.stopped || !s.chosen.Flush(len(s.text), s.yield)
		s.chosen.Release()
		return false
	}
	s.limit = len(s.text)
	if first := s.chosen.First(); first != math.MaxInt {
		s.limit = first + min(reach, len(s.text)-first)
	}
	return true
}

// found takes an occurrence. Under overlap, those with one end must come by ascending pattern.
func (s *search) found(pattern, start, end int) {
	a := s.automaton
	if s.stopped || start < s.chosen.At || a.Word && !symbol.Alone(s.text, start, end, a.Letters) {
		return
	}
	m := runtime.Match{Pattern: pattern, Start: start, End: end}
	if !s.overlap {
		if s.shortest < a.Reach {
			s.chosen.Offer(m)
			s.limit = 0
			return
		}
		s.chosen.At = end // with one length, the first to end is the first to start
	}
	if !s.yield(m) {
		s.stopped, s.limit = true, 0
	}
}

// spend books the work of an attempt, made when all ends before an offset were ruled out.
func (s *search) spend(work, at int) {
	if !s.account.Spend(credit.Candidate+work, at) {
		s.overdrawn, s.limit = true, 0
	}
}

// handOver lets the automaton search a stretch of the text.
func (s *search) handOver() {
	a := s.automaton
	until := s.account.Stretch(s.end, a.Reach, len(s.text))
	s.overdrawn = false
	if s.overlap {
		s.stopped = !a.OverlappingBetween(s.text, s.chosen.At, s.end-1, until, s.yield)
		s.reads, s.end = s.reads+until-s.end, until+1
		return
	}
	from := max(s.chosen.At, min(s.chosen.First(), s.end-a.Reach))
	s.chosen.Release()
	resume := a.AllBefore(s.text, from, until, s.yield)
	s.stopped, s.chosen.At, s.reads = resume < 0, resume, s.reads+until-from
}

// A first keeps the first match that it is given, for Find. Its method is passed through raw.LendYield,
// or it would move to the heap: the compiler cannot tell a search's yield from its other fields.
type first struct {
	match runtime.Match
	found bool
}

func (f *first) keep(m runtime.Match) bool {
	f.match, f.found = m, true
	return false
}

// A Fold is what to add to an ASCII capital before comparing it: 0x20 under case=ascii, or else 0.
type Fold uint8

// Apply returns the byte that stands for c in a literal.
func (f Fold) Apply(c byte) byte {
	if c-'A' < 26 {
		c |= byte(f)
	}
	return c
}
