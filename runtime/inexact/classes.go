package inexact

import (
	"slices"
	"unicode/utf8"

	"github.com/matchgen/matchgen/runtime/internal/lanes"
	"github.com/matchgen/matchgen/runtime/internal/raw"
	"github.com/matchgen/matchgen/runtime/internal/symbol"
)

// A classes holds the class of each symbol of a stretch of text, at the symbol's last byte.
type classes struct {
	from  int
	ahead int // how much to add at once
	list  []uint16
}

// classesOf returns the classes from an offset on: some, and none past until.
func (s *search) classesOf(text string, at, until int) []uint16 {
	const most, mostAhead = 16 << 10, 2 << 10
	c := &s.classes
	if at < c.from || at >= c.from+len(c.list) {
		if at != c.from+len(c.list) || len(c.list) > most {
			c.from, c.list = symbol.Floor(text, at, s.bytes), c.list[:0]
		}
		s.classify(text, min(until, at+c.ahead))
		c.ahead = min(2*c.ahead, mostAhead)
	}
	return c.list[at-c.from : min(until-c.from, len(c.list))]
}

// classify extends the classes to an offset, and to the end of the symbol there.
func (s *search) classify(text string, to int) {
	c := &s.classes
	done := len(c.list)
	text, to = text[c.from:], to-c.from
	list, direct := slices.Grow(c.list, to+utf8.UTFMax-done)[:to+utf8.UTFMax], s.Alphabet.Direct
	wide := byte(utf8.RuneSelf)
	if s.bytes {
		wide = 0
	}
	classOf := func(at int) uint16 { return uint16(raw.U8(direct, int(raw.U8(text, at)))) }
	for done < to {
		for ; done+4 <= to && raw.U32(text, done)&(0x01010101*uint32(wide)) == 0; done += 4 {
			*raw.Element(list, done), *raw.Element(list, done+1) = classOf(done), classOf(done+1)
			*raw.Element(list, done+2), *raw.Element(list, done+3) = classOf(done+2), classOf(done+3)
		}
		for ; done < to && raw.U8(text, done)&wide == 0; done++ {
			*raw.Element(list, done) = classOf(done)
		}
		if done < to {
			class, width := s.Alphabet.At(text, done)
			list[done], list[done+1], list[done+2] = lanes.NoClass, lanes.NoClass, lanes.NoClass
			list[done+width-1], done = uint16(class), done+width
		}
	}
	c.list = list[:done]
}
