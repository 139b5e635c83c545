//go:build !arm64 || purego

package simd

// NEON reports whether the arm64 kernels may run.
const NEON = false
