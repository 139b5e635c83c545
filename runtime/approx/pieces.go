package approx

import (
	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/runtime/internal/credit"
	"github.com/matchgen/matchgen/runtime/internal/raw"
	"github.com/matchgen/matchgen/runtime/internal/simd"
	"github.com/matchgen/matchgen/runtime/internal/symbol"
	"github.com/matchgen/matchgen/runtime/table"
)

// Pieces is the filter of "Fast Text Searching Allowing Errors" by Sun Wu and Udi Manber: of k+1
// pieces of an entry that share no edit, an occurrence has one unchanged. A keyword engine finds
// the pieces. Where they are so common that checking them costs more than Fallback would, that takes over.
type Pieces struct {
	Keywords runtime.Engine
	Uses     table.Lists `doc:"For each keyword, pairs of an entry and how many of its symbols come up to the piece's end."`
	Uncut    table.U32   `doc:"The entries that have too few pieces, and are tried everywhere."`
	Fallback Sieve
	// What Fallback costs, in cycles for 16 bytes.
	Budget, ScalarBudget int
}

const (
	// restChunks is how long the filter stands aside after it has overspent, which hides what it wasted.
	restChunks = 4
	hitCost    = 3 * credit.Candidate
)

// A window is a stretch of text that has been scanned for an entry.
type window struct{ entry, from, to int }

func (p *Pieces) sift(s *search, text string) {
	switch {
	case s.resting > 0:
		s.resting--
	case p.search(s, text):
		for i := range p.Uncut.Len() {
			s.tryEverywhere(text, p.Uncut.At(i))
		}
		return
	default:
		s.candidates, s.resting = s.candidates[:0], restChunks
	}
	s.siftWith(p.Fallback, text)
}

// search lists the chunk's candidates, unless that overspends the budget.
func (p *Pieces) search(s *search, text string) bool {
	left := int64(p.ScalarBudget)
	if simd.AVX2() {
		left = int64(p.Budget)
	}
	left = left*int64(s.hi-s.from)/16 + int64(s.Longest)*credit.Step
	text = text[:s.hi]
	// The pieces of one occurrence often name the same window.
	var recent [8]window
	p.Keywords.Overlapping(raw.LendText(text), s.from, raw.LendYield(func(hit runtime.Match) bool {
		uses := p.Uses.At(hit.Pattern)
		for i := 0; i < uses.Len() && left >= 0; i += 2 {
			entry, head := uses.At(i), uses.At(i+1)
			_, length := s.entry(entry)
			left -= hitCost
			if !s.edits() {
				if end, ok := symbol.Ahead(text, hit.End, length-head, s.Alphabet.Bytes); ok {
					s.try(text, entry, end)
					left -= int64(length)
				}
				continue
			}
			w := window{entry: entry, from: s.back(text, s.from, hit.End, head+s.Bound)}
			w.to, _ = symbol.Ahead(text, hit.End, length-head+s.Bound, s.Alphabet.Bytes)
			if last := &recent[entry%len(recent)]; last.entry != entry || w.from < last.from || w.to > last.to {
				*last = w
				s.scan(text, entry, w.from, w.to)
				left -= int64(w.to-w.from) * int64(credit.Step*(1+length/128))
			}
		}
		return left >= 0
	}))
	return left >= 0
}
