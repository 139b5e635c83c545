// Scan writes the amd64 kernels of package kernel. Those for probes and Teddy share one loop, which
// tests 64 offsets at a time and records their mask without a branch. Most put a loop over groups of
// such blocks before it.
package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const blockSize = 16 // of a kernel.Block

// The counts that get a loop of their own. Every program holds the loops for probes, so there the
// rare counts take the next larger one and repeat their last probe.
var probeCounts, placeCounts = []int{2, 3, 4, 6}, []int{1, 2, 3, 4, 5, 6, 7, 8}

func main() {
	build.ConstraintExpr("!purego")
	kernel("probesAVX512", "probes *byte", probeCounts, (*scan).probesAVX512)
	kernel("probesAVX2", "probes *byte", probeCounts, (*scan).probesAVX2)
	kernel("teddyAVX512", "tables string", placeCounts, (*scan).teddyAVX512)
	kernel("teddyAVX2", "tables string", placeCounts, (*scan).teddyAVX2)
	pearson()
	grams()
	pairs()
	sift()
	shortProbes()
	shortIndex()
	shortTeddy()
	build.Generate()
}

// A scan holds the registers that every kernel uses.
type scan struct {
	tables, text, at, end, out, outEnd reg.Register
	count                              int // of probes or places, in the loop being written
}

// kernel writes one function with an unrolled loop for each count.
func kernel(name, tables string, counts []int, loop func(*scan)) {
	build.TEXT(name, build.NOSPLIT,
		"func("+tables+", count int, text string, at, end int, out *byte, room int) (n, next int)")
	s := &scan{text: build.Load(build.Param("text").Base(), build.GP64())}
	s.at, s.end, s.out, s.outEnd = parameter("at"), parameter("end"), parameter("out"), parameter("room")
	if first := build.ParamIndex(0); tables == "tables string" {
		s.tables = build.Load(first.Base(), build.GP64())
	} else {
		s.tables = build.Load(first, build.GP64())
	}
	build.SHLQ(operand.U8(4), s.outEnd)
	build.ADDQ(s.out, s.outEnd)
	count := parameter("count")
	for _, s.count = range counts {
		build.CMPQ(count, operand.U8(s.count))
		build.JLE(s.ref("count"))
	}
	for _, s.count = range counts {
		s.label("count")
		loop(s)
		build.JMP(operand.LabelRef("done"))
	}
	build.Label("done")
	s.finish()
}

// finish returns the number of blocks written, and at.
func (s *scan) finish() {
	build.SUBQ(parameter("out"), s.out)
	build.SHRQ(operand.U8(4), s.out)
	build.Store(s.out, build.Return("n"))
	build.Store(s.at, build.Return("next"))
	build.VZEROUPPER()
	build.RET()
}

func (s *scan) ref(name string) operand.LabelRef { return operand.LabelRef(fmt.Sprint(name, s.count)) }

func (s *scan) label(name string) { build.Label(string(s.ref(name))) }

// loop writes the walk over whole blocks, then the last, short one. Each function returns the
// block's mask; tail is given the number of offsets left, from 1 to 63.
func (s *scan) loop(whole func() reg.Register, tail func(left reg.Register) reg.Register) {
	left := build.GP64()
	remaining := func() {
		build.MOVQ(s.end, left)
		build.SUBQ(s.at, left)
		build.CMPQ(left, operand.U8(64))
	}
	remaining()
	build.JLT(s.ref("tail"))
	s.label("loop")
	s.record(whole())
	build.ADDQ(operand.U8(64), s.at)
	build.CMPQ(s.out, s.outEnd)
	build.JEQ(operand.LabelRef("done"))
	build.SUBQ(operand.U8(64), left)
	build.CMPQ(left, operand.U8(64))
	build.JGE(s.ref("loop"))
	s.label("tail")
	build.TESTQ(left, left)
	build.JEQ(operand.LabelRef("done"))
	s.record(tail(left))
	build.MOVQ(s.end, s.at)
}

// groups writes a loop over several blocks at a time, for as long as the text and out have room for them.
// It stores nothing for a group with no candidate, because loads wait behind stores whose addresses
// are still unknown. The test sets the zero flag for such a group, and returns how to get each mask.
func (s *scan) groups(blocks int, test func() (mask func(block int) reg.Register)) {
	lastAt, lastOut := build.GP64(), build.GP64()
	build.LEAQ(operand.Mem{Base: s.end, Disp: -64 * blocks}, lastAt)
	build.LEAQ(operand.Mem{Base: s.outEnd, Disp: -blockSize * blocks}, lastOut)
	build.CMPQ(s.out, lastOut)
	build.JHI(s.ref("blocks"))
	build.JMP(s.ref("group"))
	s.label("quiet")
	build.ADDQ(operand.U32(64*blocks), s.at)
	s.label("group")
	build.CMPQ(s.at, lastAt)
	build.JGT(s.ref("blocks"))
	mask := test()
	build.JEQ(s.ref("quiet"))
	for block := range blocks {
		s.record(mask(block))
		build.ADDQ(operand.U8(64), s.at)
	}
	build.CMPQ(s.out, lastOut)
	build.JLS(s.ref("group"))
	build.JMP(operand.LabelRef("done"))
	s.label("blocks")
}

// record stores a block, and keeps it unless its mask is empty.
func (s *scan) record(mask reg.Register) {
	build.MOVQ(mask, operand.Mem{Base: s.out})
	build.MOVQ(s.at, operand.Mem{Base: s.out, Disp: 8})
	build.TESTQ(mask, mask)
	build.LEAQ(operand.Mem{Base: s.out, Disp: blockSize}, mask)
	build.CMOVQNE(mask, s.out)
}

// probes returns, for each probe, the address of its byte for offset 0, and its mask and value spread over vectors.
func (s *scan) probes(vector func() reg.VecVirtual) (bases []reg.Register, masks, values []reg.VecVirtual) {
	for i := range s.count {
		probe := operand.Mem{Base: s.tables, Disp: 8 * i}
		if i == s.count-1 {
			probe = operand.Mem{Base: s.tables, Index: parameter("count"), Scale: 8, Disp: -8}
		}
		base, mask, value := build.GP64(), vector(), vector()
		build.MOVL(probe, base.As32())
		build.ADDQ(s.text, base)
		build.VPBROADCASTB(probe.Offset(4), mask)
		build.VPBROADCASTB(probe.Offset(5), value)
		bases, masks, values = append(bases, base), append(masks, mask), append(values, value)
	}
	return bases, masks, values
}

func indexed(base, index reg.Register, disp int) operand.Mem {
	return operand.Mem{Base: base, Index: index, Scale: 1, Disp: disp}
}
