package approx

import (
	"unicode/utf8"

	"github.com/matchgen/matchgen/runtime/internal/raw"
	"github.com/matchgen/matchgen/runtime/internal/symbol"
)

// try lists an end as a candidate if the entry occurs there, under a metric with no insertions or deletions.
func (s *search) try(text string, entry, end int) {
	if start, distance, ok := s.compare(text, entry, end); ok {
		s.add(entry, end, distance, end-start)
	}
}

// compare lays an entry against the symbols before end.
func (s *search) compare(text string, entry, end int) (start, distance int, ok bool) {
	first, length := s.entry(entry)
	if s.Forward == "" {
		return s.differences(text, first, length, end)
	}
	a := &s.Alphabet
	for place := first + length - 1; place >= first; place-- {
		if end <= s.floor {
			return 0, 0, false
		}
		class, width := int(a.Direct[text[end-1]]), 1
		if text[end-1] >= utf8.RuneSelf {
			class, width = a.Before(text, end)
		}
		end -= width
		if distance += int(^raw.U64(s.Forward, 8*(place>>6*a.Size+class)) >> (place & 63) & 1); distance > s.Bound {
			return 0, 0, false
		}
	}
	return end, distance, true
}

func (s *search) differences(text string, first, length, end int) (start, distance int, ok bool) {
	for place := first + length - 1; place >= first; place-- {
		if end <= s.floor {
			return 0, 0, false
		}
		r, width := symbol.Before(text, end, s.Alphabet.Bytes)
		d := symbol.Distance(s.Sets.At(s.Symbols.At(place)), r)
		switch end -= width; {
		case s.Metric == Hamming:
			distance += min(d, 1)
		case d > s.Delta:
			return 0, 0, false
		case s.Metric == Sum:
			distance += d
		default:
			distance = max(distance, d)
		}
		if distance > s.Bound {
			return 0, 0, false
		}
	}
	return end, distance, true
}
