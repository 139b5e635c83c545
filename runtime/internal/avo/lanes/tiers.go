package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A carry is where a level keeps what a tier hands on to the next, by the row that a head has for it.
type carry map[int]reg.VecVirtual

// The most levels whose code is spelt out, so that their carries stay in registers. The later ones use their heads.
const speltEdits, speltGrades = 4, 7

// carries returns the registers of the levels that some variant spells out, and fills them and the heads.
func (r *runner) carries(seeds reg.VecVirtual) (levels []carry) {
	fill := func() {
		r.eachHead(func() {
			r.move(seeds, r.row(r.head, carryRow))
			r.move(r.zero(), r.row(r.head, spareRow))
		})
	}
	if !r.wide {
		fill()
		return nil
	}
	for level := range speltGrades {
		if levels = append(levels, carry{carryRow: r.load(seeds)}); 0 < level && level < speltEdits {
			levels[level][spareRow] = r.zero()
		}
	}
	build.CMPB(r.field(headsCarryAt), operand.U8(0))
	r.unless(build.JEQ, fill)
	return levels
}

// spelt returns those of some carries that the variant in hand spells out.
func (r *runner) spelt(carries []carry) []carry {
	switch {
	case r.gap == anyGap:
		return nil
	case r.costs == graded:
		return carries
	}
	return carries[:min(len(carries), speltEdits)]
}

// tiers writes the loop over a column's tiers, as lanes.stepper.stepTiers has it.
func (r *runner) tiers(seen reg.VecVirtual) {
	accept, settle, done := r.label(), r.label(), r.label()
	parts := []struct {
		pointer            reg.Register
		size, column, next operand.Mem
	}{
		{r.table, r.field(tierTableAt), r.field(columnTableAt), r.nextTable},
		{r.moves, r.field(tierMovesAt), r.field(columnMovesAt), r.nextMoves},
	}
	for _, part := range parts {
		build.MOVQ(part.column, r.scratch)
		build.ADDQ(part.pointer, r.scratch)
		build.MOVQ(r.scratch, part.next)
	}
	seeds := r.load(r.row(r.column, 1+seedRow))
	build.XORQ(r.tier, r.tier)
	build.INCQ(at(r.column, lowestAt))
	build.CMPQ(at(r.column, lowestAt), operand.U8(1))
	r.unless(build.JLE, func() {
		build.MOVQ(at(r.column, lowestAt), r.tier)
		build.DECQ(r.tier)
		r.clear(seen)
		build.CMPQ(r.tier, r.field(tiersAt))
		build.JGE(operand.LabelRef(done))
		for _, part := range parts {
			build.MOVQ(part.size, r.scratch)
			build.IMULQ(r.tier, r.scratch)
			build.ADDQ(r.scratch, part.pointer)
		}
		build.MOVQ(r.field(tierBytesAt), r.scratch)
		build.IMULQ(r.tier, r.scratch)
		build.ADDQ(r.scratch, r.queue)
		r.clear(seeds)
	})
	carries, last := r.carries(seeds), r.newLevel()
	r.eachVariant(func() {
		tier := r.label()
		build.Label(tier)
		r.levelsOfTier(last, nil, r.spelt(carries))
		build.ADDQ(r.unusedLevels, r.queue)
		build.ADDQ(r.field(tierTableAt), r.table)
		build.ADDQ(r.field(tierMovesAt), r.moves)
		build.INCQ(r.tier)
		build.CMPQ(r.tier, at(r.column, topAt))
		build.JB(operand.LabelRef(tier))
		r.clear(seen)
		build.CMPQ(r.tier, r.field(tiersAt))
		build.JEQ(operand.LabelRef(accept))
		r.test(last.read)
		build.JNE(operand.LabelRef(tier))
		build.JMP(operand.LabelRef(settle))
	})

	build.Label(accept)
	build.SUBQ(r.field(tierBytesAt), r.queue)
	r.eachHead(func() {
		build.CMPQ(r.field(gapLoopAt), operand.U8(endlessGap))
		r.unless(build.JNE, func() {
			r.move(r.load(r.row(r.queue, 1)), r.row(r.queue, 0))
			r.move(r.zero(), r.row(r.queue, 1))
		})
		r.orAnd(seen, r.load(indexed(r.queue, r.latest, 0)), r.row(r.head, watchRow))
		build.ADDQ(r.levelBytes, r.queue)
	})
	build.Label(settle)
	r.or(last.old, last.next, last.next)
	build.LEAQ(at(r.tier, -1), r.scratch)
	r.test(last.next)
	build.CMOVQEQ(r.scratch, r.tier)
	build.MOVQ(r.tier, at(r.column, topAt))
	build.Label(done)
	for _, part := range parts {
		build.MOVQ(part.next, part.pointer)
	}
}
