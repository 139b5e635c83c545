package main

import (
	"slices"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// fewGrades is how many rows of the table, and of the cheaper levels, stay in registers.
const fewGrades = 4

// A tierWriter writes the step of one tier of a column, as lanes.stepper.step takes it for a lane.
type tierWriter struct {
	*runner
	steps    reg.VecVirtual
	jumpRows [][3]operand.Op  // of the jumps that need no branch
	matches  []reg.VecVirtual // rows of the table
	seen     reg.VecVirtual   // nil in tiers, where only the last is watched

	level
	carry           carry            // of the level in hand, if it is spelt out
	cheaper, edited reg.VecVirtual   // the states of the level before that could read, and that an edit moves
	olds            []reg.VecVirtual // under Grades, those that could read at each of the levels before
	oldest          reg.VecVirtual   // the same for the grade that the next level adds
	spells          bool             // it spells out more levels than it has grades
}

// A level has the states that could read a symbol, those that have read it, and those that are gained.
type level struct{ old, read, next reg.VecVirtual }

func (u unit) newLevel() level { return level{u.vector(), u.vector(), u.vector()} }

// levelsOfTier writes a tier's step, which leaves its last level in some registers.
func (r *runner) levelsOfTier(last level, seen reg.VecVirtual, carries []carry) {
	t := &tierWriter{runner: r, seen: seen, level: last, spells: len(carries) > 0}
	t.cheaper, t.edited = r.vector(), r.vector()
	t.loadRows()
	loop, done := r.label(), r.label()
	build.MOVQ(r.levelCount, r.levels)
	if r.swaps() {
		build.MOVQ(r.field(queueBytesAt), r.halves)
		build.ADDQ(r.queue, r.halves)
	}
	spelt := len(carries)
	if r.costs <= withEdits || r.swaps() { // the first level has no edits
		spelt = max(1, spelt)
	}
	for n := range spelt {
		if n < len(carries) {
			t.carry = carries[n]
		} else {
			build.LEAQ(r.row(r.column, 1), r.head)
		}
		t.step(n == 0)
		build.JEQ(operand.LabelRef(done))
	}
	t.carry = nil
	build.LEAQ(r.row(r.column, 1+spelt*headRows), r.head)
	build.Label(loop)
	t.step(false)
	build.LEAQ(r.row(r.head, headRows), r.head)
	build.JNE(operand.LabelRef(loop))
	if build.Label(done); r.costs == ceilings {
		build.MOVQ(r.nextTable, r.table)
	}
}

// loadRows loads what all the levels need of the table and the moves.
func (t *tierWriter) loadRows() {
	t.steps = t.load(at(t.moves, 0))
	for n := range t.jumps() {
		rows := t.jumpAt(t.moves, n)
		if t.wide {
			rows[0], rows[1] = t.load(rows[0]), t.load(rows[1])
		} else if t.costs <= withEdits { // which leave AVX2 enough registers
			rows = [...]operand.Op{t.load(rows[0]), t.load(rows[1]), t.load(rows[2])}
		}
		t.jumpRows = append(t.jumpRows, rows)
	}
	t.matches = []reg.VecVirtual{t.load(at(t.table, 0))}
	switch t.costs {
	case literalSwaps, withSwaps:
		t.matches = append(t.matches, t.load(t.row(t.table, 1)))
	case ceilings:
		build.MOVQ(t.table, t.nextTable)
	case graded:
		for !t.spells && len(t.matches) < fewGrades {
			t.addGrade(t.zero())
		}
	}
}

// step writes a level's step, and sets the zero flag if it was the last.
func (t *tierWriter) step(first bool) {
	if t.ready(t.queue, t.old); !t.tiered {
		t.or(t.row(t.head, seedRow), t.old, t.old)
	}
	switch {
	case t.costs == graded:
		t.readFewGrades(first)
	case t.costs == manyGrades:
		t.readManyGrades()
	case t.costs == ceilings:
		t.and(at(t.table, 0), t.old, t.read)
		build.ADDQ(operand.U8(t.rowBytes()), t.table)
	case first:
		t.and(t.matches[0], t.old, t.read)
	default:
		t.readEdits()
	}
	t.handOn(t.read, t.next, carryRow)
	switch t.costs {
	case replacements:
		t.move(t.old, t.edited)
	case withEdits, literalSwaps, withSwaps:
		if !first {
			t.or(t.cheaper, t.next, t.next)
		}
		t.or(t.old, t.next, t.edited)
		t.move(t.old, t.cheaper)
	}
	if !t.tiered {
		t.orAnd(t.seen, t.next, t.row(t.head, watchRow))
	}
	if waiting := t.vector(); t.lasts() {
		t.or(t.old, t.next, waiting)
		t.move(waiting, t.row(t.queue, 1))
	} else {
		t.wait(t.queue, t.next)
	}
	if build.ADDQ(t.levelBytes, t.queue); t.swaps() {
		build.ADDQ(t.levelBytes, t.halves)
	}
	build.DECQ(t.levels)
}

func (t *tierWriter) readEdits() {
	t.move(t.edited, t.read)
	if t.orAnd(t.read, t.old, t.matches[0]); t.swaps() {
		half := t.vector()
		t.ready(t.halves, half)
		t.orAnd(t.read, half, t.matches[1])
		t.handOn(t.cheaper, half, spareRow)
		t.and(t.matches[0], half, half)
		t.wait(t.halves, half)
	}
}

// addGrade loads another row of the table, for the states of a cheaper level.
func (t *tierWriter) addGrade(olds reg.VecVirtual) {
	t.matches, t.olds = append(t.matches, t.load(t.row(t.table, len(t.matches)))), append(t.olds, olds)
}

// readFewGrades leaves a row of the table alone until some level can afford its grade.
func (t *tierWriter) readFewGrades(first bool) {
	if !first && len(t.matches) < fewGrades {
		t.addGrade(t.oldest)
	}
	t.and(t.matches[0], t.old, t.read)
	for grade, old := range t.olds {
		t.orAnd(t.read, old, t.matches[1+grade])
	}
	olds := append([]reg.VecVirtual{t.old}, t.olds...)
	if len(olds) < fewGrades {
		t.oldest = t.load(olds[len(t.olds)])
	}
	for grade, old := range slices.Backward(t.olds) {
		t.move(olds[grade], old)
	}
}

func (t *tierWriter) readManyGrades() {
	grade, done := t.label(), t.label()
	t.move(t.old, t.row(t.head, spareRow))
	t.and(t.matches[0], t.old, t.read)
	build.MOVQ(t.head, t.scratch)
	build.XORQ(t.count, t.count)
	build.Label(grade)
	build.SUBQ(operand.U32(headRows*t.rowBytes()), t.scratch)
	build.CMPQ(t.scratch, t.column)
	build.JB(operand.LabelRef(done))
	build.ADDQ(operand.U8(t.rowBytes()), t.count)
	build.CMPQ(t.count, t.field(tierTableAt))
	build.JEQ(operand.LabelRef(done))
	t.orAnd(t.read, t.load(t.row(t.scratch, spareRow)), indexed(t.table, t.count, 0))
	build.JMP(operand.LabelRef(grade))
	build.Label(done)
}

// handOn gives the states that a tier gains from those read: by itself, or by the tier before.
func (t *tierWriter) handOn(read, next reg.VecVirtual, row int) {
	switch {
	case !t.tiered:
		t.follow(read, next)
	case t.carry != nil:
		t.move(t.carry[row], next)
		t.follow(read, t.carry[row])
	default:
		carried := t.vector()
		t.move(t.row(t.head, row), next)
		t.follow(read, carried)
		t.move(carried, t.row(t.head, row))
	}
}

// follow gives the successors of some states.
func (t *tierWriter) follow(read, next reg.VecVirtual) {
	if t.and(t.steps, read, next); !t.tiered {
		build.VPADDQ(next, next, next)
	}
	for _, rows := range t.jumpRows {
		t.jump(rows, read, next)
	}
	if t.gap != anyGap {
		return
	}
	more, done := t.label(), t.label()
	build.MOVQ(t.moves, t.scratch)
	build.MOVQ(t.field(jumpsAt), t.count)
	build.Label(more)
	build.DECQ(t.count)
	build.JL(operand.LabelRef(done))
	t.jump(t.jumpAt(t.scratch, 0), read, next)
	build.ADDQ(operand.U32(3*t.rowBytes()), t.scratch)
	build.JMP(operand.LabelRef(more))
	build.Label(done)
}

// jumpAt addresses the rows of the nth jump of some moves.
func (r *runner) jumpAt(moves reg.Register, n int) [3]operand.Op {
	return [...]operand.Op{r.row(moves, 1+3*n), r.row(moves, 2+3*n), r.row(moves, 3+3*n)}
}

// jump adds to next where a jump leads from some states.
func (t *tierWriter) jump(rows [3]operand.Op, read, next reg.VecVirtual) {
	rotated := t.vector()
	if t.wide {
		build.VPROLVQ(rows[1], read, rotated)
	} else {
		wrapped := t.vector()
		build.VPSLLVQ(rows[1], read, rotated)
		build.VPSRLVQ(rows[2], read, wrapped)
		t.or(wrapped, rotated, rotated)
	}
	t.orAnd(next, rotated, rows[0])
}
