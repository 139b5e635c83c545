//go:build !purego

package lanes

import (
	"math/bits"

	"github.com/matchgen/matchgen/runtime/internal/simd"
)

// countRound returns how many alignments count tries at once, or 0 with no vector unit.
func countRound() int {
	switch {
	case simd.AVX512():
		return 256
	case simd.AVX2():
		return 128
	}
	return 0
}

// count tries a round from at, and more as long as they start by last. It returns the first in
// which an alignment passes, with a bit for each in masks, or else the start of the next round.
func count(c *Count, keys string, at, last int, masks *[4]uint64) int {
	if simd.AVX512() {
		return countAVX512(c.Probes, c.Lead, c.Bound, keys, at, last, masks)
	}
	return countAVX2(c.Probes, c.Lead, c.Bound, keys, at, last, masks)
}

func editLanes() int {
	switch {
	case simd.AVX512():
		return 32
	case simd.AVX2():
		return 16
	}
	return 2
}

// edits runs each lane from its offset. For each block it sets the bits of the lanes that came within the bound.
func edits(f *Factor, keys string, offsets *[32]uint32, hits []uint32) {
	switch wide := simd.AVX512(); {
	case wide && f.Swaps:
		swapsAVX512(f.Table, f.rows(), f.Length, f.Bound, keys, offsets, hits)
	case wide:
		editsAVX512(f.Table, f.rows(), f.Length, f.Bound, keys, offsets, hits)
	case f.Swaps:
		swapsAVX2(f.Table, f.rows(), f.Length, f.Bound, keys, offsets, hits)
	default:
		editsAVX2(f.Table, f.rows(), f.Length, f.Bound, keys, offsets, hits)
	}
}

//go:noescape
func countAVX512(probes string, lead, bound int, keys string, at, last int, masks *[4]uint64) int

//go:noescape
func countAVX2(probes string, lead, bound int, keys string, at, last int, masks *[4]uint64) int

//go:noescape
func editsAVX512(table string, rows uint64, length, bound int, keys string, offsets *[32]uint32, hits []uint32)

//go:noescape
func swapsAVX512(table string, rows uint64, length, bound int, keys string, offsets *[32]uint32, hits []uint32)

//go:noescape
func editsAVX2(table string, rows uint64, length, bound int, keys string, offsets *[32]uint32, hits []uint32)

//go:noescape
func swapsAVX2(table string, rows uint64, length, bound int, keys string, offsets *[32]uint32, hits []uint32)

// Vectorised reports whether an [Automaton] runs on a vector unit.
func Vectorised() bool { return simd.AVX2() }

// Width returns how many lanes of an [Automaton] a vector has.
func Width() int {
	if simd.AVX512() {
		return wide
	}
	return narrow
}

func run(a *Automaton, s *State, lanes, levels int, classes []uint16, watching bool) (read int, hits uint64) {
	switch {
	case a.resides && simd.AVX512() && a.width == narrow:
		return halfResidentAVX512(a, s, levels, classes, watching)
	case a.resides && simd.AVX512():
		return residentAVX512(a, s, levels, classes, watching)
	}
	columns := a.columnsOf(lanes)
	switch {
	case a.width == narrow && simd.AVX2():
		read, hits = runAVX2(a, s, columns, levels, classes, watching)
	case simd.AVX512():
		read, hits = runAVX512(a, s, columns, levels, classes, watching)
	default:
		return a.runPlain(s, lanes, levels, classes, watching)
	}
	return read, bits.RotateLeft64(hits, columns*a.width)
}

// These take one column.

//go:noescape
func halfResidentAVX512(a *Automaton, s *State, levels int, classes []uint16, watching bool) (read int, hits uint64)

//go:noescape
func residentAVX512(a *Automaton, s *State, levels int, classes []uint16, watching bool) (read int, hits uint64)

// These rotate the hits right by a column's lanes after each column.

//go:noescape
func runAVX512(a *Automaton, s *State, columns, levels int, classes []uint16, watching bool) (read int, hits uint64)

//go:noescape
func runAVX2(a *Automaton, s *State, columns, levels int, classes []uint16, watching bool) (read int, hits uint64)
