package regex

import (
	"encoding/binary"
	"errors"
	"regexp/syntax"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/matchgen/matchgen/gen/internal/automata/nfa"
)

// The operations and the layout of an instruction, as runtime/regex/code.go explains them.
const (
	opFail = iota
	opAccept
	opLiteral
	opOne
	opGreedy
	opLazy
	opPossessive
	opLast
	opSplit
	opSplitLast
	opJump
	opSave
	opSaveOnce
	opAssert
	opGiveUp

	instructionBytes = 8
	literalRoom      = 7
	maxSets          = 1 << 19
	maxJump          = 1 << 21
	unboundedCount   = 1<<11 - 1
	allBut           = 7 << 8
)

var errFarJump = errors.New("it has more than 2 million instructions")

// An assembler writes the code of a block.
type assembler struct {
	sets       *setPool
	code       []uint64
	conditions int // all that are asserted
}

func (a *assembler) offset(instruction int) int32 { return int32(instruction * instructionBytes) }

func (a *assembler) emit(op, argument int, guard, set int32) {
	a.code = append(a.code, uint64(op)|uint64(argument)<<4|uint64(guard)<<26|uint64(set)<<45)
}

// aim sets the target of a split or jump.
func (a *assembler) aim(from, to int) error {
	distance := to - (from + 1)
	if distance < -maxJump || distance >= maxJump {
		return errFarJump
	}
	a.code[from] |= uint64(distance) & (2*maxJump - 1) << 4
	return nil
}

func (a *assembler) String() string {
	code := make([]byte, 0, instructionBytes*len(a.code))
	for _, in := range a.code {
		code = binary.LittleEndian.AppendUint64(code, in)
	}
	return string(code)
}

// assemble writes a program, and returns the instruction that each node begins with. Nodes inside a
// literal have none, unless they are to be entered.
func (a *assembler) assemble(s *seer, entered map[int]bool) (places []int, err error) {
	places = make([]int, len(s.nodes))
	var aims [][2]int // an instruction and a node
	for todo := []int{0}; len(todo) > 0; {
		at := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		for inLiteral := false; places[at] == 0; {
			n := &s.nodes[at]
			if places[at] = len(a.code); n.circles {
				a.emit(opGiveUp, 0, 0, 0)
			}
			literal := a.literal(n)
			if literal == "" {
				a.assembleNode(s, n)
			} else {
				a.spell(literal, inLiteral && n.ways == 1 && !entered[at])
			}
			if inLiteral = literal != ""; n.Op == nfa.Split {
				aims, todo = append(aims, [2]int{len(a.code) - 1, n.Arg}), append(todo, n.Arg)
			}
			if n.Op == nfa.Accept || n.Op == nfa.Fail {
				break
			}
			if at = n.Out; places[at] != 0 {
				aims = append(aims, [2]int{len(a.code), at})
				a.emit(opJump, 0, 0, 0)
			}
		}
	}
	for _, aim := range aims {
		err = a.aim(aim[0], places[aim[1]])
		if err != nil {
			return nil, err
		}
	}
	return places, nil
}

// head returns the literal that follows a ^ at the start of a program, and the node after both.
func (a *assembler) head(p *program) (literal string, body int) {
	if n := &p.nodes[0]; n.Op != nfa.Assert || n.Arg != int(syntax.EmptyBeginText) || n.ways > 1 {
		return "", 0
	}
	var spelled strings.Builder
	for body = p.nodes[0].Out; p.nodes[body].ways == 1 && a.literal(&p.nodes[body]) != ""; body = p.nodes[body].Out {
		spelled.WriteString(a.literal(&p.nodes[body]))
	}
	return spelled.String(), body
}

// literal returns the bytes of a node that reads just those, and else "".
func (a *assembler) literal(n *node) string {
	if n.Op != nfa.Symbol {
		return ""
	}
	a.sets.noteRead(a.sets.facts(n.Set))
	switch r := n.Set[0]; {
	case n.min != 1 || n.max != 1 || n.Set.Len() > 1:
	case a.sets.bytes:
		return string([]byte{byte(r)})
	case utf8.ValidRune(r) && r != utf8.RuneError:
		return string(r)
	}
	return ""
}

