package kernel

// The first stage for hundreds to thousands of strings where there is no AVX-512: hashed q-grams at a
// stride of 2, at about half a cycle a byte. One q-gram of a word is common in text, but two running are not.

import (
	"github.com/matchgen/matchgen/runtime/internal/raw"
	"github.com/matchgen/matchgen/runtime/table"
)

// pairsReach is how many bytes from a block's base pairs may read.
const pairsReach = 64 + 16

// pairs serves a stride of 2.
func pairs(g *table.Grams, text string, at, end int, out []Block) (n, next int) {
	if whole := min(end-at, len(text)-at-(pairsReach-64)) &^ 63; whole > 0 {
		return wholePairs(g, text, at, at+whole, out)
	}
	var padded [pairsReach]byte
	copy(padded[:], text[at:])
	next = min(end, at+64)
	if n, _ = wholePairs(g, raw.String(padded[:]), 0, 64, out); n > 0 {
		out[0] = Block{out[0].Mask & (^uint64(0) >> ((at - next) & 63)), at}
	}
	return n, next
}

// pairsGo takes whole blocks. It gathers the slots of eight samples in a word, and tests them together.
func pairsGo(g *table.Grams, text string, at, end int, out []Block) (n, next int) {
	slots, fold, multiplier, shift := g.Slots, g.Fold, g.Multipliers[0], g.Shift&63
	slot := func(i int) uint64 { return uint64(raw.U8(slots, int((raw.U64(text, i)|fold)*multiplier>>shift))) }
	for last := slot(at + 1); at < end && n < len(out); at += 64 {
		var mask uint64
		for i := at; i < at+64; i += 16 {
			second := slot(i+3) | slot(i+5)<<8 | slot(i+7)<<16 | slot(i+9)<<24
			second |= slot(i+11)<<32 | slot(i+13)<<40 | slot(i+15)<<48 | slot(i+17)<<56
			first := second<<8 | last
			passed := (first | first>>2&(second>>4)) & (3 * ones)
			// The product moves the four bits of each 16 side by side, to the top.
			passed = (passed | passed>>6) & 0x000F000F000F000F * 0x0001001001001000 >> 48
			mask, last = mask>>16|passed<<48, second>>56
		}
		n = keep(out, n, Block{mask, at})
	}
	return n, at
}
