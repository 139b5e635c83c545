//go:build !(386 || amd64 || arm64)

package raw

// Column16 loads the two bytes at column+2*row.
func Column16(s string, column int, row uint) uint { return uint(U16(s, column+2*int(row))) }
