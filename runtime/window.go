package runtime

import (
	"math"

	"github.com/matchgen/matchgen/runtime/internal/raw"
	"github.com/matchgen/matchgen/runtime/internal/symbol"
)

// A window is the part of a longer text that is at hand. It ends with a whole symbol.
type window struct {
	text string
	last bool // the whole text ends here too
}

// progress is how far a search over windows has come, in offsets of the current window.
type progress struct {
	at   int // no match still to come starts before it
	done int // the end of the last match of All; for Overlapping, every match that ends here or before is out
}

// noProgress starts a search.
var noProgress = progress{0, -1}

// allIn appends the matches of All that no later text can change, and advances p past them.
func (m *Matcher) allIn(found []Match, w window, p *progress) []Match {
	undecided := math.MaxInt // the least start that later text can affect
	if !w.last && m.Reach > 0 {
		undecided = len(w.text) - m.Reach
	}
	collect := func(match Match) bool {
		if match.Start >= undecided {
			return false
		}
		// A search that resumes at a match's end cannot know that an empty match there does not count.
		if match.End > p.done {
			found, p.done = append(found, match), match.End
		}
		return true
	}
	if !w.last && m.Reach == 0 {
		p.at = m.engine().(openEnded).AllSettled(w.text, p.at, raw.LendYield(collect))
		return found
	}
	m.all(w.text, p.at, collect)
	p.at = max(p.at, p.done, m.safeResume(w.text))
	return found
}

// safeResume returns an offset before which no occurrence starts that bears on an undecided match.
// Under a distance that can be one that the match displaces, hence twice the reach.
func (m *Matcher) safeResume(text string) int {
	return symbol.Floor(text, max(0, len(text)-m.Reach-min(m.Reach, len(text))), m.Bytes)
}

// overlappingIn appends the matches of Overlapping that no later text can change, and advances p past them.
func (m *Matcher) overlappingIn(found []Match, w window, p *progress) []Match {
	through := len(w.text)
	if !w.last {
		through-- // the next symbol can still break a word or an assertion
	}
	m.overlapping(w.text, p.at, func(match Match) bool {
		if p.done < match.End && match.End <= through {
			found = append(found, match)
		}
		return match.End <= through
	})
	switch p.done = max(p.done, through); {
	case w.last:
	case m.Reach > 0:
		p.at = max(p.at, symbol.Floor(w.text, max(0, len(w.text)-m.Reach), m.Bytes))
	default:
		p.at = m.engine().(openEnded).Horizon(w.text, p.at)
	}
	return found
}
