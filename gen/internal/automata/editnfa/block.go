package editnfa

import (
	"errors"
	"fmt"
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/matchgen/matchgen/gen/internal/automata/runeset"
	"github.com/matchgen/matchgen/runtime/bpma"
	"github.com/matchgen/matchgen/spec"
)

// ErrExact is how an engine for inexact blocks refuses the others.
var ErrExact = errors.New("it is for blocks with a distance, a subpattern, a sequence or a chain")

// An Automaton accepts the occurrences of a block's entries. State i accepts entry i, and state
// Entries+i starts it; the states between items come next.
type Automaton struct {
	States [][]Edge
	// Limits has every field of the runtime's form but its edges and sets.
	Limits            bpma.Automaton
	Bytes             bool
	Deletions         int // the most in one item
	Shortest, Longest int // occurrence, in symbols
}

// Plain returns an error for a block with an option that only pictures of this automaton may ignore.
func Plain(p *spec.Pattern) error {
	if p.Best || p.Rate > 0 || anyItem(p, func(i spec.Item) bool { return i.Exact != nil }) {
		return errors.New("it does not know prefer=best, rate or exact parts")
	}
	return nil
}

// Of returns the automaton of a block, unless its tables would pass a limit in bytes.
func Of(p *spec.Pattern, limit int) (*Automaton, error) {
	if p.Distance != spec.NoDistance && Numeric(p) {
		return nil, errors.New("it does not combine a distance with delta or gamma")
	}
	n := len(p.Entries)
	a := &Automaton{Limits: limits(p), Bytes: p.Bytes, Shortest: Unbounded}
	if p.Distance > spec.Hamming {
		a.Deletions = p.K
	}
	least := literalStates(p)
	if err := fits(least, least, limit); err != nil {
		return nil, err
	}
	g, joint := make(graph, 2*n+a.Limits.Joints), int32(2*n)
	size, edges := int64(len(g)), int64(0)
	for i, e := range p.Entries {
		items, states := make([]*item, len(e.Items)), []int32{int32(n + i)}
		for j, source := range e.Items {
			if j > 0 {
				states, joint = append(states, joint), joint+1
			}
			var err error
			if items[j], err = itemOf(p, source); err != nil {
				return nil, err
			}
			edges, size = edges+int64(items[j].size())+2, size+int64(len(items[j].graph))
			if err := fits(size, edges, limit); err != nil {
				return nil, err
			}
		}
		if !slices.ContainsFunc(items, func(a *item) bool { return a.shortest == Unbounded }) {
			shortest, longest := g.chain(append(states, int32(i)), items)
			a.Shortest, a.Longest = min(a.Shortest, shortest), max(a.Longest, longest)
		}
	}
	if a.States = g; a.Shortest == Unbounded {
		a.Shortest, a.Longest = 1, 1
	}
	return a, nil
}

func fits(states, edges int64, limit int) error {
	switch {
	case max(states, edges) > maxEdges:
		return errTooLarge
	case 8*(states+edges) > int64(limit):
		return fmt.Errorf("its automaton takes more than the limit of %d bytes", limit)
	}
	return nil
}

// literalStates is a lower bound on a block's states that costs nothing to find.
func literalStates(p *spec.Pattern) (states int64) {
	n := int64(max(1, p.Subpattern))
	for _, e := range p.Entries {
		for _, source := range e.Items {
			if source.Regexp == nil {
				states += max(0, int64(len(runeset.Symbols(p, source.Text)))-n+1) * n
			}
		}
	}
	return states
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
	bound := p.Bound(source)
	if a.shortest <= bound {
		return nil, errors.New("k is not below the length of its shortest word")
	}
	if bound > 0 {
		if err := edit(a, p.Distance, bound, source.Exact); err != nil {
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
	for _, e := range p.Entries {
		l.Joints += len(e.Items) - 1
	}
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

// Remaining returns for each state the fewest symbols that lead to the end of an item with no deletion.
func (a *Automaton) Remaining() []int {
	var ends []int32
	for state, out := range a.States {
		if slices.ContainsFunc(out, func(e Edge) bool { return e.Op == bpma.Close }) {
			ends = append(ends, int32(state))
		}
	}
	return graph(a.States).reversed().distances(ends, func(e Edge) int {
		if e.Op == bpma.Empty && e.Cost > 0 {
			return Unbounded
		}
		return symbolsRead(e)
	})
}

// Items returns a block with an entry for each item of p: the first item of each entry, and then the others.
func Items(p *spec.Pattern) *spec.Pattern {
	split := *p
	split.Entries = make([]spec.Entry, len(p.Entries))
	for i, e := range p.Entries {
		split.Entries[i].Items = e.Items[:1]
		for j := 1; j < len(e.Items); j++ {
			split.Entries = append(split.Entries, spec.Entry{Items: e.Items[j : j+1]})
		}
	}
	return &split
}
