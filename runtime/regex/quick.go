package regex

// Where no captures are wanted, a small automaton that was built ahead answers for a few dozen bytes
// sooner than any search is set up. It costs a load for each symbol. What it cannot settle goes to short.go.

import (
	"unicode/utf8"

	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/runtime/internal/raw"
)

// quickBytes is the furthest that Contains walks.
const quickBytes = 64

// Contains serves [runtime.Matcher.Contains]. It stops as soon as there is sure to be a match.
func (m *Machine) Contains(text string) bool {
	at, state := 0, int(m.Quick)
	switch {
	case !m.hasHead(text):
		return false
	case state == 0:
		return m.tryFind(text, 0, true).kind >= found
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
	for near := text[:min(len(text), i+quickBytes)]; ; {
		if state, i = t.walkASCII(m.Alphabet.Direct, near, state, i); state <= t.LastSpecial {
			break
		} else if i == len(text) {
			state = load[uint8](t.Cells, m.Alphabet.Size*t.Stride, state)
			break
		} else if i >= len(near) {
			return m.tryFind(text, at, true).kind >= found
		}
		class, width := m.Alphabet.At(text, i)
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
	at, u := 0, &m.Whole
	if m.Quick == 0 || len(text) > int(m.QuickText) {
		return m.tryFind(text, 0, false).result()
	}
	state := int(m.Quick)
	if !u.Anchored {
		for skipped := m.set(u.Skip); at < len(text) && skipped.Has(raw.U8(text, at)); {
			at++
		}
		state = int(m.Forward.Starts[m.kindBefore(text, at)])
	}
	if len(text)-at < int(u.Min) || !m.hasHead(text) {
		return runtime.Match{}, false
	}
	if end, entry := m.walkFrom(text, state, at+len(m.Head)); end >= 0 {
		return runtime.Match{Pattern: entry, Start: at, End: end}, true
	}
	if u.Anchored || !m.Contains(text) {
		return runtime.Match{}, false
	}
	return m.tryFind(text, m.pastFailure(u, text, at), false).result()
}

// walkFrom runs Forward from offset i for as long as a better match may come, and returns the best, or failed.
func (m *Machine) walkFrom(text string, state, i int) (end, entry int) {
	t := m.Forward
	for end = failed; ; {
		for ; i < len(text) && raw.U8(text, i) < utf8.RuneSelf; i++ {
			class := int(raw.U8(m.Alphabet.Direct, int(raw.U8(text, i))))
			if state = load[uint8](t.Cells, class*t.Stride, state); state > t.LastSpecial {
				continue
			}
			info := m.narrowInfo(t, state)
			if info&matchBit != 0 {
				end, entry = i, info>>2
			}
			if info&stopBit != 0 {
				return end, entry
			}
		}
		class, width := m.Alphabet.Size, 0
		if i < len(text) {
			class, width = m.Alphabet.At(text, i)
		}
		state = load[uint8](t.Cells, class*t.Stride, state)
		info := m.narrowInfo(t, state)
		if info&matchBit != 0 {
			end, entry = i, info>>2
		}
		if i += width; info&stopBit != 0 || width == 0 {
			return end, entry
		}
	}
}
