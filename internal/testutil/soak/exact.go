package main

import (
	"slices"

	"github.com/matchgen/matchgen/internal/testutil/oracle"
	"github.com/matchgen/matchgen/runtime"
)

// A path is one way for an entry to match from some start.
type path struct {
	end   int
	slots []int // the captures, as Groups gives them
}

// An exactText holds every occurrence of an exact block in a text, and derives the methods' answers.
type exactText struct {
	text    string
	offsets []int      // of each symbol, and of the end
	paths   [][][]path // by entry and index in offsets, the preferred first
	longest bool
}

// preferred returns the winner among some entries at one index.
func (x *exactText) preferred(from, to, index int) (best runtime.Match, ok bool) {
	for entry := from; entry < to; entry++ {
		for _, p := range x.paths[entry][index] {
			if !ok || x.longest && p.end > best.End {
				best, ok = runtime.Match{Pattern: entry, Start: x.offsets[index], End: p.end}, true
			}
		}
	}
	return best, ok
}

func (x *exactText) indexOf(offset int) int {
	index, _ := slices.BinarySearch(x.offsets, offset)
	return index
}

// all goes through the text as package regexp does: an empty match does not follow another match at once.
func (x *exactText) all(from, to int) (matches []runtime.Match) {
	for index, last := 0, -1; index < len(x.offsets); {
		m, ok := x.preferred(from, to, index)
		if ok && m.End != last {
			matches, last = append(matches, m), m.End
		}
		index = max(index+1, x.indexOf(m.End))
	}
	return matches
}

// fromOccurrences fills in the answers that make no choice between paths, for those from so many starts.
func (x *exactText) fromOccurrences(want *expected, starts int) {
	var occurrences []runtime.Match
	for entry, byStart := range x.paths {
		for index, paths := range byStart[:starts] {
			for _, p := range paths {
				m := runtime.Match{Pattern: entry, Start: x.offsets[index], End: p.end}
				if m.End > m.Start {
					occurrences = append(occurrences, m)
				}
				if m.End-m.Start == len(x.text) {
					want.Nearest = append(want.Nearest, m)
				}
			}
		}
	}
	slices.SortStableFunc(occurrences, func(a, b runtime.Match) int { return a.End - b.End })
	want.Overlapping = slices.CompactFunc(occurrences, func(a, b runtime.Match) bool {
		return a.End == b.End && a.Pattern == b.Pattern
	})
	if want.Lookup = -1; want.Nearest != nil {
		want.Lookup = want.Nearest[0].Pattern
	}
	if m, ok := x.preferred(0, len(x.paths), 0); ok {
		want.Prefix = []runtime.Match{m}
	}
	want.groups = func(m runtime.Match) []int {
		paths := x.paths[m.Pattern][x.indexOf(m.Start)]
		return paths[slices.IndexFunc(paths, func(p path) bool { return p.end == m.End })].slots
	}
}

func (x *exactText) searched() *expected {
	var each []runtime.Match
	for entry := range x.paths {
		each = append(each, x.all(entry, entry+1)...)
	}
	want := searching(oracle.Answers{All: x.all(0, len(x.paths)), Each: oracle.SortEach(each)})
	x.fromOccurrences(want, len(x.offsets))
	return want
}

func (x *exactText) lexed() *expected {
	want := new(expected)
	x.fromOccurrences(want, 1)
	want.find = want.Prefix
	for at := 0; at < len(x.text) && !want.stuck; {
		m, _ := x.preferred(0, len(x.paths), x.indexOf(at))
		if want.stuck = m.End <= at; !want.stuck {
			want.All, at = append(want.All, m), m.End
		}
	}
	for entry := range x.paths {
		if m, ok := x.preferred(entry, entry+1, 0); ok {
			if want.firsts = append(want.firsts, m); m.End > 0 {
				want.Each = append(want.Each, m)
			}
		}
	}
	return want
}

func (x *exactText) answers(anchored bool) *expected {
	if anchored {
		return x.lexed()
	}
	return x.searched()
}
