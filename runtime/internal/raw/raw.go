// Package raw holds the runtime's uses of package unsafe.
package raw

import (
	"encoding/binary"
	"unsafe"
)

// String views b as a string, so that both kinds of text share one search path.
func String(b []byte) string { return unsafe.String(unsafe.SliceData(b), len(b)) }

// The loads read a little-endian value at byte offset i of s, at any alignment. They check no
// bounds: they are for inner loops whose own condition, or whose table's construction, keeps i in range.

// U8 loads one byte.
func U8(s string, i int) byte { return *(*byte)(at(s, i)) }

// U16 loads two bytes.
func U16(s string, i int) uint16 { return binary.LittleEndian.Uint16((*[2]byte)(at(s, i))[:]) }

// U32 loads four bytes.
func U32(s string, i int) uint32 { return binary.LittleEndian.Uint32((*[4]byte)(at(s, i))[:]) }

// U64 loads eight bytes.
func U64(s string, i int) uint64 { return binary.LittleEndian.Uint64((*[8]byte)(at(s, i))[:]) }

// Padded loads eight bytes from an offset inside s, with zeros for those past its end.
func Padded(s string, i int) uint64 {
	if i+8 <= len(s) {
		return U64(s, i)
	}
	return tail(s, i)
}

func tail(s string, i int) (word uint64) {
	if len(s) >= 8 {
		return U64(s, len(s)-8) >> (8 * (i + 8 - len(s)) & 63)
	}
	for j := len(s) - 1; j >= i; j-- {
		word = word<<8 | uint64(s[j])
	}
	return word
}

// Cell32 loads four bytes at column+row. Adding the column to the table's address first keeps that
// addition off a table walk's chain of dependent loads.
func Cell32(s string, column, row int) uint32 {
	return binary.LittleEndian.Uint32((*[4]byte)(unsafe.Add(at(s, column), row))[:])
}

func at(s string, i int) unsafe.Pointer { return unsafe.Add(unsafe.Pointer(unsafe.StringData(s)), i) }

// LendText returns text without letting escape analysis connect the result to it. The compiler
// assumes that an interface method keeps its arguments, which would move a caller's text and loop
// body to the heap. The callee must not keep what it is lent; a test has the compiler prove that of every engine.
func LendText(text string) string {
	return unsafe.String((*byte)(hide(unsafe.Pointer(unsafe.StringData(text)))), len(text))
}

// LendYield is LendText for a loop body.
func LendYield[T any](yield func(T) bool) func(T) bool {
	closure := hide(*(*unsafe.Pointer)(unsafe.Pointer(&yield)))
	return *(*func(T) bool)(unsafe.Pointer(&closure))
}

//go:nosplit
func hide(p unsafe.Pointer) unsafe.Pointer {
	address := uintptr(p)
	return *(*unsafe.Pointer)(unsafe.Pointer(&address))
}
