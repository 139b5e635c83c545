package grammar

import (
	"github.com/matchgen/matchgen/runtime/internal/raw"
	"github.com/matchgen/matchgen/runtime/internal/symbol"
	"github.com/matchgen/matchgen/runtime/table"
)

// Shift is algorithm 4.17: [Trie], moving left after each attempt by the functions b1 and b2,
// lengthened by both symbols of lookahead that section 4.3.2 suggests. At best it reads one symbol in
// as many as the shortest run of terminals has, and at worst as many as Trie. It is chosen where
// every production begins with several terminals.
//
// In the paper one chain rule or empty production makes every shift 1. Here they take no part in
// the shifts, and what they derive is reported at the offsets passed over too. A shift of n symbols
// moves n bytes, which is never further and needs no decoding.
type Shift struct {
	Trie  Trie
	B1    table.Numbers `doc:"By state: the least shift that puts the symbols read inside a production's terminals."`
	B2    table.Numbers `doc:"By state: the least shift at which such terminals can end among them or before."`
	After table.Numbers `doc:"By class: its least index, past 0, in a production's terminals."`
}

// Starts implements [Engine].
func (e *Shift) Starts(text string, yield func(start, production int) bool) { e.search(text, yield) }

// search returns the number of attempts that it made.
func (e *Shift) search(text string, yield func(start, production int) bool) (attempts int) {
	t := &e.Trie
	h := t.newHistory(text)
	defer h.release()
	for at, shift := len(text), 1; h.quiet(at) || h.report(at, at, yield); attempts++ {
		next := e.skip(text, at, shift)
		for len(h.everywhere) > 0 && at > 0 {
			if at = symbol.Back(text, at, 1, t.Alphabet.Bytes); at == next {
				break
			}
			if !h.report(at, at, yield) {
				return attempts
			}
		}
		if next < 0 {
			break
		}
		at, shift = next, 1
		for i := range t.Roots.Len() {
			state, depth, class := t.attempt(h, text, at, t.Roots.At(i))
			inside := e.B1.At(state)
			if class >= 0 {
				inside = max(inside, e.After.At(class)-depth)
			}
			shift = max(shift, min(inside, e.B2.At(state)))
		}
	}
	return attempts
}

// skip returns the offset of the next attempt, at least shift before at, or -1 if there is none.
func (e *Shift) skip(text string, at, shift int) int {
	if at == 0 {
		return -1
	}
	before := &e.Trie.Before
	for at -= max(shift, 1+int(before[text[at-1]])); at >= 0; {
		n := int(before[raw.U8(text, at)])
		if n == 0 {
			return e.Trie.floor(text, at)
		}
		at -= n
	}
	return -1
}
