package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The layout of a probe, as package lanes documents it.
const (
	lowAt, highAt, offsetAt = 64, 80, 96
	probeSize               = 100
	probesPerCheck          = 2
)

// sums holds a byte for each alignment of one round.
type sums [4]reg.VecVirtual

// probes is what the counting kernels do differently on each vector unit.
type probes interface {
	width() int
	begin(bound reg.Register) sums
	// add adds one probe's costs, given the address of its key for the round's first alignment.
	add(s sums, probe, keys reg.Register)
	// jumpIfOver jumps if every sum is over the bound.
	jumpIfOver(s sums, to operand.LabelRef)
	// store writes a bit for each sum that is not.
	store(s sums, masks reg.Register)
}

func count(name string, p probes) {
	build.TEXT(name, build.NOSPLIT,
		"func(probes string, lead, bound int, keys string, at, last int, masks *[4]uint64) int")
	first, keys, round, last := base("probes"), base("keys"), param("at"), param("last")
	end, lead := build.Load(build.Param("probes").Len(), build.GP64()), param("lead")
	build.ADDQ(first, end)
	build.IMUL3Q(operand.U32(probeSize), lead, lead)
	build.ADDQ(first, lead)
	build.ADDQ(keys, round)
	build.ADDQ(keys, last)
	s := p.begin(param("bound"))
	probe, check, key := build.GP64(), build.GP64(), build.GP64()

	build.Label("round")
	for _, v := range s {
		build.VPXOR(v.AsX(), v.AsX(), v.AsX())
	}
	build.MOVQ(first, probe)
	build.MOVQ(lead, check)
	build.Label("probe")
	build.MOVL(at(probe, offsetAt), key.As32())
	build.ADDQ(round, key)
	p.add(s, probe, key)
	build.ADDQ(operand.U8(probeSize), probe)
	build.CMPQ(probe, check)
	build.JCS(operand.LabelRef("probe"))
	p.jumpIfOver(s, "next")
	build.LEAQ(at(probe, probesPerCheck*probeSize), check)
	build.CMPQ(check, end)
	build.CMOVQHI(end, check)
	build.CMPQ(probe, end)
	build.JCS(operand.LabelRef("probe"))
	p.store(s, param("masks"))
	build.JMP(operand.LabelRef("done"))

	build.Label("next")
	build.ADDQ(operand.U32(len(s)*p.width()), round)
	build.CMPQ(round, last)
	build.JLS(operand.LabelRef("round"))
	build.Label("done")
	build.SUBQ(keys, round)
	build.Store(round, build.ReturnIndex(0))
	build.VZEROUPPER()
	build.RET()
}

type probes512 struct{ bound reg.VecVirtual }

func (*probes512) width() int { return 64 }

func (p *probes512) begin(bound reg.Register) sums {
	p.bound = build.ZMM()
	build.VPBROADCASTB(bound.(reg.GPVirtual).As32(), p.bound)
	return sums{build.ZMM(), build.ZMM(), build.ZMM(), build.ZMM()}
}

func (*probes512) add(s sums, probe, keys reg.Register) {
	costs := build.ZMM()
	build.VMOVDQU64(at(probe, 0), costs)
	for i, sum := range s {
		v := build.ZMM()
		build.VMOVDQU64(at(keys, 64*i), v)
		build.VPERMB(costs, v, v)
		build.VPADDUSB(v, sum, sum)
	}
}

func least(s sums, vector func() reg.VecVirtual) reg.VecVirtual {
	a, b := vector(), vector()
	build.VPMINUB(s[0], s[1], a)
	build.VPMINUB(s[2], s[3], b)
	build.VPMINUB(a, b, a)
	return a
}

func (p *probes512) within(v reg.VecVirtual) reg.OpmaskVirtual {
	const lessOrEqual = 2
	k := build.K()
	build.VPCMPUB(operand.U8(lessOrEqual), p.bound, v, k)
	return k
}

func (p *probes512) jumpIfOver(s sums, to operand.LabelRef) {
	k := p.within(least(s, build.ZMM))
	build.KORTESTQ(k, k)
	build.JEQ(to)
}

func (p *probes512) store(s sums, masks reg.Register) {
	for i, sum := range s {
		build.KMOVQ(p.within(sum), at(masks, 8*i))
	}
}

type probes256 struct{ bound, nibble reg.VecVirtual }

func (*probes256) width() int { return 32 }

func nibbles() reg.VecVirtual {
	mask := build.GP64()
	build.MOVQ(operand.U32(0x0F0F0F0F), mask)
	return spread256(mask)
}

func (p *probes256) begin(bound reg.Register) sums {
	p.bound, p.nibble = spread256(bound), nibbles()
	build.VPBROADCASTB(p.bound.AsX(), p.bound)
	return sums{build.YMM(), build.YMM(), build.YMM(), build.YMM()}
}

func (p *probes256) add(s sums, probe, keys reg.Register) {
	byLow, byHigh := build.YMM(), build.YMM()
	build.VBROADCASTI128(at(probe, lowAt), byLow)
	build.VBROADCASTI128(at(probe, highAt), byHigh)
	for i, sum := range s {
		low, high := build.YMM(), build.YMM()
		build.VMOVDQU(at(keys, 32*i), low)
		build.VPSRLW(operand.U8(4), low, high)
		build.VPAND(p.nibble, low, low)
		build.VPAND(p.nibble, high, high)
		build.VPSHUFB(low, byLow, low)
		build.VPSHUFB(high, byHigh, high)
		build.VPMAXUB(low, high, low)
		build.VPADDUSB(low, sum, sum)
	}
}

func (p *probes256) within(v reg.VecVirtual) reg.GPVirtual {
	t, mask := build.YMM(), build.GP32()
	build.VPMINUB(p.bound, v, t)
	build.VPCMPEQB(v, t, t)
	build.VPMOVMSKB(t, mask)
	return mask
}

func (p *probes256) jumpIfOver(s sums, to operand.LabelRef) {
	mask := p.within(least(s, build.YMM))
	build.TESTL(mask, mask)
	build.JEQ(to)
}

func (p *probes256) store(s sums, masks reg.Register) {
	for i, sum := range s {
		build.MOVL(p.within(sum), at(masks, 4*i))
	}
}
