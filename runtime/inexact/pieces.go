package inexact

import (
	"math/bits"
	"slices"

	"github.com/matchgen/matchgen/runtime/approx"
	"github.com/matchgen/matchgen/runtime/internal/raw"
	"github.com/matchgen/matchgen/runtime/internal/symbol"
)

// pieces proposes the entries whose route is [Hashed]. It looks up each offset of the text among their
// pieces, and compares the two sides of each that it finds. That takes 2 cycles for each symbol and length
// of piece, 5 for each piece found, and 100 or more for those that their neighbours confirm. It is chosen
// for hundreds of plain entries or more, where a keyword engine's tables are large and its hits dear.
//
// The pieces are in pairs. Take the first pair after which an occurrence has had fewer edits than pieces.
// That pair has at most one edit, so it has a piece i that is unchanged, with at most i edits before
// it and k-i after, and whose neighbour in the pair is within one edit.
type pieces struct {
	*words
	tables []pieceTable
}

// A pieceTable is the pieces of one length.
type pieceTable struct {
	length int
	shift  uint
	known  []byte // 1 for each hash that some piece has
	bucketed[neighbour]
	pieces []piece // in the same order
}

// A neighbour is up to seven codes on one side of a piece, the nearest in the lowest byte.
// The top bit of codes is set for the side before it.
type neighbour struct{ codes, mask uint64 }

type piece struct {
	entry, at   int32 // at is its offset in the codes
	before      uint8 // places of the entry
	after       uint8
	left, right uint8 // edits that those may take
}

func (e *Engine) pieces() *pieces {
	return once(&e.parts().pieces, func() *pieces {
		p := &pieces{words: e.words(), tables: make([]pieceTable, len(e.PieceLengths))}
		for i := range p.tables {
			p.tables[i].length = int(e.PieceLengths[i])
		}
		var solid []bool
		var cuts []Piece
		for entry, s := range p.extents {
			if item, _ := e.itemsOf(entry); e.routeOf(entry) == Hashed {
				solid = solid[:0]
				for _, code := range []byte(p.codes[s.at:][:s.length]) {
					solid = append(solid, code != wildCode)
				}
				cuts = Cut(cuts[:0], solid, e.boundOf(item), e.Metric == approx.Damerau)
				p.add(entry, cuts, e.Metric == approx.Damerau)
			}
		}
		for i := range p.tables {
			p.tables[i].finish(p.codes)
		}
		return p
	})
}

// add gives each piece of an entry to the table with the greatest length that it has.
func (p *pieces) add(entry int, cuts []Piece, swaps bool) {
	s, bound := p.extents[entry], len(cuts)-1
	for i, cut := range cuts {
		t := &p.tables[0]
		for j := 1; j < len(p.tables) && p.tables[j].length <= cut.Size; j++ {
			t = &p.tables[j]
		}
		at, end := int(s.at)+cut.From, cut.From+t.length
		codes, size := raw.U64(p.codes, at+t.length), int(s.length)-end
		switch {
		case i%2 == 1:
			codes, size = bits.ReverseBytes64(raw.U64(p.codes, at-8))|1<<63, cut.From-cuts[i-1].From
		case i == bound:
			size = 0
		case i+1 < bound && swaps:
			size = cuts[i+2].From - end - 1
		case i+1 < bound:
			size = cuts[i+2].From - end
		}
		if i%2 == 0 {
			codes &^= 1 << 63
		}
		wild := codes & tops >> 7 * 0xFF
		t.records = append(t.records, neighbour{codes, lowBytes(min(size, 7)) &^ wild})
		t.pieces = append(t.pieces, piece{
			int32(entry), int32(at), uint8(cut.From), uint8(int(s.length) - end), uint8(i), uint8(bound - i),
		})
	}
}

func (t *pieceTable) finish(codes string) {
	size := min(bits.Len(uint(len(t.pieces)))+7, 22)
	t.shift, t.known = uint(64-size), make([]byte, 1<<size)
	hashes := make([]uint64, len(t.pieces))
	for i, one := range t.pieces {
		hashes[i] = raw.U64(codes, int(one.at)) & lowBytes(t.length) * golden
		t.known[hashes[i]>>t.shift] = 1
	}
	t.bucketed, t.pieces = bucket(hashes, t.records), bucket(hashes, t.pieces).records
}

// findPieces queues the candidates that end after lo and by hi.
func (s *search) findPieces(text string, c *scan, lo, hi int) {
	p := s.pieces()
	from := s.back(text, s.origin, lo, min(s.layout.span, MaxPlainLength+MaxPlainBound))
	codes, _ := s.code(p.words, text[from:hi], hi-from)
	n, q := s.coded.symbols, comparison{p.codes, codes, s.Metric}
	for i := range p.tables {
		t := &p.tables[i]
		s.coded.hits = t.sift(slices.Grow(s.coded.hits[:0], n+1)[:n+1], codes, n)
		for hits := s.coded.hits; len(hits) > 0; {
			s.coded.suspects, hits = t.confirm(s.coded.suspects, hits, codes, s.Metric)
			for _, found := range s.coded.suspects {
				one, at := &t.pieces[found.piece], int(found.at)
				var ends endings
				spent, ok := q.around(one, at, t.length, n, &ends)
				for distance, seen := 0, uint16(0); ok && distance <= int(one.right); distance++ {
					for fresh := ends[distance] &^ seen; fresh != 0; fresh &= fresh - 1 {
						end := at - fenceSize + t.length + int(one.after) + bits.TrailingZeros16(fresh) - MaxPlainBound
						if 0 < end && end <= n {
							s.queuePiece(text, c, lo, from+s.coded.endOf(end), one.entry, spent+distance)
						}
					}
					seen |= ends[distance]
				}
			}
		}
	}
}

