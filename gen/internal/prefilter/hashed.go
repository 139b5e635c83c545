package prefilter

// The design of a table.Grams, the first stage that serves any number of strings on any CPU. It costs
// a hash and a load for each sample of the text, and from 8 to 64 bytes of table for each string.

import (
	"bytes"
	"cmp"
	"fmt"
	"math/bits"
	"slices"

	"github.com/matchgen/matchgen/gen/internal/stats"
	"github.com/matchgen/matchgen/runtime/table"
)

const (
	// Cycles for one sample, in the AVX2 kernels and in plain Go. One of a pair costs pairFactor times as much.
	vectorSampleCost, scalarSampleCost, pairFactor = 0.75, 1.6, 1.1
	// listCost is the cycles for each byte that the sieve takes to read the blocks, empty or not.
	listCost = 0.06
	// slotsPerKey keeps false hits under 3% until a table reaches its largest size. Pairs may take fewer.
	slotsPerKey = 32
	// busyRate is the prefixes for each byte from which a short text mostly has one.
	busyRate = 0.002
	// maxGramBits stays within a level 2 cache beside the trie.
	maxGramBits = 17
	// Each bit past cachedGramBits adds uncachedCost to a sample.
	cachedGramBits, uncachedCost = 14, 0.15
)

// A sampling is a way to hash the text: once in every stride bytes, under one or two lengths of q-gram.
type sampling struct {
	stride  int
	lengths []int
	// ignored, if not 0, is the bits of a q-gram's last byte that do not count. The shortest strings then end
	// a byte too soon, and are entered once for each value of the other bits.
	ignored byte
	bits    int // of a hash
	// Cycles for each byte, confirmation included, with AVX2 and with no vector unit.
	cost, scalarCost float64
}

// Hashed designs a filter for any number of strings. It looks up hashed q-grams of the text, or runs a
// Pearson stage where that is faster, and sifts what passes by whole prefixes.
func Hashed(p *Prefixes, goal Goal) Design {
	best := p.bestSampling(goal, func(s sampling) float64 { return s.cost })
	d := Design{Cost: best.cost, ScalarCost: best.scalarCost}
	d.Filter = table.Filter{Min: shortest(p.long), Grams: p.gramTable(best), Sieve: p.sieve()}
	d.Filter.Busy = float32(p.Rate(goal.Text)) > busyRate
	d.Summary = fmt.Sprintf("%d prefixes, by %v-grams at a stride of %d in %d slots",
		len(p.sorted), best.lengths, best.stride, len(d.Filter.Grams.Slots))
	p.addPearson(&d, d.Cost, goal)
	d.Summary += ", then whole"
	return d
}

// WithGrams returns a Teddy design with hashed q-grams, if they are faster with AVX2, or clearly so with
// no vector unit. They take about 50 bytes of source for each string, and 500 more.
func WithGrams(d Design, p *Prefixes, goal Goal) Design {
	best := p.bestSampling(goal, func(s sampling) float64 { return s.cost })
	// AVX-512 must have a stage of its own, since there Teddy is twice as fast.
	if d.Filter.Pearson != nil && float32(best.cost) < float32(d.narrowCost) {
		d.Filter.Teddy.Full, d.Cost = true, d.Cost-float64((1-wideShare)*(d.narrowCost-best.cost))
	} else {
		best = p.bestSampling(goal, func(s sampling) float64 { return s.scalarCost })
		if float32(1.25*best.scalarCost) >= float32(d.ScalarCost) {
			return d
		}
		d.Filter.Teddy.Sparse = d.Filter.Sieve == nil
	}
	d.Filter.Grams, d.Filter.Sieve, d.ScalarCost = p.gramTable(best), p.sieve(), best.scalarCost
	return d
}

func (p *Prefixes) bestSampling(goal Goal, cost func(sampling) float64) sampling {
	var all []sampling
	sieved := p.Rate(goal.Text)
	for _, s := range p.samplings() {
		roles := p.roles(s)
		most := min(maxGramBits, max(8, bits.Len(uint(slotsPerKey*(len(roles[0].alone)+len(roles[0].first))))))
		for s.bits = most; s.bits == most || s.stride == 2 && s.bits >= max(8, most-2); s.bits-- {
			s.estimate(siftedCost(p.candidates(s, roles, goal.Text), sieved, goal))
			all = append(all, s)
		}
	}
	return slices.MinFunc(all, func(a, b sampling) int { return cmp.Compare(float32(cost(a)), float32(cost(b))) })
}

// estimate sets the costs, given that of what follows the first stage.
func (s *sampling) estimate(after float64) {
	s.cost, s.scalarCost = listCost+after, listCost+after
	samples, uncached := 1/float64(s.stride), float64(uncachedCost*float64(max(0, s.bits-cachedGramBits)))
	if s.stride == 2 {
		samples *= pairFactor
	}
	for _, q := range s.lengths {
		each := scalarSampleCost
		if q <= 4 && s.stride <= 2 {
			each = vectorSampleCost
		}
		s.cost += float64((each + uncached) * samples)
		s.scalarCost += float64((scalarSampleCost + uncached) * samples)
	}
}

