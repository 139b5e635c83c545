package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// loop256 writes a loop around test, which returns the mask of the 32 offsets from at+disp.
// The tail tests the last 32 offsets again rather than read past them.
func (s *scan) loop256(test func(at reg.Register, disp int) reg.Register) {
	whole := func() reg.Register { return joinMasks(test(s.at, 0), test(s.at, 32)) }
	s.loop(whole, func(left reg.Register) reg.Register {
		mask := test(s.end, -32)
		build.SHLQ(operand.U8(32), mask)
		build.NEGQ(left)
		build.SHRXQ(left, mask, mask) // by 64 less the offsets left
		build.CMPQ(left, operand.I8(-32))
		build.JGE(s.ref("tested"))
		build.ORQ(test(s.at, 0), mask)
		s.label("tested")
		return mask
	})
}

func joinMasks(low, high reg.Register) reg.Register {
	build.SHLQ(operand.U8(32), high)
	build.ORQ(high, low)
	return low
}

func moveMask(v reg.VecVirtual) reg.GPVirtual {
	mask := build.GP64()
	build.VPMOVMSKB(v, mask.As32())
	return mask
}

func (s *scan) probesAVX2() {
	bases, masks, values := s.probes(build.YMM)
	test := func(at reg.Register, disp int) reg.VecVirtual {
		var pass reg.VecVirtual
		for i, base := range bases {
			v := build.YMM()
			build.VPAND(indexed(base, at, disp), masks[i], v)
			build.VPCMPEQB(values[i], v, v)
			if i > 0 {
				build.VPAND(pass, v, v)
			}
			pass = v
		}
		return pass
	}
	if s.count <= 3 {
		s.groups(2, func() func(int) reg.Register {
			pass, all := []reg.VecVirtual{test(s.at, 0), test(s.at, 32), test(s.at, 64), test(s.at, 96)}, build.YMM()
			build.VPOR(pass[0], pass[1], all)
			build.VPOR(pass[2], all, all)
			build.VPOR(pass[3], all, all)
			build.VPTEST(all, all)
			return func(block int) reg.Register { return joinMasks(moveMask(pass[2*block]), moveMask(pass[2*block+1])) }
		})
	}
	s.loop256(func(at reg.Register, disp int) reg.Register { return moveMask(test(at, disp)) })
}

func (s *scan) teddyAVX2() {
	const resident = 10 // nibble tables that fit in registers; the rest are loaded for each use
	nibble, fifteen := build.YMM(), build.GP32()
	build.MOVL(operand.U32(0x0F), fifteen)
	build.VMOVD(fifteen, nibble.AsX())
	build.VPBROADCASTB(nibble.AsX(), nibble)
	var tables []reg.VecVirtual
	table := func(i int) reg.VecVirtual {
		if i < len(tables) {
			return tables[i]
		}
		v := build.YMM()
		build.VBROADCASTI128(operand.Mem{Base: s.tables, Disp: 16 * i}, v)
		return v
	}
	for i := range min(2*s.count, resident) {
		tables = append(tables, table(i))
	}
	s.loop256(func(at reg.Register, disp int) reg.Register {
		var buckets reg.VecVirtual
		for place := range s.count {
			low, high := build.YMM(), build.YMM()
			build.VMOVDQU(indexed(s.text, at, disp+place), low)
			build.VPSRLW(operand.U8(4), low, high)
			build.VPAND(nibble, low, low)
			build.VPAND(nibble, high, high)
			build.VPSHUFB(low, table(2*place), low)
			build.VPSHUFB(high, table(2*place+1), high)
			build.VPAND(high, low, low)
			if place > 0 {
				build.VPAND(buckets, low, low)
			}
			buckets = low
		}
		zero := build.YMM()
		build.VPXOR(nibble, nibble, zero)
		build.VPCMPEQB(zero, buckets, buckets)
		mask := moveMask(buckets)
		build.NOTL(mask.As32())
		return mask
	})
}
