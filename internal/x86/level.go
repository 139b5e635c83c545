// Package x86 finds out which vector instructions an amd64 CPU has.
//
// It asks on first use, not at start-up, and with two CPUID instructions, because a virtual machine
// takes tens of microseconds for each. It obeys the cpu settings of GODEBUG, as the Go runtime does.
package x86

import "strings"

// The values of Level. Each has all that the one before has.
const (
	Unknown = iota
	Baseline
	AVX2
	AVX512
)

// Level is Unknown until Detect has run. Tests lower it to reach the other kernels.
// Use package atomic on it: as an atomic.Uint32 it would make its readers too large to inline.
var Level uint32

// The words of a CPU's description.
const (
	leaf1ECX = iota
	leaf7EBX
	leaf7ECX
	xcr0 // the registers that the operating system saves
	wordCount
)

// A feature is some bits of a description, all of which a level needs.
type feature struct {
	name        string // as GODEBUG spells it
	level, word uint8
	bits        uint32
}

const osxsave, avx = 1 << 27, 1 << 28

// features must hold every extension that a kernel uses. A test compares it with the assembly.
var features = [...]feature{
	{"popcnt", AVX2, leaf1ECX, 1 << 23},
	{"avx", AVX2, leaf1ECX, osxsave | avx},
	{"avx", AVX2, xcr0, 0x06},
	{"bmi1", AVX2, leaf7EBX, 1 << 3},
	{"avx2", AVX2, leaf7EBX, 1 << 5},
	{"bmi2", AVX2, leaf7EBX, 1 << 8},
	{"avx512", AVX512, xcr0, 0xE0},
	{"avx512f", AVX512, leaf7EBX, 1 << 16},
	{"avx512dq", AVX512, leaf7EBX, 1 << 17},
	{"avx512bw", AVX512, leaf7EBX, 1 << 30},
	{"avx512vl", AVX512, leaf7EBX, 1 << 31},
	{"avx512vbmi", AVX512, leaf7ECX, 1 << 1},
}

// levelOf returns the highest level whose features a CPU has and GODEBUG leaves on.
func levelOf(cpu [wordCount]uint32, godebug string) uint32 {
	level := uint8(AVX512)
	for _, f := range &features {
		if cpu[f.word]&f.bits != f.bits || turnedOff(f.name, godebug) {
			level = min(level, f.level-1)
		}
	}
	return uint32(level)
}

// turnedOff reports whether the last setting that names a feature, or all, is off.
func turnedOff(name, godebug string) (off bool) {
	for godebug != "" {
		var setting string
		setting, godebug = cut(godebug, ',')
		key, value := cut(setting, '=')
		if key, ok := strings.CutPrefix(key, "cpu."); ok && (key == name || key == "all") {
			off = value == "off" || off && value != "on"
		}
	}
	return off
}

// cut is strings.Cut at a byte, which spares a small program the 7 KB of strings.Index.
func cut(s string, separator byte) (before, after string) {
	if i := strings.IndexByte(s, separator); i >= 0 {
		return s[:i], s[i+1:]
	}
	return s, ""
}
