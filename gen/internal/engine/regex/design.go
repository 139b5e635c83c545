package regex

import (
	"errors"
	"fmt"
	"slices"

	"github.com/matchgen/matchgen/gen/internal/automata/dfa"
	"github.com/matchgen/matchgen/gen/internal/prefilter"
	"github.com/matchgen/matchgen/runtime/regex"
)

// An engine is a way to search with a machine.
type engine int

const (
	auto         engine = iota
	backtracking        // starts are tried by the backtracker
	ahead               // by an automaton that the generator builds
	lazily              // by one that is built as the text needs it
	merging             // each entry is searched by itself, behind one filter
)

// Cycles for each byte of text with no filter.
const (
	tableCost = 5
	// strainedCost is that of a lazy automaton that meets a new state at most symbols.
	strainedCost = 200
)

const (
	// fewEntries is the most that are searched as one unit behind a filter.
	fewEntries = 8
	// manyChoices is the number of first symbols from which an automaton chooses faster than the backtracker.
	manyChoices = 16
	// weakCut is the cost from which an entry is better off in an automaton that runs anyway.
	weakCut = 0.3
	// lazyBytes is about what the runtime's cache holds.
	lazyBytes = 4 << 20
)

// A design is how a block is searched.
type design struct {
	*block
	engine       engine
	marked, rest []*entry // those that the filter finds, and the others
	isMarked     map[*entry]bool
	filter       prefilter.Design
	merges       bool
	machine      *regex.Machine
	forward      *dfa.Table // nil if it is not on the usual path, or too large to draw
	strained     []*entry   // those of rest whose automaton does not fit the cache
}

func (b *block) design(e engine) (*design, error) {
	if e == backtracking && b.Longest {
		return nil, errors.New("it finds the first match at a start, and not the longest")
	}
	d := &design{block: b, engine: e, isMarked: map[*entry]bool{}}
	d.mark()
	d.merges = e == merging || e == auto && len(d.marked) > 0 && (len(d.rest) > 0 || len(b.entries) > fewEntries)
	if !d.merges && len(d.rest) > 0 {
		d.marked, d.rest, d.isMarked = nil, b.entries, nil
	}
	if len(d.marked) > 0 {
		d.filter = designFilter(d.marked, b.Text)
	}
	if err := d.buildMachine(); err != nil {
		return nil, err
	}
	if !d.addAutomata() && e == ahead {
		if slow := d.tooLarge(b.entries, exploredBytes(b.Limit)); len(slow) > 0 {
			const format = "the automaton of %s would take more than %d bytes"
			return nil, fmt.Errorf(format, b.name(slow[0].Pattern), min(b.Limit, largestTable))
		}
	}
	if u := d.tabled(); d.forward == nil && u.Scans && !u.Anchored {
		d.strained = d.tooLarge(d.rest, lazyBytes)
	}
	return d, nil
}

// mark decides which entries the filter is to find.
func (d *design) mark() {
	anchored := every(d.entries, func(e *entry) bool { return e.anchored })
	few := len(d.entries) <= fewEntries
	possible := func(e *entry) bool {
		const hopeless = 4 * tableCost
		switch {
		case e.cut == nil || e.anchored && few && anchored:
			return false
		case e.anchored && !few:
			return e.roams // the others die early in an automaton for Rest
		}
		return float32(e.cost) < tableCost*0.8 || (e.strain > 0 || e.roams && !few) && float32(e.cost) < hopeless
	}
	weak := func(e *entry) bool { return !e.roams && (float32(e.cost) > weakCut || e.blunts) }
	scans, weakCosts := false, 0.0
	for _, e := range d.entries {
		if !possible(e) {
			scans = scans || !e.anchored
		} else if weak(e) {
			weakCosts += e.cost
		}
	}
	for _, e := range d.entries {
		if possible(e) && !(weak(e) && (scans || float32(weakCosts) >= tableCost*0.8)) {
			d.marked, d.isMarked[e] = append(d.marked, e), true
		} else {
			d.rest = append(d.rest, e)
		}
	}
	// Where most text begins some match, as for a lexer, one automaton beats a merge.
	var first byteSet
	for _, e := range d.rest {
		if e.least <= 1 && !e.anchored {
			first = first.Union(e.first)
		}
	}
	if first.Share(d.Text) > 0.5 && len(d.entries) < manyLandmarks && d.engine == auto {
		d.marked, d.rest, d.isMarked = nil, d.entries, nil
	}
}

// method returns the fields of those names for a unit.
func (d *design) method(entries []*entry, u regex.Unit) (walks, scans bool) {
	choices := 0
	for _, e := range entries {
		choices += e.choices
	}
	tame := every(entries, func(e *entry) bool { return e.tame })
	switch d.engine {
	case backtracking:
		return len(entries) > manyLandmarks, false
	case ahead, lazily:
		walks = true
	default:
		walks = d.Longest || !tame && u.Strain == 0 || len(entries) > fewEntries || u.Unmarked && choices >= manyChoices
	}
	// Without a filter, starts are worth trying only if they mostly match, or if one that fails rules out a run.
	likely := u.Min <= 1 && tame || u.Run != 0 && !walks
	return walks, u.Unmarked && !u.Anchored && !likely || walks && u.LeadMax != 0 && !tame && u.Run == 0
}

// tooLarge returns a few of some entries whose own automaton takes more than limit bytes. To bound its
// time on a long list, it looks only at those with the longest paths, whose automata tend to be the largest.
func (d *design) tooLarge(entries []*entry, limit int) (large []*entry) {
	const few, mostCells = 3, 1 << 20
	longerFirst := func(a, b *entry) int { return b.overshoot - a.overshoot }
	cells := 0
	m := d.newMachine()
	m.Code, m.Sets, m.Runes, m.Members = d.machine.Code, d.machine.Sets, d.machine.Runes, d.machine.Members
	for _, e := range slices.SortedStableFunc(slices.Values(entries), longerFirst) {
		m.Entries, m.Whole = d.machine.Entries[e.Pattern:][:1], d.machine.Entries[e.Pattern]
		next, _, _ := m.Explore(false, limit)
		if next == nil {
			large = append(large, e)
		}
		if cells += len(next); len(large) == few || cells > mostCells {
			break
		}
	}
	slices.SortFunc(large, func(a, b *entry) int { return a.Pattern - b.Pattern })
	return large
}

// chosen returns the engine that a design amounts to.
func (d *design) chosen() engine {
	switch u := d.machine.Whole; {
	case d.merges:
		return merging
	case !u.Walks && !u.Scans && !d.machine.Brief:
		return backtracking
	case d.machine.Forward != nil:
		return ahead
	}
	return lazily
}

// cost estimates the cycles for each byte of typical text, with and without a vector unit. It adds up
// the filter and the search for the entries that have no landmark, so the slowest part counts.
func (d *design) cost() (vector, scalar float64) {
	if len(d.marked) > 0 {
		gates := 0.0
		for _, e := range d.marked {
			gates += e.cost
		}
		vector, scalar = max(d.filter.Cost, gates), max(d.filter.ScalarCost, gates)
	}
	rest := float64(tableCost)
	switch {
	case len(d.rest) == 0:
		rest = 0
	case !slices.ContainsFunc(d.rest, func(e *entry) bool { return !e.anchored }):
		rest = 0.05
	case len(d.strained) > 0:
		rest = strainedCost
	}
	return vector + rest, scalar + rest
}
