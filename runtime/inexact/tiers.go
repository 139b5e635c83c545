package inexact

import (
	"math/bits"
	"slices"
)

// A track for each shortest factor takes hundreds of states for a regexp. In tiers an item's factors share
// theirs: tier n has the places that can come after n others in a factor, each n bits to the right of its own.
// So a literal's factor keeps one bit all the way, and the tiers that the text does not reach cost nothing.

// manyFactors is from how many on the factors of literals fill enough of a column of tiers.
const manyFactors = 256

// paysTiers reports whether those entries in a range that are scanned, and fit tiers, would take many flat lanes.
func (p *packer) paysTiers(from, to int, scanned func(entry int) bool) bool {
	if p.Subpattern > maxPlaces || p.Subpattern <= p.slack(p.Bound) {
		return false
	}
	left := manyFactors * p.Subpattern
	for entry := from; entry < to && left > 0; entry++ {
		if !scanned(entry) {
			continue
		}
		for _, one := range p.tieredPackets(entry) {
			for _, c := range one.tracks {
				left -= c.flatBits()
			}
		}
	}
	return left <= 0
}

// flatBits estimates the bits that a track in tiers would take flat.
func (c *circuit) flatBits() (states int) {
	const loose = 3 // folded tracks leave gaps, and repeat the states that they share
	for _, places := range c.tiers {
		states += bits.OnesCount64(places)
	}
	if c.count > 0 {
		return loose * states
	}
	return states
}

// tieredTracksOf returns the tracks in tiers of an item, unless it is a regexp that does not fit a word.
// Those of a regexp let a swap take either of the places that lead to one, which spares them a jump.
func (e *Engine) tieredTracksOf(g *graph) (tracks []*circuit, ok bool) {
	if g.literal {
		for sets := g.sets; len(sets) >= e.Subpattern; {
			part := sets[:min(len(sets), maxPlaces)]
			tracks, sets = append(tracks, lineOf(part).inTiers(e.Subpattern)), sets[len(part)-e.Subpattern+1:]
		}
		return tracks, true
	}
	c := g.circuit()
	if c == nil {
		return nil, false
	}
	if c = c.inTiers(e.Subpattern); c.tiers[0] == 0 {
		return nil, true
	}
	return []*circuit{c}, true
}

// inTiers returns c as a track for its factors of a length.
func (c *circuit) inTiers(length int) *circuit {
	whole, places := *c, c.accepts-1
	whole.tiers = slices.Repeat([]uint64{places}, length)
	return whole.within(0, places).within(length-1, places)
}

// within returns a track in tiers with only the factors that are at some places in a tier.
func (c *circuit) within(tier int, places uint64) *circuit {
	part := *c
	part.tiers = slices.Clone(c.tiers)
	part.tiers[tier] &= places
	for later := tier + 1; later < len(c.tiers); later++ {
		part.tiers[later] &= c.follow(part.tiers[later-1])
	}
	for earlier := tier - 1; earlier >= 0; earlier-- {
		part.tiers[earlier] &= c.leadingTo(part.tiers[earlier+1])
	}
	return &part
}

// extended adds some tiers for longer factors. They have the state that accepts too, where the item ends.
func (c *circuit) extended(tiers int) *circuit {
	for range tiers {
		c.tiers = append(c.tiers, c.follow(c.tiers[len(c.tiers)-1]))
	}
	return c
}

// leadingTo returns the states that have a successor among some.
func (w *wiring) leadingTo(states uint64) uint64 {
	before := w.steps & (states >> 1)
	for _, j := range w.jumps[:w.count] {
		before |= j.from & bits.RotateLeft64(states, -j.by)
	}
	return before
}

// at returns the bits that a track has in a tier, when its first tier is rotated by a shift. The tier that
// accepts has those of the one before.
func (c *circuit) at(tier, shift int) uint64 {
	tier = min(tier, len(c.tiers)-1)
	return bits.RotateLeft64(c.tiers[tier], shift-tier)
}

// shiftAmong returns the least shift at which a track needs no bit that is taken.
func (c *circuit) shiftAmong(taken []uint64) (shift int, ok bool) {
	for shift = range 64 {
		tier := 0
		for tier < len(taken) && c.at(tier, shift)&taken[tier] == 0 {
			tier++
		}
		if tier == len(taken) {
			return shift, true
		}
	}
	return 0, false
}
