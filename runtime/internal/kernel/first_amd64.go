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

// shortMasks returns the candidates before end, if a kernel can find them all in one step.
func shortMasks(f *table.Filter, text string, end int) (low, high uint64, ok bool) {
	switch t := f.Teddy; {
	case !simd.AVX512():
		return 0, 0, false
	case t == nil:
		low, high = shortProbesAVX512(&f.Probes[0], len(f.Probes), unsafe.StringData(text), end)
	default:
		window := text[t.Offset:]
		low, high = shortTeddyAVX512(unsafe.StringData(t.Septets), min(t.Width, len(window)), unsafe.StringData(window), end, len(window))
	}
	return low, high, true
}

//go:noescape
func shortProbesAVX512(probes *table.Probe, count int, text *byte, end int) (low, high uint64)

//go:noescape
func shortTeddyAVX512(tables *byte, count int, text *byte, end, length int) (low, high uint64)
