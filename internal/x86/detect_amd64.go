//go:build !purego

package x86

import (
	"runtime"
	"sync/atomic"
	"syscall"
)

// Detect returns Level, which it sets if it is Unknown.
func Detect() uint32 {
	if atomic.LoadUint32(&Level) == Unknown {
		godebug, _ := syscall.Getenv("GODEBUG")
		atomic.CompareAndSwapUint32(&Level, Unknown, levelOf(describe(), godebug))
	}
	return atomic.LoadUint32(&Level)
}

func describe() (cpu [wordCount]uint32) {
	// A CPU that saves AVX registers describes them in leaf 13, so it has leaf 7.
	if _, cpu[leaf1ECX] = cpuid(1); cpu[leaf1ECX]&(osxsave|avx) == osxsave|avx {
		cpu[leaf7EBX], cpu[leaf7ECX] = cpuid(7)
		cpu[xcr0] = xgetbv()
	}
	if runtime.GOOS == "darwin" {
		cpu[xcr0] &= 0x06 // macOS grants AVX-512 thread by thread, and some versions lose its masks in a signal
	}
	return cpu
}

func cpuid(leaf uint32) (ebx, ecx uint32)

func xgetbv() (low uint32)
