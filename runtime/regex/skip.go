package regex

// Two short cuts through long stretches. A walk waits for a load at every symbol; these do not.

import (
	"slices"
	"unicode/utf8"

	"github.com/matchgen/matchgen/runtime/internal/raw"
	"github.com/matchgen/matchgen/runtime/internal/span"
	"github.com/matchgen/matchgen/runtime/internal/symbol"
)

// stay returns how far from offset i towards limit, in either direction, the text leaves a state as it is.
func (s *search) stay(t *Table, text string, state, i, limit int) int {
	m, next := s.m, i
	if limit < i {
		next--
	}
	var set *span.Set
	if w := s.memory; w == nil || t != &w.table {
		set = m.set(int32(m.extra(t, loopColumn, state)))
	} else if number := m.extra(t, loopColumn, state); number != 0 {
		set = &w.loops[number-1]
	} else if class, _ := m.Alphabet.At(text, next); t.cell(class, state) == state || t.cell(class, state) == -state {
		set = w.learnLoop(state)
	}
	switch {
	case set == nil || !set.Has(text[next]):
		return i
	case limit > i:
		return m.floor(text, set.Forward(text, i, limit))
	}
	return symbol.Ceil(text, set.Back(text, limit, i), m.Alphabet.Bytes)
}

// learnLoop works out the bytes that leave a lazy state as it is.
func (w *memory) learnLoop(state int) *span.Set {
	a, self := &w.m.Alphabet, w.cache.Key(state)
	loops := func(class int) bool { return slices.Equal(w.nextKey(self, class), self) }
	var classes, set span.Set
	for class := range w.samples {
		if loops(class) {
			classes.Add(byte(class))
		}
	}
	runes := !a.Bytes && a.Pages == "" && a.Letters == nil && loops(a.Rest)
	for c := range 256 {
		if c >= utf8.RuneSelf && !a.Bytes && runes || (c < utf8.RuneSelf || a.Bytes) && classes.Has(a.Direct[c]) {
			set.Add(byte(c))
		}
	}
	w.loops = append(w.loops, set)
	w.cache.SetCell(state, a.Size+loopColumn, len(w.loops))
	return &w.loops[len(w.loops)-1]
}

const (
	sliceBytes = 256
	round      = 4 * sliceBytes
	// runUp is how far before its slice a walk starts, to fall into step with the true one.
	runUp = 16
)

// A slicer passes text in which an automaton meets no special state, by four walks over neighbouring
// slices at once. Three of them guess their first state, and a round counts only if each guess proves right.
type slicer struct {
	resume, pause int
	home          int // a state to guess from if the present one leads to a special one
}

func (p *slicer) skip(m *Machine, t *Table, text string, state, i, limit int) (_, _ int) {
	if i < p.resume || m.info(t, state)&matchBit != 0 {
		return state, i
	}
	from := i
	if t.Wide {
		state, i = rounds[int32](m, t, text, p.home, state, i, limit)
	} else {
		state, i = rounds[uint8](m, t, text, p.home, state, i, limit)
	}
	if p.pause = min(2*max(p.pause, round), 128*round); i-from >= round {
		p.pause = 0
	}
	p.resume = i + min(p.pause, limit-i)
	return state, i
}

func rounds[C cellType](m *Machine, t *Table, text string, home, state, i, limit int) (_, _ int) {
	cells, stride, special, direct := t.Cells, t.Stride, t.LastSpecial, m.Alphabet.Direct
	step := func(state, at int) int {
		return load[C](cells, stride*int(raw.U8(direct, int(raw.U8(text, at)))), state)
	}
	for ; i+round <= limit && (m.Alphabet.Bytes || isASCII(text[i:i+round])); i += round {
		s0, s1, s2, s3 := state, state, state, state
		for j := i - runUp; j < i; j++ {
			s1, s2, s3 = step(s1, j+sliceBytes), step(s2, j+2*sliceBytes), step(s3, j+3*sliceBytes)
			if s1 <= special || s2 <= special || s3 <= special {
				s1, s2, s3 = home, home, home
			}
		}
		guesses := [3]int{s1, s2, s3}
		for j := i; j < i+sliceBytes; j++ {
			s0, s1, s2, s3 = step(s0, j), step(s1, j+sliceBytes), step(s2, j+2*sliceBytes), step(s3, j+3*sliceBytes)
			if s0 <= special || s1 <= special || s2 <= special || s3 <= special {
				return state, i
			}
		}
		if guesses != [3]int{s0, s1, s2} {
			return s0, i + sliceBytes
		}
		state = s3
	}
	return state, i
}

func isASCII(round string) bool {
	var all uint64
	for i := 0; i < len(round); i += 32 {
		all |= raw.U64(round, i) | raw.U64(round, i+8) | raw.U64(round, i+16) | raw.U64(round, i+24)
	}
	return all&0x8080808080808080 == 0
}
