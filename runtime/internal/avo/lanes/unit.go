package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A unit writes operations on 64-bit lanes, for AVX-512 or for AVX2.
type unit struct {
	wide  bool           // AVX-512
	half  bool           // with vectors of only four lanes
	zeros reg.VecVirtual // under AVX-512, where avo takes a register that is cleared by itself to be read
}

// begun returns the unit for a function that has just begun.
func (u unit) begun() unit {
	if u.wide {
		u.zeros = u.vector()
		u.xor(u.zeros, u.zeros, u.zeros)
	}
	return u
}

func (u unit) vector() reg.VecVirtual {
	if u.wide && !u.half {
		return build.ZMM()
	}
	return build.YMM()
}

// rowBytes returns the size of a vector.
func (u unit) rowBytes() int { return int(u.vector().Size()) }

func (u unit) load(from operand.Op) reg.VecVirtual {
	v := u.vector()
	u.move(from, v)
	return v
}

func (u unit) zero() reg.VecVirtual {
	v := u.vector()
	u.clear(v)
	return v
}

func (u unit) clear(v reg.VecVirtual) {
	if u.wide {
		u.move(u.zeros, v)
	} else {
		u.xor(v, v, v)
	}
}

// either writes the instruction of this unit.
func (u unit) either(wide, narrow func(...operand.Op), operands ...operand.Op) {
	if u.wide {
		wide(operands...)
	} else {
		narrow(operands...)
	}
}

func three(instruction func(a, b, c operand.Op)) func(...operand.Op) {
	return func(o ...operand.Op) { instruction(o[0], o[1], o[2]) }
}

func (u unit) move(from, to operand.Op) {
	u.either(build.VMOVDQU64, func(o ...operand.Op) { build.VMOVDQU(o[0], o[1]) }, from, to)
}

func (u unit) and(a, b, result operand.Op) { u.either(build.VPANDQ, three(build.VPAND), a, b, result) }
func (u unit) or(a, b, result operand.Op)  { u.either(build.VPORQ, three(build.VPOR), a, b, result) }
func (u unit) xor(a, b, result operand.Op) { u.either(build.VPXORQ, three(build.VPXOR), a, b, result) }

// andNot gives the bits of a that b lacks.
func (u unit) andNot(a, b, result operand.Op) {
	u.either(build.VPANDNQ, three(build.VPANDN), a, b, result)
}

// orAnd adds to v the bits of both a and b.
func (u unit) orAnd(v, a reg.VecVirtual, b operand.Op) {
	if u.wide {
		build.VPTERNLOGQ(operand.U8(0xF8), b, a, v)
		return
	}
	both := u.vector()
	u.and(b, a, both)
	u.or(both, v, v)
}

// orBoth adds to v the bits of a and of b.
func (u unit) orBoth(v reg.VecVirtual, a, b operand.Mem) {
	if u.wide {
		build.VPTERNLOGQ(operand.U8(0xFE), b, u.load(a), v)
		return
	}
	u.or(a, v, v)
	u.or(b, v, v)
}

// test sets the zero flag if v has no bit.
func (u unit) test(v reg.VecVirtual) {
	if !u.wide {
		build.VPTEST(v, v)
		return
	}
	some := build.K()
	build.VPTESTMQ(v, v, some)
	build.KORTESTW(some, some)
}

// lanesOf sets in a register a bit for each lane of v that is not 0.
func (u unit) lanesOf(v reg.VecVirtual, lanes reg.GPVirtual) {
	if u.wide {
		some := build.K()
		build.VPTESTMQ(v, v, some)
		build.KMOVW(some, lanes.As32())
		return
	}
	empty := u.zero()
	build.VPCMPEQQ(v, empty, empty)
	build.VMOVMSKPD(empty, lanes.As32())
	build.XORL(operand.U8(0xF), lanes.As32())
}
