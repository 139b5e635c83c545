//go:build amd64 && !purego

package simd

import (
	"sync/atomic"

	"github.com/matchgen/matchgen/internal/x86"
)

// AVX2 reports whether the 32-byte kernels may run. They may also use BMI1, BMI2 and POPCNT.
func AVX2() bool {
	level := atomic.LoadUint32(&x86.Level)
	return level >= x86.AVX2 || level == x86.Unknown && x86.Detect() >= x86.AVX2
}

// AVX512 reports whether the 64-byte kernels may run. They may use F, BW, DQ, VL and VBMI, and all that [AVX2] allows.
func AVX512() bool {
	level := atomic.LoadUint32(&x86.Level)
	return level == x86.AVX512 || level == x86.Unknown && x86.Detect() == x86.AVX512
}

func maybeAVX2() bool { return atomic.LoadUint32(&x86.Level) != x86.Baseline }
