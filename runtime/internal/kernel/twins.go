package kernel

import (
	"github.com/matchgen/matchgen/runtime/internal/raw"
	"github.com/matchgen/matchgen/runtime/table"
)

const (
	ones  = 0x0101010101010101
	lows  = 0x7F7F7F7F7F7F7F7F
	highs = 0x8080808080808080
)

// nonzeroBytes returns one bit for each byte of w that is not zero.
func nonzeroBytes(w uint64) uint64 {
	return (((w & lows) + lows) | w) & highs * 0x0002040810204081 >> 56
}

// probesGo tests eight offsets at a time, and looks past the first two probes only where those pass.
func probesGo(probes []table.Probe, text string, at, end int, out []Block) (n, next int) {
	p, q := probes[0], probes[min(1, len(probes)-1)]
	first, second := text[p.Offset:], text[q.Offset:]
	maskP, valueP, maskQ, valueQ := ones*uint64(p.Mask), ones*uint64(p.Value), ones*uint64(q.Mask), ones*uint64(q.Value)
	for ; at+8 <= end; at += 8 {
		differ := (raw.U64(first, at)&maskP ^ valueP) | (raw.U64(second, at)&maskQ ^ valueQ)
		if (differ-ones)&^differ&highs == 0 {
			continue
		}
		for i := 2; i < len(probes); i++ {
			r := probes[i]
			differ |= raw.U64(text, at+int(r.Offset))&(ones*uint64(r.Mask)) ^ ones*uint64(r.Value)
		}
		if mask := nonzeroBytes(differ) ^ 0xFF; mask != 0 {
			out[n] = Block{mask, at}
			if n++; n == len(out) {
				return n, at + 8
			}
		}
	}
	var mask uint64
offsets:
	for i := at; i < end; i++ {
		for _, r := range probes {
			if text[i+int(r.Offset)]&r.Mask != r.Value {
				continue offsets
			}
		}
		mask |= 1 << (i - at)
	}
	return keep(out, n, Block{mask, at}), end
}

// teddyGo is shift-or over the eight buckets. Byte d of carry holds the misses so far of the window
// that ends d bytes on.
func teddyGo(t *table.Teddy, text string, at, end int, out []Block) (n, next int) {
	if end-at <= ShortText {
		return teddyByOffset(t, text, at, end, out)
	}
	var byNibble [32]uint64 // the inverted bits of each place, the last place lowest
	for i, buckets := range []byte(t.Nibbles) {
		byNibble[i&31] = byNibble[i&31]<<8 | uint64(^buckets)
	}
	var misses [256]uint64
	for c := range misses {
		misses[c] = byNibble[c&15] | byNibble[16+c>>4]
	}
	miss := func(c uint64) uint64 { return misses[byte(c)] }
	var carry uint64
	for _, c := range []byte(text[at+t.Offset : at+t.Offset+t.Width-1]) {
		carry = (carry | miss(uint64(c))) >> 8
	}
	last := text[t.Offset+t.Width-1:]
	for at < end && n < len(out) {
		var mask uint64
		i, stop := 0, min(64, end-at)
		for ; i+8 <= stop; i += 8 {
			w := raw.U64(last, at+i)
			m1, m2, m3 := miss(w>>8), miss(w>>16), miss(w>>24)
			here := carry | miss(w) | m1<<8 | m2<<16 | m3<<24
			carry = m1>>56 | m2>>48 | m3>>40
			m4, m5, m6, m7 := miss(w>>32), miss(w>>40), miss(w>>48), miss(w>>56)
			here |= m4<<32 | m5<<40 | m6<<48 | m7<<56
			carry |= m4>>32 | m5>>24 | m6>>16 | m7>>8
			mask |= nonzeroBytes(^here) << (i & 63)
		}
		for ; i < stop; i++ {
			carry |= miss(uint64(last[at+i]))
			if byte(carry) != 0xFF {
				mask |= 1 << i
			}
			carry >>= 8
		}
		n = keep(out, n, Block{mask, at})
		at += stop
	}
	return n, at
}

// teddyByOffset tests one block with no set-up. It looks past the first two places only where those pass.
func teddyByOffset(t *table.Teddy, text string, at, end int, out []Block) (n, next int) {
	nibbles, window := t.Nibbles, text[t.Offset:]
	allowed := func(i, place int) byte {
		c := int(raw.U8(window, i+place))
		return raw.U8(nibbles, 32*place+c&15) & raw.U8(nibbles, 32*place+16+c>>4)
	}
	var mask uint64
	end = min(end, at+64)
	for i, second := at, min(1, t.Width-1); i < end; i++ {
		buckets := allowed(i, 0) & allowed(i, second)
		for place := 2; buckets != 0; place++ {
			if place >= t.Width {
				mask |= 1 << ((i - at) & 63)
				break
			}
			buckets &= allowed(i, place)
		}
	}
	return keep(out, 0, Block{mask, at}), end
}

// keep writes b to out[n] and counts it only if it holds a candidate, so that no branch depends on the text.
func keep(out []Block, n int, b Block) int {
	out[n] = b
	return n + int((b.Mask|-b.Mask)>>63)
}
