package kernel

// The first stage for large sets where there is no AVX-512, and for the largest everywhere: one hash
// and one table load for each sample of the text, whatever the number of strings. The loads are
// scalar even in the AVX2 kernel, because gathers fetch no faster.

import (
	"github.com/matchgen/matchgen/runtime/internal/raw"
	"github.com/matchgen/matchgen/runtime/table"
)

// blockReach is how many bytes from a block's base the grams and the sieve may read.
const blockReach = 64 + 8

// grams serves strides of 1 and 4. It keeps empty blocks, which cost the sieve less than it would to drop them.
func grams(g *table.Grams, text string, at, end int, out []Block) (n, next int) {
	n, text = min(len(out), (end-at+63)/64), text[at:]
	if len(text) >= blockReach {
		n = min(n, (len(text)-8)/64)
	} else {
		var padded [blockReach]byte
		copy(padded[:], text)
		n, text = 1, raw.String(padded[:])
	}
	for i := range out[:n] {
		out[i] = Block{Base: at + 64*i}
	}
	for _, multiplier := range g.Multipliers {
		gramMasks(g, multiplier, text, out[:n])
	}
	next = min(end, at+64*n)
	out[n-1].Mask &= ^uint64(0) >> ((at - next) & 63)
	return n, next
}

// gramMasksGo adds the candidates under one multiplier to blocks that begin with the text.
func gramMasksGo(g *table.Grams, multiplier uint64, text string, out []Block) {
	if g.Stride == 4 {
		sampleEvery[[4]byte](g, multiplier, text, out)
	} else {
		sampleEvery[[1]byte](g, multiplier, text, out)
	}
}

// sampleEvery takes the stride as the length of an array, which makes it a constant in the compiled loop.
func sampleEvery[Stride [1]byte | [4]byte](g *table.Grams, multiplier uint64, text string, out []Block) {
	var array Stride
	stride, slots, fold, shift := len(array), g.Slots, g.Fold, g.Shift&63
	blanks := uint64(g.Blank) * (^uint64(0) / (1<<stride - 1))
	for b := range out {
		var mask uint64
		for i := 64*b + 63; i >= 64*b; i -= 8 * stride {
			slot := func(back int) uint64 {
				return uint64(raw.U8(slots, int((raw.U64(text, i-back*stride)|fold)*multiplier>>shift)))
			}
			mask = mask<<(4*stride) + ((slot(0)<<stride+slot(1))<<(2*stride) + (slot(2)<<stride + slot(3)))
			mask = mask<<(4*stride) + ((slot(4)<<stride+slot(5))<<(2*stride) + (slot(6)<<stride + slot(7)))
		}
		out[b].Mask |= mask - blanks
	}
}
