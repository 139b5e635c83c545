package dfa

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

// behaviour lists the labels that every word up to some length leads to from a state.
func behaviour(t *Table, state, length int) string {
	labels := fmt.Sprint(t.Label[state])
	for class := 0; length > 0 && class < t.Classes; class++ {
		labels += behaviour(t, int(t.Row(state)[class]), length-1)
	}
	return labels
}

func TestMinimizeKeepsOneStateForEachBehaviour(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 0))
	for range 300 {
		states := 1 + r.IntN(9)
		table, distinct := &Table{Classes: 1 + r.IntN(2)}, map[string]bool{}
		for state := range states {
			table.Label, table.Starts = append(table.Label, r.IntN(4)/3), append(table.Starts, state)
			for range table.Classes {
				table.Next = append(table.Next, r.Int32N(int32(states)))
			}
		}
		minimal := table.Minimize()
		for state := range states {
			want := behaviour(table, state, states)
			distinct[want] = true
			require.Equal(t, want, behaviour(minimal, minimal.Starts[state], states))
		}
		require.Len(t, minimal.Label, len(distinct))
	}
}

func TestExploreGivesUp(t *testing.T) {
	counter := func(key string, link func([]byte)) int { link([]byte{key[0] + 1}); return 0 }
	require.Len(t, Explore(1, [][]byte{{0}}, 1<<20, counter).Label, 256)
	require.Nil(t, Explore(1, [][]byte{{0}}, 100, counter))
}
