package approx

import (
	"math/bits"
	"unicode/utf8"

	"github.com/matchgen/matchgen/runtime/internal/raw"
	"github.com/matchgen/matchgen/runtime/internal/symbol"
)

// horizontal returns the rows in which the next column is one more, and one less, than this one.
// The rows of eq match the next symbol; x adds those where the diagonal is free for another reason.
func horizontal(eq, x, pv, mv uint64) (hp, hn, d0 uint64) {
	sum := eq&pv + pv
	return mv | ^(sum | (pv | x)), pv & (^sum | x), sum ^ pv | x
}

// rowsOf returns an entry's part of a table, by class, and the bit at which the entry begins there.
// The bits above the entry's belong to others, but carries only go up, so they do no harm.
func (e *Engine) rowsOf(all string, place int) (rows string, shift uint) {
	return all[8*(place>>6)*e.Alphabet.Size:], uint(place & 63)
}

// A trail holds the last columns of a scan, each at its number modulo 256. That is enough for a
// batch, and before it an occurrence of 64 symbols with 63 insertions.
type trail struct {
	eq, hp, d0 [256]uint64
	end        [256]int
}

// batch is how many columns a scan prepares at a time, so that its inner loop need not decode.
const batch = 128

// A front is the last column of a scan.
type front struct {
	pv, mv uint64
	excess int // of its last row over the bound
	column int
}

// scan lists the ends of an entry's occurrences within text[at:stop].
func (s *search) scan(text string, entry, at, stop int) {
	place, length := s.entry(entry)
	if length > 64 {
		s.scanLong(text, entry, at, stop)
		return
	}
	t, f := &s.trail, front{pv: ^uint64(0), excess: length - s.Bound}
	t.eq[0], t.end[0] = 0, at
	for at < stop {
		var last int
		if s.Forward != "" {
			last = t.prepare(s.Engine, place, text[:stop], f.column)
		} else {
			last = t.prepareFromSets(s.Engine, place, length, text[:stop], f.column)
		}
		for at = t.end[uint8(last)]; f.column < last; {
			if s.Metric == Damerau {
				f = t.advanceWithSwaps(f, last, 1<<(length-1))
			} else {
				f = t.advance(f, last, 1<<(length-1))
			}
			if f.excess > 0 {
				break
			}
			end, size := t.end[uint8(f.column)], 0
			if s.Metric == Levenshtein {
				size = end - t.end[uint8(t.start(f.column, length, f.excess+s.Bound))]
			}
			s.add(entry, end, f.excess+s.Bound, size)
		}
	}
}

// prepare looks up the rows that match a batch of symbols after a column, and returns its last column.
func (t *trail) prepare(e *Engine, place int, text string, column int) int {
	a := &e.Alphabet
	rows, shift := e.rowsOf(e.Forward, place)
	at, last, direct := t.end[uint8(column)], column+batch, a.Direct
	for {
		for ; column < last && at < len(text) && raw.U8(text, at) < utf8.RuneSelf; at++ {
			column++
			t.eq[uint8(column)], t.end[uint8(column)] = raw.U64(rows,
				8*int(raw.U8(direct, int(raw.U8(text, at)))))>>(shift&63), at+1
		}
		if column == last || at == len(text) {
			return column
		}
		class, width := a.At(text, at)
		column, at = column+1, at+width
		t.eq[uint8(column)], t.end[uint8(column)] = raw.U64(rows, 8*class)>>(shift&63), at
	}
}

func (t *trail) prepareFromSets(e *Engine, place, length int, text string, column int) int {
	for at, last := t.end[uint8(column)], column+batch; column < last && at < len(text); {
		r, width := symbol.At(text, at, e.Alphabet.Bytes)
		column, at = column+1, at+width
		t.eq[uint8(column)], t.end[uint8(column)] = e.matching(place, length, r), at
	}
	return column
}

// matching works out the rows of an entry that match a symbol, for an engine with no table of them.
func (e *Engine) matching(place, length int, r rune) (eq uint64) {
	for i := range length {
		if symbol.Distance(e.Sets.At(e.Symbols.At(place+i)), r) == 0 {
			eq |= 1 << i
		}
	}
	return eq
}

