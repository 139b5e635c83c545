//go:build 386 || amd64 || arm64

package raw

import "unsafe"

// These machines load little-endian values at any address. Saying so directly keeps the callers small enough to inline.

// U16 loads two bytes.
func U16(s string, i int) uint16 {
	return *(*uint16)(unsafe.Add(unsafe.Pointer(unsafe.StringData(s)), i))
}

// U32 loads four bytes.
func U32(s string, i int) uint32 {
	return *(*uint32)(unsafe.Add(unsafe.Pointer(unsafe.StringData(s)), i))
}

// U64 loads eight bytes.
func U64(s string, i int) uint64 {
	return *(*uint64)(unsafe.Add(unsafe.Pointer(unsafe.StringData(s)), i))
}

// Cell32 loads four bytes at column+row. Adding the column to the table's address first keeps that
// addition off a table walk's chain of dependent loads.
func Cell32(s string, column, row int) uint32 {
	return *(*uint32)(unsafe.Add(unsafe.Add(unsafe.Pointer(unsafe.StringData(s)), column), row))
}
