package inexact

import (
	"math/bits"

	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/runtime/approx"
	"github.com/matchgen/matchgen/runtime/internal/raw"
)

// An index finds the plain entries that occur at the start of a text, for Prefix, Lookup and Nearest. It is
// that of "Pass-Join: A Partition-based Method for Similarity Joins" by Guoliang Li and others: of an
// entry's k+1 pieces, some piece i is unchanged, with at most i edits before it and k-i after. So a text
// takes a few look-ups for each length of entry, and about 2 ns for each entry that shares a piece with it.
type index struct {
	*words
	shapes []shape // by ascending length
	bucketed[sketch]
	barcodes *barcodes // nil unless they serve
}

// A shape is the entries of one length.
type shape struct {
	length, bound int
	cuts          [MaxPlainBound + 2]uint8
}

// A sketch is enough of an entry to rule out most texts: its first codes where few edits are allowed,
// and else the codes that it has once and twice.
type sketch struct {
	bits      uint64
	entry, at int32
}

func (e *Engine) index() *index {
	if x := e.parts().index.Load(); x != nil {
		return x
	}
	return once(&e.parts().index, func() *index {
		x := &index{words: e.words()}
		var shapes [MaxPlainLength + 1]shape
		most := len(x.extents) * (min(e.Bound, MaxPlainBound) + 1)
		hashes, sketches := make([]uint64, 0, most), make([]sketch, 0, most)
		for entry, s := range x.extents {
			sh := &shapes[s.length]
			if item, _ := e.itemsOf(entry); !s.indexed() {
				continue
			} else if sh.length == 0 {
				sh.length, sh.bound = int(s.length), e.boundOf(item)
				for piece := range sh.bound + 2 {
					sh.cuts[piece] = uint8(pieceStart(piece, sh.length, sh.bound))
				}
			}
			one := sketch{nibblesOf(x.codes, int(s.at)), int32(entry), s.at}
			if e.sketchesBags(sh.bound) {
				one.bits = bagOf(x.codes[s.at:][:s.length])
			}
			for piece := range sh.bound + 1 {
				hashes = append(hashes, sh.hash(piece, x.codes, int(s.at)+int(sh.cuts[piece]), false))
				sketches = append(sketches, one)
			}
		}
		for _, sh := range shapes {
			if sh.length > 0 {
				x.shapes = append(x.shapes, sh)
			}
		}
		x.bucketed, x.barcodes = bucket(hashes, sketches), e.barcodesOf(x)
		return x
	})
}

func (e *Engine) sketchesBags(bound int) bool { return bound > 1 && e.indels() }

// hash takes the codes at an offset for a piece. If swapped is set, the last has changed places with the next.
func (sh *shape) hash(piece int, codes string, at int, swapped bool) uint64 {
	size := int(sh.cuts[piece+1] - sh.cuts[piece])
	last := raw.U8(codes, at+size-1)
	if swapped {
		last = raw.U8(codes, at+size)
	}
	key := raw.U64(codes, at) & lowBytes(size-1)
	if size > 9 {
		key += raw.U64(codes, at+size-9) * golden
	}
	key = (key + uint64(sh.length<<12|piece<<8|int(last))*golden) * golden
	return (key ^ key>>32) * golden
}

// nibblesOf returns the low four bits of sixteen codes.
func nibblesOf(codes string, at int) uint64 {
	pack := func(x uint64) uint64 {
		x &= 0x0F0F0F0F0F0F0F0F
		x = (x | x>>4) & 0x00FF00FF00FF00FF
		x = (x | x>>8) & 0x0000FFFF0000FFFF
		return (x | x>>16) & 0xFFFFFFFF
	}
	return pack(raw.U64(codes, at)) | pack(raw.U64(codes, at+8))<<32
}

func bagOf(codes string) (bag uint64) {
	for i := range len(codes) {
		bit := uint64(1) << (codes[i] & 31)
		bag |= bit | bag&bit<<32
	}
	return bag
}

// A query is a text that is being looked up.
type query struct {
	comparison
	*index
	symbols int
	whole   bool
	nibbles uint64
	bag     uint64
}

