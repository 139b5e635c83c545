package lanes

// A loop says which of a kernel's loops runs an automaton. A branch that is taken costs as much as four
// operations on vectors, so the common shapes have loops with none, and are padded to fit those.
type loop struct {
	costs      Costs
	gap        int
	headsCarry bool // under AVX-512, not every level hands on to the next tier in a register
	resides    bool // and the queues can stay in registers

	// Sizes in bytes: of the table, of the moves, and of a state.
	classTable, tierTable, columnTable                                                int
	tierMoves, columnMoves                                                            int
	ringBytes, windowBytes, queueBytes, levelBytes, tierBytes, headBytes, columnBytes int
}

// The loops beside one for each of the Costs.
const (
	literalSwaps = Ceilings + 1 + iota // with no jumps
	manyGrades                         // with more than fewGrades
)

// The gaps that have loops, the first three by their lengths. That for any gap also takes any number of jumps.
const (
	noGap = iota
	gapOfOne
	gapOfTwo
	gapOfFour // or of three
	endlessGap
	anyGap
)

const (
	fewGrades = 4
	// The levels whose carries stay in registers.
	speltEdits, speltGrades = 4, 7
)

func (a *Automaton) chooseLoop() {
	jumps, spelt := 1, speltEdits
	switch a.costs = a.Costs; {
	case a.Costs == Grades && a.ClassRows > fewGrades:
		a.costs = manyGrades
	case a.Costs == Grades:
		a.ClassRows, spelt = fewGrades, speltGrades
	case a.Costs == Swaps && a.Jumps == 0:
		a.costs, jumps = literalSwaps, 0
	case a.Costs == Swaps && a.Tiers == 1:
		jumps = 2 // the first place of a regexp's loop has a copy
	}
	switch {
	case a.Jumps > jumps || a.Gap > 4 || a.costs == manyGrades || a.Costs == Swaps && a.Gap == Endless:
		if a.gap, spelt = anyGap, 0; a.costs == literalSwaps {
			a.costs = Swaps
		}
	case a.Gap == Endless:
		a.gap, a.Jumps = endlessGap, jumps
	case a.Gap > 2:
		a.gap, a.Jumps, a.window = gapOfFour, jumps, 5
	default:
		a.gap, a.Jumps = a.Gap, jumps
	}
	a.headsCarry = a.Levels > spelt
	a.resides = !a.headsCarry && a.Tiers == 1 && a.columns == 1
}

// measure works out the sizes, which would cost a kernel as much as a step on each call.
func (a *Automaton) measure() {
	row := 8 * a.width
	a.classTable, a.tierTable, a.tierMoves = 8*a.classWords, a.ClassRows*row, (1+3*a.Jumps)*row
	a.columnTable, a.columnMoves = a.Tiers*a.tierTable, a.Tiers*a.tierMoves
	a.ringBytes, a.windowBytes, a.queueBytes, a.levelBytes = a.ring*row, a.window*row, 8*a.queueWords, 8*a.levelWords
	a.tierBytes, a.headBytes, a.columnBytes = 8*a.tierWords, 8*a.headWords, 8*a.columnWords
}

// Cycles estimates how long a flat automaton takes for a symbol on this processor.
func (a *Automaton) Cycles() int {
	follows := a.levelWords / a.queueWords
	work := a.Levels * (4 + 2*follows*(1+a.Jumps) + a.levelWords/a.width) // operations on a row
	switch {
	case !Vectorised():
		return 20 + 2*work*a.Lanes
	case a.resides && Width() == wide:
		return 3 + work*a.width/12
	}
	return max(18, work*a.columns*(4+a.width)/14)
}
