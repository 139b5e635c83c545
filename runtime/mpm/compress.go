package mpm

import (
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/matchgen/matchgen/runtime/internal/raw"
	"github.com/matchgen/matchgen/runtime/table"
)

// maxBlocks is the most distinct blocks on one level: 32 GiB of text with no repeat.
const maxBlocks = 1 << 30

// Compress returns the grammar of data, in linear time. It keeps no reference to data.
// Like a [bytes.Buffer], it panics if the result is too large, which takes over 32 GiB with no repeat.
func Compress(data []byte) *Text {
	var c compressor
	// Growing from nothing would be most of the work on a small text.
	for k, blocks := 0, min(len(data), 1<<20)/leafSize; blocks > 0; k, blocks = k+1, blocks/2 {
		c.level(k).reserve(blocks)
	}
	for part := range slices.Chunk(data, bufferSize) {
		if err := c.write(part); err != nil {
			panic(err)
		}
	}
	return c.text()
}

// CompressReader returns the grammar of all that r gives. It needs memory for the grammar, not for the text.
func CompressReader(r io.Reader) (*Text, error) {
	var c compressor
	buffer := make([]byte, bufferSize)
	for {
		n, readErr := r.Read(buffer)
		if err := c.write(buffer[:n]); err != nil {
			return nil, err
		}
		if readErr == io.EOF {
			return c.text(), nil
		} else if readErr != nil {
			return nil, readErr
		}
	}
}

// A builder collects the distinct blocks of each level: leaves, then pairs of numbers.
type builder struct{ levels []*dictionary }

func (b *builder) level(k int) *dictionary {
	for len(b.levels) <= k {
		size := 2 * idSize
		if len(b.levels) == 0 {
			size = leafSize
		}
		b.levels = append(b.levels, newDictionary(size))
	}
	return b.levels[k]
}

// finish returns the text that has the given spine and tail, and the blocks collected.
func (b *builder) finish(length int64, spine, tail []byte) *Text {
	g := Grammar{Len: length, Spine: table.U32(spine), Tail: string(tail)}
	for k := range g.levels() {
		records := raw.String(b.levels[k].records)
		if 2*len(records) < cap(b.levels[k].records) {
			records = strings.Clone(records)
		}
		if k == 0 {
			g.Leaves = records
		} else {
			g.Pairs = append(g.Pairs, table.U32(records))
		}
	}
	return &Text{g}
}

// A compressor works like a binary counter: each level pairs up what the level below has numbered.
type compressor struct {
	builder
	length int64
	// waiting[k] is less than a record of level k: some bytes of text, or one block of level k-1.
	// At the end these are the tail and the spine.
	waiting [64][]byte
}

func (c *compressor) write(data []byte) error {
	c.length += int64(len(data))
	c.waiting[0] = append(c.waiting[0], data...)
	for k := 0; len(c.waiting[k]) >= c.level(k).size; k++ {
		if c.level(k).len() > maxBlocks-bufferSize {
			return errors.New("mpm: text has over 32 GiB of distinct blocks")
		}
		var rest string
		c.waiting[k+1], rest = c.level(k).number(c.waiting[k+1], raw.String(c.waiting[k]))
		c.waiting[k] = append(c.waiting[k][:0], rest...)
	}
	return nil
}

func (c *compressor) text() *Text {
	spine := make([]byte, idSize*max(0, levelOf(c.length)+1))
	for k := range len(spine) / idSize {
		copy(spine[k*idSize:], c.waiting[k+1])
	}
	return c.finish(c.length, spine, c.waiting[0])
}
