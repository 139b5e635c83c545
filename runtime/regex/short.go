package regex

// The way in for short texts and anchored entries, where setting up a search would cost more than the
// search. It tries the first few starts with nothing but a backtracker, and leaves any text that needs
// more to the general search.

import (
	"unicode/utf8"

	"github.com/matchgen/matchgen/runtime/internal/kernel"
	"github.com/matchgen/matchgen/runtime/internal/raw"
)

const (
	// shortWork is the most cycles that failed starts may take on this path.
	shortWork = 160
	// shortWalk is the longest text that Contains gives straight to Forward.
	shortWalk = 64
)

// isShort reports whether findShort suits a text.
func (m *Machine) isShort(text string) bool {
	return m.Direct && (len(text) <= kernel.ShortText || m.Whole.Anchored)
}

// findShort returns the first match that starts at or after at. In place of its end it may return failed,
// or gaveUp with an offset before which none starts.
func (b *backtracker) findShort(text string, at int, slots []int) (start, end int) {
	m, u := b.m, &b.m.Whole
	if u.Anchored {
		return 0, b.try(text, int(u.Start), 0, slots)
	}
	last := len(text) // of the starts that are worth trying before the filter is asked again
	if m.Filter != nil {
		last = -1
	}
	for work := 0; work < shortWork; work += attemptCycles + b.work {
		if at > last {
			if len(text)-at < int(u.Min) {
				return 0, failed
			}
			skipped := kernel.First(m.Filter, text[at:])
			if skipped < 0 {
				return 0, failed
			}
			if last = at + skipped; u.LeadMax == 0 {
				at = last
			} else {
				at = m.leadStart(u, text, at, last)
			}
			if raw.U8(text, at) >= utf8.RuneSelf {
				at = m.floor(text, at)
			}
		}
		for skipped := m.set(u.Skip); at < len(text) && skipped.Has(raw.U8(text, at)); {
			at++
		}
		if b.soiled {
			b.clean(slots)
		}
		if end = b.try(text, int(u.Start), at, slots); end != failed {
			return at, end
		}
		if at = m.pastFailure(u, text, at); len(text)-at < int(u.Min) {
			return 0, failed
		}
	}
	return at, gaveUp
}

func (b *backtracker) clean(slots []int) {
	b.soiled = false
	unset(slots)
}

// containsShort runs a narrow Forward over a text until it matches. It reports false for decided if the text needs decoding.
func (m *Machine) containsShort(text string) (matches, decided bool) {
	t := m.Forward
	cells, stride, special, direct := t.Cells, t.Stride, t.LastSpecial, m.Alphabet.Direct
	state := int(t.Starts[kindCount])
	for i := 0; i < len(text); i++ {
		c := raw.U8(text, i)
		class := int(raw.U8(direct, int(c)))
		if c >= utf8.RuneSelf && !m.Alphabet.Bytes {
			if m.Alphabet.High != "" {
				return false, false
			} else if isPair(text, i) {
				class, i = pairClass(&m.Alphabet, c, raw.U8(text, i+1)), i+1
			} else if run := tripleRun(text, i); run != 0 {
				class, i = tripleClass(&m.Alphabet, run, raw.U8(text, i+2)), i+2
			} else {
				return false, false
			}
		}
		if state = load[uint8](cells, class*stride, state); state <= special {
			break
		}
	}
	if state > special {
		state = load[uint8](cells, m.Alphabet.Size*stride, state)
	}
	return load[uint8](cells, (m.Alphabet.Size+infoColumn)*stride, state)&matchBit != 0, true
}
