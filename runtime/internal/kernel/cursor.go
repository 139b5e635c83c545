// Package kernel runs filters over text. Each vector kernel has a plain Go twin, which serves other
// CPUs, the purego tag, and stretches too short for a vector. No kernel reads outside its text.
package kernel

//go:generate go run -C ../avo ./scan -out ../kernel/scan_amd64.s

import (
	"math/bits"

	"github.com/matchgen/matchgen/runtime/table"
)

// A Block marks candidates: bit b of Mask stands for offset Base+b.
//
// Every scan function tests the offsets [at, end) and appends the blocks that hold candidates to
// out, which has room for at least one. It stops early if out is nearly full, and returns how many blocks it
// wrote and the first offset that it has not tested. Whatever it reads for those offsets must lie inside text.
type Block struct {
	Mask uint64
	Base int
}

// MaxStride bounds the bytes of one call, because assembly cannot be preempted and a caller may stop early.
const MaxStride = 32 << 10

// groupBlocks is the least room at which the kernels reach their full speed. Given no more, they stop at the first candidates.
const groupBlocks = 4

const (
	siftCost = 8   // cycles for one candidate
	longSift = 256 // candidates
)

// A Cursor walks over the candidates of one filter in one text. Its zero value is ready.
type Cursor struct {
	next, filled int // blocks[next:filled] are still to be read
	scanned      int
	sifted       int // candidates that the sieve has tried since the last call of Work
	blocks       [16]Block
}

// Next returns the first candidate at or after at, or -1. From call to call, at must not decrease.
func (c *Cursor) Next(f *table.Filter, text string, at int) int {
	return c.NextBefore(f, text, at, len(text))
}

// NextBefore is Next, but returns -1 rather than look for candidates at or past limit.
// It may still return one that it already knows.
func (c *Cursor) NextBefore(f *table.Filter, text string, at, limit int) int {
	for {
		for ; c.next < c.filled; c.next++ {
			b := &c.blocks[c.next&15]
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
		c.filled, c.scanned = c.scan(f, text, from, from+min(end-from, MaxStride), c.blocks[:room])
	}
}

// Work returns the cycles that the sieve has taken since the last call, for a search to book.
func (c *Cursor) Work() (cycles int) {
	cycles, c.sifted = siftCost*c.sifted, 0
	return cycles
}

func (c *Cursor) scan(f *table.Filter, text string, at, end int, out []Block) (n, next int) {
	switch {
	case f.Teddy != nil:
		// A window may be longer than the shortest string. Where it does not fit, every offset is a candidate.
		if fits := len(text) - f.Teddy.Offset - f.Teddy.Width + 1; at < fits {
			n, next = teddy(f.Teddy, text, at, min(end, fits), out)
		} else {
			n, next, out[0] = 1, end, Block{1<<(end-at) - 1, at}
		}
	case f.Grams != nil:
		n, next = grams(f.Grams, text, at, end, out)
	default:
		n, next = Probes(f.Probes, text, at, end, out)
	}
	if f.Sieve == nil || n == 0 {
		return n, next
	}
	first := out[0]
	for _, b := range out[:n] {
		c.sifted += bits.OnesCount64(b.Mask)
	}
	// A false candidate now and then gives the search its turn to see what the sieve is costing.
	if n = sieve(f.Sieve, text, out[:n]); n == 0 && c.sifted > longSift {
		n, out[0] = 1, Block{first.Mask & -first.Mask, first.Base}
	}
	return n, next
}
