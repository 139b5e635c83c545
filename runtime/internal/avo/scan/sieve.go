package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The layout of a table.Sieve.
const foldField, firstField, shiftsField, bitsField, blankField = 0, 8, 16, 32, 48

// sift writes the kernel for a table.Sieve. It lists the candidates of as many blocks as hold up to 64
// and leave 72 bytes of text, as the first must, and then tests them from the last to the first.
func sift() {
	build.TEXT("siftBMI2", build.NOSPLIT,
		"func(s *byte, text string, blocks *byte, count int, starts *byte) (used, tried int, passed uint64)")
	starts, base := parameter("starts"), build.GP64()
	tried := listCandidates(starts, base)
	build.Store(tried, build.Return("tried"))

	sieve, text, passed := parameter("s"), build.Load(build.Param("text").Base(), build.GP64()), build.GP64()
	field := func(offset int) operand.Mem { return operand.Mem{Base: sieve, Disp: offset} }
	shifts, bits, golden := build.GP64(), build.GP64(), build.GP64()
	build.ADDQ(base, text)
	build.MOVQ(field(shiftsField), shifts)
	build.MOVQ(field(bitsField), bits)
	build.MOVQ(operand.U64(0x9E3779B97F4A7C15), golden)
	build.XORL(passed.As32(), passed.As32())
	build.TESTQ(tried, tried)
	build.JEQ(operand.LabelRef("done"))
	build.Label("test")
	word, slot := build.GP64(), build.GP64()
	build.MOVWLZX(operand.Mem{Base: starts, Index: tried, Scale: 2, Disp: -2}, word.As32())
	build.MOVQ(indexed(text, word, 0), word)
	build.ORQ(field(foldField), word)
	build.MOVQ(field(firstField), slot)
	build.IMULQ(word, slot)
	build.IMULQ(golden, word)
	build.SHRQ(operand.U8(32), slot)
	build.IMULQ(field(shiftsField+8), slot)
	build.SHRQ(operand.U8(32), slot)
	build.MOVBLZX(indexed(shifts, slot, 0), slot.As32())
	build.SHLXQ(slot, word, word)
	build.SHRQ(operand.U8(32), word)
	build.IMULQ(field(bitsField+8), word)
	build.RORXQ(operand.U8(29), word, slot)
	build.SHRQ(operand.U8(29+5), word)
	build.MOVL(operand.Mem{Base: bits, Index: word, Scale: 4}, word.As32())
	build.XORL(field(blankField), word.As32())
	build.BTL(slot.As32(), word.As32())
	build.ADCQ(passed, passed)
	build.SUBQ(operand.U8(1), tried)
	build.JNE(operand.LabelRef("test"))
	build.Label("done")
	build.Store(passed, build.Return("passed"))
	build.RET()
}

// listCandidates stores the candidates' offsets from the first block's base, and returns their number.
// It stores four whether a block has them or not, and then eight at a time, so that few blocks take a wrong branch.
func listCandidates(starts, base reg.Register) (tried reg.GPVirtual) {
	block, left := parameter("blocks"), parameter("count")
	lastBase := build.Load(build.Param("text").Len(), build.GP64())
	tried, mask, offset, next, total := build.GP64(), build.GP64(), build.GP64(), build.GP64(), build.GP64()
	store := func(count int) {
		for i := range count {
			start := build.GP64()
			build.TZCNTQ(mask, start)
			build.BLSRQ(mask, mask)
			build.LEAL(indexed(start, offset, 0), start.As32())
			build.MOVW(start.As16(), operand.Mem{Base: next, Disp: 2 * i})
		}
		build.LEAQ(operand.Mem{Base: next, Disp: 2 * count}, next)
	}
	build.SUBQ(operand.U8(64+8), lastBase)
	build.MOVQ(operand.Mem{Base: block, Disp: 8}, base)
	build.XORL(tried.As32(), tried.As32())
	build.Label("block")
	build.MOVQ(operand.Mem{Base: block}, mask)
	build.MOVQ(operand.Mem{Base: block, Disp: 8}, offset)
	build.CMPQ(offset, lastBase)
	build.JGT(operand.LabelRef("listed"))
	build.POPCNTQ(mask, total)
	build.ADDQ(tried, total)
	build.CMPQ(total, operand.U8(64))
	build.JGT(operand.LabelRef("listed"))
	build.SUBQ(base, offset)
	build.LEAQ(operand.Mem{Base: starts, Index: tried, Scale: 2}, next)
	build.MOVQ(total, tried)
	store(4)
	build.JEQ(operand.LabelRef("stored")) // BLSR left no bit
	build.Label("more")
	store(8)
	build.JNE(operand.LabelRef("more"))
	build.Label("stored")
	build.ADDQ(operand.U8(blockSize), block)
	build.DECQ(left)
	build.JNE(operand.LabelRef("block"))
	build.Label("listed")
	used := parameter("count")
	build.SUBQ(left, used)
	build.Store(used, build.Return("used"))
	return tried
}
