package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The offsets of the fields of lanes.Automaton.
const (
	tableAt                                                             = 0
	movesAt                                                             = 24
	strideAt, usedAt, classRowsAt, levelRowsAt, jumpsAt, gapAt, costsAt = 48, 56, 64, 72, 80, 88, 96
	digitsAt, startAt                                                   = 104, 112
)

// The values of lanes.Costs.
const (
	replacements = iota
	withEdits
	withSwaps
	graded
	ceilings
)

// How long states wait.
const (
	noGap = iota
	endlessGap
	shortGap
	countedGap
)

// A runner writes lanes.Automaton.Run, with a loop for each kind of costs and of gaps.
type runner struct {
	wide bool // AVX-512

	automaton, state, stride, next reg.Register
	column, row, at, levels        reg.Register // column is a byte offset in a row; at goes through the state
	count, scratch                 reg.Register
	last, classBytes, usedBytes    operand.Mem
	levelCount, levelBytes         operand.Mem
	steps, seen                    reg.VecVirtual
	labels                         int
	aside                          []func() // write code that most automata skip, where it is not in their way
}

func runAutomaton(name string, wide bool) {
	build.TEXT(name, build.NOSPLIT,
		"func(a *byte, state []uint64, levels int, classes []uint16, watching bool) (read int, stopped bool)")
	r := &runner{wide: wide, automaton: param("a"), state: base("state"), next: base("classes")}
	r.stride, r.column, r.row, r.at, r.levels = build.GP64(), build.GP64(), build.GP64(), build.GP64(), build.GP64()
	r.count, r.scratch = build.GP64(), build.GP64()
	r.steps, r.seen = r.vector(), r.vector()
	build.MOVQ(at(r.automaton, strideAt), r.stride)
	build.SHLQ(operand.U8(3), r.stride)
	keep := func(value reg.Register) operand.Mem {
		local := build.AllocLocal(8)
		build.MOVQ(value, local)
		return local
	}
	inBytes := func(rowsAt int) operand.Mem {
		build.MOVQ(at(r.automaton, rowsAt), r.scratch)
		build.IMULQ(r.stride, r.scratch)
		return keep(r.scratch)
	}
	r.classBytes, r.levelBytes, r.levelCount = inBytes(classRowsAt), inBytes(levelRowsAt), keep(param("levels"))
	build.MOVQ(at(r.automaton, usedAt), r.scratch)
	build.SHLQ(operand.U8(3), r.scratch)
	r.usedBytes = keep(r.scratch)
	build.Load(build.Param("classes").Len(), r.scratch)
	build.LEAQ(operand.Mem{Base: r.next, Index: r.scratch, Scale: 2}, r.scratch)
	r.last = keep(r.scratch)

	for costs := replacements; costs <= ceilings; costs++ {
		other := r.label()
		if costs < ceilings {
			build.CMPQ(at(r.automaton, costsAt), operand.U8(costs))
			build.JNE(operand.LabelRef(other))
		}
		loops := [...]string{r.label(), r.label(), r.label(), r.label()}
		build.CMPQ(at(r.automaton, digitsAt), operand.U8(0))
		build.JNE(operand.LabelRef(loops[countedGap]))
		build.CMPQ(at(r.automaton, gapAt), operand.U8(0))
		build.JL(operand.LabelRef(loops[endlessGap]))
		build.JG(operand.LabelRef(loops[shortGap]))
		for gap, loop := range loops {
			r.symbols(loop, costs, gap)
		}
		if costs < ceilings {
			build.Label(other)
		}
	}
	for stopped, exit := range []string{"done", "stop"} {
		build.Label(exit)
		build.SUBQ(base("classes"), r.next)
		build.SHRQ(operand.U8(1), r.next)
		build.Store(r.next, build.ReturnIndex(0))
		flag := build.GP8()
		build.MOVB(operand.U8(stopped), flag)
		build.Store(flag, build.ReturnIndex(1))
		build.VZEROUPPER()
		build.RET()
	}
}

func (r *runner) label() string {
	r.labels++
	return fmt.Sprint("l", r.labels)
}

