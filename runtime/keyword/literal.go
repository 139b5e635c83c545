package keyword

// The engine for one literal. It reads all of the text at close to the speed of memory, and pays about
// 25 cycles for each candidate. It is chosen for every single literal; a long one also gets samples,
// by which it skips text as the q-gram engine does.

import (
	"math/bits"
	"unicode/utf8"

	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/runtime/internal/credit"
	"github.com/matchgen/matchgen/runtime/internal/kernel"
	"github.com/matchgen/matchgen/runtime/internal/raw"
	"github.com/matchgen/matchgen/runtime/internal/symbol"
	"github.com/matchgen/matchgen/runtime/table"
)

// A Literal is the probes engine, for one entry: it compares a few rare bytes at a whole vector of
// offsets, and the full literal where they all agree.
//
// Under case=unicode the spellings of a rune can differ in length, so the probes keep to one run of
// runes whose spellings do not. A candidate is where that run starts.
type Literal struct {
	Text    string // with the bits of Fold set
	Fold    string // 0x20 for each ASCII letter; empty if no case is folded
	Probes  []table.Probe
	Samples *table.Samples // if set, they stand in for the probes, except on short texts
	Span    int            // least bytes from a candidate to the end of an occurrence
	// LeadBytes and LeadRunes measure the part of Text before the probed run.
	LeadBytes, LeadRunes int
	*Automaton
}

// spelled reports whether text holds Text at an offset, ASCII case aside.
func (l *Literal) spelled(text string, start int) bool {
	n := len(l.Text)
	if start < 0 || n > len(text)-start {
		return false
	}
	if l.Fold == "" {
		return text[start:start+n] == l.Text
	}
	if n < 8 {
		return (raw.Padded(text, start)|raw.Padded(l.Fold, 0))&(1<<(8*n)-1) == raw.Padded(l.Text, 0)
	}
	for i := 0; i < n-8; i += 8 {
		if raw.U64(text, start+i)|raw.U64(l.Fold, i) != raw.U64(l.Text, i) {
			return false
		}
	}
	return raw.U64(text, start+n-8)|raw.U64(l.Fold, n-8) == raw.U64(l.Text, n-8)
}

// plain reports whether an occurrence is just Text at a candidate.
func (l *Literal) plain() bool { return l.Fold == "" && !l.Word && l.Alphabet.Bytes }

// confirm returns the span of the occurrence behind a candidate, or an end of 0, and the work that took.
func (l *Literal) confirm(text string, candidate int) (start, end, work int) {
	work = credit.Candidate + len(l.Text)/8
	if start = candidate - l.LeadBytes; l.spelled(text, start) {
		if end = start + len(l.Text); l.Word && !symbol.Alone(text, start, end, l.Letters) {
			end = 0
		}
		return start, end, work
	}
	if l.Alphabet.Bytes || symbol.Floor(text, candidate, false) != candidate {
		return start, 0, work
	}
	start = symbol.Back(text, candidate, l.LeadRunes, false)
	end, equal := l.spelledInAnyCase(text, start)
	work += credit.Step * (max(end, candidate) - start)
	if !equal || l.Word && !symbol.Alone(text, start, end, l.Letters) {
		end = 0
	}
	return start, end, work
}

// spelledInAnyCase reports whether text holds Text at an offset under case=unicode, and how far it read.
// It looks up only the runes whose bytes differ, since most occurrences differ in one or two.
func (l *Literal) spelledInAnyCase(text string, i int) (end int, equal bool) {
	for j := 0; j < len(l.Text); {
		if i == len(text) {
			return i, false
		}
		same := min(bits.TrailingZeros64(raw.Padded(text, i)^raw.Padded(l.Text, j))/8, len(text)-i, len(l.Text)-j)
		if i, j = i+same, j+same; same == 8 || i == len(text) || j == len(l.Text) {
			continue
		}
		for !utf8.RuneStart(l.Text[j]) {
			i, j = i-1, j-1
		}
		got, gotWidth := l.Alphabet.At(text, i)
		want, wantWidth := l.Alphabet.At(l.Text, j)
		if got != want {
			return i, false
		}
		i, j = i+gotWidth, j+wantWidth
	}
	return i, true
}

