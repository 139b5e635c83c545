package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The offsets of the fields of lanes.loop, with which a lanes.Automaton begins.
const (
	costLoopAt = 8 * iota
	gapLoopAt
	headsCarryAt
	classBytesAt
	tierTableAt
	columnTableAt
	tierMovesAt
	columnMovesAt
	ringBytesAt
	windowBytesAt
	queueBytesAt
	levelBytesAt
	tierBytesAt
	headBytesAt
	columnBytesAt
	loopBytes
)

// The offsets of the other fields of lanes.Automaton that a kernel reads.
const (
	tableAt, movesAt = loopBytes, loopBytes + 24
	_                = loopBytes + 40 + 8*iota
	gapAt
	_
	_
	tiersAt
	jumpsAt
	_
	digitsAt
	startAt
	_
	_
	ringAt
)

// The offsets of the fields of lanes.State, and of the notes of a column.
const wordsAt, latestAt, topAt, lowestAt = 0, 24, 0, 8

// The rows of a level's head.
const (
	seedRow = iota
	watchRow
	carryRow
	spareRow
	headRows
)

// A runner writes lanes.Automaton.Run, with a loop for each variant.
type runner struct {
	unit
	variant

	automaton, class     reg.Register
	column, table, moves reg.GPVirtual // the parts in hand
	head, queue, halves  reg.GPVirtual
	latest, levelBytes   reg.GPVirtual
	tier, levels         reg.GPVirtual // the one counting up, and the other down
	count, scratch       reg.GPVirtual

	levelCount operand.Mem
	// On the stack.
	last, lastColumn, hits operand.Mem
	unusedLevels           operand.Mem // bytes of a tier
	nextTable, nextMoves   operand.Mem // of the next column

	labels int
}

// newRunner begins a function, which has some arguments of type int.
func newRunner(name, ints string, u unit) *runner {
	build.TEXT(name, build.NOSPLIT,
		"func(a, s *byte, "+ints+" int, classes []uint16, watching bool) (read int, hits uint64)")
	r := &runner{unit: u.begun(), automaton: param("a"), class: base("classes")}
	for _, register := range []*reg.GPVirtual{
		&r.column, &r.table, &r.moves, &r.head, &r.queue, &r.halves, &r.latest, &r.levelBytes, &r.tier, &r.levels,
		&r.count, &r.scratch,
	} {
		*register = build.GP64()
	}
	return r
}

func runAutomaton(name string, u unit) {
	r := newRunner(name, "columns, levels", u)
	r.prepare()
	flat := r.label()
	build.CMPQ(r.field(tiersAt), operand.U8(1))
	build.JEQ(operand.LabelRef(flat))
	r.tiered = true
	r.symbols(r.tiers)
	build.Label(flat)
	r.tiered = false
	r.eachVariant(func() { r.symbols(r.flatColumn) })

	build.Label("done")
	build.MOVQ(operand.U32(0), r.hits)
	build.Label("hit")
	build.SHRQ(operand.U8(3), r.latest)
	build.MOVQ(r.latest, at(param("s"), latestAt))
	r.finish(r.hits)
}

// finish writes the way out.
func (r *runner) finish(hits operand.Op) {
	build.Label("stop")
	build.SUBQ(base("classes"), r.class)
	build.SHRQ(operand.U8(1), r.class)
	build.Store(r.class, build.ReturnIndex(0))
	build.MOVQ(hits, r.scratch)
	build.Store(r.scratch, build.ReturnIndex(1))
	build.VZEROUPPER()
	build.RET()
}

// unless writes code that a conditional jump skips.
func (r *runner) unless(jump func(operand.Op), write func()) {
	skipped := r.label()
	jump(operand.LabelRef(skipped))
	write()
	build.Label(skipped)
}

func (r *runner) field(offset int) operand.Mem { return at(r.automaton, offset) }

// row addresses the nth row from a pointer.
func (r *runner) row(pointer reg.Register, n int) operand.Mem { return at(pointer, n*r.rowBytes()) }

func (r *runner) label() string {
	r.labels++
	return fmt.Sprint("l", r.labels)
}

