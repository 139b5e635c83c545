package inexact

import (
	"math/bits"
	"slices"
)

// A few factors do not fill tiers, but those of a regexp can still share their states. A diagonal is the states
// of the tiers that steps join. A folded track lays diagonals side by side in a word, each a stride further round
// than the one before. So a step leads to the next bit, and all the edges of one jump lead equally far.

// diagonals has, for each difference between a place and its tier, a bit for each tier that has such a state.
// The tier after the last accepts.
type diagonals [2 * maxPlaces]uint64

// fewJumps is the most at which folded tracks beat a track for each factor.
const fewJumps = 2

// folds returns flat tracks for a track in tiers, unless that takes too many. They accept after
// the least number of places, and after any more.
func (c *circuit) folds(least int) (tracks []*circuit, ok bool) {
	for parts := []*circuit{c}; len(parts) > 0; parts = parts[1:] {
		part := parts[0]
		for left := part.tiers[0]; left != 0; {
			first, together, stride := part.gather(left)
			if left &^= first; stride > 0 {
				tracks = append(tracks, part.fold(together, stride, least))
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

// gather returns the first of some places, with those others whose factors meet its own and fit the same word.
// The stride is 0 if its own do not fit.
func (c *circuit) gather(places uint64) (first uint64, together *diagonals, stride int) {
	first = places & -places
	together = c.diagonalsFrom(first)
	stride = together.stride()
	for others := places &^ first; others != 0 && stride > 0; others &= others - 1 {
		other := others & -others
		more := c.diagonalsFrom(first | other)
		if more.size() < together.size()+c.diagonalsFrom(other).size() {
			if fitting := more.stride(); fitting > 0 {
				first, together, stride = first|other, more, fitting
			}
		}
	}
	return first, together, stride
}

// halves divides the factors from a place by where they are in the last of so many tiers in which they differ.
// It returns nil if there is none.
func (c *circuit) halves(place uint64, tiers int) (halves []*circuit) {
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

// diagonalsFrom returns the states of the factors that begin at some places.
func (c *circuit) diagonalsFrom(places uint64) *diagonals {
	d := new(diagonals)
	for tier := range c.tiers {
		states := uint64(1) << tier
		if places &= c.tiers[tier]; tier == len(c.tiers)-1 {
			states *= 3
		}
		for some := places; some != 0; some &= some - 1 {
			d[maxPlaces+bits.TrailingZeros64(some)-tier] |= states
		}
		places = c.follow(places)
	}
	return d
}

func (d *diagonals) size() (states int) {
	for _, tiers := range d {
		states += bits.OnesCount64(tiers)
	}
	return states
}

// laid returns the bits that the diagonals take at a stride, or 0 if two states would share one.
func (d *diagonals) laid(stride int) (taken uint64) {
	for i, tiers := range d {
		some := bits.RotateLeft64(tiers, i*stride)
		if taken&some != 0 {
			return 0
		}
		taken |= some
	}
	return taken
}

// stride returns a stride at which the diagonals leave a bit free, so that no step need go round the word; or 0.
func (d *diagonals) stride() int {
	for stride, room := 1, d.size() < 64; stride < 64 && room; stride++ {
		if d.laid(stride) != 0 {
			return stride
		}
	}
	return 0
}

func (c *circuit) fold(d *diagonals, stride, least int) *circuit {
	taken, turn := d.laid(stride), 0
	for other := range 64 {
		if bits.RotateLeft64(taken, other) < bits.RotateLeft64(taken, turn) {
			turn = other
		}
	}
	bit := func(tier, place int) int { return (tier + (maxPlaces+place-tier)*stride + turn) & 63 }
	folded := &circuit{wiring: wiring{size: bits.Len64(bits.RotateLeft64(taken, turn))}}
	for i, tiers := range d {
		folded.accepts |= bits.RotateLeft64(tiers>>least<<least, i*stride+turn)
	}
	for _, r := range c.reads {
		for tier, place := 0, int(r.state); tier < len(c.tiers); tier++ {
			if d[maxPlaces+place-tier]>>tier&1 == 0 {
				continue
			}
			from := bit(tier, place)
			if folded.reads = append(folded.reads, reading{int32(from), r.set}); tier == 0 {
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
