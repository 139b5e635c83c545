package lanes

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/matchgen/matchgen/internal/testutil/vectorunit"
)

// The engines' tests hold the plain loop to brute force, on automata that seldom fill a vector.
func TestKernelsRunAnyAutomatonAsThePlainLoopDoes(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	words := func(n, sparseness int) []uint64 {
		list := slices.Repeat([]uint64{^uint64(0)}, n)
		for i := range n * sparseness {
			list[i%n] &= random.Uint64()
		}
		return list
	}
	for round := range 200 {
		const classCount = 3
		gap, levels := []int{0, 1, 4, Endless, 9}[round/5%5], 1+random.IntN(6)
		a := &Automaton{Costs: Costs(round % 5), Gap: gap, Counter: CounterFor(gap), Jumps: random.IntN(3)}
		a.Used = Width / 2 << random.IntN(3)
		a.Stride, a.LevelRows = max(a.Used, Width), WaitRows+a.Queue()
		a.ClassRows = map[Costs]int{
			Replacements: 1, Edits: 1, Swaps: 2, Grades: 1 + random.IntN(6), Ceilings: levels,
		}[a.Costs]
		if a.Costs == Swaps {
			a.LevelRows += a.Queue()
		}
		a.Table, a.Moves = words(classCount*a.ClassRows*a.Stride, 2), words((1+3*a.Jumps)*a.Stride, 1)
		for jump := range a.Jumps {
			for rows, lane := a.Moves[(2+3*jump)*a.Stride:], 0; lane < a.Stride; lane++ {
				rows[lane] = random.Uint64N(64)
				rows[a.Stride+lane] = 64 - rows[lane]
			}
		}
		start, classes := words(levels*a.LevelRows*a.Stride, 9), make([]uint16, 12)
		for i := range classes {
			classes[i] = []uint16{0, 1, 2, NoClass}[random.IntN(classCount+1)]
		}
		want, watching := slices.Clone(start), round%2 == 0
		wantRead, wantStopped := a.runPlain(want, levels, classes, watching)
		vectorunit.Each(func(unit string) {
			got := slices.Clone(start)
			read, stopped := a.Run(got, levels, classes, watching)
			require.True(t, read == wantRead && stopped == wantStopped &&
				slices.Equal(got, want), "round %d with %s", round, unit)
		})
	}
}
