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
	"math/bits"
	"unicode/utf8"

	"github.com/matchgen/matchgen/runtime/internal/raw"
)

// What the backtracker returns in place of the end of a match.
const (
	failed    = -1
	gaveUp    = -2
	undecided = -3 // more text may follow, and has a say
)

// How much of a repeat is read before the vector unit is called: by the byte, and by the word.
const scalarBytes, wordBytes = 16, 32

// A backtracker is the state of one attempt, and the settings of the next.
type backtracker struct {
	m     *Machine
	more  bool // the text is a window of a stream, and more may follow
	eager bool // stop as soon as there is sure to be a match; its end and entry are then unknown

	soiled  bool // the slots hold captures of an attempt that is over
	entry   int  // that matched
	work    int  // cycles spent on paths that failed, roughly
	first   int  // where the attempt began
	reached int  // how far a path that failed came

	depth   int
	choices [14]choice
	older   *[]choice // those for which there was no room
}

// try runs the code from pc at offset i, and returns the end of the preferred match, with its captures in slots.
//
// Whatever needs a call is left to a method that returns the next pc and offset, so that nothing is live
// across a call and the loop stays in registers. A pc of 0 fails, and a negative one is the answer.
func (b *backtracker) try(text string, pc, i int, slots []int) (end int) {
	b.work, b.first, b.reached, b.depth = 0, i, i, 0
	for {
		in := b.m.instruction(pc)
		// The commonest instruction of all is worth a branch of its own.
		for ; in.op() == opSaveOnce; in = b.m.instruction(pc) {
			if slot := in.argument(); slot < len(slots) {
				slots[slot] = i
			}
			pc += instructionBytes
		}
		pc += instructionBytes
		switch in.op() {
		case opLiteral:
			var word uint64
			if rest := len(text) - i; rest >= 8 {
				word = raw.U64(text, i)
			} else if rest >= in.length() && len(text) >= 8 {
				word = raw.U64(text, len(text)-8) >> (-8 * rest & 63)
			} else if rest > 0 && in.length() == 1 {
				word = uint64(raw.U8(text, i))
			} else {
				pc, i = b.lastLiteral(text, pc, i)
				break
			}
			if (word^in.bytes())<<(-8*in.length()&63) == 0 {
				i += in.length()
				continue
			}
			pc = 0

		case opOne:
			if i == len(text) || raw.U8(text, i) >= utf8.RuneSelf {
				pc, i = b.oneRune(text, pc, i)
			} else if b.m.set(in.set()).Has(raw.U8(text, i)) {
				i++
				continue
			} else {
				pc = 0
			}

		case opLast:
			if b.eager {
				pc, i = b.repeat(text, pc, i)
				break
			}
			fallthrough
		case opPossessive, opGreedy:
			stop := i
			if most := in.max(); most >= allBut && most != unbounded {
				// The repeat ends at one byte value, which is looked for in eight bytes at a time.
				const lows, highs = 0x0101010101010101, 0x8080808080808080
				var ends uint64
				for spread := uint64(byte(most)) * lows; ends == 0 && stop-i < wordBytes && len(text) >= 8; {
					at := min(stop, len(text)-8) // the last word may overlap the one before
					word := (raw.U64(text, at) ^ spread) >> (8 * (stop - at) & 63)
					if ends, stop = (word-lows)&^word&highs, stop+8; ends != 0 || stop >= len(text) {
						stop, ends = min(stop-8+bits.TrailingZeros64(ends)>>3, len(text)), 1
					}
				}
				if ends == 0 {
					pc, i = b.repeat(text, pc, i)
					break
				}
			} else {
				set, near := b.m.set(in.set()), min(len(text), i+min(most, scalarBytes))
				for stop < near && set.Has(raw.U8(text, stop)) {
					stop++
				}
				if stop < len(text) && stop-i < most && (stop == near || raw.U8(text, stop) >= utf8.RuneSelf) {
					pc, i = b.repeat(text, pc, i)
					break
				}
			}
			spare := stop - i - in.min()
			if i = stop; b.more && i == len(text) {
				pc = undecided
			} else if spare < 0 {
				pc = 0
			} else if in.op() != opGreedy || spare == 0 {
				continue
			} else {
				pc, i = b.choose(pc, i, choice{int32(pc), int32(spare), i})
			}

		case opLazy:
			pc, i = b.lazy(text, pc, i, in.max())

		case opSplitLast:
			if b.eager {
				pc = matched
				break
			}
			b.commit()
			fallthrough
		case opSplit:
			if i < len(text) {
				c := raw.U8(text, i)
				if !b.m.set(in.set()).Has(c) {
					if pc += in.target(); b.m.set(in.guard()).Has(c) {
						continue
					}
					pc = 0
					break
				}
				if !b.m.set(in.guard()).Has(c) {
					continue
				}
				pc, i = b.choose(pc, i, choice{pc: int32(pc + in.target()), at: i})
			} else {
				pc, i = b.splitAtEnd(pc, i)
			}

		case opJump:
			pc += in.target()
			continue

		case opSave:
			slot := in.argument()
			if slot >= len(slots) {
				continue
			}
			was := slots[slot]
			if slots[slot] = i; b.depth == 0 {
				b.soiled = true
				continue
			}
			pc, i = b.choose(pc, i, choice{pc: int32(-slot), at: was})

		case opAssert:
			if in.argument() == beginText && i == 0 || in.argument() == endText && i == len(text) && !b.more {
				continue
			}
			pc, i = b.assert(text, pc, i)

		case opAccept:
			if b.entry, pc = in.argument(), matched; b.older == nil {
				return i
			}

		case opGiveUp:
			pc = gaveUp

		default:
			pc = 0
		}
		if pc == 0 {
			if b.depth == 0 {
				b.work += i - b.first
				pc = failed
			} else {
				pc, i = b.retry(text, i, slots)
			}
		}
		if pc < 0 {
			if b.older != nil {
				pc, i = b.forget(pc, i)
			}
			if pc == matched {
				return i
			}
			return pc
		}
	}
}

