package mpm

import (
	"bufio"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/fnv"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/matchgen/matchgen/runtime/internal/raw"
	"github.com/matchgen/matchgen/runtime/table"
)

// Magic is how every .mpm file begins. It is not valid UTF-8, and a change of line endings spoils it.
const Magic = "\x89MPM\r\n\x1a"

const (
	version      = 1
	headerSize   = len(Magic) + 1 + 8 // with the version and the length
	checksumSize = 8
	// maxTokens keeps a level's numbers, and the leaves they stand for, within an int.
	maxTokens = min(2*maxBlocks, math.MaxInt/leafSize)
)

// ErrFormat is wrapped by each error that is about the contents of a file, and not about reading it.
var ErrFormat = errors.New("not a valid .mpm file")

func corrupt(reason string) error { return fmt.Errorf("%w: %s", ErrFormat, reason) }

// Encode writes the text to w in the .mpm format, which docs/compressed.md describes.
// The same text always gives the same bytes.
func (t *Text) Encode(w io.Writer) error {
	g := &t.grammar
	checksum := fnv.New64a()
	// A bufio.Writer keeps its first error for Flush to return.
	out := bufio.NewWriter(io.MultiWriter(w, checksum))
	out.Write(binary.LittleEndian.AppendUint64(append([]byte(Magic), version), uint64(g.Len)))
	var coded []byte
	for level := g.levels() - 1; level >= 0; level-- {
		var halves, spine table.U32
		if level < len(g.Pairs) {
			halves = g.Pairs[level]
		}
		if g.Len&blockLen(level) != 0 {
			spine = g.Spine[idSize*level:][:idSize]
		}
		coded = appendTokens(coded[:0], halves, spine)
		out.Write(coded)
	}
	if err := writePages(out, g.Leaves); err != nil {
		return err
	}
	out.WriteString(g.Tail)
	if err := out.Flush(); err != nil {
		return err
	}
	_, err := w.Write(binary.LittleEndian.AppendUint64(nil, checksum.Sum64()))
	return err
}

// Decode reads a .mpm file from r, to its end. The memory it takes is in proportion to the size of
// the file, whatever length the file claims for its text.
func Decode(r io.Reader) (*Text, error) {
	// The header comes first, so that some other large file is not read whole.
	header, err := io.ReadAll(io.LimitReader(r, int64(headerSize)))
	switch {
	case err != nil:
		return nil, err
	case len(header) == 0:
		return nil, corrupt("it is empty")
	case !strings.HasPrefix(Magic, string(header[:min(len(header), len(Magic))])):
		return nil, corrupt("it does not begin with the format's magic number")
	case len(header) < headerSize:
		return nil, corrupt("it is truncated")
	case header[len(Magic)] != version:
		const format = "it has version %d, and this release reads only version %d"
		return nil, corrupt(fmt.Sprintf(format, header[len(Magic)], version))
	}
	s := newSource(r, header)
	text, err := decodeBody(s, binary.LittleEndian.Uint64(header[len(Magic)+1:]))
	// Damage explains whatever else was wrong.
	if err := cmp.Or(s.finish(), err); err != nil {
		return nil, err
	}
	return text, nil
}

// decodeBody reads the levels from the top down. How many tokens a level has follows from the level
// above, and a block names only blocks of the level below, so no file can hold a cycle.
func decodeBody(s *source, claimed uint64) (_ *Text, err error) {
	if claimed > MaxLen {
		return nil, corrupt("its text is longer than the limit of 2^62 bytes")
	}
	length := int64(claimed)
	levels := max(0, levelOf(length)+1)
	g := Grammar{Len: length}
	if levels > 1 {
		g.Pairs = make([]table.U32, levels-1)
	}
	spine := make([]byte, idSize*levels)
	blocks := 0 // on the last level read
	for level := levels - 1; level >= 0; level-- {
		var ids []byte
		halves, onSpine := 2*blocks, length>>(leafBits+level)&1
		if ids, blocks, err = readTokens(s, int64(halves)+onSpine, nil); err != nil {
			return nil, err
		}
		if level < len(g.Pairs) {
			g.Pairs[level] = table.U32(raw.String(ids[:idSize*halves]))
		}
		copy(spine[idSize*level:], ids[idSize*halves:])
	}
	leaves, err := readLeaves(s, blocks)
	if err != nil {
		return nil, err
	}
	tail := s.peek(leafSize)
	if int64(len(tail)) != length%leafSize {
		return nil, corrupt("its size does not agree with the length of its text")
	}
	g.Leaves, g.Spine, g.Tail = raw.String(leaves), table.U32(spine), string(tail)
	return &Text{g}, nil
}

func readLeaves(s *source, count int) ([]byte, error) {
	// A leaf takes at least two bits of its page. The file must show those before it gets the memory.
	if len(s.peek(int64(count/4))) < count/4 {
		return nil, corrupt("it ends inside a page of leaves")
	}
	leaves, pages := make([]byte, count*leafSize), pageReader{source: s}
	for page := range slices.Chunk(leaves, pageSize) {
		if err := pages.read(page); err != nil {
			return nil, err
		}
	}
	return leaves, nil
}