func (p *Prefixes) samplings() (all []sampling) {
	least := shortest(p.long)
	for long := min(least, MaxPrefix); long <= MaxPrefix; long++ {
		all = append(all, sampling{stride: 1, lengths: slices.Compact([]int{min(least, MaxPrefix), long})})
	}
	for _, stride := range []int{1, 2, 4} {
		if stride > 1 && len(p.long) > 1<<maxGramBits/4 {
			return all // a larger stride needs more q-grams, and the table is full
		}
		for _, q := range []int{4, MaxPrefix} {
			s := sampling{stride: stride, lengths: []int{min(q, least-stride+1)}}
			same := func(t sampling) bool { return t.stride == stride && slices.Equal(t.lengths, s.lengths) }
			if s.lengths[0] > 1 && !slices.ContainsFunc(all, same) {
				all = append(all, s)
			}
		}
	}
	if least == 3 || least == 4 {
		for _, ignored := range []byte{0xF8, 0xF0, 0xE0} {
			all = append(all, sampling{stride: 2, lengths: []int{least}, ignored: ignored})
		}
	}
	return all
}

// A role is the distinct q-grams that a sample may find at one offset of a string. At a stride of 2,
// a string that is long enough has a first and a second q-gram, two bytes apart, and needs both.
type role struct {
	alone, first, second []string
	both                 []string // what the first and second of a string span
}

// roles returns a role for each offset within a stride.
func (p *Prefixes) roles(s sampling) []role {
	if s.stride == 1 {
		return []role{{alone: p.cut(s.lengths)}}
	}
	roles, q := make([]role, s.stride), s.lengths[0]
	for offset := range roles {
		r := &roles[offset]
		for _, prefix := range p.long {
			if rest := prefix[offset:]; s.stride == 2 && len(rest) >= q+2 {
				r.first, r.second = append(r.first, rest[:q]), append(r.second, rest[2:q+2])
				r.both = append(r.both, rest[:q+2])
			} else {
				r.alone = append(r.alone, rest[:min(q, len(rest))])
			}
		}
		for _, keys := range []*[]string{&r.alone, &r.first, &r.second, &r.both} {
			slices.Sort(*keys)
			*keys = slices.Compact(*keys)
		}
	}
	return roles
}

// candidates estimates how many starts pass for each byte of text.
func (p *Prefixes) candidates(s sampling, roles []role, text *stats.Model) (rate float64) {
	// hits is the share of samples that find some keys, rightly or by the chance of a hash.
	hits := func(keys []string) (share float64) {
		slots := 0
		for _, key := range keys {
			if slots += len(s.lengths); s.short(key) {
				slots += int(^s.ignored)
			}
		}
		return min(1, p.blurredRate(keys, s, text)+float64(slots)/float64(int(1)<<s.bits))
	}
	for _, r := range roles {
		rate += hits(r.alone) + float64(hits(r.first)*hits(r.second)) + p.rate(r.both, text)
	}
	return min(1, rate/float64(s.stride))
}

// short reports whether a key lacks the last byte of a q-gram.
func (s sampling) short(key string) bool { return s.ignored != 0 && len(key) < s.lengths[0] }

// blurredRate is rate for a sampling's keys, whose last byte may stand for others too.
func (p *Prefixes) blurredRate(keys []string, s sampling, text *stats.Model) (rate float64) {
	if s.ignored == 0 {
		return p.rate(keys, text)
	}
	var lastShares [256]float64
	for c, share := range text.Byte {
		lastShares[byte(c)|s.ignored] += share
	}
	for _, key := range keys {
		product := p.product(key[:s.lengths[0]-1], text)
		if !s.short(key) {
			product *= min(1, lastShares[key[len(key)-1]|s.ignored])
		}
		rate += correlated(product, len(key))
	}
	return rate
}

func (p *Prefixes) gramTable(s sampling) *table.Grams {
	g := &table.Grams{Shift: uint8(64 - s.bits), Stride: uint8(s.stride), Blank: '@'}
	g.Fold = p.foldBits() | uint64(s.ignored)<<(8*s.lengths[0]-8)
	for _, q := range s.lengths {
		g.Multipliers = append(g.Multipliers, multiplier(q))
	}
	slots := bytes.Repeat([]byte{g.Blank}, 1<<s.bits)
	enter := func(key string, bit int) { slots[(word(key)|g.Fold)*multiplier(len(key))>>g.Shift] |= 1 << bit }
	for offset, r := range p.roles(s) {
		for i, keys := range [][]string{r.alone, r.first, r.second} {
			for _, key := range keys {
				if !s.short(key) {
					enter(key, 2*i+s.stride-1-offset)
					continue
				}
				for last := range ^s.ignored + 1 {
					enter(key+string([]byte{last}), s.stride-1-offset)
				}
			}
		}
	}
	g.Slots = string(slots)
	return g
}
