package lanes

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/matchgen/matchgen/internal/testutil/vectorunit"
)

const classCount = 3

// drawAutomaton returns an automaton with random edges, and a state of it in which some run might be.
func drawAutomaton(random *rand.Rand, round int) (*Automaton, State) {
	sparse := func(sparseness int) uint64 {
		word := ^uint64(0)
		for range sparseness {
			word &= random.Uint64()
		}
		return word
	}
	width := []int{narrow, wide}[round/45%2]
	shape := Shape{
		Costs: Costs(round % 5), Gap: []int{0, 1, 2, 3, 4, 5, 6, Endless, 9}[round/5%9],
		Lanes: 1 + random.IntN(width<<random.IntN(3)), Levels: 1 + random.IntN(9),
		Tiers: 1, Jumps: random.IntN(7) / 2, ClassRows: 1,
	}
	if round/90%2 == 1 && shape.Costs != Ceilings {
		shape.Tiers = 2 + random.IntN(6)
	}
	shape.ClassRows += map[Costs]int{Swaps: 1, Grades: random.IntN(6), Ceilings: shape.Levels - 1}[shape.Costs]
	a := newAutomaton(shape, classCount, width)
	s := a.Start()
	for lane := range a.Lanes {
		for tier := range a.Tiers {
			table, classWords, rowWords := a.Table(lane, tier)
			for class := range classCount {
				var states uint64 // those of a grade include the cheaper
				for row := range a.ClassRows {
					states |= sparse(2 + tier/2)
					table[class*classWords+row*rowWords] = states
				}
			}
			a.AddSteps(lane, tier, sparse(1))
			for n := range shape.Jumps {
				a.AddJumps(lane, tier, n, sparse(2), random.IntN(64))
			}
		}
		seeds := make([]uint64, a.Levels)
		for level := range seeds {
			seeds[level] = sparse(5)
			a.Watch(&s, lane, level, sparse(6))
		}
		if a.Tiers > 1 {
			seeds = seeds[:1+random.IntN(min(a.Tiers-1, a.Levels))]
		}
		a.Begin(&s, lane, seeds)
	}
	a.Finish()
	return a, s
}

func drawClasses(random *rand.Rand) []uint16 {
	classes := make([]uint16, 16)
	for i := range classes {
		classes[i] = []uint16{0, 1, 2, NoClass}[random.IntN(classCount+1)]
	}
	return classes
}

type runner func(s *State, lanes, levels int, classes []uint16, watching bool) (read int, hits uint64)

// trace runs unwatched over a few classes, and returns the ends at each stop in the rest.
func (a *Automaton) trace(run runner, s *State, lanes, levels int, classes []uint16) (stops [][]End) {
	const unwatched = 3
	run(s, lanes, levels, classes[:unwatched], false)
	stops = make([][]End, len(classes)+1)
	for at := unwatched; at < len(classes); {
		read, hits := run(s, lanes, levels, classes[at:], true)
		if at += read; hits != 0 {
			stops[at] = a.Ends([]End{}, s, levels, hits)
		}
	}
	return stops
}

// The engines' tests hold the plain loop to brute force, on automata that seldom fill a vector.
func TestKernelsRunAnyAutomatonAsThePlainLoopDoes(t *testing.T) {
	random, ends := rand.New(rand.NewPCG(5, 6)), 0
	const rounds = 1800
	for round := range rounds {
		a, start := drawAutomaton(random, round)
		lanes, levels := min(a.Lanes, a.width*(1+random.IntN(a.columns))), 1+random.IntN(a.Levels)
		classes := drawClasses(random)
		want := a.trace(a.runPlain, &State{words: slices.Clone(start.words)}, lanes, levels, classes)
		ends += len(slices.Concat(want...))
		vectorunit.Each(func(unit string) {
			var s State
			if a.Reset(&s, &start); a.Tiers > 1 && round%2 == 0 {
				a.Hurry(&s, a.Lanes, len(slices.DeleteFunc(slices.Clone(classes), func(c uint16) bool {
					return c == NoClass
				})))
			}
			got := a.trace(a.Run, &s, lanes, levels, classes)
			require.True(t, slices.EqualFunc(got, want, slices.Equal), "round %d with %s: %+v", round, unit, a.Shape)
		})
	}
	require.Greater(t, ends, 5*rounds)
}

func TestARestoredKeyRunsOnAsItsStateDoes(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	for round := range 90 {
		a, s := drawAutomaton(random, round)
		a.Run(&s, a.Lanes, a.Levels, drawClasses(random), false)
		restored, key := a.Start(), a.AppendKey(nil, &s, a.Levels)
		require.Len(t, key, a.KeySize())
		a.Restore(&restored, key)
		for class := range slices.Chunk(drawClasses(random), 1) {
			a.Run(&s, a.Lanes, a.Levels, class, false)
			a.Run(&restored, a.Lanes, a.Levels, class, false)
			require.Equal(t, a.AppendKey(nil, &s, a.Levels), a.AppendKey(nil, &restored, a.Levels), "round %d", round)
		}
	}
}
