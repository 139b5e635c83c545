package runtime_test

import (
	goruntime "runtime"
	"slices"
	"strings"
	"testing"
	"testing/synctest"

	"github.com/stretchr/testify/require"

	"github.com/matchgen/matchgen/internal/testutil/blocktest"
	"github.com/matchgen/matchgen/runtime"
)

func TestAllParallelAgreesWithAll(t *testing.T) {
	r := blocktest.Seeded(1)
	pieces := []string{prose, "needle", "hay", "é", "a", strings.Repeat(".", 3000)}
	text := []byte(blocktest.Draw(r, pieces, 300) + blocktest.Draw(r, pieces[:5], 1500))
	eachBlock(t, func(t *testing.T, m *runtime.Matcher) {
		want := slices.Collect(m.All(text))
		for _, workers := range []int{-1, 1, 2, 5, 1 << 30} {
			require.True(t, slices.Equal(want, slices.Collect(m.AllParallel(text, workers))), workers)
		}
	})
}

// In a long run the matches depend on where the search began, so the workers guess wrong.
func TestAllParallelRepairsWrongGuesses(t *testing.T) {
	text := "b" + strings.Repeat("é", 100_000)
	for _, entry := range []string{`"ééé"`, "regexp `é{7}|`"} {
		m := matcher(t, "pattern M { "+entry+" }")
		want := slices.Collect(m.AllString(text))
		require.True(t, slices.Equal(want, slices.Collect(m.AllParallelString(text, 3))), entry)
	}
}

// A bubble fails the test if any goroutine that began in it is left blocked.
func TestAllParallelLeavesNoGoroutine(t *testing.T) {
	m, text := matcher(t, `pattern M { "a" }`), strings.Repeat("a...............", 200_000)
	synctest.Test(t, func(t *testing.T) {
		before := goruntime.NumGoroutine()
		for range m.AllParallelString(text, 4) {
			require.Greater(t, goruntime.NumGoroutine(), before)
			break
		}
		require.PanicsWithValue(t, "stop", func() {
			for range m.AllParallelString(text, 4) {
				panic("stop")
			}
		})
	})
}
