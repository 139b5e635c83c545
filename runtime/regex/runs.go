package regex

// An entry such as \w+ or \b\w{12,}\b matches the runs of a set of bytes. All takes their edges from
// masks of 64 bytes, with no branch that depends on a run's length. That costs a few cycles a run.

import (
	"math/bits"

	"github.com/matchgen/matchgen/runtime"
)

// allRuns yields the runs of Whole.Run from offset at on that have at least Whole.Min bytes.
func (m *Machine) allRuns(text string, at int, yield func(runtime.Match) bool) {
	set, least := m.set(m.Whole.Run), int(m.Whole.Min)
	if m.Contexts != "" && at > 0 && set.Has(text[at-1]) { // the entry asserts that its run is whole
		at = set.Ahead(text, at, len(text))
	}
	start, inside := at, uint64(0)
	for base := at; base <= len(text); base += 64 {
		mask := set.Mask(text, base)
		edges := mask ^ (mask<<1 | inside)
		if edges == 0 {
			continue
		}
		if inside == 0 {
			start, edges = base+bits.TrailingZeros64(edges), edges&(edges-1)
		}
		for inside = mask >> 63; edges != 0; edges &= edges - 1 {
			end := base + bits.TrailingZeros64(edges)
			if end-start >= least && !yield(runtime.Match{Start: start, End: end}) {
				return
			}
			edges &= edges - 1
			start = base + bits.TrailingZeros64(edges)
		}
	}
}
