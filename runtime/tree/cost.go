package tree

import "math"

// A Cost is a sum of rule costs. Sums stop at Overflow, and never wrap around.
type Cost uint64

const (
	// Overflow stands for every cost that an int64 could not hold or could only just hold.
	Overflow Cost = math.MaxInt64
	// None is the cost of a nonterminal that does not derive a node.
	None Cost = math.MaxUint64
)

// Plus adds two costs. The sum is None if either is.
func (c Cost) Plus(d Cost) Cost {
	if c|d > Overflow {
		return None
	}
	return min(c+d, Overflow)
}

// ViaCycle is recorded in place of a chain rule that lies on a cycle which may cost nothing. It
// loses a tie to every other rule. Whether a cover can take such a rule depends on the rules it
// came by, so the choice is made when the cover is read.
const ViaCycle = math.MaxUint16 - 1

// Offer records that rule r derives a nonterminal at cost c, if that beats the best so far.
// It reports whether the cost fell.
func Offer(best *Cost, bestRule *uint16, c Cost, r uint16) bool {
	if c < *best {
		*best, *bestRule = c, r
		return true
	}
	if c == *best && r < *bestRule {
		*bestRule = r
	}
	return false
}

type integer interface {
	~int | ~int8 | ~int16 | ~int32 | ~int64 | ~uint | ~uint8 | ~uint16 | ~uint32 | ~uint64 | ~uintptr
}

// Computed widens the value of a cost fragment.
func Computed[T integer](cost T) int64 {
	if cost > 0 && int64(cost) < 0 {
		return math.MaxInt64
	}
	return int64(cost)
}

// Bit turns a guard's answer into a number, without a branch.
func Bit(holds bool) (bit int) {
	if holds {
		bit = 1
	}
	return bit
}
