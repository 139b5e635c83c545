package order

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/matchgen/matchgen/runtime"
)

func TestHeapSort(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for n := range 100 {
		items := make([]runtime.Match, n)
		for i := range items {
			items[i] = runtime.Match{Pattern: random.IntN(9), End: random.IntN(9)}
		}
		want := slices.Clone(items)
		slices.SortFunc(want, func(a, b runtime.Match) int { return cmp.Or(a.End-b.End, a.Pattern-b.Pattern) })
		heapSort(items)
		require.Equal(t, want, items)
	}
}
