package lanes

import (
	"math/bits"

	"github.com/matchgen/matchgen/runtime/internal/raw"
)

// Block is how many ends a lane of a Factor reports as one.
const Block = 16

// A Factor is up to 31 symbols to search for within Bound edits, by Myers's bit vectors with a
// slice of the keys in each 32-bit lane. The symbols take the top rows, and the rows below match anything.
type Factor struct {
	// Table has 32 words of matching rows by the key's low five bits; then, by the same bits, 32
	// bytes that each name one of eight groups; then the rows that match each group.
	Table         string
	Length, Bound int
	Swaps         bool
}

// Hits is the memory that a scan works in.
type Hits [maxKeys/Block/2 + Block]uint32

// Scan calls pass, in no order, with the first of each Block keys among which the factor may end.
func (f *Factor) Scan(keys string, hits *Hits, pass func(at int)) {
	// A lane knows nothing of the keys before its slice, so the slices overlap.
	overlap := f.Length + f.Bound - 1
	for from := 0; ; from += maxKeys - overlap {
		part := keys[from:min(from+maxKeys, len(keys))]
		f.scanPart(part, from, overlap, hits, pass)
		if from+len(part) == len(keys) {
			return
		}
	}
}

func (f *Factor) scanPart(keys string, from, overlap int, hits *Hits, pass func(at int)) {
	lanes := editLanes()
	if len(keys) < 4*overlap {
		lanes = 2
	}
	blocks := (len(keys) + (lanes-1)*overlap + lanes*Block - 1) / (lanes * Block)
	spare := len(keys) - blocks*Block
	if spare < 0 {
		for at := 0; at < len(keys); at += Block {
			pass(from + at)
		}
		return
	}
	var offsets [32]uint32
	stride := (spare + lanes - 2) / (lanes - 1)
	for lane := range lanes {
		offsets[lane] = uint32(min(lane*stride, spare))
	}
	if lanes == 2 {
		f.pair(keys, keys[spare:], hits[:blocks])
	} else {
		edits(f, keys, &offsets, hits[:blocks])
	}
	for block, mask := range hits[:blocks] {
		for ; mask != 0; mask &= mask - 1 {
			pass(from + int(offsets[bits.TrailingZeros32(mask)]) + block*Block)
		}
	}
}

func (f *Factor) rows() uint64 { return uint64(^uint32(0) << (32 - f.Length)) }

// pair runs two lanes in one word. The upper lane's lowest row matches anything, so it absorbs
// the lower lane's carry.
func (f *Factor) pair(first, second string, hits []uint32) {
	const both, top = 1<<32 | 1, 1<<63 | 1<<31
	table := f.Table[:128]
	// A score has its top bit set while it is over the bound.
	pv, mv, score := f.rows()*both, uint64(0), (1<<31-1+uint64(f.Length-f.Bound))*both
	var d0, before uint64
	for block := range hits {
		over := uint64(top)
		for i := block * Block; i < (block+1)*Block; i++ {
			eq := uint64(raw.U32(table, 4*int(raw.U8(first, i)&31))) |
				uint64(raw.U32(table, 4*int(raw.U8(second, i)&31)))<<32
			sum, x := eq&pv+pv, eq|mv
			if f.Swaps {
				x |= (eq &^ d0) << 1 & before
				d0, before = x|(sum^pv), eq
			}
			hp, hn := mv|^(sum|(pv|x)), pv&(^sum|x)
			score += hp>>31&both - hn>>31&both
			over &= score
			hp = hp &^ top << 1
			pv, mv = hn&^top<<1|^(x|hp), hp&x
		}
		hits[block] = uint32(^over>>31&1 | ^over>>63<<1)
	}
}