// prepare works out what the loops need of the arguments.
func (r *runner) prepare() {
	keep := func() operand.Mem {
		local := build.AllocLocal(8)
		build.MOVQ(r.scratch, local)
		return local
	}
	levels, _ := build.Param("levels").Resolve()
	r.levelCount = levels.Addr
	build.MOVQ(r.field(levelBytesAt), r.levelBytes)
	build.MOVQ(r.levelCount, r.count)
	build.IMULQ(r.levelBytes, r.count)
	build.MOVQ(r.field(tierBytesAt), r.scratch)
	build.SUBQ(r.count, r.scratch)
	r.unusedLevels = keep()
	build.Load(build.Param("classes").Len(), r.scratch)
	build.LEAQ(operand.Mem{Base: r.class, Index: r.scratch, Scale: 2}, r.scratch)
	r.last = keep()
	build.Load(build.Param("s"), r.count)
	build.IMUL3Q(operand.U32(8), at(r.count, latestAt), r.latest)
	build.Load(build.Param("columns"), r.scratch)
	build.IMULQ(r.field(columnBytesAt), r.scratch)
	build.ADDQ(at(r.count, wordsAt), r.scratch)
	r.lastColumn = keep()
	r.hits, r.nextTable, r.nextMoves = build.AllocLocal(8), build.AllocLocal(8), build.AllocLocal(8)
}

// symbols writes the loop over the classes, and within it that over the columns.
func (r *runner) symbols(stepColumn func(seen reg.VecVirtual)) {
	loop := r.label()
	build.Label(loop)
	r.nextClass(loop, r.last, "done")
	build.MOVQ(r.field(movesAt), r.moves)
	build.MOVQ(at(build.Load(build.Param("s"), r.column), wordsAt), r.column)
	build.MOVQ(operand.U32(0), r.hits)
	if r.tiered || r.rings() {
		build.TESTQ(r.latest, r.latest)
		build.CMOVQEQ(r.field(ringBytesAt), r.latest)
		build.SUBQ(operand.U8(r.rowBytes()), r.latest)
	}

	column := r.label()
	build.Label(column)
	seen := r.vector()
	build.MOVQ(r.column, r.queue)
	build.ADDQ(r.field(headBytesAt), r.queue)
	stepColumn(seen)
	r.lanesOf(seen, r.count)
	build.ORQ(r.hits, r.count)
	build.RORQ(operand.U8(r.rowBytes()/8), r.count)
	build.MOVQ(r.count, r.hits)
	build.ADDQ(r.field(columnBytesAt), r.column)
	build.CMPQ(r.column, r.lastColumn)
	build.JB(operand.LabelRef(column))

	build.TESTQ(r.count, r.count)
	r.stopIfWatching(loop)
	build.JMP(operand.LabelRef("hit"))
}

// nextClass points r.table at the rows of the next class. If there is none it jumps to done.
func (r *runner) nextClass(loop string, last operand.Op, done string) {
	build.CMPQ(r.class, last)
	build.JAE(operand.LabelRef(done))
	build.MOVWQZX(at(r.class, 0), r.table)
	build.ADDQ(operand.U8(2), r.class)
	build.CMPQ(r.table, operand.U32(0xFFFF))
	build.JEQ(operand.LabelRef(loop))
	build.IMULQ(r.field(classBytesAt), r.table)
	build.ADDQ(r.field(tableAt), r.table)
}

// stopIfWatching goes on with the loop, unless the zero flag tells of hits and the run is watching.
func (r *runner) stopIfWatching(loop string) {
	build.JEQ(operand.LabelRef(loop))
	watching := build.Load(build.Param("watching"), r.scratch.As8())
	build.TESTB(watching, watching)
	build.JEQ(operand.LabelRef(loop))
}

func (r *runner) flatColumn(seen reg.VecVirtual) {
	r.clear(seen)
	r.levelsOfTier(r.newLevel(), seen, nil)
	build.ADDQ(r.field(tierTableAt), r.table)
	build.ADDQ(r.field(tierMovesAt), r.moves)
}

// eachHead writes a loop over the heads of the levels.
func (r *runner) eachHead(body func()) {
	level := r.label()
	build.LEAQ(r.row(r.column, 1), r.head)
	build.MOVQ(r.levelCount, r.levels)
	build.Label(level)
	body()
	build.ADDQ(operand.U32(headRows*r.rowBytes()), r.head)
	build.DECQ(r.levels)
	build.JNE(operand.LabelRef(level))
}
