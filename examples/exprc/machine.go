package main

import (
	"fmt"
	"math/bits"
	"strings"
)

// An Operand is a Register, an Immediate, or the memory at an Address.
type Operand interface{ String() string }

// A Register is one of the variables, which come first, or a temporary. The machine has any number.
type Register int

const variables = 26

func (r Register) String() string {
	if r < variables {
		return string(rune('a' + r))
	}
	return fmt.Sprint("t", int(r-variables))
}

// An Immediate is a constant in an instruction.
type Immediate int64

func (i Immediate) String() string { return fmt.Sprint("#", int64(i)) }

// An Address is Base + Index*Scale + Offset.
type Address struct {
	Base, Index   Register
	Scale, Offset int64
}

func (a Address) String() string {
	text := a.Base.String()
	if a.Scale != 0 {
		text += fmt.Sprintf("+%v*%d", a.Index, a.Scale)
	}
	if a.Offset != 0 {
		text += fmt.Sprintf("%+d", a.Offset)
	}
	return "[" + text + "]"
}

// A Mnemonic names an instruction.
type Mnemonic string

// The instructions. Lea takes an address itself, not the memory there.
const (
	Mov    Mnemonic = "mov"
	Lea    Mnemonic = "lea"
	Negate Mnemonic = "neg"
	Plus   Mnemonic = "add"
	Minus  Mnemonic = "sub"
	Times  Mnemonic = "mul"
	Shift  Mnemonic = "shl"
)

// An Instruction computes a register from its operands.
type Instruction struct {
	Mnemonic Mnemonic
	Result   Register
	Operands []Operand
}

func (i Instruction) String() string {
	parts := []string{i.Result.String()}
	for _, operand := range i.Operands {
		parts = append(parts, operand.String())
	}
	return string(i.Mnemonic) + " " + strings.Join(parts, ", ")
}

// An Assembler collects the instructions that the actions emit.
type Assembler struct{ Code []Instruction }

// New emits an instruction whose result is a new temporary.
func (a *Assembler) New(mnemonic Mnemonic, operands ...Operand) Register {
	result := Register(variables + len(a.Code))
	a.Code = append(a.Code, Instruction{mnemonic, result, operands})
	return result
}

// loadCycles is the cost of putting a constant in a register, 16 bits at a time.
func loadCycles(value int64) int { return 1 + bits.Len64(uint64(value^value>>63))/16 }

func log2(power int64) int { return bits.TrailingZeros64(uint64(power)) }
