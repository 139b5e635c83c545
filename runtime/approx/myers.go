package approx

import (
	"unicode/utf8"

	"github.com/matchgen/matchgen/runtime/internal/raw"
)

// horizontal returns the rows in which the next column is one more, and one less, than this one.
// The rows of eq match the next symbol; x adds those where the diagonal is free for another reason.
func horizontal(eq, x, pv, mv uint64) (hp, hn, d0 uint64) {
	sum := eq&pv + pv
	return mv | ^(sum | (pv | x)), pv & (^sum | x), sum ^ pv | x
}

// rowsOf returns an entry's part of a table, by class, and the bit at which the entry begins there.
// The bits above the entry's belong to others, but carries only go up, so they do no harm.
func (e *Engine) rowsOf(table string, place int) (rows string, shift uint) {
	return table[8*(place>>6)*e.Alphabet.Size:], uint(place & 63)
}

// scan lists the ends of an entry's occurrences within text[at:stop].
func (s *search) scan(text string, entry, at, stop int) {
	place, length := s.entry(entry)
	if length > 64 {
		s.scanLong(text, entry, at, stop)
		return
	}
	rows, shift := s.rowsOf(s.Forward, place)
	direct, swaps, last := s.Alphabet.Direct, s.Metric == Damerau, uint(length-1)
	pv, mv, d0, before := ^uint64(0), uint64(0), uint64(0), uint64(0)
	excess := length - s.Bound
	for text = text[:stop]; at < len(text); {
		class, width := int(raw.U8(direct, int(text[at]))), 1
		if text[at] >= utf8.RuneSelf {
			class, width = s.Alphabet.At(text, at)
		}
		at += width
		eq := raw.U64(rows, 8*class) >> (shift & 63)
		x := eq | mv
		if swaps {
			x |= (eq &^ d0) << 1 & before
			d0, before = (eq&pv+pv)^pv|x, eq
		}
		hp, hn, _ := horizontal(eq, x, pv, mv)
		excess += int(hp>>(last&63)&1) - int(hn>>(last&63)&1)
		pv, mv = hn<<1|^(x|hp<<1), hp<<1&x
		if excess <= 0 {
			s.add(entry, at, excess+s.Bound)
		}
	}
}

// alignBack returns the earliest start of the least distant occurrences of an entry that end at end.
func (s *search) alignBack(text string, entry, end int) (start, distance int, ok bool) {
	place, length := s.entry(entry)
	if length > 64 {
		return s.alignBackLong(text, entry, end)
	}
	rows, shift := s.rowsOf(s.Backward, place)
	direct, swaps, last := s.Alphabet.Direct, s.Metric == Damerau, uint(length-1)
	pv, mv, d0, before := ^uint64(0), uint64(0), uint64(0), uint64(0)
	score, distance := length, s.Bound
	// Each symbol beyond the entry's length costs an insertion.
	for beyond := -length; beyond < distance && end > s.floor; beyond++ {
		c := raw.U8(text, end-1)
		class, width := int(raw.U8(direct, int(c))), 1
		if c >= utf8.RuneSelf {
			class, width = s.Alphabet.Before(text, end)
		}
		end -= width
		eq := raw.U64(rows, 8*class) >> (shift & 63)
		x := eq | mv
		if swaps {
			x |= (eq &^ d0) << 1 & before
			d0, before = (eq&pv+pv)^pv|x, eq
		}
		hp, hn, _ := horizontal(eq, x, pv, mv)
		score += int(hp>>(last&63)&1) - int(hn>>(last&63)&1)
		hp = hp<<1 | 1
		pv, mv = hn<<1|^(x|hp), hp&x
		if score <= distance && s.mayStart(text, end) {
			start, distance, ok = end, score, true
		}
	}
	return start, distance, ok
}
