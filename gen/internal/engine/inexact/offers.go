package inexact

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/matchgen/matchgen/gen/internal/engine/approx"
	"github.com/matchgen/matchgen/gen/internal/engine/bpma"
	"github.com/matchgen/matchgen/gen/internal/pack"
	"github.com/matchgen/matchgen/gen/internal/plan"
	rtbpma "github.com/matchgen/matchgen/runtime/bpma"
	"github.com/matchgen/matchgen/runtime/inexact"
)

const (
	// From so many literals on, tables that are made at run time spare the source more than they cost in time.
	manyLiterals = 64
	// Past so many, no other engine for literals is worth planning unasked.
	hashedOnly = 2048
)

// A design gives each entry a route, with the parts that those need.
type design struct {
	routes           []byte
	cost, scalarCost float64
	scanSlowing      float64 // what scans add to scalarCost beyond their cost
	summaries        []string
	parts            []func(*inexact.Engine, *plan.Report) error
	free             bool // no row names the engine for its literals
}

func (b *block) newDesign() *design { return &design{routes: make([]byte, len(b.entries))} }

func (d *design) clone() *design {
	c := *d
	c.routes, c.summaries, c.parts = slices.Clone(d.routes), slices.Clone(d.summaries), slices.Clone(d.parts)
	return &c
}

func (d *design) route(route inexact.Route, entries []int) {
	for _, entry := range entries {
		d.routes[entry] = route
	}
}

func (d *design) add(cost, scalarCost float64, summary string, part func(*inexact.Engine, *plan.Report) error) {
	d.cost, d.scalarCost, d.summaries = d.cost+cost, d.scalarCost+scalarCost, append(d.summaries, summary)
	if part != nil {
		d.parts = append(d.parts, part)
	}
}

func (b *block) offer(d *design) plan.Offer {
	return plan.Offer{Cost: d.cost, ScalarCost: d.scalarCost, Basis: strings.Join(d.summaries, "; "),
		Build: func() (*plan.Built, error) {
			e, report := b.tables(), plan.Report{}
			if e.Routes = string(d.routes); strings.Count(e.Routes, e.Routes[:1]) == len(e.Routes) {
				e.Routes = e.Routes[:1]
			}
			for _, part := range d.parts {
				if err := part(e, &report); err != nil {
					return nil, err
				}
			}
			e.ShortText, report.Warnings = b.shortText(d), b.warningsOf(d)
			return b.built(e, report), nil
		}}
}

// shortText returns the length under which a scan beats a design that has not been asked for. The engines for
// literals make a pass for each, and on text too short for their vectors take what they do with none.
func (b *block) shortText(d *design) int {
	const tooShort, mostTimes = 256, 4
	times := (d.scalarCost - d.cost - d.scanSlowing) / b.scanCost(b.all(), true)
	if b.indels() {
		times *= 2 // each of their passes is also slow to begin
	}
	if b.Engine != "" || !approx.Less(1, times) {
		return 0
	}
	if b.indels() {
		return tooShort * int(min(max(1, times/4), mostTimes))
	}
	return tooShort
}

// warningsOf tells of a slow search. A list of literals is spared, unless the word option shows that it is
// for searching, since most such are only for Nearest.
func (b *block) warningsOf(d *design) []plan.Warning {
	const tooSlow = 10_000
	searched := b.Word || slices.ContainsFunc(b.all(), func(entry int) bool {
		return !b.isLiteral(entry) || b.numeric()
	})
	if b.Engine != "" || !searched || !approx.Less(tooSlow, d.cost) {
		return nil
	}
	return []plan.Warning{{Entry: max(0, slices.Index(d.routes, inexact.Scanned)), Text: fmt.Sprintf(
		"and its like have no rare parts to look for, so a search takes about %.0f,000 cycles a byte; "+
			"use longer or fewer entries or a lower bound, or accept that by naming the engine", d.cost/1000)}}
}

func (b *block) all() []int {
	entries := make([]int, len(b.entries))
	for i := range entries {
		entries[i] = i
	}
	return entries
}

func counted(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprint(n, " ", many)
}

// Forward is the row of the engine that scans all the text with automata in vector lanes.
func Forward(p *plan.Problem) (plan.Offer, error) {
	b, err := blockOf(p)
	if err != nil {
		return plan.Offer{}, err
	}
	d := b.newDesign()
	b.byScan(d, b.all())
	return b.offer(d), nil
}

