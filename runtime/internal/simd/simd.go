// Package simd says which vector kernels this build may run on this CPU.
//
// The answers are read from x/sys/cpu at each call, so the runtime needs no init function,
// and they honour GODEBUG settings such as cpu.avx2=off.
package simd

// Available reports whether there is any vector unit to use.
func Available() bool { return NEON || AVX2() }
