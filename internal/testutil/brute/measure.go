package brute

import (
	"slices"

	"github.com/matchgen/matchgen/internal/testutil/oracle"
	"github.com/matchgen/matchgen/spec"
)

// far is the distance between strings that do not match.
const far = 1 << 29

// A measure compares one word with the symbols chosen from one start, by the textbook table: row i
// of a column is the distance of the word's first i places from the symbols so far.
type measure struct {
	*spec.Pattern
	word  word
	bound int
	text  []rune
	start int
	found spans
}

func (m *measure) indels() bool { return m.Distance == spec.Levenshtein || m.Distance == spec.Damerau }

// editable reports whether the word has such a place, and it takes edits.
func (m *measure) editable(place int) bool {
	return 0 <= place && place < len(m.word) && !m.word[place].exact
}

func (m *measure) firstColumn() []int {
	column := make([]int, len(m.word)+1)
	for i := 1; i < len(column); i++ {
		if column[i] = far; m.indels() && m.editable(i-1) {
			column[i] = column[i-1] + 1
		}
	}
	return column
}

// mustMatch reports whether no edit may account for the symbol at an index, if it begins or ends an occurrence.
func (m *measure) mustMatch(at int) bool {
	return m.Best && m.Word && oracle.Alone(m.text[at:at+1], 0, 0, m.Bytes)
}

// take chooses the symbol at an index, after those that gave the last two columns, and goes on to every next choice.
func (m *measure) take(at int, last, beforeLast []int, previous rune) {
	r := m.text[at]
	column := m.next(r, last, beforeLast, previous, at == m.start && m.mustMatch(at))
	if slices.Min(column) > m.bound {
		return
	}
	distance := column[len(m.word)]
	if m.mustMatch(at) {
		distance = m.next(r, last, nil, 0, true)[len(m.word)]
	}
	if distance <= m.bound {
		m.found.keep(m.start, at+1, distance)
	}
	if at == m.start && m.mustMatch(at) {
		last = nil // nor may it be swapped
	}
	for next := at + 1; next < len(m.text); next++ {
		if m.take(next, column, last, r); !m.Sequence || next-at-1 == m.Gap {
			break
		}
	}
}

// next returns the column for a symbol. If that must match, only deletions may follow.
func (m *measure) next(r rune, last, beforeLast []int, previous rune, mustMatch bool) []int {
	column := make([]int, len(last))
	for i := range column {
		column[i] = far
		if i > 0 && (!mustMatch && m.editable(i-1) || m.word[i-1].difference(r) == 0) {
			column[i] = m.add(last[i-1], m.word[i-1].difference(r))
		}
		if m.indels() && m.editable(i-1) {
			column[i] = min(column[i], column[i-1]+1)
		}
		if m.indels() && !mustMatch && (m.editable(i-1) || m.editable(i)) {
			column[i] = min(column[i], last[i]+1)
		}
		if m.Distance == spec.Damerau && beforeLast != nil && m.editable(i-1) && m.editable(i-2) &&
			m.word[i-1].difference(previous) == 0 && m.word[i-2].difference(r) == 0 {
			column[i] = min(column[i], beforeLast[i-2]+1)
		}
	}
	return column
}

// add adds to a distance what a symbol's difference from its place costs.
func (m *measure) add(distance, difference int) int {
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
