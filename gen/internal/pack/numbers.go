package pack

import "github.com/matchgen/matchgen/runtime/table"

// Numbers packs values below 1<<31, and leaves the first 256 readable.
func Numbers(values []int) table.Numbers {
	first := make([]uint32, min(len(values), 256))
	for i := range first {
		first[i] = uint32(values[i])
	}
	return table.Numbers{First: first, Rest: U32(values[len(first):])}
}