// Items is the row of the engine that gives each entry the route that suits it.
func Items(p *plan.Problem) (plan.Offer, error) {
	b, err := blockOf(p)
	if err != nil {
		return plan.Offer{}, err
	}
	var literals, others []int
	for entry := range b.entries {
		if b.isLiteral(entry) {
			literals = append(literals, entry)
		} else {
			others = append(others, entry)
		}
	}
	switch {
	case others == nil && !b.Sequence:
		return plan.Offer{}, errors.New("it is for regexps, subpatterns and chains")
	case b.gap() != 0:
		return plan.Offer{}, errors.New("no part of a sequence need occur unchanged")
	}
	best := b.filtered(b.newDesign(), b.all())
	if found, err := b.cheapestForLiterals(literals); err == nil {
		if found = b.filtered(found, others); approx.Less(found.cost, best.cost) {
			best = found
		}
	}
	if p.Engine == "" && !slices.ContainsFunc(best.routes, func(r inexact.Route) bool { return r != inexact.Scanned }) {
		return plan.Offer{}, errors.New("the pieces of its entries are too common")
	}
	return b.offer(best), nil
}

// filtered returns a design with the cheaper of the two kinds of filter for some entries.
func (b *block) filtered(d *design, entries []int) *design {
	entries = b.byGrams(d, entries)
	pieces, rows := d.clone(), d.clone()
	b.byPieces(pieces, entries)
	if b.byRows(rows, entries) && approx.Less(rows.cost, pieces.cost) {
		return rows
	}
	return pieces
}

func (b *block) cheapestForLiterals(entries []int) (*design, error) {
	if entries == nil {
		return nil, errors.New("there are none")
	}
	return b.hashedOr(entries, true, cheapestFinder, func() []*subset { return b.subsetsOf(entries) })
}

// hashedOr returns the design that hashes the pieces of some literals, unless one with a finder is better.
func (b *block) hashedOr(entries []int, free bool, row plan.Offerer, subsets func() []*subset) (*design, error) {
	hashed, found := b.newDesign(), b.newDesign()
	if len(entries) < manyLiterals || b.byHashing(hashed, entries) != nil {
		hashed.cost = math.Inf(1)
	} else if len(entries) > hashedOnly {
		return hashed, nil
	}
	found.free = free
	err := b.byFinders(found, subsets(), row)
	if !math.IsInf(hashed.cost, 1) && (err != nil || approx.Less(hashed.cost, 1.5*found.cost+3)) {
		return hashed, nil
	}
	return found, err
}

// literalsOf returns the block of a problem that has only literals.
func literalsOf(p *plan.Problem) (*block, error) {
	b, err := blockOf(p)
	switch {
	case err != nil:
		return nil, err
	case b.Sequence || b.Subpattern > 0 || b.choice() == inexact.Shortest:
		return nil, errors.New("it does not match sequences, subpatterns or chains")
	case b.anyItem(func(it *item) bool { return it.Regexp != nil }):
		return nil, errors.New("it does not match regexps")
	}
	return b, nil
}

// subsets returns the subsets of all the entries, which the rows for literals share.
func (b *block) subsets() []*subset {
	subsets, _ := plan.Shared(b.Problem, "literals by bound", func() ([]*subset, error) {
		return b.subsetsOf(b.all()), nil
	})
	return subsets
}

// Literals returns the row that gives every entry to an engine for literals.
func Literals(row plan.Offerer) plan.Offerer {
	return func(p *plan.Problem) (plan.Offer, error) {
		b, err := literalsOf(p)
		if err != nil {
			return plan.Offer{}, err
		}
		if len(b.entries) > hashedOnly && p.Engine == "" {
			return plan.Offer{}, fmt.Errorf("it makes a pass for each entry, and is tried unasked for at most %d",
				hashedOnly)
		}
		d := b.newDesign()
		err = b.byFinders(d, b.subsets(), row)
		return b.offer(d), err
	}
}

// Pieces is the row of the filters on exact pieces of literals.
func Pieces(p *plan.Problem) (plan.Offer, error) {
	b, err := literalsOf(p)
	if err != nil {
		return plan.Offer{}, err
	}
	d, err := b.hashedOr(b.all(), false, approx.Pieces, b.subsets)
	return b.offer(d), err
}

// Backward is the row of the paper's engine. For an inexact block it serves All and Overlapping, and
// lanes serve the rest if they can.
func Backward(p *plan.Problem) (plan.Offer, error) {
	offer, err := bpma.Backward(p)
	b, noLanes := blockOf(p)
	if err != nil || noLanes != nil {
		return offer, err
	}
	build := offer.Build
	offer.Build = func() (*plan.Built, error) {
		built, err := build()
		if err != nil {
			return nil, err
		}
		e := b.tables()
		if e.Routes, e.Plain = string(inexact.Scanned), built.Engine.(*rtbpma.RuleList).Engine; pack.Size(e) > p.Limit {
			return built, nil
		}
		return b.built(e, built.Report), nil
	}
	return offer, nil
}
