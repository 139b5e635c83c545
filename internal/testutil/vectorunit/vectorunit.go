// Package vectorunit lets tests run every kernel that this CPU has.
package vectorunit

import "golang.org/x/sys/cpu"

// Each calls run once for each set of kernels that this CPU has, the plain Go twins last.
// It changes process-wide flags, so no other test may be searching meanwhile.
func Each(run func(unit string)) {
	x := &cpu.X86
	defer func(avx512, avx2 bool) { x.HasAVX512, x.HasAVX2 = avx512, avx2 }(x.HasAVX512, x.HasAVX2)
	if x.HasAVX512 {
		run("AVX-512")
		x.HasAVX512 = false
	}
	if x.HasAVX2 {
		run("AVX2")
		x.HasAVX2 = false
	}
	run("the baseline kernels")
}
