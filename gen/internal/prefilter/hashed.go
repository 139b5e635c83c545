package prefilter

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
	gramCost = 1.2
	// slotsPerKey keeps false hits near 1.5% until a table reaches its largest size.
	slotsPerKey = 64
	// The largest tables stay within a level 2 cache beside the trie.
	maxGramBits, maxSieveBytes = 17, 512 << 10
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
	sieved := p.Rate(goal.Text)
	d := Design{Cost: math.Inf(1)}
	var best []int
	for long := least; long <= MaxPrefix; long++ {
		lengths := slices.Compact([]int{least, long})
		keys := p.cut(lengths)
		rate := min(1, p.rate(keys, goal.Text)+float64(len(keys)*len(lengths))/float64(int(1)<<gramBits(len(keys))))
		cost := gramCost*float64(len(lengths)) + sieveCost(rate) + min(rate, sieved)*goal.Confirm
		if float32(cost) < float32(d.Cost) {
			best, d.Cost, d.ScalarCost = lengths, cost, cost
		}
	}
	d.Filter = table.Filter{Min: least, Grams: p.grams(best), Sieve: p.sieve()}
	d.Summary = fmt.Sprintf("%d prefixes, hashed by their first %v bytes into %d slots, then whole", len(p.sorted), best, len(d.Filter.Grams.Slots))
	return d
}

// sieve returns the table of whole prefixes.
func (p *Prefixes) sieve() *table.Sieve {
	least := shortest(p.sorted)
	// The slot and bit functions need only the tables' sizes, so blank ones serve while they are filled.
	shifts := make([]byte, min(4*len(p.cut([]int{least}))+64, maxSieveBytes/8))
	set := make([]byte, min(len(p.sorted)*slotsPerKey/8+64, maxSieveBytes)&^3)
	s := &table.Sieve{Fold: p.foldBits(), First: multiplier(least), Shifts: string(shifts), Bits: string(set)}
	for _, prefix := range p.sorted {
		slot := s.Slot(word(prefix))
		shifts[slot] = max(shifts[slot], byte(64-8*len(prefix)))
	}
	for _, prefix := range p.sorted {
		bit := s.Bit(word(prefix), shifts[s.Slot(word(prefix))])
		set[bit/8] |= 1 << (bit % 8)
	}
	s.Shifts, s.Bits = string(shifts), string(set)
	return s
}

func (p *Prefixes) foldBits() uint64 {
	if p.fold {
		return 0x2020202020202020
	}
	return 0
}

func word(prefix string) (w uint64) {
	for i := range len(prefix) {
		w |= uint64(prefix[i]) << (8 * i)
	}
	return w
}

// Rate estimates how many of the prefixes start at each byte of text.
func (p *Prefixes) Rate(text *stats.Model) float64 { return p.rate(p.sorted, text) }

// sieveCost returns the cycles for each byte: some for each candidate, and a wrong branch for each block that has any.
func sieveCost(rate float64) float64 { return rate * (8 + 20/(1+64*rate)) }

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

func gramBits(keys int) int { return min(maxGramBits, max(10, bits.Len(uint(keys*slotsPerKey)))) }

func (p *Prefixes) grams(lengths []int) *table.Grams {
	keys := p.cut(lengths)
	g := &table.Grams{Fold: p.foldBits(), Shift: uint8(64 - gramBits(len(keys)))}
	for _, n := range lengths {
		g.Multipliers = append(g.Multipliers, multiplier(n))
	}
	slots := make([]byte, 1<<gramBits(len(keys)))
	for _, key := range keys {
		slots[word(key)*multiplier(len(key))>>g.Shift] = 1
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
