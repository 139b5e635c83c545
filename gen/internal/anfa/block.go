package anfa

import (
	"errors"
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/matchgen/matchgen/gen/internal/runeset"
	"github.com/matchgen/matchgen/runtime/bpma"
	"github.com/matchgen/matchgen/spec"
)

// ErrExact is how an engine for inexact blocks refuses the others.
var ErrExact = errors.New("it is for blocks with a distance, a subpattern, a sequence or a chain")

// An Automaton accepts the occurrences of a block's entries. State i accepts entry i, and state
// Entries+i starts it.
type Automaton struct {
	States [][]Edge
	// Limits has every field of the runtime's form but its edges and sets.
	Limits            bpma.Automaton
	Bytes             bool
	Deletions         int // the most in one item
	Shortest, Longest int // occurrence, in symbols
}

// Of returns the automaton of a block.
func Of(p *spec.Pattern) (*Automaton, error) {
	if p.Distance != spec.NoDistance && Numeric(p) {
		return nil, errors.New("it does not combine a distance with delta or gamma")
	}
	n := len(p.Entries)
	a := &Automaton{Limits: limits(p), Bytes: p.Bytes, Shortest: Unbounded}
	if p.Distance > spec.Hamming {
		a.Deletions = p.K
	}
	if symbolCount(p) > maxEdges {
		return nil, errTooLarge
	}
	g, edges := make(graph, 2*n), 0
	for i, e := range p.Entries {
		items := make([]*item, len(e.Items))
		for j, source := range e.Items {
			var err error
			if items[j], err = itemOf(p, source); err != nil {
				return nil, err
			}
			if edges += items[j].size() + 4; edges > maxEdges {
				return nil, errTooLarge
			}
		}
		if !slices.ContainsFunc(items, func(a *item) bool { return a.shortest == Unbounded }) {
			shortest, longest := g.chain(int32(n+i), int32(i), items)
			a.Shortest, a.Longest = min(a.Shortest, shortest), max(a.Longest, longest)
		}
	}
	if a.States = g; a.Shortest == Unbounded {
		a.Shortest, a.Longest = 1, 1
	}
	return a, nil
}

func symbolCount(p *spec.Pattern) (n int) {
	for _, e := range p.Entries {
		for _, source := range e.Items {
			n += len(runeset.Symbols(p, source.Text))
		}
	}
	return n
}

// itemOf applies the block's options to one item, in the order in which they compose.
func itemOf(p *spec.Pattern, source spec.Item) (a *item, err error) {
	if source.Regexp == nil {
		a = literal(runeset.Literal(p, source.Text))
	} else if a, err = expression(source, p.Bytes); err != nil {
		return nil, err
	}
	if p.Subpattern > 0 {
		if a, err = factors(a, p.Subpattern); err != nil {
			return nil, err
		}
	}
	if a.shortest <= p.K {
		return nil, errors.New("k is not below the length of its shortest word")
	}
	if p.K > 0 {
		if err := edit(a, p.Distance, p.K); err != nil {
			return nil, err
		}
	}
	if Numeric(p) {
		blur(a)
	}
	if p.Sequence && p.Gap != 0 {
		spread(a, p.Gap)
	}
	return a, nil
}

// Numeric reports whether a block compares symbols by their difference.
func Numeric(p *spec.Pattern) bool { return p.Delta != spec.Unlimited || p.Gamma != spec.Unlimited }

// Bounds returns the most that an item may cost, and for a numeric block the most that one symbol may differ.
func Bounds(p *spec.Pattern) (bound, delta int) {
	const most = 1 << 30 // leaves room in an int32 for one more difference
	switch {
	case !Numeric(p):
		return p.K, 0
	case p.Gamma == spec.Unlimited:
		bound = min(p.Delta, unicode.MaxRune)
		return bound, bound
	case p.Delta == spec.Unlimited:
		return min(p.Gamma, most), min(p.Gamma, unicode.MaxRune)
	}
	return min(p.Gamma, most), min(p.Delta, p.Gamma, unicode.MaxRune)
}

// Reach returns runtime.Matcher's Reach for a block whose occurrences have at most longest symbols.
func Reach(p *spec.Pattern, longest int) int {
	if p.Bytes {
		return longest + 2*p.K
	}
	return utf8.UTFMax * (longest + 2*p.K)
}

func limits(p *spec.Pattern) bpma.Automaton {
	l := bpma.Automaton{Entries: len(p.Entries), Largest: Numeric(p) && p.Gamma == spec.Unlimited}
	l.Bound, l.Delta = Bounds(p)
	switch {
	case p.Sequence && p.Gap == spec.Unlimited:
		// One skip stands for any number; two, as after Open, allow no more.
		l.Gap, l.Endless = 2, true
	case p.Sequence:
		l.Gap = min(p.Gap, Unbounded)
	}
	return l
}

// Reversed returns the automaton of the reversed occurrences.
func (a *Automaton) Reversed() *Automaton {
	r, n := *a, int32(a.Limits.Entries)
	back := graph(a.States).reversed()
	r.States = slices.Concat(back[n:2*n], back[:n], back[2*n:])
	for _, out := range r.States {
		for i := range out {
			e := &out[i]
			if e.To < 2*n {
				e.To = (e.To + n) % (2 * n)
			}
			if e.Op == bpma.Open || e.Op == bpma.Close {
				e.Op = bpma.Open + bpma.Close - e.Op
			}
		}
	}
	return &r
}

// Remaining returns for each state the fewest symbols that lead to acceptance with no deletion in
// the state's own item.
func (a *Automaton) Remaining() []int {
	accepting := make([]int32, a.Limits.Entries)
	for i := range accepting {
		accepting[i] = int32(i)
	}
	return graph(a.States).reversed().distances(accepting, func(e Edge) int {
		switch {
		case e.Op == bpma.Empty && e.Cost > 0:
			return Unbounded
		case e.Op == bpma.Open:
			return -a.Deletions
		}
		return symbolsRead(e)
	})
}
