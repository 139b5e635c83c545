package mpm

import (
	"encoding/binary"

	"github.com/matchgen/matchgen/runtime/internal/raw"
	"github.com/matchgen/matchgen/runtime/table"
)

// A pairDictionary numbers the distinct blocks of a level above the leaves, which are pairs of
// numbers, in the order of their first appearance.
//
// Most pairs need no hashing. Halves are numbered in the same order, so a pair in which a half first
// appears is new, and can be found again through its higher half. Only pairs of two old halves are hashed.
type pairDictionary struct {
	records    []byte
	firstPair  []uint32    // for each block of the level below, the pair in which it first appeared
	others     *dictionary // the pairs of old halves
	otherPair  []uint32    // for each of those, its number among all pairs
	queue, ids []byte
}

const pairSize = 2 * idSize

func (d *pairDictionary) len() int { return len(d.records) / pairSize }

// number appends to ids the number of each whole pair in data, and returns the bytes left over.
func (d *pairDictionary) number(ids []byte, data string) (_ []byte, rest string) {
	if d.others == nil {
		d.others = newDictionary(pairSize)
	}
	for len(data) >= pairSize {
		n := min(batchSize, len(data)/pairSize)
		ids, data = d.numberBatch(ids, data[:n*pairSize]), data[n*pairSize:]
	}
	return ids, data
}

func (d *pairDictionary) numberBatch(ids []byte, data string) []byte {
	n := len(data) / pairSize
	d.records, d.firstPair, d.otherPair = roomy(d.records, len(data)), roomy(d.firstPair, 2*n), roomy(d.otherPair, n)
	// The hashed pairs are looked up together, so that their cache misses overlap.
	const hashed = -1
	var higherHalves [batchSize]int
	var firsts [2 * batchSize]uint64 // the first pair of each block that is new in this batch
	old := len(d.firstPair)
	known := old
	d.queue = d.queue[:0]
	for i := range n {
		pair := raw.U64(data, i*pairSize)
		higher := int(max(uint32(pair), uint32(pair>>32)))
		for ; known <= higher; known++ {
			firsts[known-old] = pair
		}
		higherHalves[i] = higher
		if higher >= old && firsts[higher-old] != pair ||
			higher < old && raw.U64(raw.String(d.records), pairSize*int(d.firstPair[higher])) != pair {
			higherHalves[i], d.queue = hashed, binary.LittleEndian.AppendUint64(d.queue, pair)
		}
	}
	d.ids, _ = d.others.number(d.ids[:0], raw.String(d.queue))
	others, next := table.U32(raw.String(d.ids)), 0
	for i, higher := range higherHalves[:n] {
		id := uint32(d.len())
		if higher == hashed {
			other := others.At(next)
			if next++; other == len(d.otherPair) {
				d.otherPair = append(d.otherPair, id)
			}
			id = d.otherPair[other]
		} else {
			for len(d.firstPair) <= higher {
				d.firstPair = append(d.firstPair, id)
			}
			id = d.firstPair[higher]
		}
		if int(id) == d.len() {
			d.records = binary.LittleEndian.AppendUint64(d.records, raw.U64(data, i*pairSize))
		}
		ids = binary.LittleEndian.AppendUint32(ids, id)
	}
	return ids
}
