package shifttable

import (
	"cmp"
	"slices"
)

// An Order is a permutation of a keyword's indices: the order in which an attempt compares them.
type Order []int

// Forward returns the order from left to right for a keyword of m symbols.
func Forward(m int) Order {
	order := make(Order, m)
	for i := range order {
		order[i] = i
	}
	return order
}

// Reverse returns the order from right to left.
func Reverse(m int) Order {
	order := Forward(m)
	slices.Reverse(order)
	return order
}

// Rare returns the order from the least to the most frequent symbol, and among equals from the right.
func Rare[S comparable](keyword []S, share func(S) float64) Order {
	order := Reverse(len(keyword))
	// Rounding hides the last bits, in which architectures differ.
	slices.SortStableFunc(order, func(a, b int) int {
		return cmp.Compare(float32(share(keyword[a])), float32(share(keyword[b])))
	})
	return order
}

// DeadZone returns the tables of Alshammary, Alzamel, Iliopoulos, Watson and Watson, "A Brief Overview
// of Dead-Zone Pattern Matching Algorithms". After an attempt at offset j in which the first i
// comparisons succeeded, and the next, if there is one, failed, no other match starts strictly
// between j-left[i] and j+right[i].
//
// The paper's last De Morgan step drops a negation. Here offset j+x is dead if the keyword moved
// by x differs from itself at a comparison that succeeded, or agrees at the one that failed.
//
// It takes linear time for the forward and reverse orders. Other orders can take quadratic time on a
// periodic keyword, and get shorter shifts rather than pass a fixed amount of work.
func DeadZone[S comparable](keyword []S, order Order) (left, right []int) {
	m := len(keyword)
	mirror := slices.Clone(keyword)
	slices.Reverse(mirror)
	switch {
	case slices.Equal(order, Forward(m)):
		return againstScan(keyword), alongScan(keyword)
	case slices.Equal(order, Reverse(m)):
		return alongScan(mirror), againstScan(mirror)
	}
	return leastLive(keyword, order, -1), leastLive(keyword, order, +1)
}

// leastLive returns, for each number of successful comparisons, the distance to the nearest live
// offset in one direction.
func leastLive[S comparable](keyword []S, order Order, direction int) []int {
	m := len(keyword)
	least := make([]int, m+1)
	x := 1
	for open, work := m+1, 0; x < m && open > 0 && work <= maxWork; x++ {
		for i := 0; i <= m; i++ {
			work++
			unknown, differs := true, false
			if i < m {
				if moved := order[i] - direction*x; 0 <= moved && moved < m {
					unknown, differs = false, keyword[moved] != keyword[order[i]]
				}
			}
			if (unknown || differs) && least[i] == 0 {
				least[i] = x
				open--
			}
			if differs {
				break
			}
		}
	}
	for i := range least {
		least[i] = cmp.Or(least[i], x)
	}
	return least
}

// alongScan is leastLive to the right for the forward order: the shifts of Knuth, Morris and Pratt.
func alongScan[S comparable](keyword []S) []int {
	m, common := len(keyword), commonPrefixes(keyword)
	least := make([]int, m+1)
	for i := range least {
		least[i] = min(i+1, m)
	}
	for x := 1; x < m; x++ {
		least[x+common[x]] = min(least[x+common[x]], x)
	}
	return least
}

// againstScan is leastLive to the left for the forward order. On a mirrored keyword it is the strong
// good-suffix shift of Boyer and Moore.
func againstScan[S comparable](keyword []S) []int {
	m, common := len(keyword), commonPrefixes(keyword)
	least := make([]int, m+1)
	period := m
	for i := range least {
		if x := m - i; 0 < x && x < m && common[x] == i {
			period = x
		}
		least[i] = period
	}
	for x := 1; x < m; x++ {
		least[common[x]] = min(least[common[x]], x)
	}
	return least
}

// commonPrefixes returns, for each x from 1, the length of the prefix that keyword[x:] shares with keyword.
func commonPrefixes[S comparable](keyword []S) []int {
	common := make([]int, len(keyword))
	for x, lo, hi := 1, 0, 0; x < len(keyword); x++ {
		n := 0
		if x < hi {
			n = min(common[x-lo], hi-x)
		}
		for x+n < len(keyword) && keyword[n] == keyword[x+n] {
			n++
		}
		if common[x] = n; x+n > hi {
			lo, hi = x, x+n
		}
	}
	return common
}
