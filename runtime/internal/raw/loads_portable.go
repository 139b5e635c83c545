//go:build !(386 || amd64 || arm64)

package raw

import (
	"encoding/binary"
	"unsafe"
)

func bytesAt(s string, i, n int) []byte {
	return unsafe.Slice((*byte)(unsafe.Add(unsafe.Pointer(unsafe.StringData(s)), i)), n)
}

// U16 loads two bytes.
func U16(s string, i int) uint16 { return binary.LittleEndian.Uint16(bytesAt(s, i, 2)) }

// U32 loads four bytes.
func U32(s string, i int) uint32 { return binary.LittleEndian.Uint32(bytesAt(s, i, 4)) }

// U64 loads eight bytes.
func U64(s string, i int) uint64 { return binary.LittleEndian.Uint64(bytesAt(s, i, 8)) }

// Cell32 loads four bytes at column+row.
func Cell32(s string, column, row int) uint32 { return U32(s, column+row) }
