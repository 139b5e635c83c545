package raw

import "unsafe"

// LendText returns text without letting escape analysis connect the result to it. The compiler
// assumes that an interface method keeps its arguments, which would move a caller's text and loop
// body to the heap. The callee must not keep what it is lent. A test has the compiler prove that of
// every possible callee, for which the result must be passed directly as an argument.
func LendText(text string) string {
	return unsafe.String((*byte)(hide(unsafe.Pointer(unsafe.StringData(text)))), len(text))
}

// LendInts is LendText for a slice to be filled.
func LendInts(s []int) []int {
	return unsafe.Slice((*int)(hide(unsafe.Pointer(unsafe.SliceData(s)))), len(s))
}

// LendYield is LendText for a loop body.
func LendYield[T any](yield func(T) bool) func(T) bool {
	closure := hide(*(*unsafe.Pointer)(unsafe.Pointer(&yield)))
	return *(*func(T) bool)(unsafe.Pointer(&closure))
}

// LendYield2 is [LendYield] for a loop over pairs.
func LendYield2[K, V any](yield func(K, V) bool) func(K, V) bool {
	closure := hide(*(*unsafe.Pointer)(unsafe.Pointer(&yield)))
	return *(*func(K, V) bool)(unsafe.Pointer(&closure))
}

// Pooled returns p, which must point into the heap, without letting escape analysis connect the result
// to it. The compiler cannot tell a struct's fields apart, so putting one of them into a pool would
// otherwise count as keeping the lent text in another.
func Pooled[T any](p *T) *T { return (*T)(hide(unsafe.Pointer(p))) }

//go:nosplit
func hide(p unsafe.Pointer) unsafe.Pointer {
	address := uintptr(p)
	return *(*unsafe.Pointer)(unsafe.Pointer(&address))
}
