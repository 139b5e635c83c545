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
	most int  // matches to take in one go; the rest wait for another
}

// progress is how far a search over windows has come, in offsets of the current window.
type progress struct {
	at   int  // no match still to come starts before it
	done int  // the end of the last match of All; for Overlapping, every match that ends here or before is out
	cut  bool // the window has more matches than one go could take
}

// noProgress starts a search.
var noProgress = progress{done: -1}

// allIn appends the matches of All that no later text can change, and advances p past them.
func (m *Matcher) allIn(found []Match, w window, p *progress) []Match {
	undecided := math.MaxInt // the least start that later text can affect
	if !w.last && m.Reach > 0 {
		undecided = len(w.text) - m.Reach
	}
	p.cut = false
	collect := func(match Match) bool {
		if match.Start >= undecided {
			return false
		}
		if len(found) >= w.most {
			p.cut = true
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
	} else {
		m.all(w.text, p.at, collect)
		p.at = max(p.at, p.done, m.safeResume(w.text))
	}
	if p.cut {
		p.at = p.done
	}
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
	p.cut = false
	m.overlapping(w.text, p.at, func(match Match) bool {
		switch n := len(found); {
		case match.End <= p.done || match.End > through:
		case n >= w.most && found[n-1].End < match.End:
			p.cut, through = true, found[n-1].End
		default:
			found = append(found, match)
		}
		return match.End <= through
	})
	if p.cut {
		w.text, w.last = w.text[:through], false
	}
	switch p.done = max(p.done, through); {
	case w.last:
	case m.Reach > 0:
		p.at = max(p.at, symbol.Floor(w.text, max(0, len(w.text)-m.Reach), m.Bytes))
	default:
		p.at = m.engine().(openEnded).Horizon(w.text, p.at)
	}
	return found
}
