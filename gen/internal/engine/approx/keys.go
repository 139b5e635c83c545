package approx

import (
	"math"
	"unicode"
	"unicode/utf8"

	"github.com/matchgen/matchgen/gen/internal/automata/runeset"
	"github.com/matchgen/matchgen/gen/internal/stats"
	"github.com/matchgen/matchgen/spec"
)

// keyCosts holds, for each key, the least that a symbol with that key costs at some place. A key
// is the one byte by which the kernels know a symbol; see runtime/approx.
type keyCosts struct {
	of         [256]int
	likelihood float64 // 0 until it is needed
}

// costsOf returns what each key costs against a set. Any cost past the bound is one past it.
func (w *words) costsOf(number int32) *keyCosts {
	if c := w.keyCosts[number]; c != nil {
		return c
	}
	costs := new(keyCosts)
	set, c := w.sets.Sets[number], &costs.of
	for key := range c {
		c[key] = set.Distance(rune(key))
	}
	// The nearest rune with a given key is within 128 of a bound.
	for _, bound := range set {
		for r := max(utf8.RuneSelf, bound-128); r <= min(unicode.MaxRune, bound+128) && !w.Bytes; r++ {
			c[0x80|byte(r)] = min(c[0x80|byte(r)], set.Distance(r))
		}
	}
	for key, d := range c {
		if !w.numeric() {
			c[key] = min(d, 1)
		} else if d > w.delta {
			c[key] = w.bound + 1
		}
	}
	w.keyCosts[number] = costs
	return costs
}

// keyShares estimates each key's share of the text.
func keyShares(p *spec.Pattern, text *stats.Model) (shares [256]float64) {
	shares = text.Byte
	for key := utf8.RuneSelf; key < len(shares) && !p.Bytes; key++ {
		shares[key] = text.Byte[key&^0x40] / 2 // a rune's last byte has six of the seven bits
	}
	// The model of a genome gives the whole text to each case. Here only that of the entries counts.
	if shares['A']+shares['a'] == 0.5 {
		for _, base := range []byte("ACGT") {
			shares[base|^p.Entries[0].Items[0].Text[0]&0x20] = 0
		}
	}
	total := 0.0
	for _, share := range shares {
		total += share
	}
	for key := range shares {
		shares[key] /= total
	}
	return shares
}

// likelihood estimates how often the text matches a set, given that it has matched its neighbour.
// That is more often than by chance, since text has words and patterns are made of them.
func (w *words) likelihood(set int32) float64 {
	costs := w.costsOf(set)
	if costs.likelihood == 0 {
		share := 1e-5
		for key, cost := range costs.of {
			if cost == 0 {
				share += w.keyShares[key]
			}
		}
		costs.likelihood = boosted(share)
	}
	return costs.likelihood
}

func boosted(share float64) float64 {
	boost := 1 / math.Sqrt(math.Sqrt(share))
	if !Less(share, 0.2) {
		boost = math.Sqrt(math.Sqrt(boost)) // so few symbols are bases, not letters
	}
	return min(1, share*boost)
}

// Odds gives the likelihoods of sets to other constructions.
type Odds struct {
	shares [256]float64
	bytes  bool
}

// NewOdds returns the odds in the text that a block searches.
func NewOdds(p *spec.Pattern, text *stats.Model) *Odds { return &Odds{keyShares(p, text), p.Bytes} }

// Of estimates how often the text matches a set, given that it has matched its neighbour.
func (o *Odds) Of(set runeset.Set) float64 {
	var held [256]bool
	for ; len(set) > 0; set = set[2:] {
		for r := set[0]; r <= min(set[1], set[0]+255); r++ {
			if held[byte(r)] = held[byte(r)] || r < utf8.RuneSelf || o.bytes; r >= utf8.RuneSelf {
				held[0x80|byte(r)] = true
			}
		}
	}
	share := 1e-5
	for key, has := range held {
		if has {
			share += o.shares[key]
		}
	}
	return boosted(share)
}

// Less compares estimates without their last bits, which differ between architectures.
func Less(a, b float64) bool { return float32(a) < float32(b) }
