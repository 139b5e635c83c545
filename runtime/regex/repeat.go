package regex

// The backtracker's repeats, where they are long or meet runes above ASCII.

import (
	"math"
	"unicode/utf8"

	"github.com/matchgen/matchgen/runtime/internal/raw"
)

// repeat runs the greedy or possessive repeat before pc.
func (b *backtracker) repeat(text string, pc, from int) (_, _ int) {
	m, in := b.m, b.last(pc)
	most, sure := in.max(), b.eager && in.op() == opLast
	if sure {
		most = in.min()
	} else if most >= allBut {
		most = math.MaxInt
	}
	i, least := from, from+in.min()
	if limit := i + min(most, len(text)-i); sure || len(text) < 8 {
		i = m.set(in.set()).Ahead(text, i, limit)
	} else if i < limit && m.set(in.set()).Has(raw.U8(text, i)) {
		i = m.set(in.set()).Forward(text, i, limit)
	}
	if i < len(text) && raw.U8(text, i) >= utf8.RuneSelf && m.Runes != "" {
		i, least = m.repeatRunes(in, most, text, from, i)
	}
	switch {
	case b.more && i == len(text):
		return undecided, i
	case i < least:
		return 0, i
	case sure:
		return matched, i
	case in.op() != opGreedy || i == least:
		return pc, i
	case i-least > math.MaxInt32-1:
		return gaveUp, i
	}
	return b.choose(pc, i, choice{int32(pc), int32(i - least), i})
}

// repeatRunes carries on a repeat that began at from and met a byte above ASCII at i. It returns
// where the repeat ends, and where its first min symbols do, which is further on if it has too few.
func (m *Machine) repeatRunes(in instruction, most int, text string, from, i int) (end, least int) {
	row, set, count := m.members(in.set()), m.set(in.set()), i-from
	if least = from + in.min(); row < 0 {
		return i, least
	}
	for ; i < len(text) && count < most; count++ {
		c := raw.U8(text, i)
		if c < utf8.RuneSelf {
			if !set.Has(c) {
				break
			}
			i++
			continue
		}
		class, width := 0, 2
		if isPair(text, i) && m.Alphabet.High == "" {
			class = pairClass(&m.Alphabet, c, raw.U8(text, i+1))
		} else if run := tripleRun(text, i); run != 0 && m.Alphabet.High == "" {
			// Twins are in the same sets, so either will do.
			class, width = tripleClass(&m.Alphabet, run, raw.U8(text, i+2)), 3
		} else {
			class, width = m.Alphabet.At(text, i)
		}
		if !m.isMember(row, class) {
			break
		}
		if i += width; count < in.min() {
			least += width - 1
		}
	}
	return i, least
}

// lazy takes the lazy repeat before pc to the next place where what follows it may match.
// The repeat may still add left symbols.
func (b *backtracker) lazy(text string, pc, from, left int) (_, _ int) {
	limit := len(text)
	if left != unbounded {
		limit = min(limit, from+left)
	}
	in, next := b.last(pc), b.m.literalAt(pc)
	i := b.m.set(in.guard()).Ahead(text, from, limit)
	for i < limit && next.rulesOut(text, i) {
		if c := raw.U8(text, i); c >= utf8.RuneSelf || !b.m.set(in.set()).Has(c) {
			break
		}
		i = b.m.set(in.guard()).Ahead(text, i+1, limit)
		b.work += missWork
	}
	if left != unbounded {
		left -= i - from
	}
	switch {
	case i == len(text) && b.more:
		return undecided, i
	case i == len(text) || left == 0:
		return pc, i
	}
	return b.choose(pc, i, choice{int32(pc), int32(left), i})
}

// giveBack returns the last offset from least to before i at which what follows the repeat before pc may match, or -1.
func (b *backtracker) giveBack(text string, pc, least, i int) int {
	skipped, next := b.m.set(b.last(pc).guard()), b.m.literalAt(pc)
	for ; ; b.work += missWork {
		if i = skipped.Back(text, least, i) - 1; i < least {
			return -1
		}
		if !next.rulesOut(text, i) && (utf8.RuneStart(text[i]) || b.m.floor(text, i) == i) {
			return i
		}
	}
}

// missWork is the cycles of a stop in a repeat that the literal after it rules out.
const missWork = 4

// literalAt returns as one instruction the first bytes of the literals that the code at pc begins with,
// whatever is saved between them, or 0.
func (m *Machine) literalAt(pc int) (literal instruction) {
	const room = 7
	for length := 0; length < room; pc += instructionBytes {
		if in := m.instruction(pc); in.op() == opLiteral {
			literal = literal&^0xFF | in>>8<<(8*(length+1)&63)
			length = min(length+in.length(), room)
			literal |= instruction(length<<4 | opLiteral)
		} else if in.op() != opSave && in.op() != opSaveOnce {
			break
		}
	}
	return literal
}

// rulesOut reports whether a literal is sure not to be at offset i. It says no near the end of the text.
func (in instruction) rulesOut(text string, i int) bool {
	return in != 0 && len(text)-i >= 8 && (raw.U64(text, i)^in.bytes())<<(-8*in.length()&63) != 0
}
