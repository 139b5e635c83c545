//go:build edlib

package peer

/*
#cgo LDFLAGS: -ledlib
#include <edlib.h>

static int count_best(const char *pattern, int m, const char *text, int n, int k) {
	EdlibAlignConfig config = edlibNewAlignConfig(k, EDLIB_MODE_HW, EDLIB_TASK_DISTANCE, NULL, 0);
	EdlibAlignResult r = edlibAlign(pattern, m, text, n, config);
	int count = r.numLocations;
	edlibFreeAlignResult(r);
	return count;
}
*/
import "C"

import (
	"unsafe"

	"github.com/matchgen/matchgen/bench/internal/measure"
	"github.com/matchgen/matchgen/bench/internal/workload"
)

// Edlib returns the peer for a Levenshtein workload. It reports only the ends at the least
// distance, which is less work than the workload asks, so its count goes unchecked.
func Edlib(w *workload.Workload) []measure.Contender {
	if w.Kind != workload.Levenshtein {
		return nil
	}
	peer := measure.Ready("edlib", func() (n int) {
		text := (*C.char)(unsafe.Pointer(&w.Text[0]))
		for _, p := range w.Patterns {
			pattern := (*C.char)(unsafe.Pointer(unsafe.StringData(p)))
			n += int(C.count_best(pattern, C.int(len(p)), text, C.int(len(w.Text)), C.int(w.K)))
		}
		return n
	})
	peer.Unchecked, peer.InC = true, true
	return []measure.Contender{peer}
}
