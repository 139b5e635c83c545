package raw

import "unsafe"

// Element returns the address of s[i]. Like the loads it checks no bounds.
func Element[T any](s []T, i int) *T {
	return (*T)(unsafe.Add(unsafe.Pointer(unsafe.SliceData(s)), uintptr(i)*unsafe.Sizeof(s[0])))
}

// Outer returns the struct whose first field is at p.
func Outer[Struct, Field any](p *Field) *Struct { return (*Struct)(unsafe.Pointer(p)) }
