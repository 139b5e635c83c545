package keyword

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

// Find implements [runtime.Engine].
func (s *Set) Find(text string) (first runtime.Match, found bool) {
	at := 0
	// A short text seldom has more than a few candidates, and for so few the accounts are not worth opening.
	for try := 0; try < 3 && len(text) <= kernel.ShortText; try++ {
		skipped := kernel.First(&s.Filter, text[at:])
		if skipped < 0 {
			return first, false
		}
		if first, found, _ = s.preferredAt(text, at+skipped); found {
			return first, true
		}
		at += skipped + 1
	}
	return s.findFrom(text, at)
}

func (s *Set) findFrom(text string, at int) (first runtime.Match, found bool) {
	s.All(text, at, func(m runtime.Match) bool { first, found = m, true; return false })
	return first, found
}

// All implements [runtime.Engine].
func (s *Set) All(text string, at int, yield func(runtime.Match) bool) {
	var candidates kernel.Cursor
	account := credit.Open(at, s.PerByte())
	for {
		start := candidates.Next(&s.Filter, text, at)
		if start < 0 {
			return
		}
		m, found, read := s.preferredAt(text, start)
		work := credit.Candidate
		if at = start + 1; found {
			if at, work = m.End, -credit.Match; !yield(m) {
				return
			}
		}
		if !account.Spend(work+credit.Step*(read-at)+candidates.Work(), at) {
			if at = s.AllBefore(text, at, account.Stretch(at, s.Reach, len(text)), yield); at < 0 {
				return
			}
		}
	}
}

// Overlapping implements [runtime.Engine].
func (s *Set) Overlapping(text string, at int, yield func(runtime.Match) bool) {
	var candidates kernel.Cursor
	var found order.ByEnd
	defer found.Release()
	account := credit.Open(at, s.PerByte())
	done := at // every match that ends here or before is out
	for next := at; ; {
		start := candidates.Next(&s.Filter, text, next)
		if start < 0 {
			found.Flush(len(text), yield)
			return
		}
		next = start + 1
		if found.Len() > 0 && !found.Flush(start+s.Filter.Min-1, yield) {
			return
		}
		waiting := found.Len()
		read := s.collect(text, start, done, &found)
		work := credit.Candidate + credit.Step*(read-start+waiting) - credit.Match*(found.Len()-waiting)
		if account.Spend(work+candidates.Work(), max(start, done)) {
			continue
		}
		found.Release()
		from := max(done, start+s.Filter.Min-1)
		if done = account.Stretch(from, s.Reach, len(text)); !s.OverlappingBetween(text, at, from, done, yield) || done == len(text) {
			return
		}
		next = max(next, done-s.Reach)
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
		if end > done && !(a.Word && symbol.WordAt(text, end, a.Letters)) {
			first := n.entry()
			found.Add(runtime.Match{Pattern: first - 1, Start: start, End: end})
			if a.Duplicates {
				length := a.Lengths.At(first - 1)
				for e := a.Next.At(first - 1); e != 0 && a.Lengths.At(e-1) == length; e = a.Next.At(e - 1) {
					found.Add(runtime.Match{Pattern: e - 1, Start: start, End: end})
				}
			}
		}
		if n.base() == 0 {
			break
		}
	}
	return end
}
