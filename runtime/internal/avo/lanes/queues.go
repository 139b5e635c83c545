package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// ready gives the states of a queue that can read.
func (r *runner) ready(queue reg.Register, states reg.VecVirtual) {
	if r.lasts() {
		r.move(r.row(queue, 1), states)
		return
	}
	switch r.move(r.row(queue, 0), states); r.gap {
	case gapOfOne, endlessGap:
		r.or(r.row(queue, 1), states, states)
	case gapOfFour:
		r.orBoth(states, r.row(queue, 3), r.row(queue, 4))
		fallthrough
	case gapOfTwo:
		r.orBoth(states, r.row(queue, 1), r.row(queue, 2))
	case anyGap:
		row := r.label()
		build.MOVQ(r.field(windowBytesAt), r.count)
		build.Label(row)
		r.or(indexed(queue, r.count, -r.rowBytes()), states, states)
		build.SUBQ(operand.U8(r.rowBytes()), r.count)
		build.JNE(operand.LabelRef(row))
	}
}

// wait adds states to a queue.
func (r *runner) wait(queue reg.Register, next reg.VecVirtual) {
	linger := func() {
		waiting := r.load(r.row(queue, 1))
		if r.gap == anyGap {
			build.CMPQ(r.field(digitsAt), operand.U8(0))
			r.unless(build.JEQ, func() { r.countDigits(queue, waiting, next) })
		}
		r.or(next, waiting, waiting)
		r.move(waiting, r.row(queue, 1))
	}
	if r.rings() {
		r.move(next, indexed(queue, r.latest, 0))
	} else {
		r.move(next, r.row(queue, 0))
	}
	switch r.gap {
	case endlessGap:
		linger()
	case anyGap: // it lingers if its ring has no room for its gap
		build.MOVQ(r.field(gapAt), r.count)
		build.CMPQ(r.count, r.field(ringAt))
		r.unless(build.JB, linger)
	}
}

// countDigits writes lanes.Counter.Count, and drops from waiting the states whose numbers overflow.
func (r *runner) countDigits(queue reg.Register, waiting, next reg.VecVirtual) {
	carry, digit, zero := r.load(waiting), r.label(), r.label()
	build.MOVQ(operand.U32(2*r.rowBytes()), r.count)
	build.MOVQ(r.field(startAt), r.scratch)
	build.Label(digit)
	old, sum := r.load(indexed(queue, r.count, 0)), r.vector()
	r.xor(old, carry, sum)
	r.and(old, carry, carry)
	r.andNot(sum, next, sum)
	build.SHRQ(operand.U8(1), r.scratch)
	build.JCC(operand.LabelRef(zero))
	r.or(next, sum, sum)
	build.Label(zero)
	r.move(sum, indexed(queue, r.count, 0))
	build.ADDQ(operand.U8(r.rowBytes()), r.count)
	build.CMPQ(r.count, r.field(queueBytesAt))
	build.JNE(operand.LabelRef(digit))
	r.andNot(waiting, carry, waiting)
}
