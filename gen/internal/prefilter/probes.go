package prefilter

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/matchgen/matchgen/runtime/table"
)

const (
	maxProbes = 6
	// probeCost is one unaligned vector load and compare, for each byte.
	probeCost = 0.018
)

// Probes designs a filter that compares the rarest bytes on which all the shapes agree. It takes
// probes for as long as one more saves more in confirmation than it costs.
func Probes(shapes []Shape, goal Goal) Design {
	least := shortest(shapes)
	var choices []probeChoice
	shares := map[[2]byte]float64{}
	for place := range least {
		var set ByteSet
		for _, s := range shapes {
			set = set.Union(s[place])
		}
		p := probeFor(set, place)
		key := [2]byte{p.Mask, p.Value}
		if _, ok := shares[key]; !ok {
			shares[key] = goal.Text.Share(func(c byte) bool { return c&p.Mask == p.Value })
		}
		choices = append(choices, probeChoice{p, shares[key]})
	}
	d := Design{Filter: table.Filter{Min: least}}
	rate, rateOfTwo := 1.0, 1.0
	var names []string
	for n := 0; n < min(maxProbes, least); n++ {
		best, share := rarest(choices, d.Filter.Probes)
		if n > 0 {
			share = max(share, followShare)
		} else if best.Value >= utf8.RuneSelf {
			rate /= goal.Text.RuneBytes
		}
		// A second probe is nearly free, since one alone waits on memory, and it guards against wrong statistics.
		if n >= 1 && share > 0.9 || n >= 2 && float32(rate*(1-share)*goal.Confirm) < probeCost {
			break
		}
		d.Filter.Probes = append(d.Filter.Probes, best)
		names = append(names, describeProbe(best))
		if rate *= share; n < 2 {
			rateOfTwo = rate
		}
	}
	d.Cost = probeCost*float64(max(2, len(names))) + rate*goal.Confirm
	d.ScalarCost = 0.34 + min(8*rateOfTwo, 0.6)*3 + rate*goal.Confirm
	d.Summary = strings.Join(names, ", ")
	return d
}

type probeChoice struct {
	table.Probe
	share float64
}

// probeFor returns the tightest probe that every byte of set passes.
func probeFor(set ByteSet, place int) table.Probe {
	and, or := byte(0xFF), byte(0)
	for c := range set.All {
		and, or = and&c, or|c
	}
	return table.Probe{Offset: uint32(place), Mask: and | ^or, Value: and}
}

// rarest returns the choice that should pass least often where those taken pass. Bytes of one
// pattern tend to come together, and more so if they are neighbours or equal.
func rarest(choices []probeChoice, taken []table.Probe) (best table.Probe, least float64) {
	least = math.Inf(1)
	// In a small alphabet such as DNA's, the symbols come in any order.
	independent := !slices.ContainsFunc(choices, func(c probeChoice) bool { return c.share < 0.15 })
	for _, c := range choices {
		if slices.Contains(taken, c.Probe) {
			continue
		}
		share, boost := c.share, 1.0
		for _, t := range taken {
			boost = max(boost, 1.5)
			if apart := int(c.Offset) - int(t.Offset); -2 <= apart && apart <= 2 {
				boost = max(boost, 3)
			}
			if t.Value == c.Value {
				boost = max(boost, 2)
			}
		}
		if independent {
			boost = 1
		}
		if share = share * boost / (1 + float64(share*(boost-1))); share < least {
			best, least = c.Probe, share
		}
	}
	return best, least
}

func describeProbe(p table.Probe) string {
	value := fmt.Sprintf("%#02x", p.Value)
	if ' ' <= p.Value && p.Value <= '~' {
		value = fmt.Sprintf("%q", p.Value)
	}
	if p.Mask != 0xFF {
		value += fmt.Sprintf(" under mask %#02x", p.Mask)
	}
	return fmt.Sprintf("%s at %d", value, p.Offset)
}
