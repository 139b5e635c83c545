package prefilter

import (
	"bytes"
	"cmp"
	"fmt"
	"math/bits"
	"slices"

	"github.com/matchgen/matchgen/runtime/table"
)

const (
	// Cycles for one sample, in the AVX2 kernel and in plain Go.
	vectorSampleCost, scalarSampleCost = 0.75, 1.6
	// listCost is the cycles for each byte that the sieve takes to read the blocks, empty or not.
	listCost = 0.06
	// slotsPerKey is the least. It keeps false hits under 3% until a table reaches its largest size.
	slotsPerKey = 32
	// maxGramBits stays within a level 2 cache beside the trie.
	maxGramBits = 17
)

// A sampling is a way to hash the text: once in every stride bytes, under one or two lengths of q-gram.
type sampling struct {
	stride  int
	lengths []int
	// Cycles for each byte, confirmation included, with AVX2 and with no vector unit.
	cost, scalarCost float64
}

// Hashed designs a filter for any number of strings. It looks up hashed q-grams of the text, or runs a
// Pearson stage where that is faster, and sifts what passes by whole prefixes.
func Hashed(p *Prefixes, goal Goal) Design {
	best := p.bestSampling(goal, func(s sampling) float64 { return s.cost })
	d := Design{Cost: best.cost, ScalarCost: best.scalarCost}
	d.Filter = table.Filter{Min: shortest(p.long), Grams: p.gramTable(best), Sieve: p.sieve()}
	d.Summary = fmt.Sprintf("%d prefixes, by %v-grams at a stride of %d in %d slots",
		len(p.sorted), best.lengths, best.stride, len(d.Filter.Grams.Slots))
	p.addPearson(&d, d.Cost, goal)
	d.Summary += ", then whole"
	return d
}

// WithGrams returns a Teddy design with hashed q-grams for CPUs that have no vector unit, if they are
// clearly faster there. They take about 50 bytes of source for each string, and 500 more.
func WithGrams(d Design, p *Prefixes, goal Goal) Design {
	if best := p.bestSampling(goal, func(s sampling) float64 { return s.scalarCost }); float32(1.25*best.scalarCost) < float32(d.ScalarCost) {
		d.Filter.Grams, d.Filter.Sieve, d.ScalarCost = p.gramTable(best), p.sieve(), best.scalarCost
	}
	return d
}

func (p *Prefixes) bestSampling(goal Goal, cost func(sampling) float64) sampling {
	all, sieved := p.samplings(), p.Rate(goal.Text)
	for i := range all {
		s := &all[i]
		keys, stride, rate := p.grams(*s), float64(s.stride), 0.0
		for _, atOffset := range keys {
			falseHits := float64(len(atOffset)*len(s.lengths)) / float64(int(1)<<gramBits(len(keys[0])))
			rate += (p.rate(atOffset, goal.Text) + falseHits) / stride
		}
		s.cost = listCost + siftedCost(min(rate, 1), sieved, goal)
		s.scalarCost = s.cost + scalarSampleCost*float64(len(s.lengths))/stride
		for _, q := range s.lengths {
			if q <= 4 && s.stride <= 2 {
				s.cost += vectorSampleCost / stride
			} else {
				s.cost += scalarSampleCost / stride
			}
		}
	}
	return slices.MinFunc(all, func(a, b sampling) int { return cmp.Compare(float32(cost(a)), float32(cost(b))) })
}

func (p *Prefixes) samplings() (all []sampling) {
	least := shortest(p.long)
	for long := min(least, MaxPrefix); long <= MaxPrefix; long++ {
		all = append(all, sampling{stride: 1, lengths: slices.Compact([]int{min(least, MaxPrefix), long})})
	}
	for _, stride := range []int{1, 2, 4} {
		if stride > 1 && len(p.long) > 1<<maxGramBits/4 {
			break // a larger stride needs more q-grams, and the table is full
		}
		for _, q := range []int{4, MaxPrefix} {
			s := sampling{stride: stride, lengths: []int{min(q, least-stride+1)}}
			listed := slices.ContainsFunc(all, func(t sampling) bool { return t.stride == stride && slices.Equal(t.lengths, s.lengths) })
			if s.lengths[0] > 1 && !listed {
				all = append(all, s)
			}
		}
	}
	return all
}

// grams returns the distinct q-grams that the strings have at each offset within a stride.
func (p *Prefixes) grams(s sampling) [][]string {
	keys := [][]string{p.cut(s.lengths)}
	for offset := 1; offset < s.stride; offset++ {
		var here []string
		for _, prefix := range shortened(p.long, offset+s.lengths[0]) {
			here = append(here, prefix[offset:])
		}
		slices.Sort(here)
		keys = append(keys, slices.Compact(here))
	}
	return keys
}

func gramBits(keys int) int { return min(maxGramBits, max(8, bits.Len(uint(keys*slotsPerKey)))) }

func (p *Prefixes) gramTable(s sampling) *table.Grams {
	keys := p.grams(s)
	size := gramBits(len(keys[0]))
	g := &table.Grams{Fold: p.foldBits(), Shift: uint8(64 - size), Stride: uint8(s.stride), Blank: '0'}
	for _, q := range s.lengths {
		g.Multipliers = append(g.Multipliers, multiplier(q))
	}
	slots := bytes.Repeat([]byte{g.Blank}, 1<<size)
	for offset, atOffset := range keys {
		for _, key := range atOffset {
			slots[word(key)*multiplier(len(key))>>g.Shift] |= 1 << (s.stride - 1 - offset)
		}
	}
	g.Slots = string(slots)
	return g
}
