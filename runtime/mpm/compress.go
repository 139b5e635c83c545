package mpm

import (
	"errors"
	"io"
	"slices"

	"github.com/matchgen/matchgen/runtime/internal/raw"
	"github.com/matchgen/matchgen/runtime/table"
)

// maxBlocks is the most distinct blocks on one level: 32 GiB of text with no repeat.
const maxBlocks = 1 << 30

// Compress returns the grammar of data, in linear time. It keeps no reference to data.
// Like a [bytes.Buffer], it panics if the result is too large, which takes over 32 GiB with no repeat.
func Compress(data []byte) *Text {
	c := compressor{builder: newBuilder()}
	c.leaves.reserve(min(len(data), 1<<20) / leafSize) // growing from nothing would be most of the work on a small text
	for part := range slices.Chunk(data, bufferSize) {
		if err := c.write(part); err != nil {
			panic(err)
		}
	}
	return c.text()
}

// CompressReader returns the grammar of all that r gives. It needs memory for the grammar, not for the text.
func CompressReader(r io.Reader) (*Text, error) {
	c := compressor{builder: newBuilder()}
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
type builder struct {
	leaves *dictionary
	pairs  []*pairDictionary // from level 1 up
}

func newBuilder() builder { return builder{leaves: newDictionary(leafSize)} }

// number appends to ids the number of each whole record of a level in data, and returns the bytes left over.
func (b *builder) number(level int, ids []byte, data string) (_ []byte, rest string) {
	if level == 0 {
		return b.leaves.number(ids, data)
	}
	for len(b.pairs) < level {
		b.pairs = append(b.pairs, new(pairDictionary))
	}
	return b.pairs[level-1].number(ids, data)
}

// blocks returns how many distinct blocks a level has so far.
func (b *builder) blocks(level int) int {
	switch {
	case level == 0:
		return b.leaves.len()
	case level <= len(b.pairs):
		return b.pairs[level-1].len()
	}
	return 0
}

// finish returns the text that has the given spine and tail, and the blocks collected.
func (b *builder) finish(length int64, spine, tail []byte) *Text {
	g := Grammar{Len: length, Leaves: trimmed(b.leaves.records), Spine: table.U32(spine), Tail: string(tail)}
	for k := range g.levels() - 1 {
		g.Pairs = append(g.Pairs, table.U32(trimmed(b.pairs[k].records)))
	}
	return &Text{g}
}

// trimmed copies records only if they leave most of their memory unused.
func trimmed(records []byte) string {
	if 2*len(records) < cap(records) {
		return string(records)
	}
	return raw.String(records)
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
	for k := 0; len(c.waiting[k]) >= pairSize; k++ {
		if c.blocks(k) > maxBlocks-bufferSize {
			return errors.New("mpm: text has over 32 GiB of distinct blocks")
		}
		var rest string
		c.waiting[k+1], rest = c.number(k, c.waiting[k+1], raw.String(c.waiting[k]))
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
