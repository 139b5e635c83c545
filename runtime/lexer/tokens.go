package lexer

import (
	"unicode/utf8"

	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/runtime/internal/raw"
)

const (
	// A run of tokens is read in chunks, which grow between these sizes so that a caller who stops early
	// has paid for little more.
	leastChunk, mostChunk = 32, 512
	// longOvershoot is how far a walk may read past its token before that must not happen again.
	longOvershoot = 32
)

// Tokens yields the tokens from an offset on, and returns where the next one starts. Stuck says that
// nothing but the empty string matches there. Unless last is set, more text may follow, and Tokens
// stops before the first token that could depend on it.
func (e *Engine) Tokens(text string, at int, last bool, yield func(runtime.Match) bool) (resume int, stuck bool) {
	for more := true; more && at < len(text); {
		if len(text)-at > leastChunk {
			if at, more = e.run(text, at, yield); !more {
				break
			}
		}
		pattern, end := e.plainToken(text, at)
		if pattern < 0 || end == at || end == len(text) && !last {
			at, more, stuck = e.backUp(text, at, last, yield)
		} else {
			at, more = end, yield(runtime.Match{Pattern: pattern, Start: at, End: end})
		}
	}
	return at, stuck
}

// backUp yields a token that the automaton may read beyond, and if it reads far, the tokens that it passed.
func (e *Engine) backUp(text string, at int, last bool, yield func(runtime.Match) bool) (resume int, more, stuck bool) {
	var seen *trail
	for far := at + 1; at < far; {
		pattern, end, stop := e.token(text, at, seen)
		undecided := stop == len(text) && !last
		if more = !undecided && end > at && yield(runtime.Match{Pattern: pattern, Start: at, End: end}); !more {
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

// wide returns the least byte that is not a symbol by itself.
func (e *Engine) wide() uint {
	if e.Alphabet.Bytes {
		return 256
	}
	return utf8.RuneSelf
}

// plainToken returns the token at an offset if the automaton stops at its end, and else -1.
func (e *Engine) plainToken(text string, at int) (pattern, end int) {
	state, i := e.start(text, at), at
	for least := e.FirstFresh; i < len(text); least = e.FirstInner {
		class, width := e.Alphabet.At(text, i)
		next := e.next(state, class)
		if next < least {
			if next < e.Dead {
				return -1, at
			}
			break
		}
		state, i = next, i+width
	}
	return e.winner(e.verdict(state, e.kindAt(text, i))), i
}

// run yields the tokens from an offset on until one is not plain or reaches the end of the text.
// It returns where that starts, and false if yield did.
func (e *Engine) run(text string, at int, yield func(runtime.Match) bool) (resume int, more bool) {
	var ends [mostChunk]uint32
	class, width := e.Alphabet.At(text, at)
	state, i := e.next(e.start(text, at), class), at+width
	for size := leastChunk; state >= e.FirstFresh && i < len(text); size = min(2*size, mostChunk) {
		base, n := i, 0
		state, i, n = e.read(&ends, text, state, i, min(i+size, len(text)))
		for _, cell := range ends[:n] {
			end, kind := base+int(cell>>16), 0
			if e.Kinds != "" {
				kind = e.kindAt(text, end)
			}
			if !yield(runtime.Match{Pattern: e.winner(e.verdict(uint(uint16(cell)), kind)), Start: at, End: end}) {
				return at, false
			}
			at = end
		}
	}
	return at, true
}

// read runs the automaton over the symbols that start in text[from:to], unless it halts first. For each
// token that ends it stores the offset from from<<16 | the state there.
func (e *Engine) read(ends *[mostChunk]uint32, text string, state uint, from, to int) (uint, int, int) {
	i, n := from, 0
	for i < to && state >= e.FirstFresh {
		class, width := int(raw.U8(e.Alphabet.Direct, int(text[i]))), 1
		if uint(text[i]) >= e.wide() {
			class, width = e.Alphabet.At(text, i)
		}
		ends[n] = uint32(i-from)<<16 | uint32(state)
		if state = e.next(state, class); e.fresh(state) {
			n++
		}
		i += width
	}
	return state, i, n
}
