package prefilter

import (
	"bytes"
	"fmt"
	"math"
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
}

// Hashed designs a filter for any number of strings. It looks up hashed q-grams of the text, or runs a
// Pearson stage where that is faster, and sifts what passes by whole prefixes.
func Hashed(p *Prefixes, goal Goal) Design {
	sieved := p.Rate(goal.Text)
	d := Design{Cost: math.Inf(1)}
	var best sampling
	for _, s := range p.samplings() {
		keys, rate := p.grams(s), 0.0
		for _, atOffset := range keys {
			falseHits := float64(len(atOffset)*len(s.lengths)) / float64(int(1)<<gramBits(len(keys[0])))
			rate += (p.rate(atOffset, goal.Text) + falseHits) / float64(s.stride)
		}
		cost := listCost + siftedCost(min(rate, 1), sieved, goal)
		scalarCost := cost + scalarSampleCost*float64(len(s.lengths))/float64(s.stride)
		for _, q := range s.lengths {
			if q <= 4 && s.stride <= 2 {
				cost += vectorSampleCost / float64(s.stride)
			} else {
				cost += scalarSampleCost / float64(s.stride)
			}
		}
		if float32(cost) < float32(d.Cost) {
			best, d.Cost, d.ScalarCost = s, cost, scalarCost
		}
	}
	d.Filter = table.Filter{Min: shortest(p.long), Grams: p.gramTable(best), Sieve: p.sieve()}
	d.Summary = fmt.Sprintf("%d prefixes, by %v-grams at a stride of %d in %d slots",
		len(p.sorted), best.lengths, best.stride, len(d.Filter.Grams.Slots))
	p.addPearson(&d, d.Cost, goal)
	d.Summary += ", then whole"
	return d
}

func (p *Prefixes) samplings() (all []sampling) {
	least := shortest(p.long)
	for long := min(least, MaxPrefix); long <= MaxPrefix; long++ {
		all = append(all, sampling{1, slices.Compact([]int{min(least, MaxPrefix), long})})
	}
	for _, stride := range []int{1, 2, 4} {
		for _, q := range []int{4, MaxPrefix} {
			s := sampling{stride, []int{min(q, least-stride+1)}}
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

func gramBits(keys int) int { return min(maxGramBits, max(9, bits.Len(uint(keys*slotsPerKey)))) }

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
