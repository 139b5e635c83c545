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

// teddyAVX512 looks each byte up by its low seven bits, which takes one shuffle where its nibbles take two.
// A window of one or two bytes needs all the bits that it can get, and is quick anyway.
func (s *scan) teddyAVX512() {
	if s.count <= 2 {
		s.teddyByNibbles()
		return
	}
	tables := s.sevenBitTables()
	s.loop512(func(load func(operand.Mem) reg.VecVirtual) reg.OpmaskVirtual {
		var buckets, v reg.VecVirtual
		for place, halves := range tables {
			v = load(indexed(s.text, s.at, place))
			if build.VPERMI2B(halves[1], halves[0], v); place == 0 {
				buckets = v
			} else if place < s.count-1 {
				build.VPANDD(v, buckets, buckets)
			}
		}
		k := build.K()
		build.VPTESTMB(v, buckets, k)
		return k
	})
}

// sevenBitTables spreads the nibble tables of each place over two registers, by the low seven bits of a byte.
func (s *scan) sevenBitTables() [][2]reg.VecVirtual {
	var highNibbles [2]reg.VecVirtual // of the bytes from 0 to 63, and from 64 to 127
	for half := range highNibbles {
		packed, each := build.GP32(), build.XMM()
		highNibbles[half] = build.ZMM()
		build.MOVL(operand.U32(0x03020100+0x04040404*half), packed)
		build.VMOVD(packed, each)
		build.VPUNPCKLBW(each, each, each)
		build.VPUNPCKLBW(each, each, each)
		build.VPMOVZXDQ(each, highNibbles[half].AsY())
		build.VPMOVZXDQ(highNibbles[half].AsY(), highNibbles[half])
		build.VPSHUFD(operand.U8(0), highNibbles[half], highNibbles[half])
	}
	tables := make([][2]reg.VecVirtual, s.count)
	for place := range tables {
		low, high, above := build.ZMM(), build.ZMM(), build.ZMM()
		build.VBROADCASTI32X4(operand.Mem{Base: s.tables, Disp: 32 * place}, low)
		build.VPBROADCASTQ(operand.Mem{Base: s.tables, Disp: 32*place + 16}, high)
		build.VPBROADCASTQ(operand.Mem{Base: s.tables, Disp: 32*place + 24}, above)
		build.VPORD(above, high, high)
		for half, nibbles := range highNibbles {
			tables[place][half] = build.ZMM()
			build.VPSHUFB(nibbles, high, tables[place][half])
			build.VPANDD(low, tables[place][half], tables[place][half])
		}
	}
	return tables
}

// teddyByNibbles relies on each table being repeated four times, so that the bits above a nibble do not count.
func (s *scan) teddyByNibbles() {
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
