package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A hasher writes the code that hashes a block's samples, eight at a time, onto the stack. A kernel
// looks them up one block later, when no load has to wait for those stores.
type hasher struct {
	stride                  int
	fold, multiplier, shift reg.VecVirtual
	ready, next             reg.GPVirtual // the hashes of this block, and of the one after it
}

func newHasher(stride int) *hasher {
	const hashBytes = 4 * 64
	spread := func(name string) reg.VecVirtual {
		v := build.YMM()
		build.VMOVD(build.Load(build.Param(name), build.GP32()), v.AsX())
		build.VPBROADCASTD(v.AsX(), v)
		return v
	}
	h := &hasher{stride, spread("fold"), spread("multiplier"), spread("shift"), build.GP64(), build.GP64()}
	build.LEAQ(build.AllocLocal(2*hashBytes+32).Offset(31), h.ready)
	build.ANDQ(operand.I8(-32), h.ready)
	build.LEAQ(operand.Mem{Base: h.ready, Disp: hashBytes}, h.next)
	return h
}

// hashOf returns where the hash of the sample at an offset of the block is. One load of the text
// hashes the samples at i, i+4 and so on up to i+28, so those lie side by side.
func hashOf(hashes reg.Register, i int) operand.Mem {
	return operand.Mem{Base: hashes, Disp: i/32*128 + i%4*32 + i%32/4*4}
}

// hash fills next from the block whose first sample is at an address.
func (h *hasher) hash(first operand.Mem) {
	for half := 0; half < 64; half += 32 {
		for i := half; i < half+4; i += h.stride {
			v := build.YMM()
			build.VPOR(first.Offset(i), h.fold, v)
			build.VPMULLD(h.multiplier, v, v)
			build.VPSRLVD(h.shift, v, v)
			build.VMOVDQA(v, hashOf(h.next, i))
		}
	}
}

// grams writes the kernel for q-grams of up to four bytes, at a stride of 1.
func grams() {
	build.TEXT("gramsAVX2", 0, "func(slots, text string, out *byte, count int, fold, multiplier, shift, blank uint32)")
	slots := build.Load(build.Param("slots").Base(), build.GP64())
	text := build.Load(build.Param("text").Base(), build.GP64())
	out, count, blank, h := parameter("out"), parameter("count"), build.GP64(), newHasher(1)
	build.Load(build.Param("blank"), blank.As32())
	h.hash(operand.Mem{Base: text})
	build.Label("block")
	build.XCHGQ(h.ready, h.next)
	build.CMPQ(count, operand.U8(1))
	build.JEQ(operand.LabelRef("sum"))
	build.ADDQ(operand.U8(64), text)
	h.hash(operand.Mem{Base: text})
	build.Label("sum")
	// Sums of four samples are short chains, which the CPU overlaps.
	var mask reg.GPVirtual
	for first := 60; first >= 0; first -= 4 {
		var sum reg.GPVirtual
		for i := first + 3; i >= first; i-- {
			slot := build.GP64()
			build.MOVL(hashOf(h.ready, i), slot.As32())
			build.MOVBLZX(indexed(slots, slot, 0), slot.As32())
			if sum != nil {
				build.LEAL(operand.Mem{Base: slot, Index: sum, Scale: 2}, slot.As32())
			}
			sum = slot
		}
		if mask == nil {
			mask = sum
			continue
		}
		build.SHLQ(operand.U8(4), mask)
		build.ADDQ(sum, mask)
	}
	build.ADDQ(blank, mask) // the 64 blanks in the sum come to minus one blank
	build.ORQ(mask, operand.Mem{Base: out})
	build.ADDQ(operand.U8(blockSize), out)
	build.DECQ(count)
	build.JNE(operand.LabelRef("block"))
	build.VZEROUPPER()
	build.RET()
}

