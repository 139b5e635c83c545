package inexact

import (
	"slices"
	"unicode/utf8"

	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/runtime/internal/raw"
)

// A mark is the end of a filter's hit. A filtered scan reads only the text around its marks.

func (e *Engine) filters() bool { return e.Filters != nil || e.GramLength > 0 }

// markHits tells the groups of the filters' hits that end after lo and by hi.
func (s *search) markHits(text string, lo, hi int) {
	s.active = slices.DeleteFunc(s.active, s.retire)
	// With more hits than this, reading the whole chunk is cheaper than listing them.
	left := (hi - lo + 64) * (len(s.layout.groups) + 1) / 4
	for i := range s.Filters {
		f := &s.Filters[i]
		from := s.back(text, s.origin, lo, f.Longest)
		f.Engine.Overlapping(raw.LendText(text[:hi]), from, raw.LendYield(func(m runtime.Match) bool {
			for uses := f.Uses.At(m.Pattern); uses != "" && m.End > lo; uses, left = uses[8:], left-1 {
				s.markPlace(uses.At(0), uses.At(1), m.End)
			}
			return left >= 0
		}))
	}
	if s.GramLength > 0 {
		left = s.markGrams(text, lo, hi, left)
	}
	if left < 0 {
		s.flood(text, lo, hi)
	}
}

// retire drops the marks that a scan is done with, and reports whether it can only wait for another.
func (s *search) retire(c *scan) bool {
	if c.group == nil || !c.filtered {
		return false
	}
	old := 0
	for old < c.mark && (s.passed-c.marks[old])/utf8.UTFMax > c.span {
		old++
	}
	c.marks, c.mark = append(c.marks[:0], c.marks[old:]...), c.mark-old
	c.listed = len(c.marks) > 0 || len(c.pending()) > 0 || c.at < c.awake || c.looping()
	return !c.listed
}

// markPlace marks the scans that hold a place of an entry.
func (s *search) markPlace(entry, place, at int) {
	h, first, last := s.layout.homes[entry], 0, 0
	if h.segments > 0 {
		first, last = place/segmentPlaces, min((place+s.Subpattern-1)/segmentPlaces, int(h.segments)-1)
	}
	for segment := first; segment <= last; segment++ {
		s.addMark(&s.scans[int(h.group)+segment], at)
	}
}

func (s *search) addMark(c *scan, at int) {
	i := len(c.marks)
	for i > 0 && c.marks[i-1] > at {
		i--
	}
	if c.filtered && (i == 0 || c.marks[i-1] < at) {
		c.marks = slices.Insert(c.marks, i, at)
	}
	if !c.listed {
		s.active, c.listed = append(s.active, c), true
	}
}

// flood replaces the marks of a chunk by some that keep every scan awake through it.
func (s *search) flood(text string, lo, hi int) {
	s.flooded = true
	for i := range s.layout.groups {
		c := &s.scans[i]
		c.marks = slices.DeleteFunc(c.marks, func(at int) bool { return at > lo })
		for at := s.ahead(text, lo, 1); at < hi && c.filtered; at = s.ahead(text, at, c.span) {
			s.addMark(c, at)
		}
		s.addMark(c, hi)
	}
}
