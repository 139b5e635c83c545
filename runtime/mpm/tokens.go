package mpm

import (
	"encoding/binary"
	"math/bits"

	"github.com/matchgen/matchgen/runtime/table"
)

// A token list codes block numbers in which each block first appears after all those with lower
// numbers. A token is a 1 bit for the next new block, or a 0 bit and then the number of a block
// seen before, in the fewest bits that hold any such number. Bits fill each byte from its low end,
// and a list is padded with 0 bits to a whole byte.

func numberWidth(seen int) int { return bits.Len32(uint32(max(seen, 1) - 1)) }

// appendTokens appends one list that codes the numbers of all the parts.
func appendTokens(dst []byte, parts ...table.U32) []byte {
	var pending uint64
	count, seen := 0, 0 // of pending bits, and of blocks
	for _, ids := range parts {
		for i := range ids.Len() {
			id := ids.At(i)
			token, width, fresh := uint64(id)<<1, 1+numberWidth(seen), 0
			if id == seen {
				token, width, fresh = 1, 1, 1
			}
			pending |= token << count
			seen += fresh
			if count += width; count >= 32 {
				dst = binary.LittleEndian.AppendUint32(dst, uint32(pending))
				pending, count = pending>>32, count-32
			}
		}
	}
	for ; count > 0; pending, count = pending>>8, count-8 {
		dst = append(dst, byte(pending))
	}
	return dst
}

// readTokens decodes a list of n tokens at the start of data. It returns their numbers as a
// table.U32 holds them, how many are distinct, and the data after the list.
func readTokens(data []byte, n int64) (ids []byte, seen int, rest []byte, err error) {
	if n > 8*int64(len(data)) {
		return nil, 0, nil, corrupt("it ends inside a list of blocks")
	} else if n > maxTokens {
		return nil, 0, nil, corrupt("it has more blocks than this machine can hold")
	}
	ids = make([]byte, 0, idSize*n)
	var position int64 // in bits
	for range n {
		window := load(data[min(position>>3, int64(len(data))):]) >> (position & 7)
		id := seen
		if position++; window&1 != 0 {
			seen++
		} else {
			width := numberWidth(seen)
			position += int64(width)
			if id = int(window >> 1 & (1<<width - 1)); id >= seen {
				return nil, 0, nil, corrupt("a rule refers to a block that is not yet defined")
			}
		}
		ids = binary.LittleEndian.AppendUint32(ids, uint32(id))
	}
	used := (position + 7) >> 3
	if used > int64(len(data)) {
		return nil, 0, nil, corrupt("it ends inside a list of blocks")
	}
	return ids, seen, data[used:], nil
}

// load reads eight bytes, with zeros for those past the end.
func load(data []byte) uint64 {
	if len(data) >= 8 {
		return binary.LittleEndian.Uint64(data)
	}
	var padded [8]byte
	copy(padded[:], data)
	return binary.LittleEndian.Uint64(padded[:])
}
