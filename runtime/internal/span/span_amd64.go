//go:build !purego

package span

import (
	"unsafe"

	"github.com/matchgen/matchgen/runtime/internal/simd"
)

// Forward returns the end of the run that starts at offset i, but no more than limit.
func (s *Set) Forward(text string, i, limit int) int {
	for i < limit {
		end := i + min(limit-i, maxStride)
		switch {
		case simd.AVX512():
			i = forwardAVX512(s, unsafe.StringData(text), i, end)
		case simd.AVX2():
			i = s.forwardGo(text, forwardAVX2(s, unsafe.StringData(text), i, end), end)
		default:
			i = s.forwardGo(text, i, end)
		}
		if i < end {
			break
		}
	}
	return i
}

func (s *Set) back(text string, floor, i int) int {
	for i > floor {
		end := max(floor, i-maxStride)
		switch {
		case simd.AVX512():
			i = backAVX512(s, unsafe.StringData(text), i, end)
		case simd.AVX2():
			i = s.backGo(text, end, backAVX2(s, unsafe.StringData(text), i, end))
		default:
			i = s.backGo(text, end, i)
		}
		if i > end {
			break
		}
	}
	return i
}

// Mask has a bit for each of the 64 bytes from offset i that is in the text and in s.
func (s *Set) Mask(text string, i int) uint64 {
	switch {
	case simd.AVX512():
		return maskAVX512(s, unsafe.StringData(text), i, i+min(64, len(text)-i))
	case len(text)-i >= 64 && simd.AVX2():
		return maskAVX2(s, unsafe.StringData(text), i, i+64)
	}
	return s.maskGo(text, i)
}

//go:noescape
func maskAVX512(set *Set, text *byte, i, end int) (result uint64)

//go:noescape
func maskAVX2(set *Set, text *byte, i, end int) (result uint64)

// Each of these goes from i towards end. The AVX2 ones leave the last 31 bytes or fewer to their caller.

//go:noescape
func forwardAVX512(set *Set, text *byte, i, end int) (result int)

//go:noescape
func backAVX512(set *Set, text *byte, i, end int) (result int)

//go:noescape
func forwardAVX2(set *Set, text *byte, i, end int) (result int)

//go:noescape
func backAVX2(set *Set, text *byte, i, end int) (result int)
