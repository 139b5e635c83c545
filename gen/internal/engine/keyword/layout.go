package keyword

import (
	"bytes"
	"encoding/binary"

	"github.com/matchgen/matchgen/gen/internal/pack"
	"github.com/matchgen/matchgen/runtime/keyword"
	"github.com/matchgen/matchgen/runtime/table"
)

// blanks is flipped in the bytes of the tables. It makes nearly every byte below 96 printable, and
// that takes one character of source where a control byte takes four.
const blanks = 'a' * 0x0101010101010101

// numbers packs values at so many bytes each, so that four bytes can be loaded from any of them.
func numbers(values []int32, width int) table.U32 {
	var packed []byte
	for i, v := range values {
		packed = binary.LittleEndian.AppendUint32(packed[:i*width], uint32(v)^blanks>>32)
	}
	return table.U32(packed)
}

// nodes returns the trie in the runtime's layout. The root and the holes get the first class that no symbol has.
func (t *trie) nodes() string {
	packed := make([]byte, 0, 8*len(t.slots))
	for _, s := range t.slots {
		class := min(s.class, int32(t.classes))
		node := uint64(class|min(s.tail, 1)<<16) | uint64(s.entry|s.tail)<<17 | uint64(s.base)<<39
		packed = binary.LittleEndian.AppendUint64(packed, node^blanks)
	}
	return string(packed)
}

func (t *trie) links() []int32 {
	links := make([]int32, 0, 2*len(t.slots))
	for _, s := range t.slots {
		links = append(links, s.fail, s.output)
	}
	return links
}

// dense numbers the states that report an entry first, and fills each row from its failure link's.
func (t *trie) dense(narrow bool) *keyword.Dense {
	width := t.classes + 1
	state := func(row int) int { return 4 * width * row }
	if narrow {
		state = func(row int) int { return firstNarrowState + row }
	}
	row, rows := make([]int, len(t.slots)), 0
	d := &keyword.Dense{}
	for _, reports := range []bool{true, false} {
		d.FirstSilent = state(rows)
		for _, node := range t.byDepth {
			if (t.slots[node].output != 0) == reports {
				row[node], rows = rows, rows+1
			}
		}
	}
	d.Start = state(row[0])
	cells := make([]int32, width*rows)
	for _, node := range t.byDepth {
		own, fallback := cells[width*row[node]:], cells[width*row[t.slots[node].fail]:]
		for class := range t.classes {
			if child := t.child(node, int32(class)); child != 0 || node == 0 {
				own[class] = int32(state(row[child]))
			} else {
				own[class] = fallback[class]
			}
		}
		own[t.classes] = t.slots[node].output
	}
	if !narrow {
		d.Rows = string(pack.U32(cells))
		return d
	}
	columns := bytes.Repeat([]byte{' '}, state(width*rows))
	for i, cell := range cells {
		columns[i%width*rows+state(i/width)] = byte(cell)
	}
	// Only the states that report have their entry read.
	d.Rows, d.Pitch = string(columns[:t.classes*rows+d.FirstSilent]), rows
	return d
}
