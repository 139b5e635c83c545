package mpm

import (
	"encoding/binary"
	"hash/maphash"
	"math/bits"
	"slices"

	"github.com/matchgen/matchgen/runtime/internal/raw"
)

// A dictionary numbers distinct records of one size in the order of their first appearance.
// It does the work of a map in a third of the time, by taking records in batches.
type dictionary struct {
	size    int // of a record: 2, 4 or a multiple of 8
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

func (d *dictionary) reset() {
	d.records = d.records[:0]
	clear(d.slots)
}

// number appends to ids the number of each whole record in data, and returns the bytes left over.
func (d *dictionary) number(ids, data []byte) (_, rest []byte) {
	const batchSize = 64
	var hashes [batchSize]uint32
	size := d.size
	for len(data) >= size {
		batch := hashes[:min(batchSize, len(data)/size)]
		d.reserve(len(batch))
		shift := d.shift()
		// With no branch on a slot's value, the batch's cache misses overlap.
		var sink uint64
		for i := range batch {
			batch[i] = d.hash(raw.String(data[i*size:][:size]))
			sink |= d.slots[batch[i]>>shift]
		}
		d.sink = sink
		count := uint32(d.len())
		for _, hash := range batch {
			slot := d.probe(data[:size], hash, shift)
			if *slot == 0 {
				count++
				*slot = uint64(hash)<<32 | uint64(count)
				d.records = append(d.records, data[:size]...)
			}
			ids, data = binary.LittleEndian.AppendUint32(ids, uint32(*slot)-1), data[size:]
		}
	}
	return ids, data
}

// probe returns the slot that holds record, or else the empty one where it belongs.
func (d *dictionary) probe(record []byte, hash uint32, shift int) *uint64 {
	for i := int(hash >> shift); ; i = (i + 1) & (len(d.slots) - 1) {
		slot := d.slots[i]
		if slot == 0 || uint32(slot>>32) == hash && string(d.records[int(uint32(slot)-1)*d.size:][:d.size]) == string(record) {
			return &d.slots[i]
		}
	}
}

func (d *dictionary) hash(record string) uint32 {
	h := d.seed
	switch len(record) {
	case 2:
		h = fold(h ^ uint64(raw.U16(record, 0)))
	case 4:
		h = fold(h ^ uint64(raw.U32(record, 0)))
	default:
		for i := 0; i < len(record); i += 8 {
			h = fold(h ^ raw.U64(record, i))
		}
	}
	return uint32(fold(h) >> 32)
}

func fold(x uint64) uint64 {
	high, low := bits.Mul64(x, 0x9e3779b97f4a7c15)
	return high ^ low
}

func (d *dictionary) shift() int { return 33 - bits.Len(uint(len(d.slots))) }

// reserve makes room for more records, with the table at most half full.
func (d *dictionary) reserve(more int) {
	if cap(d.records)-len(d.records) < more*d.size {
		// Doubling copies far less than append does for large slices.
		d.records = slices.Grow(d.records, len(d.records)+more*d.size)
	}
	need := 2 * (d.len() + more)
	if need <= len(d.slots) {
		return
	}
	old := d.slots
	d.slots = make([]uint64, 1<<bits.Len(uint(need-1)))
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
