package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

// The values of the field costs of lanes.loop.
const (
	replacements = iota
	withEdits
	withSwaps
	graded
	ceilings
	literalSwaps
	manyGrades
)

// The values of its field gap.
const (
	noGap = iota
	gapOfOne
	gapOfTwo
	gapOfFour
	endlessGap
	anyGap
)

// A variant is what one loop is for.
type variant struct {
	tiered     bool
	costs, gap int
}

func (v variant) swaps() bool { return v.costs == withSwaps || v.costs == literalSwaps }

// rings reports whether the latest row of a queue may move.
func (v variant) rings() bool { return v.gap != noGap && v.gap != endlessGap }

// lasts reports whether a queue has only its row of the states that wait. The tier that accepts empties that
// into the latest row, and so loses only insertions, which cost no less than replacing the last place.
func (v variant) lasts() bool { return v.tiered && v.gap == endlessGap }

// jumps returns how many jumps the variant takes with no branch.
func (v variant) jumps() int {
	switch {
	case v.gap == anyGap || v.costs == literalSwaps:
		return 0
	case v.costs == withSwaps && !v.tiered:
		return 2
	}
	return 1
}

func (v variant) gaps() []int {
	switch v.costs {
	case manyGrades:
		return []int{anyGap}
	case literalSwaps:
		return []int{noGap, gapOfOne, gapOfTwo, gapOfFour}
	case withSwaps:
		return []int{noGap, gapOfOne, gapOfTwo, gapOfFour, anyGap}
	}
	return []int{noGap, gapOfOne, gapOfTwo, gapOfFour, endlessGap, anyGap}
}

// eachVariant writes the choice between the variants, and for each some code that ends with a jump.
func (r *runner) eachVariant(write func()) {
	costs := []int{replacements, withEdits, withSwaps, literalSwaps, graded, manyGrades, ceilings}
	if r.tiered {
		costs = costs[:len(costs)-1]
	}
	r.choose(costLoopAt, costs, &r.costs, func() { r.choose(gapLoopAt, r.gaps(), &r.gap, write) })
}

// choose writes the choice between the values of a field, and some code with each value in a variable.
func (r *runner) choose(offset int, values []int, variable *int, write func()) {
	var labels []string
	for _, value := range values[1:] {
		labels = append(labels, r.label())
		build.CMPQ(r.field(offset), operand.U8(value))
		build.JEQ(operand.LabelRef(labels[len(labels)-1]))
	}
	for i, value := range values {
		if *variable = value; i > 0 {
			build.Label(labels[i-1])
		}
		write()
	}
}
