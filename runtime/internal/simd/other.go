//go:build !amd64 || purego

package simd

// AVX2 reports whether the 32-byte amd64 kernels may run.
func AVX2() bool { return false }

// AVX512 reports whether the 64-byte amd64 kernels may run.
func AVX512() bool { return false }

func maybeAVX2() bool { return false }
