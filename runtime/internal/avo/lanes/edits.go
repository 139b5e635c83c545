package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The layout of a factor's table, as package lanes documents it.
const groupsAt, groupMasksAt = 128, 160

// A column is Myers's state for one vector of lanes, with the pattern at the top of each lane.
type column struct {
	pv, mv, score reg.Register
	least         operand.Op // score since the last report
	d0, eq        operand.Op // of the step before, for swaps
	words         [4]operand.Op
}

// columns is what the edit kernels do differently on each vector unit. A kernel advances two
// columns in turn, since one alone would wait on its own results.
type columns interface {
	lanes() int
	begin(table, rows, length, bound reg.Register) [2]*column
	// load reads 16 keys for each lane, given a function that addresses them.
	load(c *column, keys func(lane int) operand.Mem)
	// step advances c over key i of those.
	step(c *column, i int)
	// report returns a bit for each lane that has been within the bound, and starts afresh.
	report(c *column) reg.GPVirtual
}

func edits(name string, v columns) {
	build.TEXT(name, build.NOSPLIT,
		"func(table string, rows uint64, length, bound int, keys string, offsets *[32]uint32, hits []uint32)")
	keys, offsets, hits := base("keys"), param("offsets"), base("hits")
	blocks := build.Load(build.Param("hits").Len(), build.GP64())
	both := v.begin(base("table"), param("rows"), param("length"), param("bound"))

	build.Label("block")
	for half, c := range both {
		v.load(c, func(lane int) operand.Mem {
			offset := build.GP64()
			build.MOVL(at(offsets, 4*(half*v.lanes()+lane)), offset.As32())
			return indexed(keys, offset, 0)
		})
	}
	for i := range 16 {
		v.step(both[0], i)
		v.step(both[1], i)
	}
	low, high := v.report(both[0]), v.report(both[1])
	build.SHLL(operand.U8(v.lanes()), high)
	build.ORL(high, low)
	build.MOVL(low, at(hits, 0))
	build.ADDQ(operand.U8(4), hits)
	build.ADDQ(operand.U8(16), keys)
	build.DECQ(blocks)
	build.JNE(operand.LabelRef("block"))
	build.VZEROUPPER()
	build.RET()
}

// transpose turns four rows of four words, in each 128 bits, into four columns.
func transpose(rows [4]reg.Register, scratch, other reg.Register) {
	t := [4]reg.Register{scratch, other, rows[0], rows[2]}
	build.VPUNPCKLDQ(rows[1], rows[0], t[0])
	build.VPUNPCKLDQ(rows[3], rows[2], t[1])
	build.VPUNPCKHDQ(rows[1], rows[0], t[2])
	build.VPUNPCKHDQ(rows[3], rows[2], t[3])
	build.VPUNPCKHQDQ(t[3], t[2], rows[3])
	build.VPUNPCKLQDQ(t[3], t[2], rows[2])
	build.VPUNPCKHQDQ(t[1], t[0], rows[1])
	build.VPUNPCKLQDQ(t[1], t[0], rows[0])
}

// tally moves the score by the top bits of the horizontal differences, and shifts them up a row.
func tally(c *column, hp, hn, scratch reg.Register) {
	build.VPSRLD(operand.U8(31), hp, scratch)
	build.VPADDD(scratch, c.score, c.score)
	build.VPSRLD(operand.U8(31), hn, scratch)
	build.VPSUBD(scratch, c.score, c.score)
	build.VPADDD(hp, hp, hp)
	build.VPADDD(hn, hn, hn)
}

// ternary writes a = f(a, b, c), bit by bit.
func ternary(a, b, c operand.Op, f func(a, b, c uint8) uint8) {
	build.VPTERNLOGD(operand.U8(f(0xF0, 0xCC, 0xAA)), c, b, a)
}

type columns512 struct {
	swaps            bool
	low, high, bound reg.Register
}

func (*columns512) lanes() int { return 16 }

func (v *columns512) begin(table, rows, length, bound reg.Register) (both [2]*column) {
	v.low, v.high, v.bound = build.ZMM(), build.ZMM(), spread512(bound)
	build.VMOVDQU32(at(table, 0), v.low)
	build.VMOVDQU32(at(table, 64), v.high)
	zero := func() reg.Register {
		z := build.ZMM()
		build.VPXORD(v.low, v.low, z)
		return z
	}
	for i := range both {
		both[i] = &column{pv: spread512(rows), mv: zero(), score: spread512(length), least: spread512(length)}
		if v.swaps {
			both[i].d0, both[i].eq = zero(), zero()
		}
	}
	return both
}

func (*columns512) load(c *column, keys func(lane int) operand.Mem) {
	var rows [4]reg.Register
	for r := range rows {
		rows[r] = build.ZMM()
		build.VBROADCASTI32X4(keys(r), rows[r])
		for quarter := 1; quarter < 4; quarter++ {
			build.VINSERTI32X4(operand.U8(quarter), keys(4*quarter+r), rows[r], rows[r])
		}
		c.words[r] = rows[r]
	}
	transpose(rows, build.ZMM(), build.ZMM())
}

