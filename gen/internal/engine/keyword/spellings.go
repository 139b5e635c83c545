package keyword

import (
	"slices"
	"unicode/utf8"

	"github.com/matchgen/matchgen/gen/internal/plan"
	"github.com/matchgen/matchgen/gen/internal/prefilter"
	"github.com/matchgen/matchgen/spec"
)

// shapes returns the first bytes of every spelling of every word, or nil if they are too many.
func (s *set) shapes() (all []prefilter.Shape) {
	const mostForOneWord = 8
	for _, word := range s.words {
		shapes, open := []prefilter.Shape{nil}, true
		s.eachSymbol(word[:min(len(word), 4*prefilter.MaxPlaces)], func(r rune) {
			spellings := prefilter.Spellings(s.matches(r), !s.runes)
			fits := len(shapes[0]) < prefilter.MaxPlaces && len(shapes)*len(spellings) <= mostForOneWord
			if open = open && fits && r != utf8.RuneError; !open {
				return
			}
			var longer []prefilter.Shape
			for _, shape := range shapes {
				for _, spelling := range spellings {
					longer = append(longer, slices.Concat(shape, spelling))
				}
			}
			shapes = longer
		})
		if all = append(all, shapes...); len(all) > prefilter.MaxShapes {
			return nil
		}
	}
	return all
}

// prefixes returns the first bytes of every spelling of every word, ASCII case aside.
func (s *set) prefixes() *prefilter.Prefixes {
	p, _ := plan.Shared(s.Problem, "keyword prefixes", func() (*prefilter.Prefixes, error) {
		var all []string
		var limit int
		var extend func(prefix []byte, rest string)
		extend = func(prefix []byte, rest string) {
			if rest == "" || len(prefix) >= limit {
				all = append(all, string(prefix[:min(len(prefix), limit)]))
				return
			}
			r, size := utf8.DecodeRuneInString(rest)
			for orbit := s.matches(r); len(orbit) > 0; orbit = orbit[2:] {
				for c := orbit[0]; c <= orbit[1]; c++ {
					if c < 'A' || c > 'Z' { // the filter folds those itself
						extend(utf8.AppendRune(prefix, c), rest[size:])
					}
				}
			}
		}
		for _, word := range s.words {
			if s.runes {
				limit = prefilter.MaxPrefix
				extend(make([]byte, 0, 2*prefilter.MaxPrefix), word)
			} else {
				all = append(all, word)
			}
		}
		return prefilter.NewPrefixes(all, s.Case != spec.CaseExact), nil
	})
	return p
}

// A run is a stretch of one word whose spellings all have one length.
type run struct {
	shape                prefilter.Shape
	leadBytes, leadRunes int
	span                 int // least bytes from its start to the end of the word
}

// runs splits the only word at the runes whose spellings differ in length.
func (s *set) runs() (runs []run) {
	spellings := map[rune][]prefilter.Shape{}
	bytes, runes, least, open := 0, 0, 0, false
	s.eachSymbol(s.words[0], func(r rune) {
		if spellings[r] == nil {
			spellings[r] = prefilter.Spellings(s.matches(r), !s.runes)
		}
		fixed := len(spellings[r]) == 1
		if fixed && !open {
			runs = append(runs, run{leadBytes: bytes, leadRunes: runes, span: -least})
		}
		if open = fixed; fixed {
			runs[len(runs)-1].shape = append(runs[len(runs)-1].shape, spellings[r][0]...)
		}
		if runes, least = runes+1, least+len(spellings[r][0]); s.runes {
			bytes += utf8.RuneLen(r)
		} else {
			bytes++
		}
	})
	for i := range runs {
		runs[i].span += least
	}
	return runs
}
