// Package vectorunit lets tests run every kernel that this CPU has.
package vectorunit

import (
	"sync/atomic"

	"github.com/matchgen/matchgen/internal/x86"
)

// Each calls run once for each set of kernels that this CPU has, the plain Go twins last.
// It changes a process-wide setting, so no other test may be searching meanwhile.
func Each(run func(unit string)) {
	names := [...]string{x86.AVX512: "AVX-512", x86.AVX2: "AVX2", x86.Baseline: "the baseline kernels"}
	best := x86.Detect()
	defer atomic.StoreUint32(&x86.Level, best)
	for level := best; level >= x86.Baseline; level-- {
		atomic.StoreUint32(&x86.Level, level)
		run(names[level])
	}
}
