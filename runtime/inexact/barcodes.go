package inexact

import (
	"math/bits"
	"unicode/utf8"

	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/runtime/approx"
	"github.com/matchgen/matchgen/runtime/internal/raw"
)

// barcodes stands in for an [index] where each entry is within one edit and fits a word, as 20 bases do.
// One half of such an entry is unchanged, and a few shifts compare the rest, so a look-up needs no memory
// but the stack and takes about 100 cycles. A symbol is packed as its code plus one, the first lowest.
type barcodes struct {
	metric  approx.Metric
	width   uint   // bits in a symbol
	lengths []uint // of the entries, in bits
	most    int    // symbols in an occurrence
	high    byte   // a byte with this bit is no whole symbol
	direct  [256]byte
	floors  [65]byte // for each bit, the first of its symbol
	bucketed[barcode]
}

// A barcode is in the table twice, once for each half.
type barcode struct {
	symbols uint64
	entry   int32
	length  uint8 // in bits
	second  bool
}

// barcodesOf returns nil unless all of an index's entries are barcodes.
func (e *Engine) barcodesOf(x *index) *barcodes {
	b := &barcodes{metric: e.Metric, width: uint(bits.Len(uint(e.Alphabet.Size)))}
	if len(x.others) > 0 || e.Bound != 1 || e.Bounds != "" || e.Word || e.Exact != "" || !x.lossless {
		return nil
	}
	for _, sh := range x.shapes {
		b.lengths, b.most = append(b.lengths, uint(sh.length)*b.width), sh.length+e.slack(1)
	}
	if uint(b.most)*b.width > 63 {
		return nil
	}
	if !e.Alphabet.Bytes {
		b.high = utf8.RuneSelf
	}
	for c, code := range x.direct {
		b.direct[c] = code + 1
	}
	for bit := range b.floors {
		b.floors[bit] = byte(bit - bit%int(b.width))
	}
	var hashes []uint64
	var records []barcode
	for entry, s := range x.extents {
		var symbols uint64
		for i, code := range []byte(x.codes[s.at:][:s.length]) {
			symbols |= uint64(code+1) << (uint(i) * b.width)
		}
		length := uint(s.length) * b.width
		head, cut := b.halves(length)
		hashes = append(hashes, halfHash(symbols&head, length), halfHash(symbols>>cut, length+64))
		records = append(records, barcode{symbols, int32(entry), uint8(length), false},
			barcode{symbols, int32(entry), uint8(length), true})
	}
	b.bucketed = bucket(hashes, records)
	return b
}

// halves returns the mask of the first half and the start of the second. A swap changes only one.
func (b *barcodes) halves(length uint) (head uint64, cut uint) {
	if cut = uint(b.floors[length/2]); b.metric == approx.Damerau {
		return lowBits(cut - b.width), cut
	}
	return lowBits(cut), cut
}

func lowBits(n uint) uint64 { return 1<<(n&63) - 1 }

func halfHash(symbols uint64, kind uint) uint64 { return (symbols<<7 + uint64(kind)) * golden }

// lookUp appends the occurrences that start a text, or that are all of it. It gives up if the text has a
// longer symbol there, or if found has no room.
func (b *barcodes) lookUp(found []runtime.Match, text string, whole bool) (_ []runtime.Match, ok bool) {
	var symbols uint64
	n, seen, width := min(len(text), b.most), byte(0), b.width&7
	for i := n - 1; i >= 0; i-- {
		symbols, seen = symbols<<width|uint64(b.direct[raw.U8(text, i)]), seen|raw.U8(text, i)
	}
	if seen&b.high != 0 || whole && n < len(text) {
		return found, seen&b.high == 0
	}
	for _, length := range b.lengths {
		// The occurrence has from shortest to longest bits.
		shortest, longest := length, min(length, uint(n)*width)
		if b.metric != approx.Hamming {
			shortest, longest = length-width, min(length+width, uint(n)*width)
		}
		if whole {
			shortest = max(shortest, uint(n)*width)
		}
		head, cut := b.halves(length)
		firsts := b.at(halfHash(symbols&head, length))
		for size := shortest; size <= longest; size += width {
			prefix := symbols & lowBits(size)
			seconds := b.at(halfHash(prefix>>((cut+size-length)&63), length+64))
			for half, bucket := range [...][]barcode{firsts, seconds} {
				for i := range bucket {
					one := &bucket[i]
					// The second half counts only where the first has not found the entry.
					if !b.near(one.symbols, prefix, int(size-length)) || uint(one.length) != length ||
						one.second != (half == 1) || one.second != ((one.symbols^symbols)&head != 0) {
						continue
					}
					if len(found) == cap(found) {
						return found, false
					}
					found = append(found, runtime.Match{
						Pattern: int(one.entry), End: int(uint8(size) / uint8(width)),
						Distance: int(min(one.symbols^prefix, 1)),
					})
				}
			}
		}
	}
	return found, true
}

// near reports whether an entry is within one edit of a text that is longer by so many bits.
func (b *barcodes) near(entry, text uint64, longer int) bool {
	same, width := b.floors[bits.TrailingZeros64(entry^text)]&63, b.width&7
	switch entry, text = entry>>same, text>>same; {
	case longer > 0:
		return entry == text>>width
	case longer < 0:
		return entry>>width == text
	case b.metric == approx.Damerau:
		if x := (text ^ text>>width) & lowBits(width); entry == text^x^x<<width {
			return true
		}
	}
	return entry>>width == text>>width
}
