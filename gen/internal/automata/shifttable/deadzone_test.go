package shifttable

import (
	"bytes"
	"iter"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

// binaryWords yields every word of n letters a and b.
func binaryWords(n int) iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		word := make([]byte, n)
		for bits := range 1 << n {
			for i := range word {
				word[i] = 'a' + byte(bits>>i&1)
			}
			if !yield(word) {
				return
			}
		}
	}
}

func allOrders(m int) []Order {
	if m == 0 {
		return []Order{nil}
	}
	var orders []Order
	for _, shorter := range allOrders(m - 1) {
		for at := range m {
			orders = append(orders, slices.Insert(slices.Clone(shorter), at, m-1))
		}
	}
	return orders
}

func randomWord(r *rand.Rand, letters, n int) []byte {
	word := make([]byte, n)
	for i := range word {
		word[i] = 'a' + byte(r.IntN(letters))
	}
	return word
}

// attempt returns how many comparisons succeed at offset j.
func attempt(keyword []byte, order Order, text []byte, j int) (i int) {
	for i < len(order) && keyword[order[i]] == text[j+order[i]] {
		i++
	}
	return i
}

// dead is the paper's approximation, repaired.
func dead(keyword []byte, order Order, i, x int) bool {
	for k, index := range order[:min(i+1, len(order))] {
		if moved := index - x; 0 <= moved && moved < len(keyword) && (keyword[moved] == keyword[index]) == (k == i) {
			return true
		}
	}
	return false
}

// A text of 3m-2 symbols holds an attempt in its middle and every offset that the attempt can mark.
func TestNoDeadOffsetHoldsAMatch(t *testing.T) {
	for m := 1; m <= 5; m++ {
		orders := allOrders(m)
		for keyword := range binaryWords(m) {
			left, right := make([][]int, len(orders)), make([][]int, len(orders))
			for o, order := range orders {
				left[o], right[o] = DeadZone(keyword, order)
			}
			j := m - 1
			for text := range binaryWords(3*m - 2) {
				for start := range 2*m - 1 {
					if start == j || !bytes.HasPrefix(text[start:], keyword) {
						continue
					}
					for o, order := range orders {
						if i := attempt(keyword, order, text, j); j-left[o][i] < start && start < j+right[o][i] {
							t.Fatalf("%s in order %v: the attempt at %d of %s kills the match at %d",
								keyword, order, j, text, start)
						}
					}
				}
			}
		}
	}
}

func TestShiftsReachTheNearestLiveOffset(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 2000 {
		m := 1 + r.IntN(14)
		keyword := randomWord(r, 1+r.IntN(3), m)
		for _, order := range []Order{Forward(m), Reverse(m), r.Perm(m)} {
			left, right := DeadZone(keyword, order)
			for i := range m + 1 {
				wantLeft, wantRight := 1, 1
				for dead(keyword, order, i, -wantLeft) {
					wantLeft++
				}
				for dead(keyword, order, i, wantRight) {
					wantRight++
				}
				if left[i] != wantLeft || right[i] != wantRight {
					t.Fatalf("%s in order %v after %d: got %d and %d, want %d and %d",
						keyword, order, i, left[i], right[i], wantLeft, wantRight)
				}
			}
		}
	}
}

// This is algorithm 5.1: whichever live offset is tried next, every match is found.
func TestAnyChoiceFromTheLiveZone(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for range 3000 {
		letters := 2 + r.IntN(2)
		keyword, text := randomWord(r, letters, 1+r.IntN(6)), randomWord(r, letters, r.IntN(50))
		m, order := len(keyword), Order(r.Perm(len(keyword)))
		left, right := DeadZone(keyword, order)
		var live, want, got []int
		for j := 0; j+m <= len(text); j++ {
			if live = append(live, j); bytes.HasPrefix(text[j:], keyword) {
				want = append(want, j)
			}
		}
		// The whole approximation may be removed, and not only the run around j that the tables hold.
		scattered := r.IntN(2) == 0
		for len(live) > 0 {
			j := live[r.IntN(len(live))]
			i := attempt(keyword, order, text, j)
			if i == m {
				got = append(got, j)
			}
			live = slices.DeleteFunc(live, func(k int) bool {
				return j-left[i] < k && k < j+right[i] || scattered && dead(keyword, order, i, k-j)
			})
		}
		require.Equal(t, want, slices.Sorted(slices.Values(got)), "%s in %s, order %v", keyword, text, order)
	}
}

// Quadratic work on these would take minutes.
func TestLongPeriodicKeyword(t *testing.T) {
	const m = 1 << 19
	keyword := bytes.Repeat([]byte("a"), m)
	_, right := DeadZone(keyword, Reverse(m))
	require.Equal(t, []int{m, m - 1, 1}, []int{right[0], right[1], right[m]})
	left, _ := DeadZone(keyword, Forward(m))
	require.Equal(t, right, left)

	order := Reverse(m)
	order[0], order[1] = order[1], order[0]
	_, right = DeadZone(keyword, order)
	require.Equal(t, 1, right[m])
	require.Greater(t, right[0], 1)
	require.True(t, dead(keyword, order, 0, right[0]-1))
}

func TestRareOrder(t *testing.T) {
	share := map[byte]float64{'e': 0.1, 'q': 0.001, 'u': 0.03}
	require.Equal(t, Order{0, 3, 1, 4, 2}, Rare([]byte("queue"), func(c byte) float64 { return share[c] }))
}
