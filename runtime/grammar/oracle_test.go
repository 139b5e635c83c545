package grammar_test

import (
	"go/token"
	"slices"
	"unicode/utf8"

	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/spec"
)

// A start is one pair that Starts yields.
type start struct{ at, production int }

// afterTerminals returns where the terminals of p end if they begin at an offset, or -1.
func afterTerminals(p spec.Production, text string, at int) int {
	for _, class := range p.Terminals {
		r, width := utf8.DecodeRuneInString(text[at:])
		found := false
		for bounds := range slices.Chunk(class, 2) {
			found = found || bounds[0] <= r && r <= bounds[1]
		}
		if width == 0 || !found {
			return -1
		}
		at += width
	}
	return at
}

// ends tries every derivation from a production at an offset, and returns where they end.
func ends(g *spec.Grammar, production int, text string, at int) (found []int) {
	seen := map[start]bool{}
	var derive func(s start)
	derive = func(s start) {
		p := g.Productions[s.production]
		end := afterTerminals(p, text, s.at)
		if end < 0 || seen[s] {
			return
		}
		if seen[s] = true; p.Next == "" {
			found = append(found, end)
		}
		for i, q := range g.Productions {
			if q.Name == p.Next {
				derive(start{end, i})
			}
		}
	}
	derive(start{at, production})
	return found
}

// bruteForce returns what Starts must yield, and every occurrence that is not empty.
func bruteForce(g *spec.Grammar, text string) (starts []start, occurrences []runtime.Match) {
	var offsets []int
	for at := range text {
		offsets = append(offsets, at)
	}
	for _, at := range slices.Backward(append(offsets, len(text))) {
		for i, p := range g.Productions {
			if !token.IsExported(p.Name) {
				continue
			}
			found := ends(g, i, text, at)
			if len(found) > 0 {
				starts = append(starts, start{at, i})
			}
			for _, end := range found {
				if end > at {
					occurrences = append(occurrences, runtime.Match{Pattern: i, Start: at, End: end})
				}
			}
		}
	}
	return starts, occurrences
}
