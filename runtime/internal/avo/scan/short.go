package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The short kernels test up to 128 offsets with no branch that depends on the text or its length.
// They keep to the registers above 15, which need no VZEROUPPER.

// firstBits returns the masks of the first n of 128 bits, for n from 0 to 128.
func firstBits(n reg.Register) (k [2]reg.OpmaskVirtual) {
	all, rest, zero := build.GP64(), build.GP64(), build.GP64()
	build.MOVQ(operand.I32(-1), all)
	build.XORL(zero.As32(), zero.As32())
	build.MOVQ(n, rest)
	build.SUBQ(operand.U8(64), rest)
	build.CMOVQLT(zero, rest)
	for half, count := range []reg.Register{n, rest} {
		build.BZHIQ(count, all, zero)
		k[half] = build.K()
		build.KMOVQ(zero, k[half])
	}
	return k
}

func returnMasks(k [2]reg.OpmaskVirtual) {
	for half, name := range []string{"low", "high"} {
		mask := build.GP64()
		build.KMOVQ(k[half], mask)
		build.Store(mask, build.Return(name))
	}
	build.RET()
}

func parameter(name string) reg.Register { return build.Load(build.Param(name), build.GP64()) }

func shortProbes() {
	const orXor = 0xF6 // a | (b ^ c)
	build.TEXT("shortProbesAVX512", build.NOSPLIT,
		"func(probes *byte, count int, text *byte, end int) (low, high uint64)")
	probes, count, text, offset := parameter("probes"), parameter("count"), parameter("text"), build.GP64()
	valid := firstBits(parameter("end"))
	differ, mask, value, v := [2]reg.Register{reg.Z16, reg.Z17}, reg.Z18, reg.Z19, reg.Z20
	for _, d := range differ {
		build.VPXORD(d, d, d)
	}
	build.Label("probe")
	build.MOVL(operand.Mem{Base: probes}, offset.As32())
	build.VPBROADCASTB(operand.Mem{Base: probes, Disp: 4}, mask)
	build.VPBROADCASTB(operand.Mem{Base: probes, Disp: 5}, value)
	for half, d := range differ {
		build.VMOVDQU8_Z(indexed(text, offset, 64*half), valid[half], v)
		build.VPANDD(mask, v, v)
		build.VPTERNLOGD(operand.U8(orXor), value, v, d)
	}
	build.ADDQ(operand.U8(8), probes)
	build.DECQ(count)
	build.JNE(operand.LabelRef("probe"))
	for half, d := range differ {
		build.VPTESTNMB(d, d, valid[half], valid[half])
	}
	returnMasks(valid)
}

// shortIndex takes a table.Needle: a string of at most 64 bytes, and then the offsets of two probes.
func shortIndex() {
	build.TEXT("shortIndexAVX512", build.NOSPLIT, "func(needle, text *byte, end int) (start int)")
	needle, text, literal, offset := parameter("needle"), parameter("text"), build.GP64(), build.GP64()
	k := firstBits(parameter("end"))
	build.MOVQ(operand.Mem{Base: needle}, literal)
	for probe := range 2 {
		build.MOVBLZX(operand.Mem{Base: needle, Disp: 16 + probe}, offset.As32())
		build.VPBROADCASTB(indexed(literal, offset, 0), reg.Z16)
		for half := range k {
			build.VPCMPEQB(indexed(text, offset, 64*half), reg.Z16, k[half], k[half])
		}
	}
	start := build.GP64()
	build.KORTESTQ(k[0], k[1])
	build.JNE(operand.LabelRef("candidates"))
	build.Label("none")
	build.MOVQ(operand.I32(-1), start)
	build.Store(start, build.Return("start"))
	build.RET()

	build.Label("candidates")
	inside, differ, length := build.K(), build.K(), build.GP64()
	build.MOVQ(operand.Mem{Base: needle, Disp: 8}, length)
	build.MOVQ(operand.I32(-1), start)
	build.BZHIQ(length, start, start)
	build.KMOVQ(start, inside)
	build.VMOVDQU8_Z(operand.Mem{Base: literal}, inside, reg.Z16)
	low, high, spare := general(k[0]), general(k[1]), build.GP64()
	build.Label("candidate")
	build.TZCNTQ(high, spare)
	build.ADDQ(operand.U8(64), spare)
	build.TZCNTQ(low, start)
	build.CMOVQCS(spare, start)
	const notEqual = 4
	build.VPCMPB(operand.U8(notEqual), indexed(text, start, 0), reg.Z16, inside, differ)
	build.KORTESTQ(differ, differ)
	build.JNE(operand.LabelRef("next"))
	build.Store(start, build.Return("start"))
	build.RET()

	build.Label("next")
	build.BLSRQ(high, spare)
	build.BLSRQ(low, low)
	build.CMOVQCS(spare, high) // if low had no bit to lose
	build.MOVQ(low, spare)
	build.ORQ(high, spare)
	build.JNE(operand.LabelRef("candidate"))
	build.JMP(operand.LabelRef("none"))
}

// shortTeddy reads zeros past the end of the text, which the buckets of short strings allow.
func shortTeddy() {
	build.TEXT("shortTeddyAVX512", build.NOSPLIT,
		"func(tables *byte, count int, text *byte, end, length int) (low, high uint64)")
	tables, count, text, length := parameter("tables"), parameter("count"), parameter("text"), parameter("length")
	buckets, byLow, byHigh, low, high := [2]reg.Register{reg.Z16, reg.Z17}, reg.Z18, reg.Z19, reg.Z20, reg.Z21
	for _, b := range buckets {
		build.VPTERNLOGD(operand.U8(0xFF), low, low, b)
	}
	build.Label("place")
	inside := firstBits(length)
	build.VBROADCASTI32X4(operand.Mem{Base: tables}, byLow)
	build.VBROADCASTI32X4(operand.Mem{Base: tables, Disp: 16}, byHigh)
	for half, b := range buckets {
		build.VMOVDQU8_Z(operand.Mem{Base: text, Disp: 64 * half}, inside[half], low)
		build.VPSRLW(operand.U8(4), low, high)
		build.VPERMB(byLow, low, low)
		build.VPERMB(byHigh, high, high)
		build.VPTERNLOGD(operand.U8(andAll), high, low, b)
	}
	build.ADDQ(operand.U8(32), tables)
	build.INCQ(text)
	build.DECQ(length)
	build.DECQ(count)
	build.JNE(operand.LabelRef("place"))
	valid := firstBits(parameter("end"))
	for half, b := range buckets {
		build.VPTESTMB(b, b, valid[half], valid[half])
	}
	returnMasks(valid)
}
