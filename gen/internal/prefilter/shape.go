// Package prefilter designs the filters that propose candidates to the keyword and regexp engines,
// and estimates what each will cost.
package prefilter

import (
	"math"
	"math/bits"
	"slices"
	"unicode/utf8"

	"github.com/matchgen/matchgen/gen/internal/automata/runeset"
	"github.com/matchgen/matchgen/gen/internal/stats"
	"github.com/matchgen/matchgen/runtime/table"
)

// A Design is a filter with its estimates.
type Design struct {
	Filter table.Filter
	// Cost and ScalarCost are cycles for each byte of text, confirmation included, with and without a vector unit.
	Cost, ScalarCost float64
	Summary          string
	narrowCost       float64 // with AVX2 or NEON, if a Pearson stage serves AVX-512
}

// A Goal is what a filter is designed for.
type Goal struct {
	Text    *stats.Model
	Confirm float64 // cycles that a candidate costs the engine
}

// A ByteSet is a set of bytes.
type ByteSet [4]uint64

// A Shape stands for the strings whose every byte is in the set at its place.
type Shape []ByteSet

// Add puts c into s.
func (s *ByteSet) Add(c byte) { s[c>>6] |= 1 << (c & 63) }

// Union returns the bytes in s or t.
func (s ByteSet) Union(t ByteSet) ByteSet {
	return ByteSet{s[0] | t[0], s[1] | t[1], s[2] | t[2], s[3] | t[3]}
}

// All yields the bytes of s in order.
func (s ByteSet) All(yield func(byte) bool) {
	for i, word := range s {
		for ; word != 0; word &= word - 1 {
			if !yield(byte(i<<6 + bits.TrailingZeros64(word))) {
				return
			}
		}
	}
}

// Share returns the share of the text that the bytes of s hold.
func (s ByteSet) Share(text *stats.Model) (share float64) {
	for c := range s.All {
		share += text.Byte[c]
	}
	return share
}

var everyByte = ByteSet{math.MaxUint64, math.MaxUint64, math.MaxUint64, math.MaxUint64}

// Spellings returns one shape for each length that the symbols of a set take in text.
func Spellings(set runeset.Set, bytes bool) (shapes []Shape) {
	bounds := []rune{0, 0x80, 0x800, 0x10000, utf8.MaxRune + 1}
	if bytes {
		bounds = []rune{0, 0x100}
	}
	for size := 1; size < len(bounds); size++ {
		part := set.Intersect(runeset.Set{bounds[size-1], bounds[size] - 1})
		if len(part) == 0 {
			continue
		}
		shape := make(Shape, size)
		for ; len(part) > 0; part = part[2:] {
			shape.addRange(part[0], part[1])
		}
		shapes = append(shapes, shape)
	}
	if !bytes && set.Contains(utf8.RuneError) { // any byte above ASCII may be invalid
		if len(shapes[0]) > 1 {
			shapes = slices.Insert(shapes, 0, make(Shape, 1))
		}
		shapes[0][0] = shapes[0][0].Union(ByteSet{2: math.MaxUint64, 3: math.MaxUint64})
	}
	return shapes
}

// addRange adds the encodings of the runes from lo to hi, which all have the shape's length.
func (s Shape) addRange(lo, hi rune) {
	for place := len(s) - 1; place > 0; place, lo, hi = place-1, lo>>6, hi>>6 {
		for r := lo; r <= min(hi, lo+63); r++ {
			s[place].Add(0x80 | byte(r&63))
		}
	}
	for r := lo; r <= hi; r++ {
		s[0].Add([]byte{0, 0xC0, 0xE0, 0xF0}[len(s)-1] | byte(r))
	}
}

func shortest[S ~[]ByteSet | ~string](all []S) int {
	least := math.MaxInt
	for _, s := range all {
		least = min(least, len(s))
	}
	return least
}

// Rarity estimates how many strings of the shapes start at each byte of text, as far as a filter can tell.
func Rarity(shapes []Shape, text *stats.Model) (rate float64) {
	for _, s := range shapes {
		product := 1.0
		for _, set := range s[:min(len(s), maxWidth)] {
			product *= min(1, set.Share(text))
		}
		rate += correlated(product, len(s))
	}
	return min(rate, 1)
}

// followShare is about the least that a byte of a pattern passes where another of its bytes has.
const followShare = 0.06

// correlated turns the product of n bytes' shares into an estimate for real text, where the bytes
// of a pattern come together more often than chance would have it. Square roots are exact on every
// architecture, so plans are too.
func correlated(product float64, n int) float64 {
	if n > 1 && product > 0 {
		product /= math.Sqrt(math.Sqrt(math.Sqrt(product)))
	}
	if n > 2 && product > 0 {
		product /= math.Sqrt(math.Sqrt(math.Sqrt(math.Sqrt(product))))
	}
	return min(product, 1)
}
