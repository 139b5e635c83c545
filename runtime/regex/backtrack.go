package regex

// The backtracker tries one start by running an entry's instructions, and takes the other branch of
// the last choice when one fails. The generator has worked out which bytes each branch can begin with,
// so most choices are made on the next byte and leave nothing to come back to.
//
// It costs a few cycles for each instruction, and a cycle or less for each byte of a literal or repeat.
// It remembers no failures, so it could take exponential time: it counts the text that it reads again,
// and gives up past a budget. It is the first choice for captures, and for searching wherever a filter
// or an anchor leaves few starts.

import (
	"math"
	"unicode/utf8"

	"github.com/matchgen/matchgen/runtime/internal/raw"
	"github.com/matchgen/matchgen/runtime/internal/span"
)

// What the backtracker returns in place of the end of a match.
const (
	failed    = -1
	gaveUp    = -2
	undecided = -3 // more text may follow, and has a say
)

const (
	// retryWork is about the cycles of coming back to a choice. Each byte read again counts one more.
	retryWork = 12
	// The backtracker may spend baseBudget, and budgetPerByte for each byte that it has reached.
	baseBudget, budgetPerByte = 1024, 16
	maxChoices                = 1 << 16
	// scalarBytes is how much of a repeat is read before the vector unit is called.
	scalarBytes = 12
)

// A choice is something to come back to.
type choice struct {
	pc   int32 // where to go on; or, negated, a capture slot to put back to at
	left int32 // if the choice is the repeat before pc, the bytes that it can give back or the symbols that it can add
	at   int
}

// backtrack runs the code from pc at offset i, and returns the end of the preferred match. It leaves
// the entry in s.entry, the captures in slots if there are any, and what it wasted in s.work.
// Under s.eager it stops as soon as there is sure to be a match, whose end and entry are then unknown.
func (s *search) backtrack(text string, pc, i int, slots []int) (end int) {
	m := s.m
	choices, depth := s.choices[:], 0
	s.work, s.first, s.reached = 0, i, i
	var in instruction
	var back choice
	var left int
next:
	in = m.instruction(pc)
	pc += instructionBytes
	switch in.op() {
	case opLiteral:
		n := in.length()
		var word uint64
		switch rest := len(text) - i; {
		case rest >= 8:
			word = raw.U64(text, i)
		case rest >= n && len(text) >= 8:
			word = raw.U64(text, len(text)-8) >> (8 * (8 - rest) & 63)
		default:
			for j := len(text) - 1; j >= i; j-- {
				word = word<<8 | uint64(raw.U8(text, j))
			}
			if rest < n {
				if s.more && (word^in.bytes())&(1<<(8*rest&63)-1) == 0 {
					return undecided
				}
				goto fail
			}
		}
		if (word^in.bytes())<<((64-8*n)&63) != 0 {
			goto fail
		}
		i += n
		goto next

	case opOne:
		if i >= len(text) {
			goto edge
		}
		if c := raw.U8(text, i); c < utf8.RuneSelf {
			if i++; m.set(in.set()).Has(c) {
				goto next
			}
		} else if width := m.widthIn(in.set(), text, i); width > 0 {
			i += width
			goto next
		}
		goto fail

	case opGreedy, opPossessive, opLast:
		set, most := m.set(in.set()), in.max()
		if s.eager && in.op() == opLast {
			most = in.min()
		}
		from, least, limit := i, i+in.min(), len(text)
		if most != unbounded {
			limit = min(limit, i+most)
		}
		near := min(limit, i+scalarBytes)
		for i < near && set.Has(raw.U8(text, i)) {
			i++
		}
		if i == near && i < limit {
			i = set.Forward(text, i, limit)
		}
		if i < len(text) && raw.U8(text, i) >= utf8.RuneSelf && m.Runes != "" {
			i, least = m.repeatRunes(in, most, text, from, i)
		}
		if s.more && i == len(text) {
			return undecided
		}
		switch {
		case i < least:
			goto fail
		case in.op() == opLast && s.eager:
			return i
		case in.op() != opGreedy || i == least:
			goto next
		case i-least > math.MaxInt32-1:
			return gaveUp
		}
		back = choice{int32(pc), int32(i - least), i}
		goto choose

	case opLazy:
		left = in.max()
		goto lazy

	case opSplit, opSplitLast:
		if in.op() == opSplitLast {
			if s.eager {
				return i
			}
			depth, s.soiled = 0, true // no earlier choice will be needed
		}
		if i < len(text) {
			c := raw.U8(text, i)
			if !m.set(in.set()).Has(c) {
				if pc += in.target(); m.set(in.guard()).Has(c) {
					goto next
				}
				goto fail
			}
			if !m.set(in.guard()).Has(c) {
				goto next
			}
		}
		back = choice{pc: int32(pc + in.target()), at: i}
		goto choose

	case opJump:
		pc += in.target()
		goto next

	case opSaveOnce:
		if slot := in.argument(); slot < len(slots) {
			slots[slot] = i
		}
		goto next

	case opSave:
		slot := in.argument()
		if slot >= len(slots) {
			goto next
		}
		back = choice{pc: int32(-slot), at: slots[slot]}
		if slots[slot] = i; depth > 0 {
			goto choose
		}
		s.soiled = true
		goto next

	case opAssert:
		switch conditions := in.argument(); {
		case conditions == beginText:
			if i == 0 {
				goto next
			}
		case i == len(text) && s.more:
			return undecided
		case conditions == endText:
			if i == len(text) {
				goto next
			}
		case conditions&^m.holdsAt(text, i) == 0:
			goto next
		}
		goto fail

	case opAccept:
		s.entry = in.argument()
		return i

	case opGiveUp:
		return gaveUp
	}
	goto fail

lazy:
	{
		from, limit, skipped := i, len(text), m.set(in.guard())
		if left != unbounded {
			limit = min(limit, i+left)
		}
		near := min(limit, i+scalarBytes)
		for i < near && skipped.Has(raw.U8(text, i)) {
			i++
		}
		if i == near && i < limit {
			i = skipped.Forward(text, i, limit)
		}
		if left != unbounded {
			left -= i - from
		}
		if i == len(text) && s.more {
			return undecided
		}
		if left == 0 || i == len(text) {
			goto next
		}
		back = choice{int32(pc), int32(left), i}
	}
choose:
	if depth == len(choices) {
		if choices = s.moreChoices(choices); choices == nil {
			return gaveUp
		}
	}
	*raw.Element(choices, depth) = back
	depth++
	goto next

edge:
	if s.more {
		return undecided
	}
fail:
	s.reached = max(s.reached, i)
	for depth > 0 {
		depth--
		c := raw.Element(choices, depth)
		if c.pc < 0 {
			slots[-c.pc] = c.at
			continue
		}
		if s.work += retryWork + i - c.at; s.work > baseBudget+budgetPerByte*min(s.reached-s.first, 1<<24) {
			return gaveUp
		}
		if pc, i, left = int(c.pc), c.at, int(c.left); left == 0 {
			goto next
		}
		if in = m.instruction(pc - instructionBytes); in.op() == opLazy {
			width := 1
			if b := raw.U8(text, i); b >= utf8.RuneSelf {
				width = m.widthIn(in.set(), text, i)
			} else if !m.set(in.set()).Has(b) {
				width = 0
			}
			if width == 0 {
				continue
			}
			if i += width; left != unbounded {
				left--
			}
			goto lazy
		}
		least := i - left
		i = m.giveBack(m.set(in.guard()), text, least, i)
		s.work += c.at - max(i, least)
		if i < least {
			i = least
			continue
		}
		if i > least {
			c.left, c.at = int32(i-least), i
			depth++
		}
		goto next
	}
	s.work += i - s.first
	return failed
}

