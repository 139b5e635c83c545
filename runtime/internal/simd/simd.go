// Package simd says which vector kernels this build may run on this CPU.
//
// The CPU is asked at the first call, so the runtime needs no init function.
// The answers honour GODEBUG settings such as cpu.avx2=off.
package simd

// Available reports whether there is a vector unit to plan for. It is for choosing between engines,
// and never guards a kernel: to cost only a load, it says yes until some kernel has asked the CPU.
func Available() bool { return NEON || maybeAVX2() }
