package mpm

import (
	"strings"

	"github.com/matchgen/matchgen/runtime"
)

// literalScanner returns a scanner for a short literal that has no generated engine.
func literalScanner(literal string, text *Grammar) scanner {
	// strings.Index is fastest when its first byte is rare, so it looks for the part from such a byte on.
	skip := rareOffset(literal, text.Leaves)
	return scanner{before: len(literal), overlapping: func(text string, yield func(runtime.Match) bool) {
		for start := 0; start+len(literal) <= len(text); start++ {
			passed := strings.Index(text[start+skip:], literal[skip:])
			if passed < 0 {
				return
			}
			start += passed
			match := runtime.Match{Start: start, End: start + len(literal)}
			if strings.HasPrefix(text[start:], literal[:skip]) && !yield(match) {
				return
			}
		}
	}}
}

// rareOffset returns where a literal has the byte that is rarest in a sample of data. It leaves
// enough of the literal after it to turn away most false candidates.
func rareOffset(literal, data string) (offset int) {
	const samples, leastLeft = 2048, 6
	var counts [256]int
	for i := 0; i < len(data); i += len(data)/samples | 1 {
		counts[data[i]]++
	}
	for i := range len(literal) - leastLeft + 1 {
		if counts[literal[i]] < counts[literal[offset]] {
			offset = i
		}
	}
	return offset
}
