package mpm

import (
	"encoding/binary"
	"hash/maphash"
	"math/bits"
	"slices"

	"github.com/matchgen/matchgen/runtime/internal/raw"
)

// A dictionary numbers distinct records of one size in the order of their first appearance.
// Unlike a map it takes records in batches, and keeps them as the tables need them.
type dictionary struct {
	size    int // of a record: a power of two from 2 to 32
	records []byte
	// slots is a table with linear probing. A slot holds 32 bits of a record's hash above the
	// record's number plus one. The hash's top bits pick the slot, so growing needs no record.
	slots []uint64
	seed  uint64 // random, so that no text can be made to collide; the numbers do not depend on it
	sink  uint64 // keeps the loads that only warm the cache
}

func newDictionary(size int) *dictionary {
	return &dictionary{size: size, seed: maphash.String(maphash.MakeSeed(), "")}
}

func (d *dictionary) len() int { return len(d.records) / d.size }

// reset empties the dictionary for records of another size, which it will keep in the given memory.
func (d *dictionary) reset(size int, records []byte) {
	d.size, d.records = size, records[:0]
	clear(d.slots)
}

// number appends to ids the number of each whole record in data, and returns the bytes left over.
func (d *dictionary) number(ids []byte, data string) (_ []byte, rest string) {
	ids = slices.Grow(ids, len(data)/d.size*idSize)
	for len(data) >= d.size {
		n := min(batchSize, len(data)/d.size)
		d.reserve(n)
		out := ids[len(ids):][:n*idSize]
		switch d.size {
		case 2:
			numberBatch[[2]byte](d, out, data)
		case 4:
			numberBatch[[4]byte](d, out, data)
		case 8:
			numberBatch[[8]byte](d, out, data)
		case 16:
			numberBatch[[16]byte](d, out, data)
		default:
			numberBatch[[32]byte](d, out, data)
		}
		ids, data = ids[:len(ids)+len(out)], data[n*d.size:]
	}
	return ids, data
}

const batchSize = 256

// numberBatch fills ids, for a dictionary with room for as many new records. It is compiled for
// each size of record, so that hashing, comparing and copying one take no call.
func numberBatch[Record [2]byte | [4]byte | [8]byte | [16]byte | [32]byte](d *dictionary, ids []byte, text string) {
	var record Record
	var buffer [batchSize]uint32
	size, hashes := len(record), buffer[:len(ids)/idSize]
	slots, shift := d.slots, d.shift()&31
	for i := range hashes {
		h := d.seed
		switch size {
		case 2:
			h = fold(h ^ uint64(raw.U16(text, 2*i)))
		case 4:
			h = fold(h ^ uint64(raw.U32(text, 4*i)))
		default:
			for at := 0; at < size; at += 8 {
				h = fold(h ^ raw.U64(text, size*i+at))
			}
		}
		hashes[i] = uint32(h * multiplier >> 32)
	}
	// With no branch on a slot's value, these cache misses overlap.
	var sink uint64
	for _, hash := range hashes {
		sink |= slots[hash>>shift]
	}
	records, count := d.records[:cap(d.records)], len(d.records)/size
	for i, hash := range hashes {
		record = Record([]byte(text[size*i:][:size]))
		id := count
		for at := int(hash >> shift); ; at = (at + 1) & (len(slots) - 1) {
			slot := slots[at]
			if slot == 0 {
				copy(records[size*count:][:size], text[size*i:][:size])
				count++
				slots[at] = uint64(hash)<<32 | uint64(count)
				break
			}
			if old := int(uint32(slot)) - 1; uint32(slot>>32) == hash && Record(records[size*old:]) == record {
				id = old
				break
			}
		}
		binary.LittleEndian.PutUint32(ids[idSize*i:], uint32(id))
	}
	d.records, d.sink = records[:size*count], sink
}

// multiplier is 2^64 divided by the golden ratio.
const multiplier = 0x9e3779b97f4a7c15

func fold(x uint64) uint64 {
	high, low := bits.Mul64(x, multiplier)
	return high ^ low
}

func (d *dictionary) shift() int { return 33 - bits.Len(uint(len(d.slots))) }

// reserve makes room for more records, with the table at most two thirds full.
func (d *dictionary) reserve(more int) {
	d.records = roomy(d.records, more*d.size)
	need := (d.len() + more) * 3 / 2
	if need < len(d.slots) {
		return
	}
	old := d.slots
	d.slots = make([]uint64, 1<<bits.Len(uint(need)))
	shift := d.shift()
	for _, slot := range old {
		if slot != 0 {
			i := int(slot >> 32 >> shift)
			for d.slots[i] != 0 {
				i = (i + 1) & (len(d.slots) - 1)
			}
			d.slots[i] = slot
		}
	}
}

// roomy returns s with room for more elements. Unlike append it doubles a large slice too, and
// leaves the spare memory untouched.
func roomy[T byte | uint32](s []T, more int) []T {
	if cap(s)-len(s) >= more {
		return s
	}
	grown := make([]T, len(s), 2*len(s)+more)
	copy(grown, s)
	return grown
}
