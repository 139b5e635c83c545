package tree

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestSumsStopAtOverflow(t *testing.T) {
	for _, c := range [][3]Cost{
		{1, 2, 3}, {Overflow - 2, 1, Overflow - 1}, {Overflow - 1, 2, Overflow}, {Overflow, Overflow, Overflow},
		{None, 0, None}, {None, Overflow, None}, {None, None, None},
	} {
		assert.Equal(t, c[2], c[0].Plus(c[1]))
		assert.Equal(t, c[2], c[1].Plus(c[0]))
	}
}

func TestComputedKeepsItsSign(t *testing.T) {
	assert.Equal(t, []int64{math.MaxInt64, 255, -1},
		[]int64{Computed(uint64(1 << 63)), Computed(uint8(255)), Computed(int8(-1))})
}