// pairs writes the kernel for q-grams of up to four bytes, at a stride of 2. It takes whole blocks. The
// starts 2i and 2i+1 of one are decided by the samples at 2i+1 and 2i+3, the first and second of a pair.
func pairs() {
	build.TEXT("pairsAVX2", 0,
		"func(slots, text string, at, end int, out *byte, room int, fold, multiplier, shift uint32) (n, next int)")
	s := &scan{at: parameter("at"), end: parameter("end"), out: parameter("out"), outEnd: parameter("room")}
	s.tables = build.Load(build.Param("slots").Base(), build.GP64())
	s.text = build.Load(build.Param("text").Base(), build.GP64())
	build.SHLQ(operand.U8(4), s.outEnd)
	build.ADDQ(s.out, s.outEnd)
	build.SUBQ(operand.U8(64), s.end)
	h, before, hash := newHasher(2), build.YMM(), build.GP64()

	// The last byte of before is the slot of the sample that precedes the block's second samples.
	build.VPBROADCASTD(indexed(s.text, s.at, 1), before)
	build.VPOR(before, h.fold, before)
	build.VPMULLD(h.multiplier, before, before)
	build.VPSRLVD(h.shift, before, before)
	build.VMOVD(before.AsX(), hash.As32())
	build.VPBROADCASTB(indexed(s.tables, hash, 0), before)
	h.hash(indexed(s.text, s.at, 3))

	build.Label("block")
	build.XCHGQ(h.ready, h.next)
	build.CMPQ(s.at, s.end)
	build.JGE(operand.LabelRef("test"))
	h.hash(indexed(s.text, s.at, 64+3))
	build.Label("test")
	second, first, passed := h.gatherSlots(s.tables), build.YMM(), build.YMM()
	build.VPERM2I128(operand.U8(0x21), second, before, first)
	build.VPALIGNR(operand.U8(15), first, second, first)
	build.VMOVDQA(second, before)
	build.VPSRLW(operand.U8(2), second, passed)
	build.VPAND(first, passed, passed)
	build.VPSRLW(operand.U8(2), passed, passed)
	build.VPOR(first, passed, passed)
	s.record(lowBitPairs(passed))
	build.ADDQ(operand.U8(64), s.at)
	build.CMPQ(s.out, s.outEnd)
	build.JEQ(operand.LabelRef("done"))
	build.CMPQ(s.at, s.end)
	build.JLE(operand.LabelRef("block"))
	build.Label("done")
	s.finish()
}

// gatherSlots returns the slots of a block's 32 samples. Each load of the hashes brings two.
func (h *hasher) gatherSlots(slots reg.Register) reg.VecVirtual {
	halves := [2]reg.VecVirtual{build.YMM(), build.YMM()}
	for _, half := range halves {
		build.VPXOR(h.fold, h.fold, half)
	}
	for _, sample := range []int{0, 1, 4, 5, 8, 9, 12, 13} {
		for k, half := range halves {
			low, high := build.GP64(), build.GP64()
			build.MOVQ(hashOf(h.ready, 32*k+2*sample), high)
			build.MOVL(high.As32(), low.As32())
			build.SHRQ(operand.U8(32), high)
			build.VPINSRB(operand.U8(sample), indexed(slots, low, 0), half.AsX(), half.AsX())
			build.VPINSRB(operand.U8(sample+2), indexed(slots, high, 0), half.AsX(), half.AsX())
		}
	}
	build.VINSERTI128(operand.U8(1), halves[1].AsX(), halves[0], halves[0])
	return halves[0]
}

// lowBitPairs returns the two low bits of each byte, in order.
func lowBitPairs(v reg.VecVirtual) reg.Register {
	even, odd, front, back := build.YMM(), build.YMM(), build.YMM(), build.YMM()
	build.VPERMQ(operand.U8(0xD8), v, v) // unpacking works on each half of a register by itself
	build.VPSLLW(operand.U8(7), v, even)
	build.VPSLLW(operand.U8(6), v, odd)
	build.VPUNPCKLBW(odd, even, front)
	build.VPUNPCKHBW(odd, even, back)
	return joinMasks(moveMask(front), moveMask(back))
}
