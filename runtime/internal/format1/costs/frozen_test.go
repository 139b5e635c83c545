package costs

import (
	"testing"

	"github.com/stretchr/testify/require"
)

// The tables foresee costs up to 15. Larger ones are worked out at run time.
func TestComputedCosts(t *testing.T) {
	root, wantCost, wantSum := &node{value: 40}, 40, 40
	for value := range 120 {
		root = &node{op: add, kids: []*node{root, {value: value}}}
		if wantSum += value; value < 100 {
			wantCost += min(5, 1+value)
		} else {
			wantCost += 1 + value
		}
		cost, _ := Sum.Label(root).Cost(SumReg)
		sum, err := Sum.ReduceReg(root)
		require.NoError(t, err)
		require.Equal(t, [2]int{wantCost, wantSum}, [2]int{cost, sum})
	}
}
