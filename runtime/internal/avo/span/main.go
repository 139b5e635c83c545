// Span writes the amd64 kernels of package span. Each looks a vector of bytes up in a set of 256 bits:
// the high five bits of a byte choose a byte of the set, and the low three a bit of it.
package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// eachBit has bit n set in byte n.
const eachBit = 0x8040201008040201

func main() {
	build.ConstraintExpr("!purego")
	forwardAVX512()
	backAVX512()
	forwardAVX2()
	backAVX2()
	maskAVX512()
	maskAVX2()
	build.Generate()
}

type kernel struct{ set, text, i, end, left, outside reg.GPVirtual }

func begin(name string) kernel {
	build.TEXT(name, build.NOSPLIT, "func(set, text *byte, i, end int) (result int)")
	parameter := func(name string) reg.GPVirtual {
		r := build.GP64()
		build.Load(build.Param(name), r)
		return r
	}
	return kernel{parameter("set"), parameter("text"), parameter("i"), parameter("end"), build.GP64(), build.GP64()}
}

func (k kernel) at(offset int) operand.Mem {
	return operand.Mem{Base: k.text, Index: k.i, Scale: 1, Disp: offset}
}

// unless jumps to a label unless so many bytes are left from one offset to another.
func (k kernel) unless(from, to reg.Register, bytes int, label string) {
	build.MOVQ(to, k.left)
	build.SUBQ(from, k.left)
	build.CMPQ(k.left, operand.U8(bytes))
	build.JLT(operand.LabelRef(label))
}

func (k kernel) finish() {
	build.Store(k.i, build.Return("result"))
	build.RET()
}

// lookupAVX512 loads the tables, and returns what marks in k.outside the bytes of Z16 that are not in
// the set. It keeps to the registers above 15, which need no VZEROUPPER.
func (k kernel) lookupAVX512() func() {
	set, bits, index := reg.Z17, reg.Z18, reg.Z19
	build.VBROADCASTI64X4(operand.Mem{Base: k.set}, set)
	build.MOVQ(operand.U64(eachBit), k.left)
	build.VPBROADCASTQ(k.left, bits)
	return func() {
		mask := build.K()
		build.VPSRLW(operand.U8(3), reg.Z16, index)
		build.VPERMB(set, index, index)
		build.VPERMB(bits, reg.Z16, reg.Z16)
		build.VPTESTNMB(index, reg.Z16, mask)
		build.KMOVQ(mask, k.outside)
	}
}

// loadLeft loads the k.left bytes at an address into Z16, and returns a mask of them.
func (k kernel) loadLeft(from operand.Mem) reg.Register {
	inside, mask := build.GP64(), build.K()
	build.MOVQ(operand.I32(-1), inside)
	build.BZHIQ(k.left, inside, inside)
	build.KMOVQ(inside, mask)
	build.VMOVDQU8_Z(from, mask, reg.Z16)
	return inside
}

func forwardAVX512() {
	k := begin("forwardAVX512")
	lookup := k.lookupAVX512()
	build.Label("vector")
	k.unless(k.i, k.end, 64, "tail")
	build.VMOVDQU8(k.at(0), reg.Z16)
	lookup()
	build.TESTQ(k.outside, k.outside)
	build.JNE(operand.LabelRef("found"))
	build.ADDQ(operand.U8(64), k.i)
	build.JMP(operand.LabelRef("vector"))
	build.Label("tail")
	k.loadLeft(k.at(0))
	lookup()
	build.BTSQ(k.left, k.outside)
	build.Label("found")
	build.TZCNTQ(k.outside, k.outside)
	build.ADDQ(k.outside, k.i)
	k.finish()
}

