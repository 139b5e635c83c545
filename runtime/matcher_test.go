package runtime_test

import (
	"fmt"
	goruntime "runtime"
	"slices"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/matchgen/matchgen/runtime"
)

func TestReplace(t *testing.T) {
	m := matcher(t, "pattern M { Cat = \"cat\"; regexp `\\d+` }")
	name := func(dst []byte, match runtime.Match) []byte { return fmt.Appendf(dst, "<%s>", m.Name(match.Pattern)) }
	require.Equal(t, `> a <Cat>, <\d+> é`, string(m.Replace([]byte("> "), []byte("a cat, 42 é"), name)))
	require.Equal(t, "none", string(m.ReplaceString(nil, "none", name)))
	require.Empty(t, m.Name(-1)+m.Name(2))
}

func TestGroupsOfALiteral(t *testing.T) {
	m := matcher(t, `pattern M { "cat" }`)
	require.Equal(t, []int{2, 5}, m.Groups(nil, []byte("a cat"), runtime.Match{Start: 2, End: 5}))
}

func TestSearchingAllocatesNothing(t *testing.T) {
	if raceDetector {
		t.Skip("pools drop what they are given")
	}
	eachBlock(t, func(t *testing.T, m *runtime.Matcher) {
		found, out := 0, make([]byte, 512)
		require.Zero(t, testing.AllocsPerRun(10, func() {
			var onStack [256]byte
			var groups [8]int
			text := onStack[:copy(onStack[:], prose)]
			for match := range m.All(text) {
				found += match.End
			}
			for range m.OverlappingString(prose) {
				found++
			}
			for range m.Matching(text) {
				found++
			}
			for range m.Each(text) {
				found++
			}
			m.First(text)
			first, _ := m.Find(text)
			m.Prefix(text)
			m.Lookup(text)
			m.Contains(text)
			m.Count(text)
			m.Groups(groups[:0], text, first)
			m.Replace(out[:0], text, func(dst []byte, _ runtime.Match) []byte { return dst })
		}))
		require.Positive(t, found)
	})
}

//go:noinline
func growStack(depth int) byte {
	var frame [1024]byte
	if frame[depth%len(frame)] = 1; depth > 0 {
		return growStack(depth-1) + frame[0]
	}
	goruntime.GC()
	return 0
}

// The text and the loop body are lent to engines behind the compiler's back, so they must survive a move of the stack.
func TestStackMovesDuringASearch(t *testing.T) {
	eachBlock(t, func(t *testing.T, m *runtime.Matcher) {
		done := make(chan []runtime.Match)
		go func() {
			var onStack [256]byte
			var got []runtime.Match
			for match := range m.All(onStack[:copy(onStack[:], prose)]) {
				if got = append(got, match); len(got) <= 3 {
					growStack(16 << (2 * len(got)))
				}
			}
			done <- got
		}()
		require.Equal(t, slices.Collect(m.AllString(prose)), <-done)
	})
}

func TestGoroutinesShareAMatcher(t *testing.T) {
	eachBlock(t, func(t *testing.T, m *runtime.Matcher) {
		all, overlapping := slices.Collect(m.AllString(prose)), slices.Collect(m.OverlappingString(prose))
		var running sync.WaitGroup
		for range 8 {
			running.Go(func() {
				for range 20 {
					assert.Equal(t, all, slices.Collect(m.AllString(prose)))
					assert.Equal(t, overlapping, slices.Collect(m.OverlappingString(prose)))
				}
			})
		}
		running.Wait()
	})
}
