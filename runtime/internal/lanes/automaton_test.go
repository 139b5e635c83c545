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
		Costs: Costs(round % 5), Gap: []int{0, 1, 2, 3, 4, 5, 6, Endless, 9}[round/5%9], Lanes: 1 + random.IntN(width<<random.IntN(3)),
		Levels: 1 + random.IntN(9), Tiers: 1, Jumps: random.IntN(7) / 2, ClassRows: 1,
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
			for i := range classCount * a.ClassRows {
				table[i%classCount*classWords+i/classCount*rowWords] = sparse(2 + tier/2)
			}
			a.AddSteps(lane, tier, sparse(1))
			for n := range a.Jumps {
				a.AddJumps(lane, tier, n, sparse(2), random.IntN(64))
			}
		}
		seeds := make([]uint64, a.Levels)
		for level := range seeds {
			seeds[level] = sparse(5)
			a.Watch(&s, a.Home(lane), level, sparse(6))
		}
		if a.Tiers > 1 {
			seeds = seeds[:1+random.IntN(min(a.Tiers, a.Levels))]
		}
		a.Begin(&s, a.Home(lane), seeds)
	}
	if a.Tiers > 1 {
		a.Hurry(&s, 0, 1, random.IntN(20))
	}
	return a, s
}

func drawClasses(random *rand.Rand) []uint16 {
	classes := make([]uint16, 16)
	for i := range classes {
		classes[i] = []uint16{0, 1, 2, NoClass}[random.IntN(classCount+1)]
	}
	return classes
}

// same reports whether two states agree in their first levels, but for the rows that matter only within a step.
func (a *Automaton) same(s, other State, levels int) bool {
	if a.Tiers == 1 {
		return slices.Equal(a.AppendKey(nil, &s, levels), a.AppendKey(nil, &other, levels))
	}
	for lane := range a.columns * a.width {
		for level := range a.Levels {
			for _, row := range []int{carryRow, spareRow} {
				s.words[a.head(a.Home(lane), level, row)] = other.words[a.head(a.Home(lane), level, row)]
			}
		}
	}
	return s.latest == other.latest && slices.Equal(s.words, other.words)
}

// The engines' tests hold the plain loop to brute force, on automata that seldom fill a vector.
func TestKernelsRunAnyAutomatonAsThePlainLoopDoes(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for round := range 3600 {
		a, start := drawAutomaton(random, round)
		columns, levels := 1+random.IntN(a.columns), 1+random.IntN(a.Levels)
		classes, watching := drawClasses(random), random.IntN(2) == 0
		want := State{words: slices.Clone(start.words)}
		wantRead, wantHits := a.runPlain(&want, columns, levels, classes, watching)
		vectorunit.Each(func(unit string) {
			var got State
			a.Reset(&got, &start)
			read, hits := a.Run(&got, columns, levels, classes, watching)
			require.True(t, read == wantRead && hits == wantHits && a.same(got, want, levels),
				"round %d with %s: %+v", round, unit, a.Shape)
		})
	}
}

func TestARestoredKeyRunsOnAsItsStateDoes(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	for round := range 90 {
		a, s := drawAutomaton(random, round)
		a.Run(&s, a.columns, a.Levels, drawClasses(random), false)
		restored, key := a.Start(), a.AppendKey(nil, &s, a.Levels)
		require.Len(t, key, a.KeySize())
		a.Restore(&restored, key)
		for class := range slices.Chunk(drawClasses(random), 1) {
			a.Run(&s, a.columns, a.Levels, class, false)
			a.Run(&restored, a.columns, a.Levels, class, false)
			require.Equal(t, a.AppendKey(nil, &s, a.Levels), a.AppendKey(nil, &restored, a.Levels), "round %d", round)
		}
	}
}
