package inexact

import (
	"math/bits"
	"slices"
)

// A few factors do not fill tiers, but those of a regexp can still share their states. A diagonal is the states
// of the tiers that steps join. A folded track lays diagonals side by side in a word, each a stride further round
// than the one before. So a step leads to the next bit, and all the edges of one jump lead equally far.

// fewJumps is the most at which folded tracks beat a track for each factor.
const fewJumps = 2

// A diagonal has a bit for each tier in which the place that is so many after the tier's number is a state.
// The tier after the last accepts.
type diagonal struct {
	offset int
	tiers  uint64
}

// folds returns flat tracks for a track in tiers, unless that takes too many. They accept after the least number
// of places, and after any more.
func (c *circuit) folds(least int) (tracks []*circuit, ok bool) {
	var room []diagonal
	for parts := []*circuit{c}; len(parts) > 0; parts = parts[1:] {
		part := parts[0]
		ends := part.endsOf(least)
		for left := part.tiers[0]; left != 0; {
			first, stride := part.gather(left, &ends, &room)
			if left &^= first; stride > 0 {
				tracks = append(tracks, part.fold(part.diagonalsFrom(first, &room), stride, least))
			} else if halves := part.halves(first, least); halves != nil {
				parts = append(parts, halves...)
			} else {
				return nil, false
			}
			if len(tracks)+len(parts) > 2*c.size {
				return nil, false
			}
		}
	}
	return tracks, true
}

// endsOf returns, for each first place, the last places of its factors of a length.
func (c *circuit) endsOf(length int) (ends [64]uint64) {
	for firsts := c.tiers[0]; firsts != 0; firsts &= firsts - 1 {
		places := firsts & -firsts
		for _, tier := range c.tiers[1:length] {
			places = c.follow(places) & tier
		}
		ends[bits.TrailingZeros64(firsts)] = places
	}
	return ends
}

// gather returns the first of some places, with those others whose factors meet its own and fit the same word.
// The stride is 0 if its own do not fit.
func (c *circuit) gather(places uint64, ends *[64]uint64, room *[]diagonal) (first uint64, stride int) {
	first = places & -places
	met, stride := ends[bits.TrailingZeros64(first)], strideOf(c.diagonalsFrom(first, room))
	for others := places &^ first; others != 0 && stride > 0; others &= others - 1 {
		if other, its := others&-others, ends[bits.TrailingZeros64(others)]; its&met != 0 {
			if fitting := strideOf(c.diagonalsFrom(first|other, room)); fitting > 0 {
				first, met, stride = first|other, met|its, fitting
			}
		}
	}
	return first, stride
}

// halves divides the factors from a place by where they are in the last of so many tiers in which they differ.
// It returns nil if there is none.
func (c *circuit) halves(place uint64, tiers int) []*circuit {
	whole := c.within(0, place)
	for tier, places := range slices.Backward(whole.tiers[:tiers]) {
		high := places
		for range bits.OnesCount64(places) / 2 {
			high &= high - 1
		}
		if high != places {
			return []*circuit{whole.within(tier, high), whole.within(tier, places&^high)}
		}
	}
	return nil
}

// diagonalsFrom returns the states of the factors that begin at some places, in a room that it overwrites.
func (c *circuit) diagonalsFrom(places uint64, room *[]diagonal) []diagonal {
	list := (*room)[:0]
	for tier := range c.tiers {
		states := uint64(1) << tier
		if places &= c.tiers[tier]; tier == len(c.tiers)-1 {
			states *= 3
		}
		for some := places; some != 0; some &= some - 1 {
			offset := bits.TrailingZeros64(some) - tier
			if i := slices.IndexFunc(list, func(d diagonal) bool { return d.offset == offset }); i >= 0 {
				list[i].tiers |= states
			} else {
				list = append(list, diagonal{offset, states})
			}
		}
		places = c.follow(places)
	}
	*room = list
	return list
}

// laid returns the bits that some diagonals take at a stride, or 0 if two states would share one.
func laid(diagonals []diagonal, stride int) (taken uint64) {
	for _, d := range diagonals {
		some := bits.RotateLeft64(d.tiers, d.offset*stride)
		if taken&some != 0 {
			return 0
		}
		taken |= some
	}
	return taken
}

// strideOf returns a stride at which some diagonals leave a bit free, so that no step need go round the word; or 0.
func strideOf(diagonals []diagonal) int {
	for stride := 1; stride < 64; stride++ {
		if taken := laid(diagonals, stride); taken != 0 && ^taken != 0 {
			return stride
		}
	}
	return 0
}

func (c *circuit) fold(diagonals []diagonal, stride, least int) *circuit {
	taken, turn := laid(diagonals, stride), 0
	for other := range 64 {
		if bits.RotateLeft64(taken, other) < bits.RotateLeft64(taken, turn) {
			turn = other
		}
	}
	bit := func(tier, place int) int { return (tier + (place-tier)*stride + turn) & 63 }
	folded := &circuit{wiring: wiring{size: bits.Len64(bits.RotateLeft64(taken, turn))}}
	folded.reads = make([]reading, 0, bits.OnesCount64(taken))
	for _, d := range diagonals {
		folded.accepts |= bits.RotateLeft64(d.tiers>>least<<least, d.offset*stride+turn)
		for tiers := d.tiers &^ (1 << len(c.tiers)); tiers != 0; tiers &= tiers - 1 {
			tier := bits.TrailingZeros64(tiers)
			place, from := tier+d.offset, bit(tier, tier+d.offset)
			if place == len(c.reads) {
				continue // the item has ended
			}
			if folded.reads = append(folded.reads, reading{int32(from), c.reads[place].set}); tier == 0 {
				folded.first |= 1 << from
			}
			if tier == len(c.tiers)-1 {
				folded.link(1<<from, 1)
				folded.brink |= 2 << from
				continue
			}
			for next := c.follow(1<<place) & c.tiers[tier+1]; next != 0; next &= next - 1 {
				folded.link(1<<from, (bit(tier+1, bits.TrailingZeros64(next))-from)&63)
			}
		}
	}
	return folded
}