// A suspect is a piece, and an offset in the codes of a text at which it may be.
type suspect struct{ at, piece int32 }

// confirm lists the pieces at some hits whose neighbours are within one edit, and returns the hits that it has left.
func (t *pieceTable) confirm(
	suspects []suspect, hits []int32, codes string, metric approx.Metric,
) ([]suspect, []int32) {
	const batch = 1024
	var second, rigid uint64
	if metric == approx.Damerau {
		second = 8
	} else if metric == approx.Hamming {
		rigid = 1
	}
	n, key := 0, lowBytes(t.length)
	for suspects = suspects[:cap(suspects)]; len(hits) > 0 && n < batch; hits = hits[1:] {
		at := int(hits[0])
		from, to := t.bounds(raw.U64(codes, at) & key * golden)
		if n+to-from >= len(suspects) {
			suspects = append(suspects, make([]suspect, batch+to-from)...)
		}
		sides := [2]uint64{raw.U64(codes, at+t.length), bits.ReverseBytes64(raw.U64(codes, at-8))}
		for i := from; i < to; i++ {
			own := raw.Element(t.records, i)
			side := sides[own.codes>>63]
			// Past the first difference, or the first two after a swap, all must agree with some shift.
			x := (own.codes ^ side) & own.mask
			first := ^uint64(0) << (bits.TrailingZeros64(x|1<<63) & 56)
			inserted, deleted := (own.codes^side>>8)&first&own.mask, (own.codes^side<<8)&(first<<8)&own.mask
			*raw.Element(suspects, n) = suspect{int32(at), int32(i)}
			if min(x&(first<<8<<(second&63)), min(inserted, deleted)|rigid) == 0 {
				n++
			}
		}
	}
	return suspects[:n], hits
}

// around compares an entry with a text of n symbols that has one of its pieces at an offset. It returns the edits
// before the piece, and fills in the endings of the part after it.
func (c *comparison) around(p *piece, at, length, n int, ends *endings) (spent int, ok bool) {
	start, end := at-fenceSize-int(p.before), at-fenceSize+length+int(p.after)
	same := (raw.U64(c.entry, int(p.at))^raw.U64(c.text, at))&lowBytes(length) == 0
	if !same || start+int(p.left) < 0 || end-int(p.right) > n || !c.plausible(p, at, length) {
		return 0, false
	}
	if p.before > 0 {
		if spent = c.compare(int(p.at), at, int(p.before), -1, int(p.left), ends); spent > int(p.left) {
			return 0, false
		}
	}
	return spent, c.compare(int(p.at)+length, at+length, int(p.after), 1, int(p.right), ends) <= int(p.right)
}

func (s *search) queuePiece(text string, c *scan, lo, end int, entry int32, distance int) {
	if end > lo && !(s.Word && symbol.WordAt(text, end, symbol.Letters(s.bytes))) {
		c.queue = append(c.queue, candidate{end: end, start: -1, distance: distance, entry: entry, segment: noSegment})
	}
}

// sift fills hits with the offsets in codes at which a piece may begin, with no branch that depends on the text.
func (t *pieceTable) sift(hits []int32, codes string, symbols int) []int32 {
	n, mask, shift, known := 0, lowBytes(t.length), t.shift&63, raw.String(t.known)
	for at := fenceSize; at <= fenceSize+symbols-t.length; at++ {
		*raw.Element(hits, n) = int32(at)
		n += int(raw.U8(known, int(raw.U64(codes, at)&mask*golden>>shift)))
	}
	return hits[:n]
}

// plausible looks at eight places on each side of a piece. Each that no shift within the side's edits
// lays against an equal code takes an edit of its own.
func (c *comparison) plausible(p *piece, at, length int) bool {
	right := c.unmatched(raw.U64(c.entry, int(p.at)+length), at+length, int(p.right)) & lowBytes(int(p.after))
	if bits.OnesCount64(right) > int(p.right) {
		return false
	}
	left := c.unmatched(raw.U64(c.entry, int(p.at)-8), at-8, int(p.left)) &^ lowBytes(max(0, 8-int(p.before)))
	return bits.OnesCount64(left) <= int(p.left)
}

// unmatched sets the top bit of each byte of a load that differs from the text under every shift.
func (c *comparison) unmatched(own uint64, at, bound int) uint64 {
	if c.metric == approx.Hamming {
		bound = 0
	}
	all := ^uint64(0)
	for j := at - bound; j <= at+bound; j++ {
		all &= differing(own, raw.U64(c.text, j))
	}
	return all
}
