//go:build !purego

package kernel

import (
	"unsafe"

	"github.com/matchgen/matchgen/runtime/internal/simd"
	"github.com/matchgen/matchgen/runtime/table"
)

// FirstProbed returns the first offset before end that passes the probes, or -1.
func FirstProbed(probes []table.Probe, text string, end int) int {
	if uint(end) > ShortText || !simd.AVX512() {
		return firstProbed(probes, text, end)
	}
	return firstBit(shortProbesAVX512(&probes[0], len(probes), unsafe.StringData(text), end))
}

// ShortIndex returns the first start of a needle in text, or -1. It needs AVX-512, and a text that
// leaves the needle from 1 to ShortText places to start.
func ShortIndex(needle *table.Needle, text string) int {
	return shortIndexAVX512(needle, unsafe.StringData(text), len(text)-len(needle.Text)+1)
}

// shortMasks returns the candidates before end, which is at most ShortText, if a kernel can find them all in one step.
func shortMasks(f *table.Filter, text string, end int) (low, high uint64, ok bool) {
	switch t := f.Teddy; {
	case !simd.AVX512():
		return 0, 0, false
	case f.Pearson != nil:
		var out [2]Block
		pearsonAVX512(f.Pearson, text, 0, end, &out[0], len(out))
		low, high = out[0].Mask, out[1].Mask
	case t == nil && f.Grams != nil:
		return 0, 0, false
	case t == nil:
		low, high = shortProbesAVX512(&f.Probes[0], len(f.Probes), unsafe.StringData(text), end)
	default:
		window := text[t.Offset:]
		length := min(len(window), ShortText+t.Width)
		low, high = shortTeddyAVX512(unsafe.StringData(t.Nibbles), min(t.Width, length),
			unsafe.StringData(window), end, length)
	}
	return low, high, true
}

//go:noescape
func shortProbesAVX512(probes *table.Probe, count int, text *byte, end int) (low, high uint64)

//go:noescape
func shortIndexAVX512(needle *table.Needle, text *byte, end int) (start int)

//go:noescape
func shortTeddyAVX512(tables *byte, count int, text *byte, end, length int) (low, high uint64)
