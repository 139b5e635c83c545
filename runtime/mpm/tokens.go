package mpm

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/matchgen/matchgen/runtime/internal/raw"
	"github.com/matchgen/matchgen/runtime/table"
)

// A token list codes block numbers in which each block first appears after all those with lower
// numbers. A token is a 1 bit for the next new block, or a 0 bit and then the number of a block
// seen before, in the fewest bits that hold any such number. Bits fill each byte from its low end,
// and a list is padded with 0 bits to a whole byte.

const tokensAtOnce = 4 << 10

// roomFor returns the bytes for n tokens, none of which has over 32 bits, and for a load or store at their end.
func roomFor(n int) int { return 4*n + 16 }

func numberWidth(seen int) int { return bits.Len32(uint32(max(seen, 1) - 1)) }

// appendTokens appends one list that codes the numbers of all the parts.
func appendTokens(dst []byte, parts ...table.U32) []byte {
	var w tokenWriter
	for _, ids := range parts {
		for ids != "" {
			part := ids[:min(len(ids), tokensAtOnce*idSize)]
			dst, ids = w.append(roomy(dst, roomFor(len(part)/idSize)), string(part)), ids[len(part):]
		}
	}
	if w.count > 0 {
		dst = append(dst, byte(w.pending))
	}
	return dst
}

type tokenWriter struct {
	pending     uint64
	count, seen int // of pending bits, and of blocks
}

// append codes numbers into the room after dst. Whether a block is new is too hard to predict for
// a branch, so every token stores eight bytes and keeps those that are full.
func (w *tokenWriter) append(dst []byte, ids string) []byte {
	pending, count, seen := w.pending, w.count, w.seen
	end, out := len(dst), dst[:cap(dst)]
	for at := 0; at < len(ids); {
		for width := numberWidth(seen); at < len(ids) && seen <= 1<<(width&31); at += idSize {
			id := int(raw.U32(ids, at))
			old := (id - seen) >> (bits.UintSize - 1) // all ones, or 0 for a new block
			pending |= (uint64(id&old)<<1 | uint64(1+old)) << (count & 63)
			count += 1 + width&old
			seen += 1 + old
			binary.LittleEndian.PutUint64(out[end:end+8], pending)
			end, pending, count = end+count>>3, pending>>(count&56), count&7
		}
	}
	w.pending, w.count, w.seen = pending, count, seen
	return out[:end]
}

// readTokens decodes a list of n tokens. It returns their numbers as a table.U32 holds them, in the
// memory of spare if that is large enough, and how many are distinct.
func readTokens(s *source, n int64, spare []byte) (ids []byte, seen int, err error) {
	if n > 8*int64(len(s.peek((n+7)/8))) {
		return nil, 0, corrupt("it ends inside a list of blocks")
	} else if n > maxTokens {
		return nil, 0, corrupt("it has more blocks than this machine can hold")
	}
	ids = roomy(spare[:0], idSize*int(n))[:idSize*n]
	position := 0 // in bits, from the first byte that is not consumed
	for part := range slices.Chunk(ids, tokensAtOnce*idSize) {
		need := roomFor(len(part) / idSize)
		data := s.peek(int64(need))
		available := len(data)
		if available < need {
			data = append(make([]byte, 0, need), data...)[:need]
		}
		var defined bool
		if position, seen, defined = decodeTokens(part, raw.String(data), position, seen); position > 8*available {
			return nil, 0, corrupt("it ends inside a list of blocks")
		} else if !defined {
			return nil, 0, corrupt("a rule refers to a block that is not yet defined")
		}
		s.consume(position / 8)
		position %= 8
	}
	s.consume((position + 7) / 8)
	return ids, seen, nil
}

// decodeTokens fills ids from the bits of data at position, with no branch on whether a block is new.
func decodeTokens(ids []byte, data string, position, seen int) (_, _ int, defined bool) {
	const loadedBits = 64 - 7 // from any position
	beyond := 0               // negative once a number names no block
	for len(ids) >= idSize {
		width := numberWidth(seen) & 31
		mask := 1<<width - 1
		// next decodes the token in the low bits of a window, and returns the bits after it.
		next := func(window uint64, to []byte) uint64 {
			isNew, id := int(window&1), int(window>>1)&mask
			if isNew != 0 {
				id = seen
			}
			binary.LittleEndian.PutUint32(to, uint32(id))
			seen += isNew
			beyond |= seen - 1 - id
			length := 1 + width&(isNew-1)
			position += length
			return window >> (length & 63)
		}
		// Where a token starts depends on the one before, so it is faster for two to share a load.
		for ; 2*(1+width) <= loadedBits && len(ids) >= 2*idSize && seen <= mask; ids = ids[2*idSize:] {
			next(next(raw.U64(data, position>>3)>>(position&7), ids), ids[idSize:])
		}
		for ; len(ids) >= idSize && seen-1 <= mask; ids = ids[idSize:] {
			next(raw.U64(data, position>>3)>>(position&7), ids)
		}
	}
	return position, seen, beyond >= 0
}
