package mpm

import (
	"io"
	"runtime"
	"slices"
	"sync"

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

// writePages codes the leaves, several pages at once where there are cores for it.
func writePages(w io.Writer, leaves string) error {
	const mostWorkers = 4 // each takes about 10 MB
	workers := make([]pageWriter, min(mostWorkers, runtime.GOMAXPROCS(0), len(leaves)/pageSize+1))
	coded := make([][]byte, len(workers))
	for leaves != "" {
		var group sync.WaitGroup
		busy := 0
		for ; busy < len(workers) && leaves != ""; busy++ {
			i, page := busy, leaves[:min(len(leaves), pageSize)]
			leaves = leaves[len(page):]
			group.Go(func() { coded[i] = workers[i].append(coded[i][:0], page) })
		}
		group.Wait()
		for _, page := range coded[:busy] {
			if _, err := w.Write(page); err != nil {
				return err
			}
		}
	}
	return nil
}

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

// A pageReader decodes pages, and reuses its memory from one to the next.
type pageReader struct {
	*source
	ids, blocks [maxDepth][]byte
}

// read fills a page.
func (r *pageReader) read(page []byte) error {
	head := r.peek(1)
	if len(head) == 0 || head[0] > maxDepth {
		return corrupt("a page of leaves has no valid depth")
	}
	depth := int(head[0])
	r.consume(1)
	return r.readBlocks(page, 0, depth)
}

// readBlocks fills dst from the page's token lists, the i-th and those after it, and its plain bytes.
func (r *pageReader) readBlocks(dst []byte, i, depth int) (err error) {
	if i == depth {
		if copy(dst, r.peek(int64(len(dst)))) < len(dst) {
			return corrupt("it ends inside a page of leaves")
		}
		r.consume(len(dst))
		return nil
	}
	size, distinct := leafSize>>(i+1), 0
	if r.ids[i], distinct, err = readTokens(r.source, int64(len(dst)/size), r.ids[i]); err != nil {
		return err
	}
	r.blocks[i] = roomy(r.blocks[i][:0], distinct*size+distinct)[:distinct*size] // the next page may have more
	if err := r.readBlocks(r.blocks[i], i+1, depth); err != nil {
		return err
	}
	switch ids := table.U32(raw.String(r.ids[i])); size {
	case 2:
		spell[[2]byte](dst, r.blocks[i], ids)
	case 4:
		spell[[4]byte](dst, r.blocks[i], ids)
	case 8:
		spell[[8]byte](dst, r.blocks[i], ids)
	default:
		spell[[16]byte](dst, r.blocks[i], ids)
	}
	return nil
}

// spell fills dst with the numbered blocks. It is compiled for each size, so that a copy takes no call.
func spell[Block [2]byte | [4]byte | [8]byte | [16]byte](dst, blocks []byte, ids table.U32) {
	var block Block
	size := len(block)
	for at := 0; at < len(ids) && len(dst) >= size; at, dst = at+idSize, dst[size:] {
		from := int(raw.U32(string(ids), at)) * size
		copy(dst[:size], blocks[from:from+size])
	}
}