func (v *columns512) step(c *column, i int) {
	eq, sum, x, hp := build.ZMM(), build.ZMM(), build.ZMM(), build.ZMM()
	if i%4 == 0 {
		build.VMOVDQA32(c.words[i/4], eq)
	} else {
		build.VPSRLD(operand.U8(8*(i%4)), c.words[i/4], eq)
	}
	build.VPERMI2D(v.high, v.low, eq)
	build.VPANDD(eq, c.pv, sum)
	build.VPADDD(c.pv, sum, sum)
	build.VPORD(eq, c.mv, x)
	if v.swaps {
		build.VPANDND(eq, c.d0, c.d0)
		build.VPADDD(c.d0, c.d0, c.d0)
		ternary(x, c.d0, c.eq, func(x, above, before uint8) uint8 { return x | above&before })
		build.VMOVDQA32(eq, c.eq)
		build.VMOVDQA32(x, c.d0)
		ternary(c.d0, sum, c.pv, func(x, sum, pv uint8) uint8 { return x | (sum ^ pv) })
	}
	build.VPORD(c.pv, x, hp)
	ternary(hp, sum, c.mv, func(either, sum, mv uint8) uint8 { return mv | ^(sum | either) })
	ternary(c.pv, sum, x, func(pv, sum, x uint8) uint8 { return pv & (^sum | x) })
	tally(c, hp, c.pv, sum)
	build.VPMINUD(c.score, c.least, c.least)
	ternary(c.pv, x, hp, func(hn, x, hp uint8) uint8 { return hn | ^(x | hp) })
	build.VPANDD(hp, x, c.mv)
}

func (v *columns512) report(c *column) reg.GPVirtual {
	k, mask := build.K(), build.GP32()
	build.VPCMPGTD(v.bound, c.least, k)
	build.KNOTW(k, k)
	build.KMOVW(k, mask)
	ternary(c.least, c.score, c.score, func(_, _, _ uint8) uint8 { return 0xFF })
	build.VPSRLD(operand.U8(1), c.least, c.least)
	return mask
}

// columns256 keeps on the stack what does not fit in sixteen registers. It names its scratch
// registers, because avo's allocator would stray into those of AVX-512.
type columns256 struct {
	swaps               bool
	table               reg.Register
	ones, bound, nibble operand.Mem
}

func (*columns256) lanes() int { return 8 }

func spill(v reg.Register) operand.Mem {
	slot := build.AllocLocal(32)
	build.VMOVDQU(v, slot)
	return slot
}

func (v *columns256) begin(table, rows, length, bound reg.Register) (both [2]*column) {
	v.table, v.bound, v.nibble = table, spill(spread256(bound)), spill(nibbles())
	ones := spread256(bound)
	build.VPCMPEQD(ones, ones, ones)
	v.ones = spill(ones)
	for i := range both {
		c := &column{pv: spread256(rows), mv: build.YMM(), score: spread256(length), least: spread256(length)}
		build.VPXOR(c.pv, c.pv, c.mv)
		if v.swaps {
			c.d0, c.eq = spill(c.mv), spill(c.mv)
		}
		both[i] = c
	}
	return both
}

// load turns the keys into their groups, since a permutation of words has only eight to choose from.
func (v *columns256) load(c *column, keys func(lane int) operand.Mem) {
	rows := [4]reg.Register{reg.Y0, reg.Y1, reg.Y2, reg.Y3}
	index, low, high := reg.Y4, reg.Y5, reg.Y6
	for r, row := range rows {
		build.VMOVDQU(keys(r), row.(reg.Vec).AsX())
		build.VINSERTI128(operand.U8(1), keys(4+r), row, row)
		build.VPAND(v.nibble, row, index)
		build.VPSLLW(operand.U8(3), row, row)
		build.VBROADCASTI128(at(v.table, groupsAt), low)
		build.VPSHUFB(index, low, low)
		build.VBROADCASTI128(at(v.table, groupsAt+16), high)
		build.VPSHUFB(index, high, high)
		build.VPBLENDVB(row, high, low, row)
	}
	transpose(rows, index, low)
	for r, row := range rows {
		c.words[r] = spill(row)
	}
}

func (v *columns256) step(c *column, i int) {
	eq, sum, x, notX, hp := reg.Y0, reg.Y1, reg.Y2, reg.Y3, reg.Y4
	build.VMOVDQU(c.words[i/4], eq)
	if i%4 > 0 {
		build.VPSRLD(operand.U8(8*(i%4)), eq, eq)
	}
	build.VPERMD(at(v.table, groupMasksAt), eq, eq)
	build.VPAND(eq, c.pv, sum)
	build.VPADDD(c.pv, sum, sum)
	build.VPOR(eq, c.mv, x)
	if v.swaps {
		// Here d0 holds its complement, which needs no register to combine with eq.
		build.VPAND(c.d0, eq, hp)
		build.VPADDD(hp, hp, hp)
		build.VPAND(c.eq, hp, hp)
		build.VPOR(hp, x, x)
		build.VMOVDQU(eq, c.eq)
	}
	build.VPXOR(v.ones, x, notX)
	if v.swaps {
		build.VPXOR(sum, c.pv, hp)
		build.VPANDN(notX, hp, hp)
		build.VMOVDQU(hp, c.d0)
	}
	build.VPANDN(notX, c.pv, hp)
	build.VPANDN(hp, sum, hp)
	build.VPOR(c.mv, hp, hp)
	build.VPAND(notX, sum, sum)
	build.VPANDN(c.pv, sum, c.pv)
	tally(c, hp, c.pv, sum)
	build.VPMINUD(c.score, c.least, c.least)
	build.VPAND(hp, x, c.mv)
	build.VPANDN(notX, hp, hp)
	build.VPOR(hp, c.pv, c.pv)
}

func (v *columns256) report(c *column) reg.GPVirtual {
	mask := build.GP32()
	build.VPCMPGTD(v.bound, c.least, c.least)
	build.VMOVMSKPS(c.least, mask)
	build.XORL(operand.U32(0xFF), mask)
	build.VMOVDQU(v.ones, c.least)
	build.VPSRLD(operand.U8(1), c.least, c.least)
	return mask
}
