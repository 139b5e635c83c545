package mpm

import (
	"math"
	"slices"

	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/runtime/internal/raw"
)

// A scanner is an ordinary search of plain text that looks only so far. Whether a match ends at an
// offset, and what it is, depends only on the given numbers of bytes before and after that offset:
// the match's window.
type scanner struct {
	before, after int
	// overlapping yields matches in the order of their ends, until yield returns false.
	overlapping func(text string, yield func(runtime.Match) bool)
}

func (s *scanner) window() int { return s.before + s.after }

// A survey runs a scanner over a grammar: once through each distinct block of a base level, and
// once across the split of each longer rule. A rule holds a match if it holds the match's window,
// so a count is right wherever the rule stands. The few windows that the ends of the text cut short
// are in no rule.
type survey struct {
	scanner
	tally
}

func newSurvey(text *Grammar, s scanner, base int) *survey {
	v := &survey{scanner: s, tally: tally{text: text, base: base}}
	c := blockCounter{survey: v, edgeLevel: levelHolding(s.window())}
	v.fill(c.owned, func(x node) uint64 { return v.countIn(v.owned(x)) })
	return v
}

// levelHolding returns the lowest level whose blocks have at least length bytes.
func levelHolding(length int) int { return max(0, levelOf(int64(length-1))+1) }

// baseLevel picks the level at which a survey scans the fewest bytes. Low levels share more, but
// have more rules above them.
func baseLevel(text *Grammar, s scanner) int {
	const (
		ruleCost = 64 // a rule's bookkeeping, in bytes scanned
		highest  = 7  // listing a match scans its block again, so blocks stay small
	)
	lowest := levelHolding(s.window())
	best, bestCost, above := lowest, math.Inf(1), 0.0
	for level := text.levels() - 1; level >= lowest; level-- {
		blocks := float64(text.blocks(level))
		cost := blocks*float64(blockLen(level)) + above*float64(2*s.window()+ruleCost)
		if level <= max(highest, lowest+3) && cost < bestCost {
			best, bestCost = level, cost
		}
		above += blocks
	}
	return best
}

// A stretch is the matches that end from first to last, both included, as offsets in a rule.
type stretch struct {
	rule        node
	first, last int64
}

// owned returns the matches that x owns.
func (v *survey) owned(x node) stretch {
	before, after := int64(v.before), int64(v.after)
	if v.isBase(x) {
		return stretch{x, before, x.len - after}
	}
	middle := split(x.len)
	return stretch{x, max(before, middle-after+1), min(x.len-after, middle+before-1)}
}

// ends returns the matches whose windows reach past the start of the text, and then the others that reach past its end.
func (v *survey) ends() (opening, closing stretch) {
	root, before := v.text.root(), int64(v.before)
	return stretch{root, 1, min(root.len, before-1)}, stretch{root, max(before, root.len-int64(v.after)+1), root.len}
}

// scan yields the matches of a stretch, each as an offset in the rule and a match relative to that.
// It reports whether it got to the end.
func (v *survey) scan(s stretch, buffer *[]byte, yield func(origin int64, m runtime.Match) bool) bool {
	if s.first > s.last {
		return true
	}
	origin := max(0, s.first-int64(v.before))
	size := int(min(s.rule.len, s.last+int64(v.after)) - origin)
	*buffer = slices.Grow((*buffer)[:0], size)[:size]
	v.text.read(*buffer, s.rule, origin)
	more := true
	v.overlapping(raw.String(*buffer), func(m runtime.Match) bool {
		if end := origin + int64(m.End); s.first <= end && end <= s.last {
			more = yield(origin, m)
		}
		return more
	})
	return more
}

func (v *survey) countIn(s stretch) (n uint64) {
	v.scan(s, new([]byte), func(int64, runtime.Match) bool { n++; return true })
	return n
}

// total returns the number of matches in the text.
func (v *survey) total() uint64 {
	opening, closing := v.ends()
	return sum(v.count(v.text.root()), v.countIn(opening)+v.countIn(closing))
}

// inRules yields the matches that rules hold, but for the first skip. Origins are offsets in the text.
func (v *survey) inRules(skip uint64, yield func(origin int64, m runtime.Match) bool) bool {
	var buffer []byte
	return v.walk(v.text.root(), 0, skip, func(x node, offset int64, skip uint64) bool {
		return v.scan(v.owned(x), &buffer, func(origin int64, m runtime.Match) bool {
			if skip > 0 {
				skip--
				return true
			}
			return yield(offset+origin, m)
		})
	})
}

// all yields every match in the text.
func (v *survey) all(yield func(origin int64, m runtime.Match) bool) {
	opening, closing := v.ends()
	if v.scan(opening, new([]byte), yield) && v.inRules(0, yield) {
		v.scan(closing, new([]byte), yield)
	}
}
