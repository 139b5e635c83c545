package prefilter

import (
	"slices"
	"strings"

	"github.com/matchgen/matchgen/gen/internal/stats"
)

// MaxPrefix is how many bytes of a string one hash reads.
const MaxPrefix = 8

// Prefixes are the first bytes of the strings that a filter must find.
type Prefixes struct {
	long    []string // sorted, of up to MaxPlaces bytes
	sorted  []string // the same, of up to MaxPrefix
	fold    bool
	pearson map[Goal]pearsonStage
}

// NewPrefixes takes over a list of strings, of which it keeps MaxPlaces bytes each.
// With fold, each also stands for its other ASCII cases.
func NewPrefixes(prefixes []string, fold bool) *Prefixes {
	for i, p := range prefixes {
		if prefixes[i] = p[:min(len(p), MaxPlaces)]; fold {
			folded := []byte(prefixes[i])
			for j := range folded {
				folded[j] |= 0x20
			}
			prefixes[i] = string(folded)
		}
	}
	slices.Sort(prefixes)
	long := shortened(prefixes, MaxPlaces)
	return &Prefixes{long, shortened(long, MaxPrefix), fold, map[Goal]pearsonStage{}}
}

// shortened cuts sorted strings to a length, and drops those that extend another, since they add no candidate.
func shortened(sorted []string, length int) (kept []string) {
	for _, s := range sorted {
		if len(kept) == 0 || !strings.HasPrefix(s, kept[len(kept)-1]) {
			kept = append(kept, s[:min(len(s), length)])
		}
	}
	return kept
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
		rate += correlated(p.product(key, text), len(key))
	}
	return min(rate, 1)
}

// product multiplies the shares of a key's bytes.
func (p *Prefixes) product(key string, text *stats.Model) float64 {
	product := 1.0
	for _, c := range []byte(key) {
		product *= p.share(c, text)
	}
	return product
}

// share returns the share of the text that a byte of a prefix stands for.
func (p *Prefixes) share(c byte, text *stats.Model) float64 {
	if p.fold {
		return text.Byte[c] + text.Byte[c&^0x20]
	}
	return text.Byte[c]
}

// multiplier returns an odd multiple of the golden ratio, moved up so that only n bytes of a word count.
func multiplier(n int) uint64 {
	const golden = 0x9E3779B97F4A7C15
	unused := 64 - 8*n
	return (uint64(golden)>>unused | 1) << unused
}

// Shortest returns the length of the shortest prefix. A filter for many strings is little better than that.
func (p *Prefixes) Shortest() int { return shortest(p.sorted) }
