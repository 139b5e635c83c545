package shift

// The q-gram engine. It takes 1 to 5 cycles for each shift, of nearly the shortest literal's length, and
// about 65 to compare a literal. It is chosen for sets of long literals, and sooner on DNA or with no
// vector unit.

import (
	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/runtime/internal/credit"
	"github.com/matchgen/matchgen/runtime/internal/kernel"
	"github.com/matchgen/matchgen/runtime/internal/raw"
	"github.com/matchgen/matchgen/runtime/internal/symbol"
	"github.com/matchgen/matchgen/runtime/keyword"
	"github.com/matchgen/matchgen/runtime/table"
)

// QGram shifts by its Samples, and compares the literals that have the q-gram under a sample that
// allows no shift.
//
// A q-gram tells far more than a byte: on DNA no byte is rare, but eight in a row are. And because the
// shift is fixed, no sample waits for the one before, as each attempt of Boyer-Moore does.
type QGram struct {
	Words    table.Strings
	Fold     Fold
	Shortest int
	table.Samples
	*keyword.Automaton
}

// Find implements [runtime.Engine].
func (e *QGram) Find(text string) (runtime.Match, bool) {
	var f first
	e.search(text, 0, false, raw.LendYield(f.keep))
	return f.match, f.found
}

// All implements [runtime.Engine].
func (e *QGram) All(text string, at int, yield func(runtime.Match) bool) {
	e.search(text, at, false, yield)
}

// Overlapping implements [runtime.Engine].
func (e *QGram) Overlapping(text string, at int, yield func(runtime.Match) bool) {
	e.search(text, at, true, yield)
}

// The sample at an offset decides the Stride ends from the end of its q-gram.
func (e *QGram) search(text string, at int, overlap bool, yield func(runtime.Match) bool) (reads int) {
	s := newSearch(e.Automaton, e.Shortest, text, at, overlap, yield)
	s.account = credit.Open(at, e.PerByte()) // this engine is chosen for speed alone, so it gets no allowance
	q := e.Q
	for s.proceed() {
		for s.end <= s.limit {
			sample, hash := kernel.Sample(&e.Samples, text, s.end-q, s.limit-q)
			if s.end = sample + q; hash >= 0 {
				e.verify(&s, hash)
				s.end += e.Stride
			}
		}
	}
	return s.reads + (len(text)-at)/e.Stride*max(q, 8)
}

// verify compares each literal that has a q-gram like the one that ends at s.end.
func (e *QGram) verify(s *search, hash int) {
	work := 0
	for places := e.Places.At(hash >> e.Coarser); len(places) > 0 && !s.stopped; places = places[8:] {
		end, pattern := s.end+places.At(0), places.At(1)
		if end > len(s.text) {
			break
		}
		word := e.Words.At(pattern)
		work += credit.Step
		if start := end - len(word); start >= s.chosen.At {
			equal, compared := symbol.Equal(s.text[start:end], word, e.Fold != 0)
			if work, s.reads = work+compared/2, s.reads+compared+8; equal {
				s.found(pattern, start, end)
			}
		}
	}
	s.spend(work, s.end)
}
