package main

import (
	"slices"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A resident writes lanes.Automaton.Run for one flat column whose queues stay in AVX-512's registers. Its rings do
// not turn: the nth row of a queue has the states of the last n+1 symbols.
type resident struct {
	*runner
	end    reg.Register      // of the classes
	queues [][2][]operand.Op // by level, the rows of its queue and of its halves

	stepped  reg.VecVirtual      // the states that a step leads to
	jumpRows [][2]reg.VecVirtual // the same for each jump, and how far that leads
}

func runResident(name string, u unit) {
	r := &resident{runner: newRunner(name, "levels", u), end: build.GP64()}
	build.MOVQ(at(param("s"), wordsAt), r.column)
	build.MOVQ(r.field(movesAt), r.moves)
	build.Load(build.Param("levels"), r.levels)
	build.Load(build.Param("classes").Len(), r.scratch)
	build.LEAQ(operand.Mem{Base: r.class, Index: r.scratch, Scale: 2}, r.end)
	build.MOVQ(r.column, r.queue)
	build.ADDQ(r.field(headBytesAt), r.queue)
	costs := []int{replacements, withEdits, withSwaps, literalSwaps, graded, ceilings}
	r.choose(costLoopAt, costs, &r.costs, func() {
		r.choose(gapLoopAt, slices.DeleteFunc(r.gaps(), func(gap int) bool { return gap == anyGap }), &r.gap, r.loops)
	})
	r.finish(r.count)
}

// eachLevel writes some code for each level that the run has.
func (r *resident) eachLevel(write func(level int)) {
	done := r.label()
	for level := range r.queues {
		if level > 0 {
			build.CMPQ(r.levels, operand.U8(level))
			build.JEQ(operand.LabelRef(done))
		}
		write(level)
	}
	build.Label(done)
}

// house gives the rows of the variant's queues registers while there are some, and returns their places in a state.
// The last so many rows of a queue only pad it.
func (r *resident) house(spared int) (homes [][2][]operand.Mem) {
	const free = 22 // of the 32 registers, once a step without jumps has its own
	levels, queues, spare := speltEdits, 1, free-2*r.jumps()
	if r.costs == graded {
		levels, spare = speltGrades, spare-(fewGrades-1)
	} else if r.swaps() {
		queues, spare = 2, spare-1
	}
	rows := [...]int{noGap: 1, gapOfOne: 2, gapOfTwo: 3, gapOfFour: 5, endlessGap: 2}[r.gap]
	r.queues, homes = make([][2][]operand.Op, levels), make([][2][]operand.Mem, levels)
	for level := range levels {
		for queue := range min(queues, level+1) {
			for n := range rows - spared {
				home := r.row(r.queue, (level*queues+queue)*rows+n)
				var row operand.Op = home
				if spare--; spare >= 0 {
					row, homes[level][queue] = r.zero(), append(homes[level][queue], home)
				}
				r.queues[level][queue] = append(r.queues[level][queue], row)
			}
		}
	}
	return homes
}

// loops writes the variant's loop, and for a gap of four also that for three.
func (r *resident) loops() {
	if r.gap == gapOfFour {
		build.CMPQ(r.field(gapAt), operand.U8(4))
		r.unless(build.JEQ, func() { r.loop(r.house(1)) })
	}
	r.loop(r.house(0))
}

func (r *resident) loop(homes [][2][]operand.Mem) {
	eachRow := func(write func(home operand.Mem, row operand.Op)) {
		r.eachLevel(func(level int) {
			for queue, some := range homes[level] {
				for n, home := range some {
					write(home, r.queues[level][queue][n])
				}
			}
		})
	}
	eachRow(func(home operand.Mem, row operand.Op) { r.move(home, row) })
	r.stepped, r.jumpRows = r.load(at(r.moves, 0)), nil
	build.VPADDQ(r.stepped, r.stepped, r.stepped)
	for n := range r.jumps() {
		rows := r.jumpAt(r.moves, n)
		r.jumpRows = append(r.jumpRows, [...]reg.VecVirtual{r.load(rows[0]), r.load(rows[1])})
	}

	loop, leave := r.label(), r.label()
	build.Label(loop)
	build.XORL(r.count.As32(), r.count.As32())
	r.nextClass(loop, r.end, leave)
	seen := r.zero()
	r.step(seen)
	r.lanesOf(seen, r.count)
	build.TESTL(r.count.As32(), r.count.As32())
	r.stopIfWatching(loop)
	build.Label(leave)
	eachRow(func(home operand.Mem, row operand.Op) { r.move(row, home) })
	build.JMP(operand.LabelRef("stop"))
}

// step writes what lanes.stepper.step does for a lane.
func (r *resident) step(seen reg.VecVirtual) {
	match := r.load(at(r.table, 0))
	var cheaper, edited reg.VecVirtual
	var ahead []reg.VecVirtual // under Grades, the states read so far for each of the next levels
	r.eachLevel(func(level int) {
		queue, old, read := r.queues[level][0], r.vector(), r.vector()
		r.or(r.row(r.column, 1+level*headRows+seedRow), r.ready(queue), old)
		switch {
		case r.costs == ceilings:
			r.and(r.row(r.table, level), old, read)
		case r.costs == graded:
			for grade := range min(fewGrades, len(r.queues)-level) {
				if grade == len(ahead) {
					ahead = append(ahead, r.vector())
					r.and(r.row(r.table, grade), old, ahead[grade])
				} else {
					r.orAnd(ahead[grade], old, r.row(r.table, grade))
				}
			}
			read, ahead = ahead[0], ahead[1:]
		case level == 0:
			r.and(match, old, read)
		default:
			read = edited
			r.orAnd(read, old, match)
		}
		if halves := r.queues[level][1]; halves != nil {
			r.orAnd(read, r.ready(halves), r.row(r.table, 1))
			half := r.follow(cheaper, nil)
			r.and(match, half, half)
			r.wait(halves, half)
		}
		next := r.follow(read, cheaper)
		if edited = old; r.costs == withEdits || r.swaps() {
			cheaper, edited = old, r.vector()
			r.or(old, next, edited)
		}
		r.orAnd(seen, next, r.row(r.column, 1+level*headRows+watchRow))
		r.wait(queue, next)
	})
}

// follow returns the successors of some states, together with others unless those are nil.
func (r *resident) follow(read, others reg.VecVirtual) reg.VecVirtual {
	next := r.vector()
	if build.VPADDQ(read, read, next); others == nil {
		r.and(r.stepped, next, next)
	} else {
		build.VPTERNLOGQ(operand.U8(0xEA), others, r.stepped, next)
	}
	for _, rows := range r.jumpRows {
		rotated := r.vector()
		build.VPROLVQ(rows[1], read, rotated)
		r.orAnd(next, rotated, rows[0])
	}
	return next
}

// ready returns the states of a queue that can read. Under an endless gap, the first row may hold seeds.
func (r *resident) ready(queue []operand.Op) reg.VecVirtual {
	states, inRegister := queue[len(queue)-1].(reg.VecVirtual)
	if !inRegister {
		states = r.load(queue[len(queue)-1])
	}
	if r.gap != endlessGap {
		return states
	}
	both := r.vector()
	r.or(queue[0], states, both)
	return both
}

// wait adds states to a queue.
func (r *resident) wait(queue []operand.Op, next reg.VecVirtual) {
	for n := len(queue) - 1; n > 0; n-- {
		from := queue[n-1]
		if r.gap == endlessGap {
			from = queue[n]
		}
		if operand.IsMem(queue[n]) {
			row := r.vector()
			r.or(from, next, row)
			r.move(row, queue[n])
		} else {
			r.or(from, next, queue[n])
		}
	}
	r.move(next, queue[0])
}
