package regex

// Trying starts with a small automaton that was built ahead. A brief match costs less this way than
// by the backtracker, whose branches on real text the CPU cannot foresee. Each function hands over
// to the general search as soon as failed starts add up, so none can make a search quadratic.

import (
	"unicode/utf8"

	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/runtime/internal/kernel"
	"github.com/matchgen/matchgen/runtime/internal/raw"
)

// walkCycles is the work of a walk, beside one cycle for each byte.
const walkCycles = 16

// walkable returns the offset before which a walk may start. If more text may follow, none must come near the end.
func (m *Machine) walkable(text string, more bool) int {
	if more {
		return len(text) - m.walkBytes() - landmarkBytes
	}
	return len(text) + 1
}

func (m *Machine) walkBytes() int { return quickBytes + int(m.QuickText) }

// noStart returns the offset before which no match starts, when none does from at to before until.
// Unless until is past the text, that is just at, and the general search takes over from there.
func noStart(text string, at, until int) int {
	if until > len(text) {
		return until
	}
	return at
}

// walkAnchored tries the only start of an anchored machine, in a text that has its head.
func (m *Machine) walkAnchored(text string) outcome {
	switch end, entry, _ := m.walkFrom(text, int(m.Quick), len(m.Head)); end {
	case failed:
		return clearBefore(len(text) + 1)
	case gaveUp:
		return clearBefore(0)
	default:
		return outcome{entry, 0, end, found}
	}
}

// walkStarts tries the starts from at to last, and then those before until that the filter proposes. It
// returns the first match or, once that stops paying or a walk gets long, an offset before which none starts.
func (m *Machine) walkStarts(cursor *kernel.Cursor, text string, at, last, until int) outcome {
	u := &m.Whole
	for debt := 0; debt < shortWork; {
		if at > last {
			first := 0
			if cursor == nil {
				first, last = m.startsAhead(text, at)
				debt += 3 * walkCycles
			} else if last = cursor.NextBefore(m.Filter, text, at, until); last >= 0 {
				first = m.floor(text, m.leadStart(u, text, at, last))
			}
			if last < 0 || last >= until {
				return clearBefore(noStart(text, at, until))
			} else if last-first > quickBytes {
				return clearBefore(first)
			}
			debt, at = max(0, debt-min(first-at, shortWork)*scanCycles)+walkCycles/2, first
		}
		for skipped, near := m.set(u.Skip), min(len(text), at+quickBytes); at < near && skipped.Has(raw.U8(text, at)); {
			at++
		}
		if at < len(text) && !utf8.RuneStart(raw.U8(text, at)) {
			return clearBefore(m.floor(text, at))
		} else if len(text)-at < int(u.Min) || at >= until {
			return clearBefore(noStart(text, at, until))
		} else if at > last {
			continue
		}
		end, entry, stop := m.walkFrom(text, int(m.Forward.Starts[m.kindBefore(text, at)]), at)
		if end >= 0 {
			return outcome{entry, at, end, found}
		} else if end == gaveUp {
			break
		}
		debt += walkCycles + stop - at
		if at = m.pastFailure(u, text, at); len(text)-at < int(u.Min) {
			return clearBefore(noStart(text, at, until))
		}
	}
	return clearBefore(at)
}

// walkAll yields the matches that start from at to before until, as long as few starts fail. No match may
// be empty, or begin before its landmark. It returns an offset before which no other starts, and whether
// yield wants more.
func (m *Machine) walkAll(
	cursor *kernel.Cursor, text string, at, until int, yield func(runtime.Match) bool,
) (int, bool) {
	for debt := 0; debt < shortWork; {
		start := at
		if m.Filter != nil {
			start = cursor.NextBefore(m.Filter, text, at, until)
		} else {
			start = m.set(m.Whole.Skip).Ahead(text, at, len(text))
		}
		if start < 0 || start >= min(len(text), until) {
			return noStart(text, at, until), true
		}
		state := m.Forward.Starts[edgeKind]
		if !utf8.RuneStart(raw.U8(text, start)) {
			return m.floor(text, start), true
		} else if m.Contexts != "" {
			state = m.Forward.Starts[m.kindBefore(text, start)]
		}
		switch end, entry, stop := m.walkFrom(text, int(state), start); {
		case end == gaveUp:
			return start, true
		case end == failed:
			debt = max(0, debt-min(start-at, shortWork)*scanCycles) + walkCycles + stop - start
			at = m.pastFailure(&m.Whole, text, start)
		case yield(runtime.Match{Pattern: entry, Start: start, End: end}):
			debt, at = 0, end
		default:
			return start, false
		}
	}
	return at, true
}

// walkLeads is walkAll where a match may begin before its landmark.
func (m *Machine) walkLeads(
	cursor *kernel.Cursor, text string, at, until int, yield func(runtime.Match) bool,
) (int, bool) {
	for {
		o := m.walkStarts(cursor, text, at, -1, until)
		if o.kind != found {
			return o.start, true
		} else if !yield(o.match()) {
			return o.start, false
		}
		at = o.end
	}
}

// walkFrom runs Forward from offset i for as long as a better match may come. It returns the end of the
// best, or failed, or gaveUp if the walk gets long, and then its entry and where it stopped.
func (m *Machine) walkFrom(text string, state, i int) (end, entry, stop int) {
	t, a, best := m.Forward, &m.Alphabet, state
	limit := min(len(text), i+m.walkBytes())
	for end = failed; ; {
		cells, stride, special, classes := t.Cells, t.Stride, t.LastSpecial, a.Direct
		for ; i < limit && raw.U8(text, i) < utf8.RuneSelf; i++ {
			state = load[uint8](cells, int(raw.U8(classes, int(raw.U8(text, i))))*stride, state)
			if state <= special {
				if state <= t.LastStop {
					break
				}
				end, best = i, state
			}
		}
		width := 0
		if state > t.LastStop {
			class := a.Size
			switch {
			case i == len(text):
			case i >= limit:
				return gaveUp, 0, i
			case isPair(text, i) && !a.Bytes && a.High == "":
				class, width = pairClass(a, raw.U8(text, i), raw.U8(text, i+1)), 2
			default:
				class, width = a.At(text, i)
			}
			state = load[uint8](t.Cells, class*t.Stride, state)
		}
		if state <= t.LastSpecial && state != t.Dead {
			end, best = i, state
		}
		if i += width; width == 0 || state <= t.LastStop {
			return end, m.narrowInfo(t, best) >> 2, i
		}
	}
}
