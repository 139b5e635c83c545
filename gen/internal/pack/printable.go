package pack

import "github.com/matchgen/matchgen/runtime/table"

// Printable16 packs values below 1<<16, each plus "##" with no carry out, so that a small one takes
// two characters of source where it would take eight.
func Printable16[T integer](values []T) table.U16 {
	cells := make([]uint16, len(values))
	for i, v := range values {
		cells[i] = uint16(v) + ('#'<<8 | '#')
	}
	return U16(cells)
}
