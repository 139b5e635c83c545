package approx

import (
	"errors"
	"fmt"
	"unicode/utf8"

	"github.com/matchgen/matchgen/gen/internal/plan"
	"github.com/matchgen/matchgen/runtime/approx"
)

const (
	// maxVectorEntries bounds a filter that makes a pass for each entry.
	maxVectorEntries = 2048
)

// A design is a filter with its estimates, in cycles for each byte.
type design struct {
	filter           approx.Sieve
	cost, scalarCost float64
	summary          string
}

// Myers is the row of the linear engine for edits.
func Myers(p *plan.Problem) (plan.Offer, error) { return offer(p, true, false) }

// Lanes is the row of Myers's search in vector lanes.
func Lanes(p *plan.Problem) (plan.Offer, error) { return offer(p, true, true) }

// Compare is the row of the linear engine for the distances that keep the length.
func Compare(p *plan.Problem) (plan.Offer, error) { return offer(p, false, false) }

// Mismatches is the row of vector mismatch counting.
func Mismatches(p *plan.Problem) (plan.Offer, error) { return offer(p, false, true) }

// Best returns the cheapest offer of this package's engines, for a construction that searches for literals of its own.
func Best(p *plan.Problem) (best plan.Offer, err error) {
	if _, err := wordsOf(p); err != nil {
		return best, err
	}
	for _, row := range []plan.Offerer{Myers, Compare, Mismatches, Lanes, Pieces} {
		if offer, refusal := row(p); refusal == nil && (best.Build == nil || Less(offer.Cost, best.Cost)) {
			best = offer
		}
	}
	return best, nil
}

func offer(p *plan.Problem, edits, vector bool) (plan.Offer, error) {
	w, err := wordsOf(p)
	switch {
	case err != nil:
		return plan.Offer{}, err
	case edits && !w.edits():
		return plan.Offer{}, errors.New("it is for the Levenshtein and Damerau distances, with k at least 1")
	case !edits && w.edits():
		return plan.Offer{}, errors.New("it does not allow insertions or deletions")
	case vector && len(w.entries) > maxVectorEntries:
		return plan.Offer{}, fmt.Errorf("it makes a pass for each entry, and takes at most %d", maxVectorEntries)
	}
	d := w.linear()
	if vector {
		d = w.vector()
	}
	return plan.Offer{Cost: d.cost, ScalarCost: d.scalarCost, Basis: d.summary, Build: func() (*plan.Built, error) {
		return w.build(d.filter, plan.Report{})
	}}, nil
}

// keysCost is the cycles for each byte to turn text into keys.
func (w *words) keysCost() float64 {
	if w.Bytes {
		return 0
	}
	return 0.08 + 8*w.Text.Share(func(c byte) bool { return c >= utf8.RuneSelf })
}

func (w *words) vector() design {
	d, _ := plan.Shared(w.Problem, "approximate vector filter", func() (design, error) {
		if w.edits() {
			return w.lanes(), nil
		}
		return w.counts(), nil
	})
	return d
}

func (w *words) linear() design {
	d := design{summary: "compares each entry at each offset"}
	if w.edits() {
		d.summary = "a step of bit vectors for each entry and symbol"
	}
	for _, entry := range w.entries {
		d.cost += w.linearCost(entry)
	}
	d.scalarCost = d.cost
	return d
}

// linearCost is the cycles for each byte to search for an entry with no filter.
func (w *words) linearCost(entry []int32) float64 {
	switch {
	case !w.tabled && w.edits():
		return 10 + 10*float64(len(entry))
	case !w.tabled:
		return 40
	case !w.edits():
		return 20 + 4*float64(w.K)
	case len(entry) <= 64:
		return 7
	}
	// In text that does not match, the rows within k are about the first 2k.
	return 8 + 8*float64(min(len(entry), 2*w.K+16)/64+1)
}
