package lexer

// A walk through a table waits for each load before it can start the next. So a long text is read in
// four slices side by side. All but the first begin with a guess, that a token starts there. The true
// walk then goes on into each until the two agree, which in most languages is within a token or a line.

import (
	"math/bits"

	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/runtime/internal/raw"
)

const (
	sliceBytes = 256
	blockBytes = 4 * sliceBytes
)

// A block is the states of a walk over so many bytes: before the first, and after each.
type block struct {
	columns [256]int // by byte: where its column starts in Next
	states  [1 + blockBytes]uint16
}

// readSliced moves a cursor over whole blocks in which every byte is a symbol, and yields the tokens
// that end. It returns false if the sink is full.
func (e *Engine) readSliced(c *cursor, text string, out *sink) bool {
	// A guess could lead to a state that has no row, and marksBelow needs the top bit of a state.
	if e.NFA != nil || int(e.Dead)+e.States > 1<<15 || !e.hasBlock(text, c.at) {
		return true
	}
	var b block
	for i := range b.columns {
		b.columns[i] = 2 * int(e.Alphabet.Direct[i]) * e.States
	}
	for more := true; more; more = e.hasBlock(text, c.at) {
		b.states[0] = uint16(c.state)
		guess := e.Dead
		if c.at-c.start > blockBytes { // a token so long is likely to go on
			guess = c.state
		}
		b.fill(string(e.Next), text[c.at:c.at+blockBytes], guess)
		if !e.yieldBlock(&b, c, text, out) {
			return false
		}
		if c.state < e.FirstFresh {
			break
		}
	}
	return true
}

func (e *Engine) hasBlock(text string, at int) bool {
	if len(text)-at < blockBytes {
		return false
	}
	for i := at; i < at+blockBytes && !e.Alphabet.Bytes; i += 32 {
		if (raw.U64(text, i)|raw.U64(text, i+8)|raw.U64(text, i+16)|raw.U64(text, i+24))&0x8080808080808080 != 0 {
			return false
		}
	}
	return true
}

// fill walks from the block's first state over its text.
func (b *block) fill(cells, text string, guess uint) {
	s0, s1, s2, s3 := uint(b.states[0]), guess, guess, guess
	for i := range sliceBytes {
		s0 = step(cells, b.columns[raw.U8(text, i)], s0)
		s1 = step(cells, b.columns[raw.U8(text, i+sliceBytes)], s1)
		s2 = step(cells, b.columns[raw.U8(text, i+2*sliceBytes)], s2)
		s3 = step(cells, b.columns[raw.U8(text, i+3*sliceBytes)], s3)
		b.states[1+i], b.states[1+i+sliceBytes] = uint16(s0), uint16(s1)
		b.states[1+i+2*sliceBytes], b.states[1+i+3*sliceBytes] = uint16(s2), uint16(s3)
	}
	for from := sliceBytes; from < blockBytes; from += sliceBytes {
		for i, state := from, uint(b.states[from]); i < from+sliceBytes; i++ {
			if state = step(cells, b.columns[raw.U8(text, i)], state); uint16(state) == b.states[1+i] {
				break
			}
			b.states[1+i] = uint16(state)
		}
	}
}

// marksBelow returns a bit for each of 64 states, set if it is below a limit.
func marksBelow(states *[64]uint16, limit uint) (marks uint64) {
	const ones, tops, gather = 0x0001_0001_0001_0001, 0x8000_8000_8000_8000, 1 | 1<<15 | 1<<30 | 1<<45
	bounds := uint64(limit-1)*ones | tops
	four := func(s *[4]uint16) uint64 {
		word := uint64(s[0]) | uint64(s[1])<<16 | uint64(s[2])<<32 | uint64(s[3])<<48
		return (bounds - word) & tops * gather >> 60
	}
	for i := 48; i >= 0; i -= 16 {
		s := (*[16]uint16)(states[i:])
		marks = marks<<16 | four((*[4]uint16)(s[:])) | four((*[4]uint16)(s[4:]))<<4 |
			four((*[4]uint16)(s[8:]))<<8 | four((*[4]uint16)(s[12:]))<<12
	}
	return marks
}

// yieldBlock moves a cursor over a filled block, or to where its walk halts. It returns false if the sink is full.
func (e *Engine) yieldBlock(b *block, c *cursor, text string, out *sink) bool {
	yield := out.yield
	for from := 0; from < blockBytes; from += 64 {
		for marks := marksBelow((*[64]uint16)(b.states[1+from:]), e.FirstInner); marks != 0; marks &= marks - 1 {
			i := (from + bits.TrailingZeros64(marks)) & (blockBytes - 1)
			if uint(b.states[1+i]) < e.FirstFresh {
				c.state = e.Dead
				return true
			}
			m := runtime.Match{Start: c.start, End: c.at + i}
			if e.Kinds == "" {
				m.Pattern = e.winner(e.verdict(uint(b.states[i]), 0))
			} else {
				m.Pattern = e.winner(e.verdict(uint(b.states[i]), int(e.Kinds[e.Alphabet.Direct[text[m.End]]])))
			}
			// This is put, which is too large to be inlined.
			if c.start = m.End; yield != nil {
				if !yield(m) {
					return false
				}
			} else if !out.store(m) {
				return false
			}
		}
	}
	c.at, c.state = c.at+blockBytes, uint(b.states[blockBytes])
	return true
}
