package mpm

import (
	"slices"

	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/runtime/internal/raw"
)

// A blockCounter counts the matches that each block owns, a level at a time from a survey's base up.
// This is nearly all of a survey's work.
type blockCounter struct {
	*survey
	edgeLevel int     // its blocks are just long enough for a window
	edges     []edges // of each block of the last level counted
	buffer    []byte
}

// edges are the first and the last block of the edge level within a longer block. They lead to the
// bytes beside a split with no descent through the levels between.
type edges struct{ first, last uint32 }

func (c *blockCounter) owned(level int) []uint64 {
	g, blocks := c.text, c.text.blocks(level)
	if level == c.base {
		c.findEdges()
		return c.countPieces(blocks, int(blockLen(level)), func(piece []byte, id int) {
			g.read(piece, node{blockLen(level), id}, 0)
		})
	}
	pairs, below := g.Pairs[level-1], c.edges
	c.edges = make([]edges, blocks)
	side, edgeLen := c.window()-1, blockLen(c.edgeLevel)
	return c.countPieces(blocks, 2*side, func(piece []byte, id int) {
		left, right := below[pairs.At(2*id)], below[pairs.At(2*id+1)]
		c.edges[id] = edges{left.first, right.last}
		g.read(piece[:side], node{edgeLen, int(left.last)}, edgeLen-int64(side))
		g.read(piece[side:], node{edgeLen, int(right.first)}, 0)
	})
}

// findEdges sets the edges of the base level.
func (c *blockCounter) findEdges() {
	c.edges = make([]edges, c.text.blocks(c.base))
	for id := range c.edges {
		first, last := id, id
		for _, pairs := range slices.Backward(c.text.Pairs[c.edgeLevel:c.base]) {
			first, last = pairs.At(2*first), pairs.At(2*last+1)
		}
		c.edges[id] = edges{uint32(first), uint32(last)}
	}
}

// countPieces counts the matches whose windows lie inside each of n pieces of one size. It scans
// many pieces end to end in one call, since what stands beside a piece cannot affect those matches.
func (c *blockCounter) countPieces(n, size int, read func(piece []byte, i int)) []uint64 {
	counts := make([]uint64, n)
	stride := max(1, size) // a window of one byte crosses no split, so its pieces are empty
	perCall := max(1, bufferSize/stride)
	for first := 0; first < n; first += perCall {
		batch := counts[first:min(n, first+perCall)]
		c.buffer = slices.Grow(c.buffer[:0], len(batch)*size)[:len(batch)*size]
		for i := range batch {
			read(c.buffer[i*size:][:size], first+i)
		}
		c.overlapping(raw.String(c.buffer), func(m runtime.Match) bool {
			if start := m.End - c.before; start >= 0 && start%stride+c.window() <= size {
				batch[start/stride]++
			}
			return true
		})
	}
	return counts
}
