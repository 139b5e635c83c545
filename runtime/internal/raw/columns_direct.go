//go:build 386 || amd64 || arm64

package raw

import "unsafe"

// Column16 loads the two bytes at column+2*row. As in Cell32, only the load depends on row.
func Column16(s string, column int, row uint) uint {
	return uint(*(*uint16)(unsafe.Add(unsafe.Add(unsafe.Pointer(unsafe.StringData(s)), column), 2*row)))
}
