package workload

import (
	"bytes"
	"regexp"
)

// PlainCount counts the workload's matches in text by the definition, with no code from matchgen.
func (w *Workload) PlainCount(text []byte) (n int) {
	switch {
	case w.Kind == Regex || w.Fold:
		return len(regexp.MustCompile(w.Regexp()).FindAllIndex(text, -1))
	case w.Kind == Literal:
		return bytes.Count(text, []byte(w.Patterns[0]))
	case w.Kind == Keywords:
		return countKeywords(w.Patterns, text)
	}
	for _, p := range w.Patterns {
		if w.Kind == Hamming {
			n += countHamming(p, w.K, text)
		} else {
			n += countLevenshtein(p, w.K, text)
		}
	}
	return n
}

func countKeywords(words []string, text []byte) (n int) {
	entries, lengths := map[string]int{}, map[int]bool{}
	for _, w := range words {
		entries[w]++
		lengths[len(w)] = true
	}
	for length := range lengths {
		for end := length; end <= len(text); end++ {
			n += entries[string(text[end-length:end])]
		}
	}
	return n
}

func countHamming(pattern string, k int, text []byte) (n int) {
	for start := 0; start+len(pattern) <= len(text); start++ {
		differences := 0
		for i := 0; i < len(pattern) && differences <= k; i++ {
			if text[start+i] != pattern[i] {
				differences++
			}
		}
		if differences <= k {
			n++
		}
	}
	return n
}

// countLevenshtein fills the table of edit distances a column at a time, with a free start.
func countLevenshtein(pattern string, k int, text []byte) (n int) {
	column := make([]int, len(pattern))
	for i := range column {
		column[i] = i + 1
	}
	for _, c := range text {
		diagonal, above := 0, 0
		for i, left := range column {
			if pattern[i] != c {
				diagonal++
			}
			above = min(diagonal, left+1, above+1)
			column[i], diagonal = above, left
		}
		if above <= k {
			n++
		}
	}
	return n
}
