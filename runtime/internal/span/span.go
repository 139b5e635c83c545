// Package span finds where a run of the bytes of a set ends, with the vector unit where there is one.
package span

//go:generate go run -C ../avo ./span -out ../span/span_amd64.s

import "github.com/matchgen/matchgen/runtime/internal/raw"

// A Set has a bit for each byte.
type Set [4]uint64

// Has reports whether c is in s.
func (s *Set) Has(c byte) bool { return s[c>>6]&(1<<(c&63)) != 0 }

// Add puts c into s.
func (s *Set) Add(c byte) { s[c>>6] |= 1 << (c & 63) }

// maxStride bounds the bytes of one kernel call, because assembly cannot be preempted.
const maxStride = 64 << 10

// nearBytes is how far Ahead and Back look before they call the vector unit.
const nearBytes = 8

// Back returns the start of the run that ends at offset i, but no less than floor.
func (s *Set) Back(text string, floor, i int) int {
	near := max(floor, i-nearBytes)
	for i > near && s.Has(raw.U8(text, i-1)) {
		i--
	}
	if i > near || i <= floor {
		return i
	}
	return s.back(text, floor, i)
}

func (s *Set) forwardGo(text string, i, limit int) int {
	for i < limit && s.Has(raw.U8(text, i)) {
		i++
	}
	return i
}

func (s *Set) backGo(text string, floor, i int) int {
	for i > floor && s.Has(raw.U8(text, i-1)) {
		i--
	}
	return i
}

// Ahead is Forward for a run that is likely to be short.
func (s *Set) Ahead(text string, i, limit int) int {
	near := min(limit, i+nearBytes)
	for i < near && s.Has(raw.U8(text, i)) {
		i++
	}
	if i < near || i >= limit {
		return i
	}
	return s.Forward(text, i, limit)
}

func (s *Set) maskGo(text string, i int) (mask uint64) {
	for j := i + min(64, len(text)-i) - 1; j >= i; j-- {
		c := raw.U8(text, j)
		mask = mask<<1 | s[c>>6]>>(c&63)&1
	}
	return mask
}
