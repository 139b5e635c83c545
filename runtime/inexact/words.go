package inexact

import (
	"math/bits"
	"slices"
	"unicode/utf8"

	"github.com/matchgen/matchgen/runtime/approx"
	"github.com/matchgen/matchgen/runtime/internal/raw"
)

// The limits on a plain entry.
const (
	MaxPlainLength = 255
	MaxPlainBound  = 7
)

// Codes of classes are below these, which fence entries and texts so that a comparison ends by itself.
const (
	entryFence, textFence = 0x7E, 0x7F
	wildCode              = 0x80 // a place with several classes, which passes for equal to any code
	fenceSize             = 24   // a load of eight bytes may begin two bounds away
)

// words holds the plain entries: the short literals within edits. Each
// has a byte for each place, so eight can be compared with the text at once.
type words struct {
	codes    string
	extents  []extent  // by entry; empty if it is not plain
	others   []int32   // the entries that are not, or that have a wild code
	direct   [256]byte // the code of each byte
	bySet    []byte
	lossless bool // no two classes have one code
}

type extent struct {
	at     int32
	length uint8
	wild   bool
}

func codeOf(class int) byte { return byte(class % entryFence) }

func (s extent) indexed() bool { return s.length > 0 && !s.wild }

func (e *Engine) codeOfSet(set int32) byte {
	if members := e.membersOf(set); len(members) == 1 {
		return codeOf(int(members[0].class))
	}
	return wildCode
}

// appendCodes appends the code of each place of an item, unless that is a regexp.
func (w *words) appendCodes(codes []byte, e *Engine, item int) []byte {
	if e.Regexps != "" && recordsOf(e.Regexps, 2, item) != "" {
		return codes
	}
	var room [64]int32
	for _, set := range e.setsOf(room[:0], item) {
		codes = append(codes, w.bySet[set])
	}
	return codes
}

func (e *Engine) words() *words {
	return once(&e.parts().words, func() *words {
		w := &words{extents: make([]extent, e.entries()), lossless: e.Alphabet.Size <= entryFence}
		for c := range w.direct {
			w.direct[c] = codeOf(int(e.Alphabet.Direct[c]))
		}
		for set := range e.Sets.Bounds.Len() - 1 {
			w.bySet = append(w.bySet, e.codeOfSet(int32(set)))
		}
		fence := slices.Repeat([]byte{entryFence}, fenceSize)
		codes := append(make([]byte, 0, len(e.Items.Text)+e.entries()+2*fenceSize), fence...)
		for entry := range w.extents {
			item, end := e.itemsOf(entry)
			if e.Gap|e.Subpattern == 0 && !e.numeric() && end-item == 1 && e.boundOf(item) <= MaxPlainBound {
				at := len(codes)
				if codes = w.appendCodes(codes, e, item); len(codes)-at > MaxPlainLength {
					codes = codes[:at]
				}
				w.extents[entry] = extent{int32(at), uint8(len(codes) - at), slices.Contains(codes[at:], wildCode)}
				codes = append(codes, entryFence)
			}
			if !w.extents[entry].indexed() {
				w.others = append(w.others, int32(entry))
			}
		}
		w.codes = raw.String(append(codes, fence...))
		return w
	})
}

// coded is a stretch of text as codes, between fences.
type coded struct {
	codes    []byte
	symbols  int
	ends     []int32 // for each symbol, the offset of its end; empty if each is one byte
	hits     []int32
	suspects []suspect
}

// code translates up to so many symbols of a text, and returns the codes and the bytes that it has read.
func (s *search) code(w *words, text string, most int) (codes string, read int) {
	c := &s.coded
	most = min(most, len(text))
	if len(c.codes) < most+2*fenceSize {
		c.codes = slices.Repeat([]byte{textFence}, 2*most+2*fenceSize)
	}
	out, high, n := c.codes[fenceSize:][:most], byte(0), most
	for i := range out {
		out[i], high = w.direct[raw.U8(text, i)], high|raw.U8(text, i)
	}
	if read, c.ends = most, c.ends[:0]; high >= utf8.RuneSelf && !s.bytes {
		for n, read = 0, 0; n < most && read < len(text); n++ {
			class, width := s.Alphabet.At(text, read)
			out[n], read = codeOf(class), read+width
			c.ends = append(c.ends, int32(read))
		}
	}
	*(*[fenceSize]byte)(c.codes[fenceSize+n:]) = [fenceSize]byte(c.codes)
	c.symbols = n
	return raw.String(c.codes), read
}

// endOf returns the offset after so many of the symbols, which are at least one.
func (c *coded) endOf(symbols int) int {
	if len(c.ends) == 0 {
		return symbols
	}
	return int(c.ends[symbols-1])
}

