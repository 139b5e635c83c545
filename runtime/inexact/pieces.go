package inexact

import (
	"math/bits"
	"slices"

	"github.com/matchgen/matchgen/runtime/approx"
	"github.com/matchgen/matchgen/runtime/internal/raw"
	"github.com/matchgen/matchgen/runtime/internal/symbol"
)

// pieces proposes the entries whose route is [Hashed]. It cuts them as an [index] does, looks up each
// offset of the text among the pieces, and compares the two sides of each that it finds. That takes
// 2 cycles for each symbol and length of piece, and about 25 for each piece found. It is chosen for
// hundreds of plain entries or more, where a keyword engine's tables are large and its hits dear.
type pieces struct {
	*words
	tables []pieceTable
}

// A pieceTable is the pieces of one length.
type pieceTable struct {
	length int
	shift  uint
	known  []byte // 1 for each hash that some piece has
	bucketed[piece]
}

type piece struct {
	key         uint64
	entry, at   int32 // at is its offset in the codes
	before      uint8 // places of the entry
	after       uint8
	left, right uint8 // edits that those may take
}

func (e *Engine) pieces() *pieces {
	return once(&e.parts().pieces, func() *pieces {
		p := &pieces{words: e.words()}
		lists := make([][]piece, len(e.PieceLengths))
		for entry, s := range p.spans {
			item, _ := e.itemsOf(entry)
			for i, bound := 0, e.boundOf(item); i <= bound && e.routeOf(entry) == Hashed; i++ {
				from, size := Cut(i, int(s.length), bound, e.Metric == approx.Damerau)
				fit, exact := slices.BinarySearch([]byte(e.PieceLengths), byte(size))
				if !exact {
					fit--
				}
				size, at := int(e.PieceLengths[fit]), int(s.at)+from
				lists[fit] = append(lists[fit], piece{
					raw.U64(p.codes, at) & lowBytes(size), int32(entry), int32(at),
					uint8(from), uint8(int(s.length) - from - size), uint8(i), uint8(bound - i),
				})
			}
		}
		for i, list := range lists {
			size := min(bits.Len(uint(len(list)))+6, 22)
			t := pieceTable{length: int(e.PieceLengths[i]), shift: uint(64 - size), known: make([]byte, 1<<size)}
			hashes := make([]uint64, len(list))
			for j := range list {
				hashes[j] = list[j].key * golden
				t.known[hashes[j]>>t.shift] = 1
			}
			t.bucketed = bucket(hashes, list)
			p.tables = append(p.tables, t)
		}
		return p
	})
}

// Cut returns where a piece of a plain entry begins, and how many of its places can be hashed.
// The generator needs that to choose PieceLengths.
func Cut(piece, length, bound int, swaps bool) (from, size int) {
	from = pieceStart(piece, length, bound)
	// A swap across a cut counts for the piece after it, and so may change the last place of this one.
	if size = pieceStart(piece+1, length, bound) - from; swaps && piece < bound {
		size--
	}
	return from, min(size, 8)
}

// findPieces queues the candidates that end after lo and by hi.
func (s *search) findPieces(text string, c *scan, lo, hi int) {
	p := s.pieces()
	from := s.back(text, s.origin, lo, min(s.layout.span, MaxPlainLength+MaxPlainBound))
	codes, _ := s.code(p.words, text[from:hi], hi-from)
	n, q := s.coded.symbols, comparison{p.codes, codes, s.Metric}
	var ends endings
	for i := range p.tables {
		t := &p.tables[i]
		mask := lowBytes(t.length)
		s.coded.hits = t.sift(slices.Grow(s.coded.hits[:0], n+1)[:n+1], codes, n)
		for _, hit := range s.coded.hits {
			at := int(hit)
			key := raw.U64(codes, at) & mask
			found := t.at(key * golden)
			for j := range found {
				one := &found[j]
				if one.key != key || !q.plausible(one, at, t.length) {
					continue
				}
				start, end := at-fenceSize-int(one.before), at-fenceSize+t.length+int(one.after)
				if start+int(one.left) < 0 || end-int(one.right) > n {
					continue
				}
				spent := 0
				if one.before > 0 {
					if spent = q.compare(int(one.at), at, int(one.before), -1, int(one.left), &ends); spent > int(one.left) {
						continue
					}
				}
				distance := q.compare(int(one.at)+t.length, at+t.length, int(one.after), 1, int(one.right), &ends)
				for seen := uint16(0); distance <= int(one.right); distance++ {
					for fresh := ends[distance] &^ seen; fresh != 0; fresh &= fresh - 1 {
						if symbols := end + bits.TrailingZeros16(fresh) - MaxPlainBound; 0 < symbols && symbols <= n {
							s.queuePiece(text, c, lo, from+s.coded.endOf(symbols), one.entry, spent+distance)
						}
					}
					seen |= ends[distance]
				}
			}
		}
	}
}

func (s *search) queuePiece(text string, c *scan, lo, end int, entry int32, distance int) {
	if end > lo && !(s.Word && symbol.WordAt(text, end, symbol.Letters(s.bytes))) {
		c.queue = append(c.queue, candidate{end, -1, distance, entry, noSegment, possible})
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
	const tops = 0x8080808080808080
	right := c.unmatched(raw.U64(c.entry, int(p.at)+length), at+length, int(p.right)) & lowBytes(int(p.after))
	if bits.OnesCount64(right&tops) > int(p.right) {
		return false
	}
	left := c.unmatched(raw.U64(c.entry, int(p.at)-8), at-8, int(p.left)) &^ lowBytes(max(0, 8-int(p.before)))
	return bits.OnesCount64(left&tops) <= int(p.left)
}

// unmatched sets the top bit of each byte of a load that differs from the text under every shift.
func (c *comparison) unmatched(own uint64, at, bound int) uint64 {
	const lows = 0x7F7F7F7F7F7F7F7F
	if c.metric == approx.Hamming {
		bound = 0
	}
	all := ^uint64(0)
	for j := at - bound; j <= at+bound; j++ {
		x := own ^ raw.U64(c.text, j)
		all &= x&lows + lows | x
	}
	return all
}
