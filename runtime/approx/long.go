package approx

import (
	"slices"

	"github.com/matchgen/matchgen/runtime/internal/raw"
)

// A block is 64 rows of a column.
type block struct {
	pv, mv, d0 uint64
	score      int // of its last row
}

// A column is Myers's state for an entry of more than 64 symbols. It keeps only the blocks down to
// the last that is within the bound, as in Esko Ukkonen's cut-off.
type column struct {
	blocks        []block
	rows          string
	stride        int // bytes from one block's rows to the next
	length, bound int
	swaps         bool
	before        int // class of the symbol before
}

func (s *search) column(table string, entry int) column {
	place, length := s.entry(entry)
	s.blocks = slices.Grow(s.blocks[:0], (length+63)/64)
	c := column{
		blocks: s.blocks, stride: 8 * s.Alphabet.Size, length: length, bound: s.Bound, swaps: s.Metric == Damerau,
	}
	c.rows, _ = s.rowsOf(table, place)
	for score := 0; score <= c.bound && !c.whole(); {
		score = c.extend(score)
	}
	return c
}

func (c *column) whole() bool { return 64*len(c.blocks) >= c.length }

// extend adds a block below a row with the given score, and returns the block's own.
func (c *column) extend(score int) int {
	score += min(64, c.length-64*len(c.blocks))
	c.blocks = c.blocks[:len(c.blocks)+1]
	c.blocks[len(c.blocks)-1] = block{pv: ^uint64(0), d0: ^uint64(0), score: score}
	return score
}

// step advances over a symbol, with the top row rising by rise, and returns the distance or
// something over the bound.
func (c *column) step(class int, rise uint64) int {
	if score := c.blocks[len(c.blocks)-1].score; score <= c.bound && !c.whole() {
		c.extend(score)
	}
	var fall, swapped uint64
	for i := range c.blocks {
		b := &c.blocks[i]
		eq := raw.U64(c.rows, i*c.stride+8*class)
		x := eq | b.mv
		if c.swaps {
			free := eq &^ b.d0
			x |= (free<<1 | swapped) & raw.U64(c.rows, i*c.stride+8*c.before)
			swapped = free >> 63
		}
		hp, hn, d0 := horizontal(eq|fall, x|fall, b.pv, b.mv)
		last := uint(min(63, c.length-1-64*i)) & 63
		b.score += int(hp>>last&1) - int(hn>>last&1)
		hp, rise = hp<<1|rise, hp>>63
		hn, fall = hn<<1|fall, hn>>63
		b.pv, b.mv, b.d0 = hn|^(x|hp), hp&x, d0
	}
	c.before = class
	n := len(c.blocks)
	if score := c.blocks[n-1].score; score <= c.bound && c.whole() {
		return score
	}
	for n > 1 && c.blocks[n-1].score > c.bound+64 && c.blocks[n-2].score > c.bound {
		n--
	}
	c.blocks = c.blocks[:n]
	return c.bound + 1
}

func (s *search) scanLong(text string, entry, at, stop int) {
	c := s.column(s.Forward, entry)
	for at < stop {
		class, width := s.Alphabet.At(text, at)
		at += width
		if score := c.step(class, 0); score <= s.Bound {
			s.add(entry, at, score, 0)
		}
	}
}

func (s *search) alignBackLong(text string, entry, end int) (start, distance int, ok bool) {
	c := s.column(s.Backward, entry)
	distance = s.Bound
	for beyond := -c.length; beyond < distance && end > s.floor; beyond++ {
		class, width := s.Alphabet.Before(text, end)
		end -= width
		if score := c.step(class, 1); score <= distance && s.mayStart(text, end) {
			start, distance, ok = end, score, true
		}
	}
	return start, distance, ok
}
