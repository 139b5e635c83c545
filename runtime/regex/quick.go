package regex

// Contains and Find. In a few dozen bytes, a small automaton that was built ahead answers sooner than any
// search is set up, at a load for each symbol. What it cannot settle goes to short.go.

import (
	"unicode/utf8"

	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/runtime/internal/raw"
)

// quickBytes is how far a walk goes where the backtracker may pass the text by the vector.
const quickBytes = 64

func (m *Machine) quickReach() int {
	if m.Brief {
		return 2 * quickBytes
	}
	return quickBytes
}

// isSpelled reports whether the entries are mostly literal, so that the table is quicker only for a few bytes.
func (m *Machine) isSpelled() bool { return int(m.QuickText)-len(m.Head) < tinyText }

// Contains serves [runtime.Matcher.Contains]. It stops as soon as there is sure to be a match.
func (m *Machine) Contains(text string) bool {
	at, state := 0, int(m.Quick)
	switch {
	case !m.hasHead(text):
		return false
	case state == 0 || len(text) > 2*tinyText && m.isSpelled():
		if m.Filter != nil && m.isShort(text) && len(text) > tinyText && !m.Whole.Anchored {
			if at, _ = m.startsAhead(text, 0); at < 0 {
				return false
			}
		}
		return m.tryFind(text, at, true).kind >= found
	case m.Tail != 0 && len(text) > tinyText:
		at = m.tailStart(text, 0)
		state = int(m.Forward.Starts[kindCount+m.kindBefore(text, at)])
	case m.Filter == nil || len(text) <= 2*tinyText:
	case len(text) > shortText:
		return m.find(text, 0, nil, true).kind >= found
	default:
		if at, _ = m.startsAhead(text, 0); at < 0 {
			return false
		}
		state = int(m.Forward.Starts[kindCount+m.kindBefore(text, at)])
	}
	t, i := m.Forward, at+len(m.Head)
	for near := text[:min(len(text), i+m.quickReach())]; ; {
		if state, i = t.walkASCII(m.Alphabet.Direct, near, state, i); state <= t.LastSpecial {
			break
		} else if i == len(text) {
			state = load[uint8](t.Cells, m.Alphabet.Size*t.Stride, state)
			break
		} else if i >= len(near) {
			return m.tryFind(text, at, true).kind >= found
		}
		class, width := 0, 2
		if a := &m.Alphabet; isPair(text, i) && !a.Bytes && a.High == "" {
			class = pairClass(a, raw.U8(text, i), raw.U8(text, i+1))
		} else {
			class, width = a.At(text, i)
		}
		if state, i = load[uint8](t.Cells, class*t.Stride, state), i+width; state <= t.LastSpecial {
			break
		}
	}
	return m.narrowInfo(t, state)&matchBit != 0
}

// walkASCII runs a narrow table from offset i into a special state, or up to a byte above ASCII.
func (t *Table) walkASCII(classes, text string, state, i int) (_, _ int) {
	cells, stride, special := t.Cells, t.Stride, t.LastSpecial
	for ; i < len(text); i++ {
		c := raw.U8(text, i)
		if c >= utf8.RuneSelf {
			break
		}
		if state = load[uint8](cells, int(raw.U8(classes, int(c)))*stride, state); state <= special {
			break
		}
	}
	return state, i
}

// Find implements [runtime.Engine].
func (m *Machine) Find(text string) (runtime.Match, bool) {
	at, last, u := 0, len(text), &m.Whole
	switch {
	case u.Anchored:
		if !m.hasHead(text) {
			return runtime.Match{}, false
		}
	case m.Merges || len(text) > shortText:
		return m.find(text, 0, nil, false).result()
	case len(text) <= tinyText:
	case m.Tail != 0:
		at = m.tailStart(text, 0)
	case m.Filter != nil:
		if at, last = m.startsAhead(text, 0); at < 0 {
			return runtime.Match{}, false
		}
	}
	if m.Quick != 0 && (m.Brief || len(text)-at <= int(m.QuickText)) {
		var o outcome
		if u.Anchored {
			o = m.walkAnchored(text)
		} else {
			o = m.walkStarts(nil, text, at, last, len(text)+1)
		}
		if at = o.start; o.kind == found {
			return o.match(), true
		} else if at > len(text) || !u.Anchored && len(text) <= 2*tinyText && !m.Contains(text) {
			return runtime.Match{}, false
		} else if m.Brief && !u.Anchored {
			return m.find(text, at, nil, false).result()
		}
	}
	return m.tryFind(text, at, false).result()
}
