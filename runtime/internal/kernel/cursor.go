// Package kernel runs filters over text. Each vector kernel has a plain Go twin, which serves other
// CPUs, the purego tag, and stretches too short for a vector. The exception is the Pearson stage, beside
// which a filter always has another. No kernel reads outside its text.
package kernel

//go:generate go run -C ../avo ./scan -out ../kernel/scan_amd64.s

import (
	"math/bits"

	"github.com/matchgen/matchgen/runtime/internal/simd"
	"github.com/matchgen/matchgen/runtime/table"
)

// A Block marks candidates: bit b of Mask stands for offset Base+b.
//
// Every scan function tests the offsets [at, end) and appends blocks to out, which has room for at least
// one. It may leave out those with no candidate. It stops early if out is nearly full, and returns how
// many blocks it wrote and the first offset that it has not tested.
type Block struct {
	Mask uint64
	Base int
}

// MaxScan bounds the bytes of one call, because assembly cannot be preempted and a caller may stop early.
const MaxScan = 32 << 10

// groupBlocks is the least room at which the kernels reach their full speed. Given no more, they
// stop at the first candidates.
const groupBlocks = 4

// A Cursor walks over the candidates of one filter in one text. Its zero value is ready.
//
// It works in batches, so that each stage is a loop of its own with no branch that depends on the
// text: the first stage fills blocks, and the sieve takes as many of those at a time as fill starts.
type Cursor struct {
	next, filled int // blocks[next:filled] are still to be read
	scanned      int
	sifted       int // candidates that the sieve has tried since the last call of Work
	// Batch is the rest of the sieve's last batch, from the candidate that Next returned. A caller may take them.
	Batch  Batch
	blocks [32]Block
}

// Next returns the first candidate at or after at, or -1. From call to call, at must not decrease.
func (c *Cursor) Next(f *table.Filter, text string, at int) int {
	return c.NextBefore(f, text, at, len(text))
}

// NextBefore is Next, but returns -1 rather than look for candidates at or past limit.
// It may still return one that it already knows.
func (c *Cursor) NextBefore(f *table.Filter, text string, at, limit int) int {
	for {
		for b := &c.Batch; b.Passed != 0; b.Passed &= b.Passed - 1 {
			if start := b.Base + int(b.Starts[bits.TrailingZeros64(b.Passed)&63]); start >= at {
				return start
			}
		}
		if c.next < c.filled && sieveOf(f) != nil {
			c.sift(f.Sieve, text, at)
			continue
		}
		for ; c.next < c.filled; c.next++ {
			b := &c.blocks[c.next&(len(c.blocks)-1)]
			if mask := b.Mask & (^uint64(0) << uint(max(at-b.Base, 0))); mask != 0 {
				return b.Base + bits.TrailingZeros64(mask)
			}
		}
		from := max(at, c.scanned)
		end := min(limit, len(text)-f.Min+1)
		if from >= end {
			return -1
		}
		room := len(c.blocks)
		if c.scanned == 0 && end-from > ShortText {
			room = groupBlocks // a caller that wants only the first match should not pay for a batch
		}
		c.next = 0
		c.filled, c.scanned = scan(f, text, from, from+min(end-from, MaxScan), c.blocks[:room])
	}
}

// sieveOf returns the sieve that follows a filter's first stage on this CPU, or nil.
func sieveOf(f *table.Filter) *table.Sieve {
	if f.Teddy != nil && f.Teddy.Sparse && simd.Available() {
		return nil
	}
	return f.Sieve
}

// sift puts the next blocks through the sieve, less those that lie before at.
func (c *Cursor) sift(s *table.Sieve, text string, at int) {
	const longSift = 256 // candidates
	for c.blocks[c.next].Base+64 <= at {
		if c.next++; c.next == c.filled {
			return
		}
	}
	used, tried := c.Batch.fill(s, text, c.blocks[c.next:c.filled])
	c.next, c.sifted = c.next+used, c.sifted+tried
	// On hostile text the sieve could reject candidates for ever, and the search never learn what that costs.
	// So now and then one passes, and the search can hand over to its linear engine.
	if c.sifted > longSift && c.Batch.Passed == 0 && tried > 0 {
		c.Batch.Passed = 1
	}
}

// Work returns the cycles that the sieve has taken since the last call, for a search to book.
func (c *Cursor) Work() (cycles int) {
	const siftCost = 4
	cycles, c.sifted = siftCost*c.sifted, 0
	return cycles
}

// scan runs the first stage of a filter.
func scan(f *table.Filter, text string, at, end int, out []Block) (n, next int) {
	switch {
	case f.Pearson != nil && simd.AVX512():
		return pearson(f.Pearson, text, at, end, out)
	case f.Teddy != nil && (f.Grams == nil || simd.NEON || !f.Teddy.Full && simd.AVX2()):
		// A window may be longer than the shortest string. Where it does not fit, every offset is a candidate.
		if fits := len(text) - f.Teddy.Offset - f.Teddy.Width + 1; at < fits {
			return teddy(f.Teddy, text, at, min(end, fits), out)
		}
		out[0] = Block{1<<(end-at) - 1, at}
		return 1, end
	case f.Grams != nil && f.Grams.Stride == 2:
		return pairs(f.Grams, text, at, end, out)
	case f.Grams != nil:
		return grams(f.Grams, text, at, end, out)
	}
	return Probes(f.Probes, text, at, end, out)
}
