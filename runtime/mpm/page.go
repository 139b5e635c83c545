package mpm

import (
	"slices"

	"github.com/matchgen/matchgen/runtime/internal/raw"
	"github.com/matchgen/matchgen/runtime/table"
)

// In a file the grammar goes on below the leaves, a page of them at a time, so that coding needs
// little memory and its dictionaries stay in the cache. A page is a byte that gives its depth, then
// that many token lists, for blocks of 16, 8, 4 and 2 bytes, then the last list's distinct blocks.
// Each list codes the distinct blocks of the one before it.
const (
	pageSize = 1 << 20
	maxDepth = leafBits - 1
)

// A pageWriter codes pages, and reuses its memory from one depth and one page to the next.
type pageWriter struct {
	dictionary *dictionary
	blocks     [maxDepth][]byte // the distinct ones at each depth
	ids        []byte
}

// append codes a page at the depth that makes it smallest.
func (w *pageWriter) append(dst []byte, page string) []byte {
	if w.dictionary == nil {
		w.dictionary, w.ids = newDictionary(0), make([]byte, 0, len(page))
	}
	d, start := w.dictionary, len(dst)
	dst = append(slices.Grow(dst, 1+len(page)), 0)
	bestEnd, bestBlocks := len(dst), page
	for i := range maxDepth {
		d.reset(leafSize>>(i+1), w.blocks[i])
		d.reserve(len(page) / max(8, d.size)) // enough for prose
		w.ids, _ = d.number(w.ids[:0], page)
		w.blocks[i], page = d.records, raw.String(d.records)
		dst = appendTokens(dst, table.U32(raw.String(w.ids)))
		if len(dst)+len(page) < bestEnd+len(bestBlocks) {
			dst[start], bestEnd, bestBlocks = byte(i+1), len(dst), page
		}
		if i == 0 && looksRandom(page) {
			break
		}
	}
	return append(dst[:bestEnd], bestBlocks...)
}

// looksRandom reports whether a sample of byte pairs has hardly a repeat. Such data, already
// compressed or encrypted, would cost the most to split further and gain nothing.
func looksRandom(data string) bool {
	const samples = 2048 // of which random data repeats 1.5%
	stride := len(data) / samples &^ 1
	if stride == 0 {
		return false
	}
	var seen [1 << 16 / 8]byte
	repeats := 0
	for i := range samples {
		low, high := data[i*stride], int(data[i*stride+1])
		cell := &seen[high<<5|int(low>>3)]
		repeats += int(*cell >> (low & 7) & 1)
		*cell |= 1 << (low & 7)
	}
	return repeats < samples/25
}

// readPage appends to dst the page of size bytes at the start of data, and returns the data after it.
func readPage(dst, data []byte, size int) (_, rest []byte, err error) {
	if len(data) == 0 || data[0] > maxDepth {
		return nil, nil, corrupt("a page of leaves has no valid depth")
	}
	return readBlocks(dst, data[1:], size, leafSize/2, int(data[0]))
}

func readBlocks(dst, data []byte, size, blockSize, depth int) (_, rest []byte, err error) {
	if depth == 0 {
		if size > len(data) {
			return nil, nil, corrupt("it ends inside a page of leaves")
		}
		return append(dst, data[:size]...), data[size:], nil
	}
	list, distinct, data, err := readTokens(data, int64(size/blockSize))
	if err != nil {
		return nil, nil, err
	}
	blocks, data, err := readBlocks(nil, data, distinct*blockSize, blockSize/2, depth-1)
	if err != nil {
		return nil, nil, err
	}
	dst = slices.Grow(dst, size)
	ids := table.U32(raw.String(list))
	for i := range ids.Len() {
		dst = append(dst, blocks[ids.At(i)*blockSize:][:blockSize]...)
	}
	return dst, data, nil
}
