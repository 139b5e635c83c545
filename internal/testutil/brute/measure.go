package brute

import (
	"slices"

	"github.com/matchgen/matchgen/spec"
)

// far is the distance between strings that do not match.
const far = 1 << 29

// A measure compares one word with the symbols chosen from one start, by the textbook table: row i
// of a column is the distance of the word's first i places from the symbols so far.
type measure struct {
	*spec.Pattern
	word  word
	text  []rune
	start int
	found spans
}

func (m *measure) indels() bool { return m.Distance == spec.Levenshtein || m.Distance == spec.Damerau }

func (m *measure) bound() int {
	switch {
	case m.Gamma != spec.Unlimited:
		return m.Gamma
	case m.Delta != spec.Unlimited:
		return m.Delta
	}
	return m.K
}

func (m *measure) firstColumn() []int {
	column := make([]int, len(m.word)+1)
	for i := 1; i < len(column); i++ {
		if column[i] = far; m.indels() {
			column[i] = i
		}
	}
	return column
}

// take chooses the symbol at an index, after those that gave the last two columns, and goes on to every next choice.
func (m *measure) take(at int, last, beforeLast []int, previous rune) {
	r, column := m.text[at], make([]int, len(last))
	for i := range column {
		if column[i] = far; i > 0 {
			column[i] = m.diagonal(last[i-1], i-1, r)
		}
		if m.indels() {
			column[i] = min(column[i], last[i]+1, column[max(0, i-1)]+1)
		}
		if m.Distance == spec.Damerau && i > 1 && beforeLast != nil && m.word[i-1].Contains(previous) && m.word[i-2].Contains(r) {
			column[i] = min(column[i], beforeLast[i-2]+1)
		}
	}
	if slices.Min(column) > m.bound() {
		return
	}
	if distance := column[len(m.word)]; distance <= m.bound() {
		m.found.keep(m.start, at+1, distance)
	}
	for next := at + 1; next < len(m.text); next++ {
		if m.take(next, column, last, r); !m.Sequence || next-at-1 == m.Gap {
			break
		}
	}
}

// diagonal adds to a distance what a symbol costs at a place.
func (m *measure) diagonal(distance, place int, r rune) int {
	difference := far
	for set := m.word[place]; len(set) > 0; set = set[2:] {
		difference = min(difference, int(max(0, set[0]-r, r-set[1])))
	}
	switch {
	case m.Delta != spec.Unlimited && difference > m.Delta:
		return far
	case m.Gamma != spec.Unlimited:
		return min(far, distance+difference)
	case m.Delta != spec.Unlimited:
		return max(distance, difference)
	}
	return distance + min(difference, 1)
}