func backAVX512() {
	k := begin("backAVX512")
	lookup := k.lookupAVX512()
	build.Label("vector")
	k.unless(k.end, k.i, 64, "tail")
	build.SUBQ(operand.U8(64), k.i)
	build.VMOVDQU8(k.at(0), reg.Z16)
	lookup()
	build.TESTQ(k.outside, k.outside)
	build.JEQ(operand.LabelRef("vector"))
	build.JMP(operand.LabelRef("found"))
	build.Label("tail")
	build.MOVQ(k.end, k.i)
	inside := k.loadLeft(k.at(0))
	lookup()
	build.ANDQ(inside, k.outside)
	build.JEQ(operand.LabelRef("done"))
	k.pastLast()
	k.finish()
}

// pastLast moves k.i past the last byte that k.outside marks.
func (k kernel) pastLast() {
	build.Label("found")
	build.BSRQ(k.outside, k.outside)
	build.LEAQ(operand.Mem{Base: k.i, Index: k.outside, Scale: 1, Disp: 1}, k.i)
	build.Label("done")
}

// lookupAVX2 loads the tables, and returns what tests the 32 bytes at k.i and sets the flags by k.outside.
func (k kernel) lookupAVX2() func() {
	low, high, bits, nibble := build.YMM(), build.YMM(), build.YMM(), build.YMM()
	build.VBROADCASTI128(operand.Mem{Base: k.set}, low)
	build.VBROADCASTI128(operand.Mem{Base: k.set, Disp: 16}, high)
	broadcast := func(word uint64, to reg.VecVirtual) {
		build.MOVQ(operand.U64(word), k.left)
		build.VMOVQ(k.left, to.AsX())
		build.VPBROADCASTQ(to.AsX(), to)
	}
	broadcast(eachBit, bits)
	broadcast(0x0F0F0F0F0F0F0F0F, nibble)
	return func() {
		text, index, row := build.YMM(), build.YMM(), build.YMM()
		build.VMOVDQU(k.at(0), text)
		build.VPSRLW(operand.U8(3), text, index)
		build.VPAND(nibble, index, index)
		build.VPSHUFB(index, low, row)
		build.VPSHUFB(index, high, index)
		build.VPBLENDVB(text, index, row, row)
		build.VPAND(nibble, text, text)
		build.VPSHUFB(text, bits, text)
		build.VPANDN(text, row, row)
		build.VPCMPEQB(text, row, row)
		build.VPMOVMSKB(row, k.outside.As32())
		build.TESTQ(k.outside, k.outside)
	}
}

func forwardAVX2() {
	k := begin("forwardAVX2")
	lookup := k.lookupAVX2()
	build.Label("vector")
	k.unless(k.i, k.end, 32, "done")
	lookup()
	build.JNE(operand.LabelRef("found"))
	build.ADDQ(operand.U8(32), k.i)
	build.JMP(operand.LabelRef("vector"))
	build.Label("found")
	build.TZCNTQ(k.outside, k.outside)
	build.ADDQ(k.outside, k.i)
	build.Label("done")
	build.VZEROUPPER()
	k.finish()
}

func backAVX2() {
	k := begin("backAVX2")
	lookup := k.lookupAVX2()
	build.Label("vector")
	k.unless(k.end, k.i, 32, "done")
	build.SUBQ(operand.U8(32), k.i)
	lookup()
	build.JEQ(operand.LabelRef("vector"))
	k.pastLast()
	build.VZEROUPPER()
	k.finish()
}

func maskAVX512() {
	k := begin("maskAVX512")
	lookup := k.lookupAVX512()
	build.MOVQ(k.end, k.left)
	build.SUBQ(k.i, k.left)
	inside := k.loadLeft(k.at(0))
	lookup()
	build.ANDNQ(inside, k.outside, k.i)
	k.finish()
}

func maskAVX2() {
	k := begin("maskAVX2")
	lookup, low := k.lookupAVX2(), build.GP64()
	lookup()
	build.MOVQ(k.outside, low)
	build.ADDQ(operand.U8(32), k.i)
	lookup()
	build.SHLQ(operand.U8(32), k.outside)
	build.LEAQ(operand.Mem{Base: low, Index: k.outside, Scale: 1}, k.i)
	build.NOTQ(k.i)
	build.VZEROUPPER()
	k.finish()
}