func bit(word, mask uint64) int {
	if word&mask != 0 {
		return 1
	}
	return 0
}

// advance goes on to the last column, or the first before it whose bottom row is within the bound.
func (t *trail) advance(f front, last int, bottom uint64) front {
	for f.column < last {
		f.column++
		eq := t.eq[uint8(f.column)]
		x := eq | f.mv
		hp, hn, d0 := horizontal(eq, x, f.pv, f.mv)
		t.hp[uint8(f.column)], t.d0[uint8(f.column)] = hp, d0
		f.pv, f.mv = hn<<1|^(x|hp<<1), hp<<1&x
		if f.excess += bit(hp, bottom) - bit(hn, bottom); f.excess <= 0 {
			break
		}
	}
	return f
}

func (t *trail) advanceWithSwaps(f front, last int, bottom uint64) front {
	for d0 := t.d0[uint8(f.column)]; f.column < last; {
		eq := t.eq[uint8(f.column+1)]
		x := eq | f.mv | (eq&^d0)<<1&t.eq[uint8(f.column)]
		var hp, hn uint64
		hp, hn, d0 = horizontal(eq, x, f.pv, f.mv)
		f.column++
		t.d0[uint8(f.column)] = d0
		f.pv, f.mv = hn<<1|^(x|hp<<1), hp<<1&x
		if f.excess += bit(hp, bottom) - bit(hn, bottom); f.excess <= 0 {
			break
		}
	}
	return f
}

// start follows the leftmost of the best paths back from a cell, and returns the column where it
// begins. Without swaps paths cannot cross, so no other begins earlier. The walk ends with the
// first edit, since only matches come before that.
func (t *trail) start(column, row, distance int) int {
	for distance > 0 && column > 0 {
		switch at, mask := uint8(column), uint64(1)<<((row-1)&63); {
		case t.hp[at]&mask != 0:
			column, distance = column-1, distance-1
		case t.eq[at]&mask != 0:
			column, row = column-1, row-1
		case t.d0[at]&mask == 0:
			column, row, distance = column-1, row-1, distance-1
		default:
			row, distance = row-1, distance-1
		}
	}
	return max(0, column-row)
}

// alignBack returns the earliest start of the least distant occurrences of an entry that end at end.
func (s *search) alignBack(text string, entry, end int) (start, distance int, ok bool) {
	place, length := s.entry(entry)
	if length > 64 {
		return s.alignBackLong(text, entry, end)
	}
	rows, shift := s.rowsOf(s.Backward, place)
	direct, bottom := s.Alphabet.Direct, uint64(1)<<(length-1)
	pv, mv, d0, before := ^uint64(0), uint64(0), uint64(0), uint64(0)
	score, distance := length, s.Bound
	// Each symbol beyond the entry's length costs an insertion.
	for beyond := -length; beyond < distance && end > s.floor; beyond++ {
		var eq uint64
		switch c := raw.U8(text, end-1); {
		case rows == "":
			r, width := symbol.Before(text, end, s.Alphabet.Bytes)
			eq, end = bits.Reverse64(s.matching(place, length, r))>>(64-length), end-width
		case c < utf8.RuneSelf:
			eq, end = raw.U64(rows, 8*int(raw.U8(direct, int(c))))>>(shift&63), end-1
		default:
			class, width := s.Alphabet.Before(text, end)
			eq, end = raw.U64(rows, 8*class)>>(shift&63), end-width
		}
		x := eq | mv | (eq&^d0)<<1&before
		if s.Metric == Damerau {
			before = eq
		}
		var hp, hn uint64
		hp, hn, d0 = horizontal(eq, x, pv, mv)
		score += bit(hp, bottom) - bit(hn, bottom)
		hp = hp<<1 | 1
		pv, mv = hn<<1|^(x|hp), hp&x
		if score <= distance && s.mayStart(text, end) {
			start, distance, ok = end, score, true
		}
	}
	return start, distance, ok
}
