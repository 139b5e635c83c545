package regex

import "github.com/matchgen/matchgen/runtime/internal/raw"

// An instruction has its operation in the low four bits. Unless it jumps, the next one follows it.
// Offset 0 of Code holds opFail, and an entry's code is all in one piece.
type instruction uint64

const instructionBytes = 8

// The operations.
const (
	opFail    = iota
	opAccept  // argument: the entry
	opLiteral // length in bits 4 to 7, and then up to seven bytes of whole symbols
	opOne     // a symbol of set

	// Repeats of a symbol of set, from min to max times. A repeat passes over the bytes of guard,
	// which nothing after it can begin with.
	opGreedy
	opLazy       // min is 0
	opPossessive // giving a symbol back cannot help
	opLast       // possessive, because the entry matches whatever comes next

	// A choice between the next instruction, which is preferred, and target. The bytes that each can begin with
	// are in set and in guard.
	opSplit
	opSplitLast // the entry matches whatever comes next
	opJump

	opSave     // argument: the capture slot
	opSaveOnce // the same, where every match passes exactly once, so that it is never undone
	opAssert   // argument: the conditions
	opGiveUp   // a loop that can read nothing, where only the automaton has the preferences of package regexp
)

// The max of a repeat that has none is unbounded or, if its set has all bytes but one, allBut plus that byte.
const unbounded, allBut = 1<<11 - 1, 7 << 8

func (m *Machine) instruction(pc int) instruction { return instruction(raw.U64(m.Code, pc)) }

func (in instruction) op() int       { return int(in & 15) }
func (in instruction) length() int   { return int(in >> 4 & 15) }
func (in instruction) bytes() uint64 { return uint64(in >> 8) }
func (in instruction) argument() int { return int(uint32(in) >> 4) }
func (in instruction) min() int      { return int(in >> 4 & unbounded) }
func (in instruction) max() int      { return int(in >> 15 & unbounded) }
func (in instruction) guard() int32  { return int32(in >> 26 & (1<<19 - 1)) }
func (in instruction) set() int32    { return int32(in >> 45) }

// target is in bytes, from the next instruction. It takes the bits of min and max, with a sign.
func (in instruction) target() int { return int(int32(in)<<6>>10) * instructionBytes }