// symbols writes the loop over the classes.
func (r *runner) symbols(loop string, costs, gap int) {
	build.Label(loop)
	build.CMPQ(r.next, r.last)
	build.JAE(operand.LabelRef("done"))
	build.MOVWQZX(at(r.next, 0), r.row)
	build.ADDQ(operand.U8(2), r.next)
	build.CMPQ(r.row, operand.U32(0xFFFF))
	build.JEQ(operand.LabelRef(loop))
	build.IMULQ(r.classBytes, r.row)
	build.ADDQ(at(r.automaton, tableAt), r.row)
	r.zero(r.seen)
	build.XORQ(r.column, r.column)

	column := r.label()
	build.Label(column)
	build.MOVQ(at(r.automaton, movesAt), r.scratch)
	r.move(indexed(r.scratch, r.column, 0), r.steps)
	build.LEAQ(indexed(r.state, r.column, 0), r.at)
	build.MOVQ(r.levelCount, r.levels)
	switch costs {
	case graded:
		r.gradeLevels(gap)
	case ceilings:
		r.ceilingLevels(gap)
	default:
		r.editLevels(costs, gap)
	}
	size := operand.U8(r.steps.Size())
	build.ADDQ(size, r.row)
	build.ADDQ(size, r.column)
	build.CMPQ(r.column, r.usedBytes)
	build.JB(operand.LabelRef(column))

	if r.wide {
		some := build.K()
		build.VPTESTMQ(r.seen, r.seen, some)
		build.KORTESTW(some, some)
	} else {
		build.VPTEST(r.seen, r.seen)
	}
	build.JEQ(operand.LabelRef(loop))
	watching := build.Load(build.Param("watching"), build.GP8())
	build.TESTB(watching, watching)
	build.JEQ(operand.LabelRef(loop))
	build.JMP(operand.LabelRef("stop"))
	for _, write := range r.aside {
		write()
	}
	r.aside = nil
}

// rows addresses the row that is 0, 1 or 2 after a pointer's.
func (r *runner) rows(pointer reg.Register, after uint8) operand.Mem {
	if after == 0 {
		return at(pointer, 0)
	}
	return operand.Mem{Base: pointer, Index: r.stride, Scale: after}
}

func (r *runner) editLevels(costs, gap int) {
	match, cheaper, edited := r.load(r.rows(r.row, 0)), r.vector(), r.vector()
	r.zero(cheaper)
	r.zero(edited)
	level := r.label()
	build.Label(level)
	old, watch := r.load(r.rows(r.at, 0)), r.load(r.rows(r.at, 1))
	build.LEAQ(r.rows(r.at, 2), r.at)
	if costs == withSwaps {
		r.orAnd(edited, r.load(r.rows(r.at, 0)), r.rows(r.row, 1))
		half := r.follow(cheaper)
		r.and(match, half, half)
		r.wait(half, gap)
	}
	r.or(r.rows(r.at, 0), old, old)
	r.orAnd(edited, old, match)
	next := r.follow(edited)
	if costs == replacements {
		r.move(old, edited)
	} else {
		r.or(cheaper, next, next)
		r.or(old, next, edited)
		r.move(old, cheaper)
	}
	r.orAnd(r.seen, next, watch)
	r.wait(next, gap)
	build.DECQ(r.levels)
	build.JNE(operand.LabelRef(level))
}

func (r *runner) gradeLevels(gap int) {
	many, done := r.label(), r.label()
	build.CMPQ(at(r.automaton, classRowsAt), operand.U8(fewGrades))
	build.JA(operand.LabelRef(many))
	r.fewGradeLevels(gap)
	build.JMP(operand.LabelRef(done))
	build.Label(many)
	r.manyGradeLevels(gap)
	build.Label(done)
}

// fewGrades is how many rows of the table, and of the cheaper levels, stay in registers.
const fewGrades = 4

