package statecache

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestAgreesWithAMap(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 0))
	var c Cache
	c.Open(3, 1<<14)
	known, clears := map[string]int{}, 0
	for range 5000 {
		if c.Full() {
			c.Clear()
			clear(known)
			clears++
		}
		key := []uint32{r.Uint32N(12), r.Uint32N(12), r.Uint32N(12)}[:r.IntN(4)]
		state, added := c.Intern(key)
		if want, ok := known[fmt.Sprint(key)]; ok {
			require.Equal(t, [2]int{want, -want}, [2]int{state, c.Cell(state, 2)})
			require.False(t, added)
		} else {
			require.True(t, added)
			require.Zero(t, c.Cell(state, 2))
			c.SetCell(state, 2, -state)
			known[fmt.Sprint(key)] = state
		}
		require.Equal(t, fmt.Sprint(key), fmt.Sprint(c.Key(state)))
	}
	require.Greater(t, clears, 2)
}
