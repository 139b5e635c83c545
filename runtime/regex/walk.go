package regex

// The loops that run a Table over text. The inner ones make no calls, and hand back whatever needs one.

import (
	"unicode/utf8"
	"unsafe"

	"github.com/matchgen/matchgen/runtime/internal/raw"
)

// Why a walk returned.
type halt uint8

const (
	atLimit  halt = iota
	atState       // with one of the bits asked for
	atSymbol      // that needs decoding, or whose cell is not yet known
)

const (
	// A walk looks for a short cut after firstLeg bytes, and at doubling distances while it finds none.
	firstLeg, longestLeg = 16, 1024
	// goodSkip is the least run in one state that makes it worth looking again soon.
	goodSkip = 16
)

// advance walks from offset i up to limit, or through the symbol that leads to a state whose info has
// one of some bits. It notes the last match that it passes in s.best and s.end.
func (s *search) advance(t *Table, text string, state, i, limit, bits int) (_, _ int, stopped bool) {
	pace := slicer{home: state}
	for leg := firstLeg; i < limit; {
		var why halt
		if end := i + min(leg, limit-i); t.Wide {
			state, i, why = walkOn[int32](s, t, text, state, i, end, bits)
		} else {
			state, i, why = walkOn[uint8](s, t, text, state, i, end, bits)
		}
		switch {
		case why == atState:
			return state, i, true
		case why == atSymbol:
			class, width := s.m.Alphabet.At(text, i)
			state = s.move(t, state, class)
			if t.Wide {
				pace.home = state // the cache may have been cleared
			}
			if i += width; s.note(t, state, i-width)&bits != 0 {
				return state, i, true
			}
		case i < limit:
			from := i
			if i = s.stay(t, text, state, i, limit); i > from {
				s.note(t, state, s.m.floor(text, i-1))
			}
			if leg = min(2*leg, longestLeg); i-from >= goodSkip {
				leg = firstLeg / 4
			} else if leg == longestLeg {
				state, i = pace.skip(s.m, t, text, state, i, limit)
			}
		}
	}
	return state, i, false
}

// note returns a state's info and, if it reports a match, records that the match ends at an offset.
func (s *search) note(t *Table, state, end int) (info int) {
	if info = s.m.info(t, state); info&matchBit != 0 {
		s.best, s.end = state, end
	}
	return info
}

func walkOn[C cellType](s *search, t *Table, text string, state, i, limit, bits int) (_, _ int, why halt) {
	a := &s.m.Alphabet
	cells, stride, special, direct := t.Cells, t.Stride, t.LastSpecial, a.Direct
	if unsafe.Sizeof(C(0)) > 1 {
		stride, special = 4, 0
	}
	for i < limit {
		at, c := i, raw.U8(text, i)
		class := int(raw.U8(direct, int(c)))
		if i++; c >= utf8.RuneSelf && !a.Bytes {
			if a.High != "" {
				return state, at, atSymbol
			} else if isPair(text, at) {
				class, i = pairClass(a, c, raw.U8(text, i)), i+1
			} else if run := tripleRun(text, at); run != 0 && a.Letters == nil {
				class, i = tripleClass(a, run, raw.U8(text, i+1)), i+2
			} else {
				return state, at, atSymbol
			}
		}
		next := load[C](cells, class*stride, state)
		if next > special {
			state = next
			continue
		}
		if unsafe.Sizeof(C(0)) > 1 {
			if next == 0 {
				return state, at, atSymbol
			}
			next = -next
		}
		state = next
		info := load[C](cells, (a.Size+infoColumn)*stride, state)
		if info&matchBit != 0 {
			s.best, s.end = state, at
		}
		if info&bits != 0 {
			return state, i, atState
		}
	}
	return state, i, atLimit
}

// retreat walks a reverse automaton from offset i back to floor, and returns the leftmost start that it reports,
// or -1, and how far back it read.
func (s *search) retreat(t *Table, text string, state, floor, i int) (start, stop int) {
	m := s.m
	start = -1
	for leg := firstLeg; ; {
		var why halt
		if end := max(floor, i-leg); t.Wide {
			state, i, start, why = walkBack[int32](m, t, text, state, i, end, start)
		} else {
			state, i, start, why = walkBack[uint8](m, t, text, state, i, end, start)
		}
		switch {
		case why == atState:
			return start, i
		case why == atSymbol || i <= floor: // the symbol before floor still decides assertions
			class, width := m.classBefore(text, i)
			state = s.move(t, state, class)
			info := m.info(t, state)
			if info&matchBit != 0 {
				start = i
			}
			if i -= width; info&stopBit != 0 || i < floor {
				return start, i
			}
		default:
			from := i
			if i = s.stay(t, text, state, i, floor); i < from && m.info(t, state)&matchBit != 0 {
				start = m.after(text, i)
			}
			if leg = min(2*leg, longestLeg); from-i >= goodSkip {
				leg = firstLeg / 4
			}
		}
	}
}

func walkBack[C cellType](m *Machine, t *Table, text string, state, i, limit, start int) (_, _, _ int, why halt) {
	a := &m.Alphabet
	cells, stride, special, direct := t.Cells, t.Stride, t.LastSpecial, a.Direct
	if unsafe.Sizeof(C(0)) > 1 {
		stride, special = 4, 0
	}
	for i > limit {
		at, c := i, raw.U8(text, i-1)
		class := int(raw.U8(direct, int(c)))
		if i--; c >= utf8.RuneSelf && !a.Bytes {
			if a.High != "" || i < 2 {
				return state, at, start, atSymbol
			} else if isPair(text, i-1) {
				class, i = pairClass(a, raw.U8(text, i-1), c), i-1
			} else if run := tripleRun(text, i-2); run != 0 && a.Letters == nil {
				class, i = tripleClass(a, run, c), i-2
			} else {
				return state, at, start, atSymbol
			}
		}
		next := load[C](cells, class*stride, state)
		if next > special {
			state = next
			continue
		}
		if unsafe.Sizeof(C(0)) > 1 {
			if next == 0 {
				return state, at, start, atSymbol
			}
			next = -next
		}
		state = next
		info := load[C](cells, (a.Size+infoColumn)*stride, state)
		if info&matchBit != 0 {
			start = at
		}
		if info&stopBit != 0 {
			return state, i, start, atState
		}
	}
	return state, i, start, atLimit
}