// giveBack returns the last start of a symbol from least to before i whose byte is not to be skipped, or -1.
func (m *Machine) giveBack(skipped *span.Set, text string, least, i int) int {
	for {
		if i = skipped.Back(text, least, i) - 1; i < least {
			return -1
		}
		if utf8.RuneStart(text[i]) || m.floor(text, i) == i {
			return i
		}
	}
}

// widthIn returns the width of the symbol at offset i, which is not ASCII, or 0 if it is not in a set.
func (m *Machine) widthIn(set int32, text string, i int) int {
	class, width := m.Alphabet.At(text, i)
	if row := m.members(set); row >= 0 && m.isMember(row, class) || m.set(set).Has(text[i]) {
		return width
	}
	return 0
}

// repeatRunes carries on a repeat that began at from and met a byte above ASCII at i. It returns
// where the repeat ends, and where its first min symbols do, which is further on if it has too few.
func (m *Machine) repeatRunes(in instruction, most int, text string, from, i int) (end, least int) {
	row, set, count := m.members(in.set()), m.set(in.set()), i-from
	if least = from + in.min(); row < 0 {
		return i, least
	}
	for ; i < len(text) && (count < most || most == unbounded); count++ {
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

// moreChoices returns a longer copy of a full stack, or nil if it is at its limit.
func (s *search) moreChoices(full []choice) []choice {
	if len(full) >= maxChoices {
		return nil
	}
	w := s.remember()
	longer := w.choices
	if len(longer) <= len(full) {
		longer = make([]choice, 8*len(full))
		w.choices = longer
	}
	copy(longer, full)
	return longer
}
