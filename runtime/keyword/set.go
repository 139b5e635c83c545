package keyword

// The teddy and hashed engines, which differ only in their filter. That takes from 0.1 to 1.5 cycles a
// byte, by the size of the set, and each candidate that it leaves takes a walk down the trie. They are
// chosen for any set of literals that does not match nearly everywhere, unless all are very long.

import (
	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/runtime/internal/credit"
	"github.com/matchgen/matchgen/runtime/internal/kernel"
	"github.com/matchgen/matchgen/runtime/internal/order"
	"github.com/matchgen/matchgen/runtime/internal/symbol"
	"github.com/matchgen/matchgen/runtime/table"
)

// A Set is the teddy and hashed engines: a filter proposes starts, and the trie confirms them.
type Set struct {
	Filter table.Filter
	*Automaton
}

// PerByte is about what the automaton costs, in the units of package credit.
func (a *Automaton) PerByte() int {
	if a.Dense != nil {
		return 2
	}
	return 16
}

// shortText is the length up to which setting up a search costs as much as the filter.
const shortText = 2 * kernel.ShortText

// fewCandidates is how many a search tries with no cursor and no count of the work. They decide most short texts.
const fewCandidates = 3

// Find implements [runtime.Engine].
func (s *Set) Find(text string) (first runtime.Match, found bool) {
	at := 0
	for range fewCandidates {
		skipped := kernel.FirstBefore(&s.Filter, text[at:], shortText)
		if skipped < 0 {
			if at += shortText; at >= len(text) {
				return first, false
			}
			break
		}
		if first, found, _ = s.preferredAt(text, at+skipped); found {
			return first, true
		}
		at += skipped + 1
	}
	return s.findFrom(text, at)
}

func (s *Set) findFrom(text string, at int) (first runtime.Match, found bool) {
	s.all(text, at, func(m runtime.Match) bool { first, found = m, true; return false })
	return first, found
}

// All implements [runtime.Engine].
func (s *Set) All(text string, at int, yield func(runtime.Match) bool) {
	for try := 0; try < fewCandidates && s.quiet(text, at); try++ {
		skipped := kernel.First(&s.Filter, text[at:])
		if skipped < 0 {
			return
		}
		m, found, _ := s.preferredAt(text, at+skipped)
		if at += skipped + 1; found {
			if at = m.End; !yield(m) {
				return
			}
		}
	}
	s.all(text, at, yield)
}

// quiet reports whether the text from an offset is short, and likely to have few candidates.
func (s *Set) quiet(text string, at int) bool {
	return len(text)-at <= shortText && !s.Filter.Busy
}

func (s *Set) all(text string, at int, yield func(runtime.Match) bool) {
	var candidates kernel.Cursor
	account := credit.Open(at, s.PerByte())
	for {
		start := candidates.Next(&s.Filter, text, at)
		if start < 0 {
			return
		}
		var work int
		if s.crowded(&candidates.Batch, text, start) {
			if at, work = s.allOfCrowd(&candidates.Batch, text, at, yield); at < 0 {
				return
			}
		} else {
			m, found, read := s.preferredAt(text, start)
			if at, work = start+1, credit.Candidate; found {
				if at, work = m.End, -credit.Match; !yield(m) {
					return
				}
			}
			work += credit.Step * (read - at)
		}
		if !account.Spend(work+candidates.Work(), at) {
			if at = s.AllBefore(text, at, account.Stretch(at, s.Reach, len(text)), yield); at < 0 {
				return
			}
		}
	}
}

// Overlapping implements [runtime.Engine].
func (s *Set) Overlapping(text string, at int, yield func(runtime.Match) bool) {
	skipped := 0
	if s.quiet(text, at) {
		skipped = kernel.First(&s.Filter, text[at:])
	}
	if skipped >= 0 {
		s.overlapping(text, at, at+skipped, yield)
	}
}

// overlapping yields the matches that start at or after at, from the candidates at or after next.
func (s *Set) overlapping(text string, at, next int, yield func(runtime.Match) bool) {
	var candidates kernel.Cursor
	var found order.ByEnd
	defer found.Release()
	account := credit.Open(at, s.PerByte())
	done := at // every match that ends here or before is out
	for {
		start := candidates.Next(&s.Filter, text, next)
		if start < 0 {
			found.Flush(len(text), yield)
			return
		}
		if found.Len() > 0 && !found.Flush(start+s.Filter.Min-1, yield) {
			return
		}
		waiting, work := found.Len(), 0
		if s.crowded(&candidates.Batch, text, start) {
			next, work = s.collectCrowd(&candidates.Batch, text, done, &found)
		} else {
			next, work = start+1, credit.Candidate+credit.Step*(s.collect(text, start, done, &found)-start)
		}
		work += credit.Step*waiting - credit.Match*(found.Len()-waiting)
		if account.Spend(work+candidates.Work(), max(next-1, done)) {
			continue
		}
		found.Release()
		from := max(done, start+s.Filter.Min-1)
		done = account.Stretch(from, s.Reach, len(text))
		if !s.OverlappingBetween(text, at, from, done, yield) || done == len(text) {
			return
		}
		next = max(start+1, done-s.Reach)
		candidates = kernel.Cursor{} // a batch may have taken it past next
	}
}

// collect adds the occurrences that start at an offset and end after done, and returns how far it read.
func (s *Set) collect(text string, start, done int, found *order.ByEnd) (read int) {
	a := s.Automaton
	if a.Word && symbol.WordBefore(text, start, a.Letters) {
		return start
	}
	n, end := a.descend(text, start, a.node(0), start)
	for ; n != 0; n, end = a.descend(text, start, n, end) {
		if end > done && a.mayEnd(text, end) {
			found.Add(runtime.Match{Pattern: n.entry() - 1, Start: start, End: end})
			if a.Duplicates {
				a.addDuplicates(n.entry(), start, end, found)
			}
		}
		if n.base() == 0 {
			break
		}
	}
	return end
}

// addDuplicates adds the entries that match just where an earlier one does.
func (a *Automaton) addDuplicates(first, start, end int, found *order.ByEnd) {
	for e := a.next(first); e != 0 && a.length(e) == a.length(first); e = a.next(e) {
		found.Add(runtime.Match{Pattern: e - 1, Start: start, End: end})
	}
}
