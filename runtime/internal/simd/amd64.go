//go:build amd64 && !purego

package simd

import "golang.org/x/sys/cpu"

// AVX2 reports whether the 32-byte kernels may run. They may also use BMI1 and BMI2.
func AVX2() bool { return cpu.X86.HasAVX2 && cpu.X86.HasBMI2 }

// AVX512 reports whether the 64-byte kernels may run. They may use F, BW, VL, VBMI and VBMI2.
func AVX512() bool {
	x := &cpu.X86
	return x.HasAVX512VBMI2 && x.HasAVX512VBMI && x.HasAVX512BW && x.HasAVX512F && x.HasAVX512 && x.HasAVX2
}
