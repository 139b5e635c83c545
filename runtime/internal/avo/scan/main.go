// Scan writes the amd64 kernels of package kernel. All share one loop, which tests 64 offsets at a
// time and records their mask without a branch, so a candidate costs no misprediction here.
package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	maxProbes = 6
	maxPlaces = 8
	blockSize = 16 // of a kernel.Block
)

func main() {
	build.ConstraintExpr("!purego")
	kernel("probesAVX512", "probes *byte", maxProbes, (*scan).probesAVX512)
	kernel("probesAVX2", "probes *byte", maxProbes, (*scan).probesAVX2)
	kernel("teddyAVX512", "tables string", maxPlaces, (*scan).teddyAVX512)
	kernel("teddyAVX2", "tables string", maxPlaces, (*scan).teddyAVX2)
	shortProbes()
	shortTeddy()
	build.Generate()
}

// A scan holds the registers that every kernel uses.
type scan struct {
	tables, text, at, end, out, outEnd reg.Register
	count                              int // of probes or places, in the loop being written
}

// kernel writes one function with an unrolled loop for each count.
func kernel(name, tables string, most int, loop func(*scan)) {
	build.TEXT(name, build.NOSPLIT, "func("+tables+", count int, text string, at, end int, out *byte, room int) (n, next int)")
	s := &scan{text: build.Load(build.Param("text").Base(), build.GP64()), at: parameter("at"), end: parameter("end"), out: parameter("out"), outEnd: parameter("room")}
	if first := build.ParamIndex(0); tables == "tables string" {
		s.tables = build.Load(first.Base(), build.GP64())
	} else {
		s.tables = build.Load(first, build.GP64())
	}
	build.SHLQ(operand.U8(4), s.outEnd)
	build.ADDQ(s.out, s.outEnd)
	count := parameter("count")
	for s.count = 2; s.count <= most; s.count++ {
		build.CMPQ(count, operand.U8(s.count))
		build.JEQ(s.ref("count"))
	}
	for s.count = 1; s.count <= most; s.count++ {
		s.label("count")
		loop(s)
		build.JMP(operand.LabelRef("done"))
	}
	build.Label("done")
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

// record stores a block, and keeps it unless its mask is empty.
func (s *scan) record(mask reg.Register) {
	build.MOVQ(mask, operand.Mem{Base: s.out})
	build.MOVQ(s.at, operand.Mem{Base: s.out, Disp: 8})
	build.TESTQ(mask, mask)
	build.LEAQ(operand.Mem{Base: s.out, Disp: blockSize}, mask)
	build.CMOVQNE(mask, s.out)
}

// probeBases returns, for each probe, the address of its byte for offset 0.
func (s *scan) probeBases() (bases []reg.Register) {
	for i := range s.count {
		base := build.GP64()
		build.MOVL(operand.Mem{Base: s.tables, Disp: 8 * i}, base.As32())
		build.ADDQ(s.text, base)
		bases = append(bases, base)
	}
	return bases
}

// probeVectors spreads each probe's mask and value over a vector.
func (s *scan) probeVectors(vector func() reg.VecVirtual) (masks, values []reg.VecVirtual) {
	for i := range s.count {
		masks, values = append(masks, vector()), append(values, vector())
		build.VPBROADCASTB(operand.Mem{Base: s.tables, Disp: 8*i + 4}, masks[i])
		build.VPBROADCASTB(operand.Mem{Base: s.tables, Disp: 8*i + 5}, values[i])
	}
	return masks, values
}

func indexed(base, index reg.Register, disp int) operand.Mem {
	return operand.Mem{Base: base, Index: index, Scale: 1, Disp: disp}
}
