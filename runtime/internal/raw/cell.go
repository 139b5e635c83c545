package raw

import "unsafe"

// Cell8 loads the byte at column+row, as Cell32 loads four.
func Cell8(s string, column, row int) byte {
	return *(*byte)(unsafe.Add(unsafe.Add(unsafe.Pointer(unsafe.StringData(s)), column), row))
}
