package filters

import (
	"fmt"
	"math"
	"math/bits"
	"slices"

	"github.com/matchgen/matchgen/gen/internal/stats"
	"github.com/matchgen/matchgen/runtime/table"
)

const (
	// MaxPrefix is how many bytes of a string the hashes read.
	MaxPrefix = 8
	// gramCost is one hash and table load for each byte.
	gramCost = 0.85
	// slotsPerKey keeps false hits near 1.5% until a table reaches its largest size.
	slotsPerKey = 64
	// The largest tables, as powers of two, stay within a level 2 cache beside the trie.
	maxGramBits, maxSieveBits = 17, 22
)

// Prefixes are the first bytes, up to MaxPrefix, of the strings that a filter must find.
type Prefixes struct {
	sorted []string
	fold   bool
}

// NewPrefixes takes over a list of prefixes. With fold, each also stands for its other ASCII cases.
func NewPrefixes(prefixes []string, fold bool) *Prefixes {
	for i, p := range prefixes {
		if fold {
			folded := []byte(p)
			for j := range folded {
				folded[j] |= 0x20
			}
			prefixes[i] = string(folded)
		}
	}
	slices.Sort(prefixes)
	// A prefix that extends another can add no candidate.
	kept := prefixes[:0]
	for _, p := range prefixes {
		if n := len(kept); n == 0 || len(p) < len(kept[n-1]) || p[:len(kept[n-1])] != kept[n-1] {
			kept = append(kept, p)
		}
	}
	return &Prefixes{kept, fold}
}

// PrefixesOf spells out the first bytes of some shapes, each for as long as that gives few strings.
// It ignores case, since a regexp's shapes often do.
func PrefixesOf(shapes []Shape) *Prefixes {
	const mostForOneShape = 32
	var all []string
	for _, shape := range shapes {
		spelled := []string{""}
		for place, set := range shape[:min(len(shape), MaxPrefix)] {
			var folded ByteSet
			for c := range set.All {
				folded.Add(c | 0x20)
			}
			var longer []string
			for c := range folded.All {
				for _, prefix := range spelled {
					longer = append(longer, prefix+string([]byte{c}))
				}
			}
			if place > 0 && len(longer) > mostForOneShape {
				break
			}
			spelled = longer
		}
		all = append(all, spelled...)
	}
	return NewPrefixes(all, true)
}

// Hashed designs a filter that hashes the text at every offset under one or two prefix lengths,
// and sifts what passes by longer ones.
func Hashed(p *Prefixes, goal Goal) Design {
	least := shortest(p.sorted)
	sieve, sieved := p.sieve(goal.Text)
	d := Design{Cost: math.Inf(1)}
	var best []int
	for long := least; long <= MaxPrefix; long++ {
		lengths := slices.Compact([]int{least, long})
		keys := p.cut(lengths)
		rate := min(1, p.rate(keys, goal.Text)+float64(len(keys)*len(lengths))/float64(int(1)<<tableBits(len(keys), maxGramBits)))
		cost := gramCost*float64(len(lengths)) + sieveCost(sieve, rate) + min(rate, sieved)*goal.Confirm
		if float32(cost) < float32(d.Cost) {
			best, d.Cost, d.ScalarCost = lengths, cost, cost
		}
	}
	d.Filter = table.Filter{Min: least, Grams: p.grams(best, maxGramBits, 1), Sieve: sieve}
	d.Summary = fmt.Sprintf("%d prefixes, hashed by their first %v bytes into %d slots, then whole", len(p.sorted), best, len(d.Filter.Grams.Slots))
	return d
}

// sieve returns a bit table of the whole prefixes, and the candidates for each byte that it passes.
func (p *Prefixes) sieve(text *stats.Model) (*table.Grams, float64) {
	var present [MaxPrefix + 1]bool
	for _, prefix := range p.sorted {
		present[len(prefix)] = true
	}
	var lengths []int
	for n, ok := range present {
		if ok {
			lengths = append(lengths, n)
		}
	}
	return p.grams(lengths, maxSieveBits, 8), p.Rate(text)
}

// Rate estimates how many of the prefixes start at each byte of text.
func (p *Prefixes) Rate(text *stats.Model) float64 { return p.rate(p.sorted, text) }

// sieveCost returns the cycles for each byte: some for each candidate, and a wrong branch for each block that has any.
func sieveCost(sieve *table.Grams, rate float64) float64 {
	return rate * (3 + 1.5*float64(len(sieve.Multipliers)) + 20/(1+64*rate))
}

// cut shortens each prefix to the longest of the ascending lengths that it has.
func (p *Prefixes) cut(lengths []int) (keys []string) {
	for _, prefix := range p.sorted {
		i, exact := slices.BinarySearch(lengths, len(prefix))
		if !exact {
			i--
		}
		if key := prefix[:lengths[i]]; len(keys) == 0 || key != keys[len(keys)-1] {
			keys = append(keys, key)
		}
	}
	return keys
}

// rate estimates how many of the keys start at each byte of text.
func (p *Prefixes) rate(keys []string, text *stats.Model) (rate float64) {
	for _, key := range keys {
		product := 1.0
		for _, c := range []byte(key) {
			if p.fold {
				product *= text.Byte[c] + text.Byte[c&^0x20]
			} else {
				product *= text.Byte[c]
			}
		}
		rate += correlated(product, len(key))
	}
	return min(rate, 1)
}

func tableBits(keys, most int) int { return min(most, max(10, bits.Len(uint(keys*slotsPerKey)))) }

func (p *Prefixes) grams(lengths []int, mostBits, slotsPerByte int) *table.Grams {
	keys := p.cut(lengths)
	size := tableBits(len(keys), mostBits)
	g := &table.Grams{Shift: uint8(64 - size)}
	if p.fold {
		g.Fold = 0x2020202020202020
	}
	for _, n := range lengths {
		g.Multipliers = append(g.Multipliers, multiplier(n))
	}
	slots := make([]byte, 1<<size/slotsPerByte)
	for _, key := range keys {
		var word uint64
		for i := range len(key) {
			word |= uint64(key[i]) << (8 * i)
		}
		slot := g.Slot(word, multiplier(len(key)))
		slots[slot/slotsPerByte] |= 1 << (slot % slotsPerByte)
	}
	g.Slots = string(slots)
	return g
}

// multiplier returns an odd multiple of the golden ratio, moved up so that only n bytes of a word count.
func multiplier(n int) uint64 {
	const golden = 0x9E3779B97F4A7C15
	unused := 64 - 8*n
	return (uint64(golden)>>unused | 1) << unused
}
