//go:build !purego

package kernel

import (
	"github.com/matchgen/matchgen/runtime/internal/simd"
	"github.com/matchgen/matchgen/runtime/table"
)

// The AVX-512 kernels mask their last load. The AVX2 ones step back for it, so they need this many offsets before end.
const avx2Width = 32

// Probes scans for the offsets that pass every probe.
func Probes(probes []table.Probe, text string, at, end int, out []Block) (n, next int) {
	switch {
	case simd.AVX512():
		return probesAVX512(&probes[0], len(probes), text, at, end, &out[0], len(out))
	case end >= avx2Width && simd.AVX2():
		return probesAVX2(&probes[0], len(probes), text, at, end, &out[0], len(out))
	}
	return probesGo(probes, text, at, end, out)
}

func teddy(t *table.Teddy, text string, at, end int, out []Block) (n, next int) {
	switch {
	case simd.AVX512():
		return teddyAVX512(t.Septets, t.Width, text[t.Offset:], at, end, &out[0], len(out))
	case end >= avx2Width && simd.AVX2():
		return teddyAVX2(t.Nibbles, t.Width, text[t.Offset:], at, end, &out[0], len(out))
	}
	return teddyGo(t, text, at, end, out)
}

//go:noescape
func probesAVX512(probes *table.Probe, count int, text string, at, end int, out *Block, room int) (n, next int)

//go:noescape
func probesAVX2(probes *table.Probe, count int, text string, at, end int, out *Block, room int) (n, next int)

//go:noescape
func teddyAVX512(tables string, count int, text string, at, end int, out *Block, room int) (n, next int)

//go:noescape
func teddyAVX2(tables string, count int, text string, at, end int, out *Block, room int) (n, next int)
