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
// out, which has room for at least one. It stops early if out fills, and returns how many blocks it
// wrote and the first offset that it has not tested. Whatever it reads for those offsets must lie inside text.
type Block struct {
	Mask uint64
	Base int
}

// MaxStride bounds the bytes of one call, because assembly cannot be preempted and a caller may stop early.
const MaxStride = 32 << 10

// A Cursor walks over the candidates of one filter in one text. Its zero value is ready.
type Cursor struct {
	next, filled int // blocks[next:filled] are still to be read
	scanned      int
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
		if c.scanned == 0 {
			room = 1 // a caller that wants only the first match should not pay for a batch
		}
		c.next = 0
		c.filled, c.scanned = scan(f, text, from, from+min(end-from, MaxStride), c.blocks[:room])
	}
}

func scan(f *table.Filter, text string, at, end int, out []Block) (n, next int) {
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
	if f.Sieve != nil {
		n = sieve(f.Sieve, text, out[:n])
	}
	return n, next
}

// FirstProbed returns the first offset in [at, end) that passes the probes, or -1.
// It costs less than a Cursor on a short text.
func FirstProbed(probes []table.Probe, text string, at, end int) int {
	var out [1]Block
	for n := 0; at < end; {
		if n, at = Probes(probes, text, at, at+min(end-at, MaxStride), out[:]); n > 0 {
			return out[0].Base + bits.TrailingZeros64(out[0].Mask)
		}
	}
	return -1
}