// A comparison lays part of an entry against a text, from a pair of offsets to one of the entry's ends.
type comparison struct {
	entry, text string
	metric      approx.Metric
}

// endings has, for each distance, a bit for each difference in length at which the part is within it.
// Bit MaxPlainBound stands for equal lengths.
type endings [MaxPlainBound + 1]uint16

// alike returns how many codes agree from two offsets on, or if step is -1 before them.
func (c *comparison) alike(i, j, step int) (n int) {
	for ; step < 0; n += 8 {
		if x := differing(raw.U64(c.entry, i-n-8), raw.U64(c.text, j-n-8)); x != 0 {
			return n + bits.LeadingZeros64(x)>>3
		}
	}
	for ; ; n += 8 {
		if x := differing(raw.U64(c.entry, i+n), raw.U64(c.text, j+n)); x != 0 {
			return n + bits.TrailingZeros64(x)>>3
		}
	}
}

// tops is the highest bit of each byte of a load.
const tops = 0x8080808080808080

// differing sets the top bit of each byte at which eight codes of an entry do not match those of a text.
func differing(own, text uint64) uint64 { return ((own^text)&^tops + ^uint64(tops)) &^ own & tops }

// compare fills in the endings of a part of some length, up to a bound, and returns the least distance
// that has one, or one more than the bound. The text must have room for the part and the bound.
//
// It follows each diagonal as far as each distance allows, as in "Algorithms for Approximate String
// Matching" by Esko Ukkonen.
func (c *comparison) compare(i, j, length, step, bound int, ends *endings) (least int) {
	const centre, unreached = MaxPlainBound + 1, -1 << 10
	var rows [2*centre + 1]int16
	least, width := bound+1, 0
	rows[centre] = int16(c.alike(i, j, step))
	for distance := 0; ; {
		reached := uint16(0)
		for diagonal := centre - width; diagonal <= centre+width; diagonal++ {
			if int(rows[diagonal]) == length {
				reached |= 1 << (diagonal - 1)
			}
		}
		if ends[distance] = reached; reached != 0 {
			least = min(least, distance)
		}
		if distance++; distance > bound {
			return least
		}
		if c.metric == approx.Hamming {
			row := min(int(rows[centre])+1, length)
			rows[centre] = int16(row + c.alike(i+step*row, j+step*row, step))
			continue
		}
		width++
		rows[centre-width], rows[centre+width], rows[centre+width+1] = unreached, unreached, unreached
		for diagonal, shorter := centre-width, unreached; diagonal <= centre+width; diagonal++ {
			same, shifted := int(rows[diagonal]), j+step*(diagonal-centre)
			row := max(same+1, shorter, int(rows[diagonal+1])+1)
			if c.metric == approx.Damerau && same >= 0 && c.swapped(i+step*same, shifted+step*same, step) {
				row = max(row, same+2)
			}
			row = min(row, length)
			rows[diagonal], shorter = int16(row+c.alike(i+step*row, shifted+step*row, step)), same
		}
	}
}

func (c *comparison) swapped(i, j, step int) bool {
	return raw.U16(c.entry, i+step-1) == bits.ReverseBytes16(raw.U16(c.text, j+step-1))
}

// lowBytes returns a mask of the first n bytes of a load, or of all eight.
func lowBytes(n int) uint64 {
	if n >= 8 {
		return ^uint64(0)
	}
	return 1<<(8*uint(n)&63) - 1
}

const golden = 0x9E3779B97F4A7C15

// bucketed sorts records by the top bits of their hashes.
type bucketed[T any] struct {
	shift   uint
	starts  []int32
	records []T
}

func bucket[T any](hashes []uint64, records []T) bucketed[T] {
	size := bits.Len(uint(len(records))) + 1
	b := bucketed[T]{uint(64 - size), make([]int32, 1<<size+2), make([]T, len(records))}
	for _, hash := range hashes {
		b.starts[hash>>b.shift+2]++
	}
	for i := range b.starts[1:] {
		b.starts[i+1] += b.starts[i]
	}
	for i, hash := range hashes {
		next := &b.starts[hash>>b.shift+1]
		b.records[*next] = records[i]
		*next++
	}
	return b
}

func (b *bucketed[T]) bounds(hash uint64) (from, to int) {
	i := int(hash >> (b.shift & 63))
	return int(*raw.Element(b.starts, i)), int(*raw.Element(b.starts, i+1))
}

func (b *bucketed[T]) at(hash uint64) []T {
	from, to := b.bounds(hash)
	return b.records[from:to]
}