func (r *runner) fewGradeLevels(gap int) {
	// Each of ahead has the states read so far for one of the next levels.
	zeros := func(n int) (vectors []reg.VecVirtual) {
		for i := range n {
			vectors = append(vectors, r.vector())
			r.zero(vectors[i])
		}
		return vectors
	}
	ahead, matches := zeros(fewGrades-1), zeros(fewGrades)
	level := r.label()
	build.MOVQ(r.row, r.scratch)
	for grade, match := range matches {
		build.CMPQ(at(r.automaton, classRowsAt), operand.U8(grade))
		build.JEQ(operand.LabelRef(level))
		r.move(at(r.scratch, 0), match)
		build.ADDQ(r.stride, r.scratch)
	}
	build.Label(level)
	old, watch, read := r.load(r.rows(r.at, 0)), r.load(r.rows(r.at, 1)), r.vector()
	build.LEAQ(r.rows(r.at, 2), r.at)
	r.or(r.rows(r.at, 0), old, old)
	for grade, sum := range []reg.VecVirtual{read, ahead[0], ahead[1]} {
		r.move(ahead[grade], sum)
		r.orAnd(sum, old, matches[grade])
	}
	r.and(old, matches[fewGrades-1], ahead[fewGrades-2])
	next := r.follow(read)
	r.orAnd(r.seen, next, watch)
	r.wait(next, gap)
	build.DECQ(r.levels)
	build.JNE(operand.LabelRef(level))
}

// manyGradeLevels goes from the dearest level down, so that each reads the cheaper ones as they were.
func (r *runner) manyGradeLevels(gap int) {
	level, grade, from := r.label(), r.label(), build.GP64()
	build.Label(level)
	build.LEAQ(at(r.levels, -1), r.at)
	build.IMULQ(r.levelBytes, r.at)
	build.ADDQ(r.state, r.at)
	build.ADDQ(r.column, r.at)
	build.MOVQ(at(r.automaton, classRowsAt), r.count)
	build.CMPQ(r.levels, r.count)
	build.CMOVQLT(r.levels, r.count)
	build.MOVQ(r.at, from)
	build.MOVQ(r.row, r.scratch)
	read := r.vector()
	r.zero(read)
	build.Label(grade)
	old := r.load(r.rows(from, 0))
	r.or(r.rows(from, 2), old, old)
	r.orAnd(read, old, at(r.scratch, 0))
	build.SUBQ(r.levelBytes, from)
	build.ADDQ(r.stride, r.scratch)
	build.DECQ(r.count)
	build.JNE(operand.LabelRef(grade))

	next := r.follow(read)
	r.orAnd(r.seen, next, r.rows(r.at, 1))
	build.LEAQ(r.rows(r.at, 2), r.at)
	r.wait(next, gap)
	build.DECQ(r.levels)
	build.JNE(operand.LabelRef(level))
}

func (r *runner) ceilingLevels(gap int) {
	level, match := r.label(), build.GP64()
	build.MOVQ(r.row, match)
	build.Label(level)
	read, watch := r.load(r.rows(r.at, 0)), r.load(r.rows(r.at, 1))
	build.LEAQ(r.rows(r.at, 2), r.at)
	r.or(r.rows(r.at, 0), read, read)
	r.and(at(match, 0), read, read)
	next := r.follow(read)
	r.orAnd(r.seen, next, watch)
	r.wait(next, gap)
	build.ADDQ(r.stride, match)
	build.DECQ(r.levels)
	build.JNE(operand.LabelRef(level))
}

// follow returns the successors of some states.
func (r *runner) follow(read reg.VecVirtual) reg.VecVirtual {
	next, jumps, done := r.vector(), r.label(), r.label()
	r.and(r.steps, read, next)
	build.VPADDQ(next, next, next)
	build.CMPQ(at(r.automaton, jumpsAt), operand.U8(0))
	build.JNE(operand.LabelRef(jumps))
	build.Label(done)
	r.aside = append(r.aside, func() {
		build.Label(jumps)
		r.jump(read, next)
		build.JMP(operand.LabelRef(done))
	})
	return next
}

// jump adds to next where the jumps lead from some states.
func (r *runner) jump(read, next reg.VecVirtual) {
	jumping, jump := r.vector(), r.label()
	build.MOVQ(at(r.automaton, jumpsAt), r.count)
	build.LEAQ(indexed(r.column, r.stride, 0), r.scratch)
	build.ADDQ(at(r.automaton, movesAt), r.scratch)
	build.Label(jump)
	r.and(r.rows(r.scratch, 0), read, jumping)
	if r.wide {
		build.VPROLVQ(r.rows(r.scratch, 1), jumping, jumping)
	} else {
		wrapped := r.vector()
		build.VPSRLVQ(r.rows(r.scratch, 2), jumping, wrapped)
		build.VPSLLVQ(r.rows(r.scratch, 1), jumping, jumping)
		r.or(wrapped, next, next)
	}
	r.or(jumping, next, next)
	build.LEAQ(r.rows(r.scratch, 2), r.scratch)
	build.ADDQ(r.stride, r.scratch)
	build.DECQ(r.count)
	build.JNE(operand.LabelRef(jump))
}

