package lanes

import "math/bits"

// Costs says what a symbol that does not match may cost in an [Automaton].
type Costs int

// The kinds of costs.
const (
	Replacements Costs = iota // one, by replacing a place
	Edits                     // one, also by an insertion or deletion
	Swaps                     // one, also by a swap
	Grades                    // its grade at the place
	Ceilings                  // the same, where a way costs its dearest symbol and not their sum
)

// NoClass stands for a byte at which no symbol ends.
const NoClass = 0xFFFF

// A Shape is all that the layout of an [Automaton] depends on.
type Shape struct {
	Costs  Costs
	Gap    int // the most symbols that a state may wait, or Endless
	Lanes  int
	Levels int
	Tiers  int // 1 for a flat automaton, and always under Ceilings
	Jumps  int
	// ClassRows is how many rows a class has in the table: one, of the states that read it. Swaps adds a row of
	// their successors. Grades and Ceilings have a row for each grade, with the states that read it at no more.
	ClassRows int
}

// An Automaton is many small nondeterministic automata, each within a 64-bit lane, with a bit for each
// state. A run keeps a level for each cost, as in "Fast Text Searching Allowing Errors" by Sun Wu and
// Udi Manber.
//
// In a flat automaton a step leads to the next bit. In a tiered one it leads to the same bit of the next
// tier, and the last tier accepts. A run then spends nothing on the tiers that no state has reached.
//
// A column is the lanes of one vector, and a row is a word for each of those. The kernels know the order
// of these fields.
type Automaton struct {
	loop
	table []uint64 // by class, column and tier
	// By column and tier: the row of the states that take a step, and then three rows for each jump: the
	// states that it leads to, how far to rotate left to those, and 64 less that.
	moves []uint64
	Shape
	Counter
	width, columns int
	ring, window   int // rows of a queue that take turns as its latest, and that hold states which may read

	// The words that parts of the table and of a state take.
	classWords, queueWords, levelWords, tierWords, headWords, columnWords int

	homes     []int   // by lane, its word in the notes of a state
	firsts    []first // by lane
	stepBits  int     // how far left a step leads
	jumpWords int     // that the moves of a tier take, without the jumps that pad them
}

// A first is where a lane has its first words in the table and in the moves.
type first struct{ reads, moves int }

// New returns an automaton for some classes, as yet with no edges.
func New(shape Shape, classes int) *Automaton {
	if shape.Lanes <= narrow { // half a vector is quicker to store and to load again
		return newAutomaton(shape, classes, narrow)
	}
	return newAutomaton(shape, classes, Width())
}

// The lanes in a column, for AVX2 and for AVX-512.
const narrow, wide = 4, 8

func newAutomaton(shape Shape, classes, width int) *Automaton {
	a := &Automaton{Shape: shape, Counter: CounterFor(shape.Gap), width: width, ring: 1, window: 2}
	if a.columns = a.columnsOf(a.Lanes); a.Gap != Endless && a.Digits == 0 {
		a.ring, a.window = a.Gap+1, a.Gap+1
	}
	if a.jumpWords = 3 * a.Jumps * width; a.Tiers == 1 {
		a.stepBits = 1
	}
	a.chooseLoop()
	a.queueWords = (a.window + a.Digits) * width
	if a.levelWords = a.queueWords; a.Costs == Swaps {
		a.levelWords *= 2
	}
	a.tierWords, a.headWords = a.Levels*a.levelWords, (1+headRows*a.Levels)*width
	a.columnWords = a.headWords + a.Tiers*a.tierWords
	a.classWords = a.columns * a.Tiers * a.ClassRows * width
	a.measure()
	for lane := range a.columns * width {
		a.homes = append(a.homes, lane/width*a.columnWords+lane%width)
		a.firsts = append(a.firsts, first{a.index(lane, 0, a.ClassRows), a.index(lane, 0, 1+3*a.Jumps)})
	}
	a.table = make([]uint64, classes*a.classWords)
	a.moves = make([]uint64, a.columns*a.Tiers*(1+3*a.Jumps)*width)
	return a
}

// columnsOf returns how many columns the first so many lanes take.
func (a *Automaton) columnsOf(lanes int) int {
	return (lanes + a.width - 1) >> bits.TrailingZeros(uint(a.width))
}

// index returns where a lane has its word in the first of the rows that each tier of each column has.
func (a *Automaton) index(lane, tier, rows int) int {
	return (lane/a.width*a.Tiers+tier)*rows*a.width + lane%a.width
}

// Table returns the table from a lane's word for the first class and row, and how far apart it has its
// classes and its rows.
func (a *Automaton) Table(lane, tier int) (table []uint64, classWords, rowWords int) {
	return a.table[a.index(lane, tier, a.ClassRows):], a.classWords, a.width
}

// AddSteps lets some states take a step.
func (a *Automaton) AddSteps(lane, tier int, from uint64) {
	a.moves[a.index(lane, tier, 1+3*a.Jumps)] |= from
}

// AddJumps lets some states take a lane's nth jump, which leads so many bits to the left.
func (a *Automaton) AddJumps(lane, tier, n int, from uint64, by int) {
	rows := a.moves[a.index(lane, tier, 1+3*a.Jumps)+(1+3*n)*a.width:]
	rows[0], rows[a.width], rows[2*a.width] = rows[0]|bits.RotateLeft64(from, by), uint64(by), uint64(64-by)
}

// Finish makes the rows of the table that follow from the others.
func (a *Automaton) Finish() {
	for lane := 0; lane < a.Lanes && a.Costs == Swaps; lane++ {
		for tier := range max(1, a.Tiers-1) {
			from, to := a.index(lane, tier, 2), a.index(lane, min(tier+1, a.Tiers-1), 2)+a.width
			moves := a.moves[a.index(lane, tier, 1+3*a.Jumps):]
			for class := 0; class < len(a.table); class += a.classWords {
				a.table[class+to] = a.follow(moves, a.table[class+from])
			}
		}
	}
}

// Run advances the first levels of a state over classes, in the first lanes and perhaps in others of their
// columns. If it is watching, it stops after the first symbol that leads to a watched state, and sets in hits a bit
// for each lane that has one, modulo 64. It returns how many classes it has read.
func (a *Automaton) Run(s *State, lanes, levels int, classes []uint16, watching bool) (read int, hits uint64) {
	_, _ = s.words[a.columns*a.columnWords-1], a.homes[lanes-1]
	return run(a, s, lanes, levels, classes, watching)
}