// matched is the pc that makes try return its offset.
const matched = -4

// last returns the instruction before pc.
func (b *backtracker) last(pc int) instruction { return b.m.instruction(pc - instructionBytes) }

// lastLiteral is opLiteral where no whole word of text is left to load.
func (b *backtracker) lastLiteral(text string, pc, i int) (_, _ int) {
	in := b.last(pc)
	var word uint64
	rest := min(len(text)-i, in.length())
	for j := i + rest - 1; j >= i; j-- {
		word = word<<8 | uint64(raw.U8(text, j))
	}
	switch {
	case (word^in.bytes())&(1<<(8*rest&63)-1) != 0:
	case rest == in.length():
		return pc, i + rest
	case b.more:
		return undecided, i
	}
	return 0, i
}

// splitAtEnd is opSplit at the end of the text, where a branch that must read is no choice.
func (b *backtracker) splitAtEnd(pc, i int) (_, _ int) {
	other, first := pc+b.last(pc).target(), pc
	for b.m.instruction(first).op() == opSave {
		first += instructionBytes
	}
	if op := b.m.instruction(first).op(); !b.more && (op == opOne || op == opLiteral) {
		return other, i
	}
	return b.choose(pc, i, choice{pc: int32(other), at: i})
}

// oneRune is opOne at a byte above ASCII, or at the end of the text.
func (b *backtracker) oneRune(text string, pc, i int) (_, _ int) {
	if i == len(text) && b.more {
		return undecided, i
	}
	if width := b.m.widthIn(b.last(pc).set(), text, i); width > 0 {
		return pc, i + width
	}
	return 0, i
}

func (b *backtracker) assert(text string, pc, i int) (_, _ int) {
	switch conditions := b.last(pc).argument(); {
	case conditions == beginText:
	case i == len(text) && b.more:
		return undecided, i
	case conditions != endText && conditions&^b.m.holdsAt(text, i) == 0:
		return pc, i
	}
	return 0, i
}

// widthIn returns the width of the symbol at offset i, or 0 if it is not in a set or there is none.
func (m *Machine) widthIn(set int32, text string, i int) int {
	switch {
	case i == len(text):
		return 0
	case text[i] < utf8.RuneSelf && m.set(set).Has(text[i]):
		return 1
	case text[i] < utf8.RuneSelf:
		return 0
	}
	class, width := m.Alphabet.At(text, i)
	if row := m.members(set); row >= 0 && m.isMember(row, class) || m.set(set).Has(text[i]) {
		return width
	}
	return 0
}
