//go:build !amd64 || purego

package x86

// Detect returns Baseline, since this build has no amd64 kernels.
func Detect() uint32 { return Baseline }
