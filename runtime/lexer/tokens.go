package lexer

import (
	"unicode/utf8"

	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/runtime/internal/raw"
)

const (
	// A run of tokens is read in chunks, which grow between these sizes so that a caller who stops early
	// has paid for little more.
	leastChunk, mostChunk = 32, 128
	// shortToken is the length from which a token is likely to be in a loop of one state.
	shortToken = 12
	// longOvershoot is how far a walk may read past its token before that must not happen again.
	longOvershoot = 32
)

// Tokens serves [runtime.Matcher.Scanner]. The batch must have room for a token.
func (e *Engine) Tokens(batch []runtime.Match, text string, at int, last bool) (n, resume int, stuck bool) {
	out := sink{batch: batch}
	resume, stuck = e.tokens(text, at, last, &out)
	return out.stored, resume, stuck
}

// tokens yields the tokens from an offset on, and returns where the next one starts. Stuck says that
// nothing but the empty string matches there. Unless last is set, more text may follow, and it
// stops before the first token that could depend on it.
func (e *Engine) tokens(text string, at int, last bool, out *sink) (resume int, stuck bool) {
	for more := true; more && at < len(text); {
		if len(text)-at > leastChunk {
			if at, more = e.run(text, at, out); !more {
				break
			}
		}
		switch pattern, end, state := e.plainToken(text, at); {
		case end == len(text) && !last && !e.final(state):
			more = false
		case pattern < 0 || end == at:
			at, more, stuck = e.backUp(text, at, last, out)
		default:
			at, more = end, out.put(runtime.Match{Pattern: pattern, Start: at, End: end})
		}
	}
	return at, stuck
}

// backUp yields a token that the automaton may read beyond, and if it reads far, the tokens that it passed.
func (e *Engine) backUp(text string, at int, last bool, out *sink) (resume int, more, stuck bool) {
	var seen *trail
	for far := at + 1; at < far; {
		pattern, end, stop := e.token(text, at, seen)
		undecided := stop == len(text) && !last
		if more = !undecided && end > at && out.put(runtime.Match{Pattern: pattern, Start: at, End: end}); !more {
			stuck = !undecided && end == at
			break
		}
		if at = end; stop-end > longOvershoot {
			if far = max(far, stop); seen == nil {
				seen = e.newTrail(at)
			}
		}
	}
	if seen != nil {
		trails.Put(seen)
	}
	return at, more, stuck
}

// plainToken returns the token at an offset if the automaton stops at its end, and else -1.
// It also returns the state in which it stopped.
func (e *Engine) plainToken(text string, at int) (pattern, end int, last uint) {
	state, i := uint(e.Starts[0]), at
	if e.Kinds != "" {
		state = e.start(text, at)
	}
	cells, direct, stride := string(e.Next), e.Alphabet.Direct, 2*e.States
	head := text[:min(len(text), at+shortToken)]
	for least := e.FirstFresh; uint(i) < uint(len(head)) && head[i] < utf8.RuneSelf; least = e.FirstInner {
		next := step(cells, int(raw.U8(direct, int(head[i])))*stride, state)
		if next < least {
			if next < e.Dead || e.Kinds != "" {
				break
			}
			return e.winner(e.verdict(state, 0)), i, state
		}
		state, i = next, i+1
	}
	return e.restOfToken(text, at, i, state)
}

// restOfToken goes on with plainToken for a token that is long or not ASCII. That leaves the loop for
// the others with no call, and so with all its values in registers.
func (e *Engine) restOfToken(text string, at, i int, state uint) (pattern, end int, last uint) {
	cells, direct, stride := string(e.Next), e.Alphabet.Direct, 2*e.States
	for i < len(text) {
		class, width := int(raw.U8(direct, int(text[i]))), 1
		if text[i] >= utf8.RuneSelf {
			class, width = e.Alphabet.At(text, i)
		}
		next := step(cells, class*stride, state)
		if next < e.Dead {
			return -1, at, state
		}
		if next < e.FirstFresh || i > at && next < e.FirstInner {
			break
		}
		// While the state stays the same, as in a comment, no load waits for another.
		for i += width; next == state && uint(i) < uint(len(text)); i++ {
			if text[i] >= utf8.RuneSelf || step(cells, int(raw.U8(direct, int(text[i])))*stride, state) != next {
				break
			}
		}
		state = next
	}
	return e.winnerAt(text, i, state), i, state
}

// run yields the tokens from an offset on until one is not plain or reaches the end of the text.
// It returns where that starts, and false if the sink is full.
func (e *Engine) run(text string, at int, out *sink) (resume int, more bool) {
	class, width := e.Alphabet.At(text, at)
	c := cursor{start: at, at: at + width, state: e.next(e.start(text, at), class)}
	for size := leastChunk; c.state >= e.FirstFresh && c.at < len(text); size = min(2*size, 2*mostChunk) {
		if size > mostChunk && !e.readSliced(&c, text, out) {
			return c.start, false
		}
		if c.state >= e.FirstFresh && !e.read(&c, text, min(c.at+min(size, mostChunk), len(text)), out) {
			return c.start, false
		}
	}
	return c.start, true
}

// A cursor is how far a run has come. It has halted if its state is below FirstFresh.
type cursor struct {
	start int // of the token being read
	at    int // the next symbol
	state uint
}

// read moves a cursor that has not halted over the symbols that start before an offset, at most mostChunk
// bytes on, and yields the tokens that end. It returns false if the sink is full.
func (e *Engine) read(c *cursor, text string, to int, out *sink) bool {
	var ends [mostChunk]uint32
	from := c.at
	n := e.readASCII(c, text[:to], &ends)
	state, at := c.state, c.at
	for at < to && state >= e.FirstFresh {
		class, width := int(raw.U8(e.Alphabet.Direct, int(text[at]))), 1
		if text[at] >= utf8.RuneSelf {
			class, width = e.Alphabet.At(text, at)
		}
		ends[n&(mostChunk-1)] = uint32(at-from)<<16 | uint32(state)
		if state, at = e.next(state, class), at+width; state >= e.FirstFresh {
			n += int(uint32(state-e.FirstInner) >> 31)
		}
	}
	c.state, c.at = state, at
	for _, cell := range ends[:n] {
		end := from + int(cell>>16)
		if !out.put(runtime.Match{Pattern: e.winnerAt(text, end, uint(uint16(cell))), Start: c.start, End: end}) {
			return false
		}
		c.start = end
	}
	return true
}

// readASCII is the start of read, up to the first rune that needs a call. It stores an end for each
// token, as its offset past the cursor's<<16 | its last state, and returns their number.
func (e *Engine) readASCII(c *cursor, text string, ends *[mostChunk]uint32) (n int) {
	cells, direct, stride := string(e.Next), e.Alphabet.Direct, 2*e.States
	state, i := c.state, 0
	for text = text[c.at:]; uint(i) < uint(len(text)) && (text[i] < utf8.RuneSelf || e.Alphabet.Bytes); {
		ends[n&(mostChunk-1)] = uint32(i)<<16 | uint32(state)
		state = step(cells, int(raw.U8(direct, int(text[i])))*stride, state)
		if i++; state < e.FirstFresh {
			break
		}
		n += int(uint32(state-e.FirstInner) >> 31)
	}
	c.state, c.at = state, c.at+i
	return n
}
