//go:build !race

// This package must not import the runtime. The compiler can then inline none of its ordinary
// methods, as in a program that uses another package's matcher. The race detector empties the pools.
package foreign_test

import (
	"testing"

	"github.com/matchgen/matchgen/runtime/internal/format1"
)

func TestIteratorsAllocateNothingForAnotherPackage(t *testing.T) {
	const line = "a needle in a haystack"
	found := 0
	allocations := testing.AllocsPerRun(10, func() {
		var onStack [len(line)]byte
		m, text, n := format1.Teddy, onStack[:copy(onStack[:], line)], 0
		for range m.All(text) {
			n++
		}
		for range m.AllString(line) {
			n++
		}
		for range m.Overlapping(text) {
			n++
		}
		for range m.OverlappingString(line) {
			n++
		}
		for range m.Each(text) {
			n++
		}
		for range m.EachString(line) {
			n++
		}
		for range m.Matching(text) {
			n++
		}
		for range m.MatchingString(line) {
			n++
		}
		for range format1.Reverse.Starts(text) {
			n++
		}
		for range format1.Reverse.StartsString(line) {
			n++
		}
		for range format1.Reverse.All(text) {
			n++
		}
		for range format1.Packed.All(text) {
			n++
		}
		found = n
	})
	if allocations != 0 || found != 26 {
		t.Fatalf("%v allocations for %d matches", allocations, found)
	}
}
