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

// Tokens serves [runtime.Matcher.Scanner]. The batch must have room for a token. The note holds how many
// bytes of an undecided token have been read, and the state after them.
func (e *Engine) Tokens(
	batch []runtime.Match, text string, at int, last bool, note *[2]int,
) (n, resume int, stuck bool) {
	out, c := sink{batch: batch}, cursor{start: at, at: at + note[0], state: uint(note[1])}
	stuck = e.tokens(&c, text, last, &out)
	*note = [2]int{c.at - c.start, int(c.state)}
	return out.stored, c.start, stuck
}

// tokens yields the tokens from a cursor on, and leaves it in the next one. Stuck says that nothing but
// the empty string matches there. Unless last is set, more text may follow, and it stops in the first
// token that could depend on that.
func (e *Engine) tokens(c *cursor, text string, last bool, out *sink) (stuck bool) {
	for more := true; more && c.start < len(text); c.at = c.start {
		if len(text)-c.start > leastChunk {
			if !e.run(c, text, out) {
				c.at = c.start
				return false
			}
			if !last && c.state >= e.FirstFresh && !e.final(c.state) {
				return false
			}
		}
		switch pattern, end, state := e.plainToken(text, c.start); {
		case end == len(text) && !last && !e.final(state):
			more = false
		case pattern < 0 || end == c.start:
			c.start, more, stuck = e.backUp(text, c.start, last, out)
		default:
			c.start, more = end, out.put(runtime.Match{Pattern: pattern, Start: c.start, End: end})
		}
	}
	return stuck
}

// backUp yields a token that the automaton may read beyond, and if it reads far, the tokens that it passed.
func (e *Engine) backUp(text string, at int, last bool, out *sink) (resume int, more, stuck bool) {
	var seen *trail
	more = true
	for far := at + 1; more && at < far; {
		pattern, end, stop := e.token(text, at, seen)
		if undecided := stop == len(text) && !last; undecided || end == at {
			more, stuck = false, !undecided
			break
		}
		more = out.put(runtime.Match{Pattern: pattern, Start: at, End: end})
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

// run yields the tokens from a cursor on until one is not plain or reaches the end of the text.
// It returns false if the sink is full.
func (e *Engine) run(c *cursor, text string, out *sink) bool {
	if c.at == c.start {
		class, width := e.Alphabet.At(text, c.at)
		c.at, c.state = c.at+width, e.next(e.start(text, c.at), class)
	}
	for size := leastChunk; c.state >= e.FirstFresh && c.at < len(text); size = min(2*size, 2*mostChunk) {
		if size > mostChunk && !e.readSliced(c, text, out) {
			return false
		}
		if c.state >= e.FirstFresh && !e.read(c, text, min(c.at+min(size, mostChunk), len(text)), out) {
			return false
		}
	}
	return true
}

// A cursor is how far a run has come. It has halted if its state is below FirstFresh.
type cursor struct {
	start int  // of the token being read
	at    int  // the next symbol
	state uint // it means nothing while at is start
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
		m := runtime.Match{Pattern: e.winnerAt(text, end, uint(uint16(cell))), Start: c.start, End: end}
		if c.start = end; !out.put(m) {
			return false
		}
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
