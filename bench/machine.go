package main

import (
	"fmt"
	"os"
	"regexp"
	"runtime"
	"strings"

	"golang.org/x/sys/cpu"
)

// describeMachine says what a reader needs to compare one run with another.
func describeMachine(tags string) string {
	facts := []string{fmt.Sprintf("%s %s/%s", runtime.Version(), runtime.GOOS, runtime.GOARCH)}
	info, _ := os.ReadFile("/proc/cpuinfo") // only Linux has it
	if model := regexp.MustCompile(`model name\s*: (.*)`).FindSubmatch(info); model != nil {
		facts = append(facts, string(model[1]))
	}
	facts = append(facts, fmt.Sprint(runtime.GOMAXPROCS(0), " cores"))
	switch {
	case cpu.X86.HasAVX512 && cpu.X86.HasAVX512VBMI:
		facts = append(facts, "AVX-512 VBMI")
	case cpu.X86.HasAVX2:
		facts = append(facts, "AVX2")
	case cpu.ARM64.HasASIMD:
		facts = append(facts, "NEON")
	}
	if tags != "" {
		facts = append(facts, "tags "+tags)
	}
	return strings.Join(facts, ", ") + "."
}
