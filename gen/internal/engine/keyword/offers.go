// Package keyword builds the engines of runtime/keyword, and makes their offers to the planner.
package keyword

import (
	"errors"
	"fmt"
	"slices"

	"github.com/matchgen/matchgen/gen/internal/pack"
	"github.com/matchgen/matchgen/gen/internal/plan"
	"github.com/matchgen/matchgen/gen/internal/prefilter"
	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/runtime/keyword"
	"github.com/matchgen/matchgen/runtime/table"
	"github.com/matchgen/matchgen/spec"
)

// Cycles for a candidate: a wrong branch and a compare, or two and a few steps down the trie.
const compareCost, descendCost = 25, 80

// Fallback returns the automaton that another engine hands over to, and that answers Prefix and Lookup for it.
func Fallback(p *plan.Problem) (*keyword.Automaton, error) {
	s, err := setOf(p)
	if err != nil {
		return nil, err
	}
	return s.fallback()
}

// Best returns the cheapest offer of this package's engines, for a construction that searches
// for literals of its own. The problem needs only entries, case, bytes, text statistics and a limit.
func Best(p *plan.Problem) (plan.Offer, error) {
	best, err := AhoCorasick(p)
	for _, row := range []plan.Offerer{Probes, Teddy, Hashed} {
		if offer, refusal := row(p); refusal == nil && float32(offer.Cost) < float32(best.Cost) {
			best = offer
		}
	}
	return best, err
}

// AhoCorasick makes the offer of the linear engine.
func AhoCorasick(p *plan.Problem) (plan.Offer, error) {
	s, err := setOf(p)
	if err != nil {
		return plan.Offer{}, err
	}
	cost, basis := 5.0, "one table load for each byte"
	if !s.denseFits(maxDenseBytes) {
		cost, basis = 24, "a trie step and failure links for each byte"
	}
	// Occurrences cost it what they cost the filters.
	if !s.invalid {
		cost += s.prefixes().Rate(p.Text) * descendCost
	}
	extra := 0
	if s.denseFits(maxDenseBytes) && !s.denseFits(setDenseBytes) {
		extra = 3 * int(s.denseBytes())
	}
	cost, scalarCost := WithSize(cost, cost, extra)
	return plan.Offer{Cost: cost, ScalarCost: scalarCost, Basis: basis, Build: func() (*plan.Built, error) {
		a, err := s.automaton(maxDenseBytes)
		return s.built(&keyword.AhoCorasick{Automaton: a}, a, err)
	}}, nil
}

// filterable returns the set if a filter over bytes can find its words.
func filterable(p *plan.Problem) (*set, error) {
	s, err := setOf(p)
	if err == nil && s.invalid {
		err = errors.New("U+FFFD matches any invalid byte, which leaves it nothing to look for")
	}
	return s, err
}

// Probes makes the offer of the vector search for one literal.
func Probes(p *plan.Problem) (plan.Offer, error) {
	s, err := filterable(p)
	if err != nil {
		return plan.Offer{}, err
	}
	if len(s.words) > 1 {
		return plan.Offer{}, errors.New("it searches for one literal only")
	}
	best, ok := s.bestRun()
	if !ok {
		return plan.Offer{}, errors.New("the cases of every rune in the literal differ in length")
	}
	engine := func(a *keyword.Automaton) runtime.Engine { return s.literal(best, a) }
	return s.offer(best.Design, "compares "+best.Summary, engine), nil
}

// Sampled returns the probes engine for the only literal of a [Bytewise] problem, made to
// shift by samples of it.
func Sampled(p *plan.Problem, a *keyword.Automaton, samples *table.Samples) runtime.Engine {
	s, _ := setOf(p)
	best, _ := s.bestRun()
	l := s.literal(best, a)
	l.Samples = samples
	return l
}

type probedRun struct {
	run
	prefilter.Design
}

func (s *set) bestRun() (best probedRun, ok bool) {
	for _, r := range s.runs() {
		d := prefilter.Probes([]prefilter.Shape{r.shape}, prefilter.Goal{Text: s.Text, Confirm: compareCost})
		if !ok || float32(d.Cost) < float32(best.Cost) {
			best, ok = probedRun{r, d}, true
		}
	}
	return best, ok
}

func (s *set) literal(r probedRun, a *keyword.Automaton) *keyword.Literal {
	l := &keyword.Literal{
		Probes: r.Filter.Probes, Span: r.span, LeadBytes: r.leadBytes, LeadRunes: r.leadRunes, Automaton: a,
	}
	l.Text, l.Fold = foldASCII(s.words[0], s.Case != spec.CaseExact)
	return l
}

// foldASCII returns a word in lower case and the bits that folding sets, if it folds any.
func foldASCII(word string, fold bool) (lower, bits string) {
	text, mask := []byte(word), make([]byte, len(word))
	for i, c := range text {
		if fold && (c|0x20)-'a' < 26 {
			text[i], mask[i] = c|0x20, 0x20
		}
	}
	if !slices.Contains(mask, 0x20) {
		return word, ""
	}
	return string(text), string(mask)
}

// Teddy makes the offer of the shuffle-table filter for small sets.
func Teddy(p *plan.Problem) (plan.Offer, error) {
	s, err := filterable(p)
	if err != nil {
		return plan.Offer{}, err
	}
	shapes := s.shapes()
	if shapes == nil {
		return plan.Offer{}, fmt.Errorf("its eight buckets hold at most %d spellings", prefilter.MaxShapes)
	}
	goal := prefilter.Goal{Text: p.Text, Confirm: descendCost}
	d := prefilter.Teddy(shapes, s.prefixes(), goal)
	if p.Engine == "" {
		d = prefilter.WithGrams(d, s.prefixes(), goal)
	}
	return s.setOffer(d), nil
}

// Hashed makes the offer of the hashed filter for large sets.
func Hashed(p *plan.Problem) (plan.Offer, error) {
	s, err := filterable(p)
	if err != nil {
		return plan.Offer{}, err
	}
	return s.setOffer(prefilter.Hashed(s.prefixes(), prefilter.Goal{Text: p.Text, Confirm: descendCost})), nil
}

func (s *set) setOffer(d prefilter.Design) plan.Offer {
	engine := func(a *keyword.Automaton) runtime.Engine { return &keyword.Set{Filter: d.Filter, Automaton: a} }
	return s.offer(d, d.Summary, engine)
}

// WithSize adds to an engine's costs for the bytes of source that it takes beside the automaton, which all
// share. Size counts for more without a vector unit, since few CPUs would use a second engine for that.
func WithSize(cost, scalarCost float64, source int) (float64, float64) {
	const half = 16 << 10 // the size that takes half of the most
	share := float64(source) / float64(source+half)
	return float64(cost * (1 + share/2)), scalarCost + share
}

func (s *set) offer(d prefilter.Design, basis string, engine func(*keyword.Automaton) runtime.Engine) plan.Offer {
	cost, scalarCost := WithSize(d.Cost, d.ScalarCost, pack.SourceSize(d.Filter))
	build := func() (*plan.Built, error) {
		a, err := s.fallback()
		return s.built(engine(a), a, err)
	}
	return plan.Offer{Cost: cost, ScalarCost: scalarCost, Basis: basis, QuickStart: true, Build: build}
}