// lookUp lists in anchored the occurrences of plain entries that start a text, or that are all of it.
// Their ends count symbols, and some may be there twice.
func (s *search) lookUp(x *index, text string, whole bool) {
	s.anchored = s.anchored[:0]
	if len(x.shapes) == 0 {
		return
	}
	longest := &x.shapes[len(x.shapes)-1]
	codes, read := s.code(x.words, text, longest.length+s.slack(longest.bound))
	if whole && read < len(text) {
		return
	}
	q := query{comparison{x.codes, codes, s.Metric}, x, s.coded.symbols, whole, nibblesOf(codes, fenceSize), 0}
	for i := range x.shapes {
		sh := &x.shapes[i]
		slack, spare := s.slack(sh.bound), q.symbols-sh.length
		if spare < -slack || whole && spare > slack {
			continue
		}
		if s.sketchesBags(sh.bound) {
			q.bag = bagOf(codes[fenceSize:][:min(q.symbols, sh.length+slack)])
		}
		for piece := range sh.bound + 1 {
			before, after := min(piece, slack), min(sh.bound-piece, slack)
			from, to := -before, min(before, spare+after)
			if whole {
				from = max(from, spare-after)
			}
			for shift := from; shift <= to; shift++ {
				at := fenceSize + int(sh.cuts[piece]) + shift
				s.sift(&q, sh, x.at(sh.hash(piece, codes, at, false)))
				// A swap across a cut counts for the piece after it.
				if s.Metric == approx.Damerau && piece < sh.bound {
					s.sift(&q, sh, x.at(sh.hash(piece, codes, at, true)))
				}
			}
		}
	}
}

// sift compares the entries of a bucket whose sketches allow it.
func (s *search) sift(q *query, sh *shape, bucket []sketch) {
	const lowest = 0x1111111111111111
	known := ^uint64(0) >> (64 - 4*min(sh.length, 15))
	switch {
	case s.sketchesBags(sh.bound):
		var extra uint64
		if q.whole {
			extra = q.bag
		}
		for i := range bucket {
			one := &bucket[i]
			if max(bits.OnesCount64(one.bits&^q.bag), bits.OnesCount64(extra&^one.bits)) <= sh.bound {
				s.compareAnchored(q, sh, one)
			}
		}
	case s.slack(sh.bound) == 0:
		for i := range bucket {
			x := (bucket[i].bits ^ q.nibbles) & known
			if x |= x >> 2; bits.OnesCount64((x|x>>1)&lowest) <= sh.bound {
				s.compareAnchored(q, sh, &bucket[i])
			}
		}
	default:
		// Past the first difference, or the first two after a swap, all must agree with some shift.
		second := uint(0)
		if s.Metric == approx.Damerau {
			second = 4
		}
		for i := range bucket {
			own := bucket[i].bits
			rest := known & (^uint64(0xF) << (bits.TrailingZeros64(own^q.nibbles|1<<60) &^ 3))
			if min((own^q.nibbles)&rest&(rest<<second), (own^q.nibbles<<4)&rest, (own^q.nibbles>>4)&rest) == 0 {
				s.compareAnchored(q, sh, &bucket[i])
			}
		}
	}
}

func (s *search) compareAnchored(q *query, sh *shape, one *sketch) {
	// An entry that is near the text shares several pieces with it.
	if n := len(s.anchored); n > 0 && s.anchored[n-1].Pattern == int(one.entry) ||
		int(q.extents[one.entry].length) != sh.length {
		return
	}
	var ends endings
	wanted := uint16(1)<<(min(q.symbols-sh.length, MaxPlainBound)+MaxPlainBound+1) - 1
	if q.whole {
		wanted &^= wanted >> 1
	}
	for distance := q.compare(int(one.at), fenceSize, sh.length, 1, sh.bound, &ends); distance <= sh.bound; distance++ {
		for found := ends[distance] & wanted; found != 0; found &= found - 1 {
			end := sh.length + bits.TrailingZeros16(found) - MaxPlainBound
			s.anchored = append(s.anchored, runtime.Match{Pattern: int(one.entry), End: end, Distance: distance})
		}
		wanted &^= ends[distance]
	}
}
