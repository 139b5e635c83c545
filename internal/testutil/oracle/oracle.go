// Package oracle checks a matcher against brute force. A test lists every occurrence in the
// plainest way it can; this package derives each method's answer from that list.
package oracle

import (
	"cmp"
	"slices"
	"sort"

	"github.com/matchgen/matchgen/runtime"
)

// Rules say how a block chooses between occurrences.
type Rules struct {
	Bytes   bool
	Longest bool // prefer=longest, or subpattern
	Nearest bool // a distance, sequence or then: All goes by earliest end
	Best    bool // prefer=best
	Gapped  bool // sequence or then: of equal occurrences the shortest wins
	K       int
}

// Answers holds what a matcher must say of one text.
type Answers struct {
	All, Overlapping []runtime.Match
	Each             []runtime.Match // left nil beside a non-empty All, it is not checked
	Prefix           []runtime.Match // one match or none
	Nearest          []runtime.Match // left nil beside a Lookup, it is not checked
	Lookup           int             // -1 for none
}

// Answers derives the answers from every non-empty occurrence in text, each with its least distance.
// Where an exact block prefers the first entry, it takes that entry's longest occurrence.
func (r Rules) Answers(text string, occurrences []runtime.Match) Answers {
	a := Answers{All: r.all(text, occurrences), Overlapping: r.overlapping(occurrences), Lookup: -1}
	a.Each = r.each(text, occurrences)
	atZero := slices.DeleteFunc(slices.Clone(occurrences), func(o runtime.Match) bool { return o.Start > 0 })
	if len(atZero) > 0 && r.Best {
		a.Prefix = []runtime.Match{r.best(text, atZero)}
	} else if len(atZero) > 0 && r.Nearest {
		a.Prefix = []runtime.Match{r.nearest(text, atZero)}
	} else if len(atZero) > 0 {
		a.Prefix = []runtime.Match{r.preferred(atZero)}
	}
	if whole := slices.DeleteFunc(atZero, func(o runtime.Match) bool { return o.End < len(text) }); len(whole) > 0 {
		slices.SortFunc(whole, func(a, b runtime.Match) int { return cmp.Or(a.Distance-b.Distance, a.Pattern-b.Pattern) })
		a.Nearest, a.Lookup = slices.Compact(whole), whole[0].Pattern
	}
	return a
}

func (r Rules) all(text string, occurrences []runtime.Match) (all []runtime.Match) {
	left := slices.SortedFunc(slices.Values(occurrences), func(a, b runtime.Match) int { return a.Start - b.Start })
	startingFrom := func(at int) int { return sort.Search(len(left), func(i int) bool { return left[i].Start >= at }) }
	for len(left) > 0 {
		m := r.preferred(left[:startingFrom(left[0].Start+1)])
		if r.Best {
			m = r.best(text, left)
		} else if r.Nearest {
			m = r.nearest(text, left)
		}
		all, left = append(all, m), left[startingFrom(m.End):]
	}
	return all
}

func least(matches []runtime.Match, key func(runtime.Match) []int) runtime.Match {
	return slices.MinFunc(matches, func(a, b runtime.Match) int { return slices.Compare(key(a), key(b)) })
}

func (r Rules) preferred(matches []runtime.Match) runtime.Match {
	return least(matches, func(m runtime.Match) []int {
		if r.Longest {
			return []int{m.Start, -m.End, m.Pattern}
		}
		return []int{m.Start, m.Pattern, -m.End}
	})
}

func (r Rules) overlapping(occurrences []runtime.Match) (kept []runtime.Match) {
	compare := func(a, b runtime.Match) int {
		if r.Gapped {
			a.Start, b.Start = b.Start, a.Start
		}
		return cmp.Or(a.End-b.End, a.Pattern-b.Pattern, a.Distance-b.Distance, a.Start-b.Start)
	}
	for _, m := range slices.SortedFunc(slices.Values(occurrences), compare) {
		if n := len(kept); n == 0 || kept[n-1].End != m.End || kept[n-1].Pattern != m.Pattern {
			kept = append(kept, m)
		}
	}
	return kept
}

func (r Rules) best(text string, occurrences []runtime.Match) runtime.Match {
	first := least(occurrences, func(m runtime.Match) []int { return []int{m.End} })
	rivals := slices.DeleteFunc(slices.Clone(occurrences), func(m runtime.Match) bool { return m.Start >= first.End })
	return least(rivals, func(m runtime.Match) []int {
		symbols, _ := Symbols(text[m.Start:m.End], r.Bytes)
		return []int{m.Distance, -len(symbols), m.Start, m.Pattern}
	})
}

func (r Rules) nearest(text string, occurrences []runtime.Match) runtime.Match {
	listed := r.overlapping(occurrences)
	first := listed[0]
	rivals := slices.DeleteFunc(listed, func(m runtime.Match) bool {
		beyond := m.End - first.End
		if !r.Bytes {
			beyond = len([]rune(text[first.End:m.End]))
		}
		return m.Start >= first.End || beyond > 2*r.K
	})
	return least(rivals, func(m runtime.Match) []int { return []int{m.Distance} })
}