// Find implements [runtime.Engine].
func (l *Literal) Find(text string) (first runtime.Match, found bool) {
	if l.Samples != nil && len(text) > 2*kernel.ShortText {
		return l.findFrom(text, 0)
	}
	candidate := kernel.FirstProbed(l.Probes, text, len(text)-l.Span+1)
	if candidate < 0 {
		return first, false
	}
	if end := candidate + l.Span; l.plain() && text[candidate:end] == l.Text {
		return runtime.Match{Start: candidate, End: end}, true
	}
	if start, end, _ := l.confirm(text, candidate); end > 0 {
		return runtime.Match{Start: start, End: end}, true
	}
	return l.findFrom(text, candidate+1)
}

func (l *Literal) findFrom(text string, next int) (first runtime.Match, found bool) {
	l.search(text, 0, next, false, func(m runtime.Match) bool { first, found = m, true; return false })
	return first, found
}

// All implements [runtime.Engine].
func (l *Literal) All(text string, at int, yield func(runtime.Match) bool) {
	l.search(text, at, at, false, yield)
}

// Overlapping implements [runtime.Engine].
func (l *Literal) Overlapping(text string, at int, yield func(runtime.Match) bool) {
	l.search(text, at, at, true, yield)
}

// search yields the matches that start at or after at, from the candidates at or after next.
func (l *Literal) search(text string, at, next int, overlap bool, yield func(runtime.Match) bool) {
	var blocks [16]kernel.Block
	account := credit.Open(at, l.PerByte())
	plain := l.plain()
	done := at // under overlap, every match that ends here or before is out
batches:
	for n, limit := 0, len(text)-l.Span+1; next < limit; {
		if l.Samples != nil {
			n, next = l.sample(text, next, limit, blocks[:])
		} else {
			n, next = kernel.Probes(l.Probes, text, next, next+min(limit-next, kernel.MaxScan), blocks[:])
		}
		for _, b := range blocks[:n] {
			for mask := b.Mask; mask != 0; mask &= mask - 1 {
				candidate := b.Base + bits.TrailingZeros64(mask)
				if candidate < at {
					continue
				}
				start, end, work := candidate, candidate+l.Span, credit.Candidate+l.Span/8
				if !plain {
					start, end, work = l.confirm(text, candidate)
				} else if text[start:end] != l.Text {
					end = 0
				}
				if end > done && start >= at {
					if !yield(runtime.Match{Start: start, End: end}) {
						return
					}
					if done = end; !overlap {
						at = end
						continue // the automaton would have to read this text too
					}
				}
				if !account.Spend(work, candidate) {
					until := account.Stretch(candidate, l.Reach, len(text))
					at, done, next = l.handOver(text, at, done, candidate, until, overlap, yield)
					continue batches
				}
			}
		}
	}
}

// sample is a kernel's scan by shifts: it gives the candidates of the next sample that allows none.
func (l *Literal) sample(text string, at, limit int, out []kernel.Block) (n, next int) {
	s := l.Samples
	lead := l.Span - s.Q
	sample, hash := kernel.Sample(s, text, at+lead, len(text)-s.Q)
	if at = sample - lead; hash < 0 {
		return 0, limit
	}
	next = min(at+s.Stride, limit)
	places := s.Places.At(hash >> s.Coarser)
	if places.Len() > 2*len(out) { // a periodic literal
		return kernel.Probes(l.Probes, text, at, next, out)
	}
	for ; 2*n < places.Len() && at+places.At(2*n) < limit; n++ {
		out[n] = kernel.Block{Mask: 1, Base: at + places.At(2*n)}
	}
	return n, next
}

// handOver lets the automaton search from around a candidate up to until, and returns the new state of search.
func (l *Literal) handOver(
	text string, at, done, candidate, until int, overlap bool, yield func(runtime.Match) bool,
) (newAt, newDone, next int) {
	i := max(at, symbol.Floor(text, max(0, candidate-l.Reach), l.Alphabet.Bytes))
	for state, entry := l.root(), 0; i < until; {
		if state, i, entry = l.advance(text, state, i, until); entry == 0 || i <= done {
			continue
		}
		if m, ok := l.occurrence(text, entry, i); ok && l.mayEnd(text, i) {
			if done = i; !yield(m) {
				return at, done, len(text)
			}
			if !overlap {
				at, state = i, l.root()
			}
		}
	}
	if until == len(text) {
		return at, done, until
	}
	return at, done, max(candidate+1, until-l.Reach)
}

// Lookup implements [runtime.Engine].
func (l *Literal) Lookup(text string) (pattern int, ok bool) {
	if l.Alphabet.Bytes {
		return 0, len(text) == len(l.Text) && l.spelled(text, 0)
	}
	return l.Automaton.Lookup(text)
}
