package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The layout of a table.Pearson.
const (
	mixField, bucketsField, placesField, maskField = 0, 16, 32, 38
	pearsonPlaces                                  = 6
)

// pearson writes the kernel for a table.Pearson. It hashes four blocks into 24 registers and then goes
// through the groups, so that each table is loaded once for 256 offsets. Where four blocks do not fit
// the text or out, it takes two at a time with masked loads, and reads zeros past the end of the text.
// It writes all the blocks of a step or, if they hold no candidate, none.
func pearson() {
	build.TEXT("pearsonAVX512", build.NOSPLIT,
		"func(p *byte, text string, at, end int, out *byte, room int) (n, next int)")
	s := &scan{tables: parameter("p"), at: parameter("at"), out: parameter("out"), outEnd: parameter("room")}
	s.text = build.Load(build.Param("text").Base(), build.GP64())
	build.SHLQ(operand.U8(4), s.outEnd)
	build.ADDQ(s.out, s.outEnd)
	stopUnless := func(label operand.LabelRef, from reg.Register, more int, bound operand.Op) {
		t := build.GP64()
		build.LEAQ(operand.Mem{Base: from, Disp: more}, t)
		build.CMPQ(t, bound)
		build.JHI(label)
	}
	lastEnd, place := build.Load(build.Param("text").Len(), build.GP64()), build.GP64()
	build.MOVBLZX(operand.Mem{Base: s.tables, Disp: placesField + pearsonPlaces - 1}, place.As32())
	build.SUBQ(place, lastEnd)
	build.JLT(operand.LabelRef("two"))
	end := parameter("end")
	build.CMPQ(lastEnd, end)
	build.CMOVQGT(end, lastEnd)

	build.Label("four")
	stopUnless("two", s.at, 4*64, lastEnd)
	stopUnless("full", s.out, 4*blockSize, s.outEnd)
	passed := s.pearsonBlocks("four", 4, func(from reg.Register, _ reg.GPVirtual) func(int) operand.Op {
		return func(block int) operand.Op { return indexed(from, s.at, 64*block) }
	})
	s.recordAll("four", passed)
	build.Label("full")
	build.CMPQ(s.out, parameter("out"))
	build.JNE(operand.LabelRef("done"))

	build.Label("two")
	build.CMPQ(s.at, parameter("end"))
	build.JGE(operand.LabelRef("done"))
	stopUnless("done", s.out, 2*blockSize, s.outEnd)
	passed = s.pearsonBlocks("two", 2, func(from reg.Register, place reg.GPVirtual) func(int) operand.Op {
		left := build.Load(build.Param("text").Len(), build.GP64())
		build.SUBQ(place, left)
		inside := s.bitsBefore(left)
		return func(block int) operand.Op {
			v := build.ZMM()
			build.VMOVDQU8_Z(indexed(from, s.at, 64*block), inside[block], v)
			return v
		}
	})
	for block, valid := range s.bitsBefore(parameter("end")) {
		build.KANDQ(valid, passed[block], passed[block])
	}
	s.recordAll("two", passed)

	build.Label("done")
	end = parameter("end")
	build.CMPQ(s.at, end)
	build.CMOVQGT(end, s.at)
	s.finish()
}

// bitsBefore returns the masks of the 128 offsets from at that lie before a limit, which it overwrites.
func (s *scan) bitsBefore(limit reg.Register) [2]reg.OpmaskVirtual {
	bound := build.GP64()
	build.XORL(bound.As32(), bound.As32())
	build.SUBQ(s.at, limit)
	build.CMOVQLT(bound, limit)
	build.MOVL(operand.U32(128), bound.As32())
	build.CMPQ(limit, bound)
	build.CMOVQGT(bound, limit)
	return firstBits(limit)
}

// pearsonBlocks tests some blocks from at. Given the text moved on by a place, bytesAt says how to
// read each block there.
func (s *scan) pearsonBlocks(
	name string, blocks int, bytesAt func(from reg.Register, place reg.GPVirtual) func(block int) operand.Op,
) (passed []reg.OpmaskVirtual) {
	const xorMasked = 0x78 // a ^ (b & c)
	mix, mask, table, last := build.ZMM(), build.ZMM(), build.GP64(), build.GP64()
	build.MOVQ(operand.Mem{Base: s.tables, Disp: mixField}, table)
	build.VMOVDQU64(operand.Mem{Base: table}, mix)
	build.VPBROADCASTB(operand.Mem{Base: s.tables, Disp: maskField}, mask)
	var hashes [pearsonPlaces][]reg.VecVirtual
	for k := range hashes {
		place, from := build.GP64(), build.GP64()
		build.MOVBLZX(operand.Mem{Base: s.tables, Disp: placesField + k}, place.As32())
		build.LEAQ(indexed(s.text, place, 0), from)
		bytesOf := bytesAt(from, place)
		for block := range blocks {
			hash := build.ZMM()
			if hashes[k] = append(hashes[k], hash); k == 0 {
				build.VPANDD(bytesOf(block), mask, hash)
				continue
			}
			build.VPERMB(mix, hashes[k-1][block], hash)
			build.VPTERNLOGD(operand.U8(xorMasked), bytesOf(block), mask, hash)
		}
	}
	for block := range blocks {
		passed = append(passed, build.K())
		build.KXORQ(reg.K0, reg.K0, passed[block])
	}
	build.MOVQ(operand.Mem{Base: s.tables, Disp: bucketsField}, table)
	build.MOVQ(operand.Mem{Base: s.tables, Disp: bucketsField + 8}, last)
	build.ADDQ(table, last)
	build.Label(name + "group")
	buckets := make([]reg.VecVirtual, blocks)
	for k := range hashes {
		low, high := build.ZMM(), build.ZMM()
		build.VMOVDQU64(operand.Mem{Base: table, Disp: 128 * k}, low)
		build.VMOVDQU64(operand.Mem{Base: table, Disp: 128*k + 64}, high)
		for block, hash := range hashes[k] {
			v := low
			if block < blocks-1 {
				v = build.ZMM()
				build.VMOVDQA64(low, v)
			}
			switch build.VPERMT2B(high, hash, v); k {
			case 0:
				buckets[block] = v
			case pearsonPlaces - 1:
				here := build.K()
				build.VPTESTMB(v, buckets[block], here)
				build.KORQ(here, passed[block], passed[block])
			default:
				build.VPANDD(v, buckets[block], buckets[block])
			}
		}
	}
	build.ADDQ(operand.U32(128*pearsonPlaces), table)
	build.CMPQ(table, last)
	build.JCS(operand.LabelRef(name + "group"))
	return passed
}

// recordAll moves at past some blocks, stores them all unless all are empty, and jumps back to a label.
func (s *scan) recordAll(loop operand.LabelRef, passed []reg.OpmaskVirtual) {
	some := passed[0]
	for _, k := range passed[1 : len(passed)-1] {
		both := build.K()
		build.KORQ(some, k, both)
		some = both
	}
	build.ADDQ(operand.U32(64*len(passed)), s.at)
	build.KORTESTQ(some, passed[len(passed)-1])
	build.JEQ(loop)
	for block, k := range passed {
		base := build.GP64()
		build.LEAQ(operand.Mem{Base: s.at, Disp: 64 * (block - len(passed))}, base)
		build.KMOVQ(k, operand.Mem{Base: s.out, Disp: blockSize * block})
		build.MOVQ(base, operand.Mem{Base: s.out, Disp: blockSize*block + 8})
	}
	build.ADDQ(operand.U8(blockSize*len(passed)), s.out)
	build.JMP(loop)
}