// spell writes a symbol as a literal, or adds it to the last one if it may and there is room.
func (a *assembler) spell(symbol string, joins bool) {
	if last := len(a.code) - 1; !joins || int(a.code[last]>>4&15)+len(symbol) > literalRoom {
		a.emit(opLiteral, 0, 0, 0)
	}
	in := &a.code[len(a.code)-1]
	for _, c := range []byte(symbol) {
		*in += 1 << 4
		*in |= uint64(c) << (8 * (*in >> 4 & 15))
	}
}

func (a *assembler) assembleNode(s *seer, n *node) {
	switch n.Op {
	case nfa.Fail:
		a.emit(opFail, 0, 0, 0)
	case nfa.Accept:
		a.emit(opAccept, s.Pattern, 0, 0)
	case nfa.Assert:
		a.conditions |= n.Arg
		a.emit(opAssert, n.Arg, 0, 0)
	case nfa.Save:
		if n.once {
			a.emit(opSaveOnce, n.Arg, 0, 0)
		} else {
			a.emit(opSave, n.Arg, 0, 0)
		}
	case nfa.Split:
		a.split(s.at(n.Out, afterAnything), s.at(n.Arg, afterAnything))
	default:
		a.assembleRepeat(s, n)
	}
}

func (a *assembler) split(first, second outlook) {
	op := opSplit
	if second.sure {
		op = opSplitLast
	}
	a.emit(op, 0, a.sets.ofBytes(second.bytes), a.sets.ofBytes(first.bytes))
}

func (a *assembler) assembleRepeat(s *seer, n *node) {
	f := a.sets.facts(n.Set)
	repeat := func(op, least, most int, guard byteSet) {
		switch counted := most != nfa.Unbounded || least > 1; {
		case least == 1 && most == 1:
			a.emit(opOne, 0, 0, a.sets.ofSymbols(f, false))
		case most == nfa.Unbounded:
			most = unboundedCount
			others := slices.Collect(not(f.run()).All)
			if len(others) == 1 && others[0] < 0xFF && !counted && op != opLazy {
				most = allBut + int(others[0])
			}
			a.emit(op, least|most<<11, a.sets.ofBytes(guard), a.sets.ofSymbols(f, counted))
		case most > 0:
			a.emit(op, least|most<<11, a.sets.ofBytes(guard), a.sets.ofSymbols(f, counted))
		}
	}
	switch past := s.past(n); {
	case s.comesBack(n):
		repeat(opPossessive, 1, nfa.Unbounded, byteSet{})
	case !s.hesitates(n) && past.sure:
		repeat(opLast, n.min, n.max, byteSet{})
	case !s.hesitates(n):
		repeat(opPossessive, n.min, n.max, byteSet{})
	case !n.lazy:
		repeat(opGreedy, n.min, n.max, not(past.bytes))
	default:
		// The guard passes over whole symbols: all those above ASCII or none, and none if they are counted.
		passed, most := both(f.single, not(past.bytes)), n.max
		if most != nfa.Unbounded {
			most -= n.min
		} else if f.allRunes && !meet(past.bytes, highBytes) {
			passed = passed.Union(highBytes)
		}
		repeat(opPossessive, n.min, n.min, byteSet{})
		repeat(opLazy, 0, most, passed)
	}
}

// assembleChoice writes code that tries some entries in turn, and returns its first instruction.
func (a *assembler) assembleChoice(entries []*entry) (first int, err error) {
	first = len(a.code)
	for i, e := range entries {
		if later := entries[i+1:]; len(later) > 0 {
			var second outlook
			for _, other := range later {
				second.bytes = second.bytes.Union(other.first)
			}
			a.split(outlook{bytes: e.first}, second)
			err = errors.Join(err, a.aim(len(a.code)-1, len(a.code)+1))
		}
		a.emit(opJump, 0, 0, 0)
		err = errors.Join(err, a.aim(len(a.code)-1, e.start))
	}
	return first, err
}