// wait adds states to the queue at r.at, and moves past it.
func (r *runner) wait(next reg.VecVirtual, gap int) {
	hold := func(from uint8) {
		held := r.vector()
		r.or(r.rows(r.at, from), next, held)
		r.move(held, r.rows(r.at, 0))
		build.ADDQ(r.stride, r.at)
	}
	switch gap {
	case endlessGap:
		hold(0)
	case countedGap:
		r.countDigits(next)
	case shortGap:
		row := r.label()
		build.MOVQ(at(r.automaton, gapAt), r.count)
		build.Label(row)
		hold(1)
		build.DECQ(r.count)
		build.JNE(operand.LabelRef(row))
	}
	r.move(next, r.rows(r.at, 0))
	build.ADDQ(r.stride, r.at)
}

// countDigits writes lanes.Counter.Count, and leaves r.at at the queue's last row.
func (r *runner) countDigits(next reg.VecVirtual) {
	first, digit, zero := build.GP64(), r.label(), r.label()
	build.MOVQ(r.at, first)
	carry := r.load(at(first, 0))
	build.MOVQ(at(r.automaton, digitsAt), r.count)
	build.MOVQ(at(r.automaton, startAt), r.scratch)
	build.Label(digit)
	build.ADDQ(r.stride, r.at)
	old, sum := r.load(at(r.at, 0)), r.vector()
	r.xor(old, carry, sum)
	r.and(old, carry, carry)
	r.andNot(sum, next, sum)
	build.SHRQ(operand.U8(1), r.scratch)
	build.JCC(operand.LabelRef(zero))
	r.or(next, sum, sum)
	build.Label(zero)
	r.move(sum, at(r.at, 0))
	build.DECQ(r.count)
	build.JNE(operand.LabelRef(digit))
	r.andNot(at(first, 0), carry, carry)
	r.or(next, carry, carry)
	r.move(carry, at(first, 0))
	build.ADDQ(r.stride, r.at)
}

func (r *runner) vector() reg.VecVirtual {
	if r.wide {
		return build.ZMM()
	}
	return build.YMM()
}

func (r *runner) load(from operand.Mem) reg.VecVirtual {
	v := r.vector()
	r.move(from, v)
	return v
}

// either writes the instruction of this runner's vector unit.
func (r *runner) either(wide, narrow func(...operand.Op), operands ...operand.Op) {
	if r.wide {
		wide(operands...)
	} else {
		narrow(operands...)
	}
}

func three(instruction func(a, b, c operand.Op)) func(...operand.Op) {
	return func(o ...operand.Op) { instruction(o[0], o[1], o[2]) }
}

func (r *runner) move(from, to operand.Op) {
	r.either(build.VMOVDQU64, func(o ...operand.Op) { build.VMOVDQU(o[0], o[1]) }, from, to)
}

func (r *runner) zero(v reg.VecVirtual) { r.either(build.VPXORQ, three(build.VPXOR), v, v, v) }
func (r *runner) and(a, b, result operand.Op) {
	r.either(build.VPANDQ, three(build.VPAND), a, b, result)
}
func (r *runner) or(a, b, result operand.Op) { r.either(build.VPORQ, three(build.VPOR), a, b, result) }

func (r *runner) xor(a, b, result operand.Op) {
	r.either(build.VPXORQ, three(build.VPXOR), a, b, result)
}

// andNot gives the bits of a that b lacks.
func (r *runner) andNot(a, b, result operand.Op) {
	r.either(build.VPANDNQ, three(build.VPANDN), a, b, result)
}

// orAnd adds to v the bits of both a and b.
func (r *runner) orAnd(v, a reg.VecVirtual, b operand.Op) {
	if r.wide {
		build.VPTERNLOGQ(operand.U8(0xF8), b, a, v)
		return
	}
	both := r.vector()
	r.and(b, a, both)
	r.or(both, v, v)
}
