//go:build purego || !amd64

package kernel

import "github.com/matchgen/matchgen/runtime/table"

// FirstProbed returns the first offset before end that passes the probes, or -1.
func FirstProbed(probes []table.Probe, text string, end int) int {
	return firstProbed(probes, text, end)
}

func shortMasks(*table.Filter, string, int) (low, high uint64, ok bool) { return 0, 0, false }
