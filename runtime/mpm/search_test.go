package mpm

import (
	"bytes"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

func checkSearch(t *testing.T, random *rand.Rand, text, pattern []byte, direct int64) {
	var want []int64
	for i := range text {
		if len(pattern) > 0 && bytes.HasPrefix(text[i:], pattern) {
			want = append(want, int64(i))
		}
	}
	found := &Occurrences{search(Compress(text).Grammar(), Compress(pattern).Grammar(), direct)}
	if got := slices.Collect(found.All()); !slices.Equal(got, want) || found.Count() != uint64(len(want)) {
		t.Fatalf("%q in %q, direct up to %d:\n got %d: %v\nwant %v", pattern, text, direct, found.Count(), got, want)
	}
	for range min(len(want), 10) {
		i := random.IntN(len(want))
		if start, ok := found.Nth(uint64(i)); !ok || start != want[i] || !found.Contains(start) {
			t.Fatalf("occurrence %d of %q in %q: got %d, %v, want %d", i, pattern, text, start, ok, want[i])
		}
	}
	_, ok := found.Nth(uint64(len(want)))
	require.False(t, ok)
	size := int64(len(text))
	for _, offset := range []int64{-1, 0, random.Int64N(size + 1), size - int64(len(pattern)), size, math.MaxInt64} {
		require.Equal(t, slices.Contains(want, offset), found.Contains(offset))
	}
}

func TestSearchAgreesWithBruteForce(t *testing.T) {
	eachText(300, func(random *rand.Rand, text []byte) {
		for range 4 {
			length := random.IntN(min(len(text), 8<<random.IntN(9)) + 1)
			pattern := bytes.Clone(text[random.IntN(len(text)-length+1):][:length])
			if random.IntN(5) == 0 {
				pattern = slices.Insert(pattern, random.IntN(length+1), 'a')
			}
			checkSearch(t, random, text, pattern, leafSize)
			checkSearch(t, random, text, pattern, directLen)
		}
	})
}

// Where a pattern's halves have different periods, progressions meet in the most ways.
func TestSearchWherePeriodsChange(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	units := []string{"a", "ab", "aab", "aba", "abaab", "aaaaaaaaaaaaaaaab"}
	for range 3000 {
		var text []byte
		for len(text) < 600 {
			text = append(text, bytes.Repeat([]byte(units[random.IntN(len(units))]), 150)[:random.IntN(150)]...)
		}
		checkSearch(t, random, text, text[random.IntN(300):][:33+random.IntN(200)], leafSize)
	}
}

func TestSearchFarPastMemory(t *testing.T) {
	const last int64 = 1<<60 - 1<<30
	found := Search(mustFromRules(t, runRules(60)), mustFromRules(t, runRules(30)))
	require.Equal(t, uint64(last+1), found.Count())
	start, ok := found.Nth(uint64(last))
	require.True(t, ok)
	require.Equal(t, last, start)
	require.True(t, found.Contains(last))
	require.False(t, found.Contains(last+1))

	// A prefix of the Thue-Morse word of 2^k letters occurs just where ab does in the word 2^(k-1) times shorter.
	found = Search(mustFromRules(t, thueMorseRules(60)), mustFromRules(t, thueMorseRules(30)))
	ab := Search(mustFromRules(t, thueMorseRules(31)), Compress([]byte("ab")))
	require.Equal(t, uint64((1<<31+1)/3), ab.Count())
	require.Equal(t, ab.Count(), found.Count())
	for _, i := range []uint64{0, 1, 12345, ab.Count() - 1} {
		start, _ := found.Nth(i)
		small, _ := ab.Nth(i)
		require.Equal(t, small<<29, start)
	}

	longest := mustFromRules(t, runRules(62))
	require.Equal(t, uint64(1), Search(longest, longest).Count())
	require.Equal(t, uint64(MaxLen/2+1), Search(longest, mustFromRules(t, runRules(61))).Count())
}

func TestTheTableStaysSparse(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	data := make([]byte, 1<<20)
	for i := range data {
		data[i] = "ACGT"[random.IntN(4)]
	}
	text, pattern := Compress(data).Grammar(), Compress(data[300_001:][:50_000]).Grammar()
	table, found := newCrossings(text, pattern, directLen), int64(0)
	for level := levelOf(pattern.Len) + 1; level < text.levels(); level++ {
		for id := range text.blocks(level) {
			found += table.cross(node{blockLen(level), id}, pattern.root()).count
		}
	}
	require.Equal(t, int64(1), found)
	require.Less(t, len(table.entries), len(data)/100)
}

func TestSurveyIsTheSameFromEveryBase(t *testing.T) {
	eachText(30, func(random *rand.Rand, data []byte) {
		text := Compress(data).Grammar()
		word := append(bytes.Clone(data[:min(len(data), random.IntN(70))]), 'a')
		set := newShortSet(text, word)
		want := slices.Collect((&Occurrences{set}).All())
		for base := levelHolding(len(word)); base < 9; base++ {
			set.survey = newSurvey(text, set.scanner, base)
			require.Equal(t, uint64(len(want)), set.total())
			require.Equal(t, want, slices.Collect((&Occurrences{set}).All()))
		}
	})
}
