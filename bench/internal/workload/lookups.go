package workload

import (
	"math/rand/v2"
	"slices"
	"strconv"
)

// Barcodes draws n different barcodes of a length.
func Barcodes(random *rand.Rand, n, length int) (codes []string) {
	for seen := map[string]bool{}; len(codes) < n; {
		if code := bases(random, length); !seen[code] {
			seen[code], codes = true, append(codes, code)
		}
	}
	return codes
}

// Misspelt draws n of the words. It gives every other one an edit with one of the letters, which is a
// replacement unless gaps is set.
func Misspelt(random *rand.Rand, words []string, n int, letters string, gaps bool) (queries []string) {
	for i := range n {
		word := []rune(words[random.IntN(len(words))])
		at, removed, added := random.IntN(len(word)), 1, []rune{rune(letters[random.IntN(len(letters))])}
		if kind := random.IntN(3); gaps && kind == 0 {
			removed = 0
		} else if gaps && kind == 1 {
			added = nil
		}
		if i%2 == 1 {
			word = slices.Replace(word, at, at+removed, added...)
		}
		queries = append(queries, string(word))
	}
	return queries
}

// WordsSpec returns a block named M of literals within k edits.
func WordsSpec(words []string, kind Kind, k int, options ...string) string {
	return blockSpec("M", "%q", words, append([]string{"distance=" + string(kind), "k=" + strconv.Itoa(k)}, options...))
}

// A Measurer finds distances by the definition, with no code from matchgen.
type Measurer struct {
	Kind Kind
	row  []int
}

// Prefixes returns the distance from a word to each prefix of a text, by its length. It reuses that memory.
func (m *Measurer) Prefixes(word, text []rune) []int {
	gap := 1
	if m.Kind == Hamming {
		gap = len(word) + len(text)
	}
	row := m.row[:0]
	for length := range len(text) + 1 {
		row = append(row, gap*length)
	}
	for _, w := range word {
		diagonal := row[0]
		row[0] += gap
		for i, t := range text {
			if w != t {
				diagonal++
			}
			row[i+1], diagonal = min(diagonal, row[i]+gap, row[i+1]+gap), row[i+1]
		}
	}
	m.row = row
	return row
}
