package main

import (
	"fmt"
	"os"
	"regexp"
	"runtime"
	"strings"

	"github.com/matchgen/matchgen/internal/x86"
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
	case strings.Contains(tags, "purego"):
	case x86.Detect() == x86.AVX512:
		facts = append(facts, "AVX-512 VBMI")
	case x86.Detect() == x86.AVX2:
		facts = append(facts, "AVX2")
	case runtime.GOARCH == "arm64":
		facts = append(facts, "NEON")
	}
	if tags != "" {
		facts = append(facts, "tags "+tags)
	}
	return strings.Join(facts, ", ") + "."
}
