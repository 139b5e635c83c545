// Package pack turns slices into the runtime's table types, and measures finished tables.
package pack

import (
	"encoding/binary"
	"strings"

	"github.com/matchgen/matchgen/runtime/table"
)

type integer interface {
	~int | ~int32 | ~uint32 | ~uint16 | ~uint8
}

// U16 packs values below 1<<16.
func U16[T integer](values []T) table.U16 {
	b := make([]byte, 0, 2*len(values))
	for _, v := range values {
		b = binary.LittleEndian.AppendUint16(b, uint16(v))
	}
	return table.U16(b)
}

// U32 packs values below 1<<32.
func U32[T integer](values []T) table.U32 {
	b := make([]byte, 0, 4*len(values))
	for _, v := range values {
		b = binary.LittleEndian.AppendUint32(b, uint32(v))
	}
	return table.U32(b)
}

// Strings packs strings end to end.
func Strings(values []string) table.Strings {
	bounds := make([]int, 1, len(values)+1)
	for i, v := range values {
		bounds = append(bounds, bounds[i]+len(v))
	}
	return table.Strings{Text: strings.Join(values, ""), Bounds: U32(bounds)}
}

// Lists packs lists end to end.
func Lists[T integer](lists [][]T) table.Lists {
	var values []T
	bounds := make([]int, 1, len(lists)+1)
	for _, list := range lists {
		values = append(values, list...)
		bounds = append(bounds, len(values))
	}
	return table.Lists{Values: U32(values), Bounds: U32(bounds)}
}
