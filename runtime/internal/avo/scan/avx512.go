package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// loop512 writes a loop around test, which reads text through load and returns the offsets that pass.
// The tail masks its loads, which then touch no byte past the last offset's.
func (s *scan) loop512(test func(load func(operand.Mem) reg.VecVirtual) reg.OpmaskVirtual) {
	whole := func(block int) reg.OpmaskVirtual {
		return test(func(from operand.Mem) reg.VecVirtual {
			v := build.ZMM()
			build.VMOVDQU64(from.Offset(64*block), v)
			return v
		})
	}
	s.groups(4, func() func(int) reg.Register {
		k, front, back := []reg.OpmaskVirtual{whole(0), whole(1), whole(2), whole(3)}, build.K(), build.K()
		build.KORQ(k[0], k[1], front)
		build.KORQ(k[2], k[3], back)
		build.KORTESTQ(front, back)
		return func(block int) reg.Register { return general(k[block]) }
	})
	s.loop(func() reg.Register { return general(whole(0)) }, func(left reg.Register) reg.Register {
		valid, k := build.GP64(), build.K()
		build.MOVQ(operand.I32(-1), valid)
		build.BZHIQ(left, valid, valid)
		build.KMOVQ(valid, k)
		mask := general(test(func(from operand.Mem) reg.VecVirtual {
			v := build.ZMM()
			build.VMOVDQU8_Z(from, k, v)
			return v
		}))
		build.ANDQ(valid, mask)
		return mask
	})
}

func general(k reg.OpmaskVirtual) reg.Register {
	mask := build.GP64()
	build.KMOVQ(k, mask)
	return mask
}

func (s *scan) probesAVX512() {
	const andThenXor = 0x6A // (a & b) ^ c
	bases, masks, values := s.probes(build.ZMM)
	s.loop512(func(load func(operand.Mem) reg.VecVirtual) reg.OpmaskVirtual {
		var differ reg.VecVirtual
		for i, base := range bases {
			v := load(indexed(base, s.at, 0))
			build.VPTERNLOGD(operand.U8(andThenXor), values[i], masks[i], v)
			if i > 0 {
				build.VPORD(differ, v, v)
			}
			differ = v
		}
		k := build.K()
		build.VPTESTNMB(differ, differ, k)
		return k
	})
}

// andAll is the ternary function a & b & c.
const andAll = 0x80

// Each nibble table is repeated four times, so that VPERMB takes no notice of the two bits above a nibble.
func (s *scan) teddyAVX512() {
	var tables []reg.VecVirtual
	for i := range 2 * s.count {
		tables = append(tables, build.ZMM())
		build.VBROADCASTI32X4(operand.Mem{Base: s.tables, Disp: 16 * i}, tables[i])
	}
	s.loop512(func(load func(operand.Mem) reg.VecVirtual) reg.OpmaskVirtual {
		var buckets reg.VecVirtual
		for place := range s.count {
			low, high := load(indexed(s.text, s.at, place)), build.ZMM()
			build.VPSRLW(operand.U8(4), low, high)
			build.VPERMB(tables[2*place], low, low)
			build.VPERMB(tables[2*place+1], high, high)
			if place == 0 {
				buckets = low
				build.VPANDD(high, low, buckets)
			} else {
				build.VPTERNLOGD(operand.U8(andAll), high, low, buckets)
			}
		}
		k := build.K()
		build.VPTESTMB(buckets, buckets, k)
		return k
	})
}
