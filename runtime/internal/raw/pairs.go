package raw

import "unsafe"

// LendYield2 is [LendYield] for a loop over pairs.
func LendYield2[K, V any](yield func(K, V) bool) func(K, V) bool {
	closure := hide(*(*unsafe.Pointer)(unsafe.Pointer(&yield)))
	return *(*func(K, V) bool)(unsafe.Pointer(&closure))
}
