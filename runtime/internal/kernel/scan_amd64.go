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
	case !t.NeedsTopBit && simd.AVX512():
		return teddyAVX512(t.Nibbles, t.Width, text[t.Offset:], at, end, &out[0], len(out))
	case end >= avx2Width && simd.AVX2():
		return teddyAVX2(t.Nibbles, t.Width, text[t.Offset:], at, end, &out[0], len(out))
	}
	return teddyGo(t, text, at, end, out)
}

// pearson needs AVX-512, and room for two blocks.
func pearson(p *table.Pearson, text string, at, end int, out []Block) (n, next int) {
	return pearsonAVX512(p, text, at, end, &out[0], len(out))
}

// hashesInLanes reports whether an AVX2 kernel can take a multiplier. They hash up to four bytes.
func hashesInLanes(multiplier uint64) bool { return uint32(multiplier) == 0 && simd.AVX2() }

func gramMasks(g *table.Grams, multiplier uint64, text string, out []Block) {
	if g.Stride > 1 || !hashesInLanes(multiplier) {
		gramMasksGo(g, multiplier, text, out)
		return
	}
	fold, shift := uint32(g.Fold), uint32(g.Shift-32)
	gramsAVX2(g.Slots, text, &out[0], len(out), fold, uint32(multiplier>>32), shift, uint32(g.Blank))
}

func wholePairs(g *table.Grams, text string, at, end int, out []Block) (n, next int) {
	multiplier := g.Multipliers[0]
	if !hashesInLanes(multiplier) {
		return pairsGo(g, text, at, end, out)
	}
	fold, shift := uint32(g.Fold), uint32(g.Shift-32)
	return pairsAVX2(g.Slots, text, at, end, &out[0], len(out), fold, uint32(multiplier>>32), shift)
}

func (b *Batch) fill(s *table.Sieve, text string, blocks []Block) (used, tried int) {
	if blocks[0].Base+blockReach > len(text) || !simd.AVX2() {
		return b.fillGo(s, text, blocks)
	}
	b.Base = blocks[0].Base
	used, tried, b.Passed = siftBMI2(s, text, &blocks[0], len(blocks), &b.Starts[0])
	return used, tried
}

//go:noescape
func pearsonAVX512(p *table.Pearson, text string, at, end int, out *Block, room int) (n, next int)

//go:noescape
func gramsAVX2(slots, text string, out *Block, count int, fold, multiplier, shift, blank uint32)

//go:noescape
func pairsAVX2(slots, text string, at, end int, out *Block, room int, fold, multiplier, shift uint32) (n, next int)

//go:noescape
func siftBMI2(s *table.Sieve, text string, blocks *Block, count int, starts *uint16) (used, tried int, passed uint64)

//go:noescape
func probesAVX512(probes *table.Probe, count int, text string, at, end int, out *Block, room int) (n, next int)

//go:noescape
func probesAVX2(probes *table.Probe, count int, text string, at, end int, out *Block, room int) (n, next int)

//go:noescape
func teddyAVX512(tables string, count int, text string, at, end int, out *Block, room int) (n, next int)

//go:noescape
func teddyAVX2(tables string, count int, text string, at, end int, out *Block, room int) (n, next int)
