package gen

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/matchgen/matchgen/gen/internal/pack"
	"github.com/matchgen/matchgen/gen/internal/plan"
	"github.com/matchgen/matchgen/gen/internal/tree/burs"
	"github.com/matchgen/matchgen/gen/internal/tree/gonode"
	"github.com/matchgen/matchgen/gen/internal/tree/normalform"
	"github.com/matchgen/matchgen/gen/internal/tree/term"
	"github.com/matchgen/matchgen/gen/internal/tree/watson"
	"github.com/matchgen/matchgen/internal/selector"
	"github.com/matchgen/matchgen/runtime/tree"
	"github.com/matchgen/matchgen/spec"
)

func compileTree(file *spec.File, b *spec.Tree, ds *spec.Diagnostics) *Plan {
	s := &selector.Selector{Tree: b, Binding: gonode.Bind(file, b, ds)}
	if ds.HasErrors() {
		return nil
	}
	if s.Terms = term.Resolve(b, &s.Binding, ds); ds.HasErrors() {
		return nil
	}
	p := &Plan{Block: b, Selector: s}
	for i, n := range b.Nonterminals {
		p.Constants = append(p.Constants, Constant{b.Constant(n.Name), i, "the nonterminal " + n.Name, n.Pos})
	}
	for i, r := range b.Rules {
		if r.Label != "" {
			p.Constants = append(p.Constants, Constant{b.Constant(r.Label), i, "the rule " + r.String(), r.Pos})
		}
	}
	if b.Mode != spec.ModeSelect {
		planDirect(p, ds)
	} else if g := normalform.New(b, &s.Binding, s.Terms, ds); g != nil {
		planSelector(p, g, ds)
	}
	return p
}

// A treeOffer is an offer with its tables. Tree engines build as they offer, since only building tells
// whether burs has a finite table, and the others are cheap.
type treeOffer struct {
	plan.Offer
	tables *tree.Grammar
	report plan.Report
	groups [][]int
}

// maxEagerBytes is the most that auto builds ahead. Larger tables miss the cache, and swell the source.
const maxEagerBytes = 128 << 10

func planSelector(p *Plan, g *normalform.Grammar, ds *spec.Diagnostics) {
	b := g.Block
	limit := tableLimits(&b.Header)[0]
	if b.Engine != "" {
		limit = slices.Max(tableLimits(&b.Header))
	}
	eagerLimit := maxEagerBytes
	if b.Engine == "burs" || b.Budget > 0 {
		eagerLimit = limit
	}
	automaton, err := burs.Build(g)
	warnOfLosers(g, automaton, err, ds)

	endless := err != nil && !errors.Is(err, burs.ErrTooLarge)
	offers := []treeOffer{bursOffer(g, automaton, err, eagerLimit), lazyOffer(g, endless), dpOffer(g),
		watsonOffer(g, limit)}
	// Whoever asks for burs gets its automaton, if need be from the runtime.
	if forced := &offers[0]; b.Engine == "burs" && forced.Refusal != nil &&
		(!endless || g.HasComputed() && !g.Unbounded()) {
		reason := forced.Refusal.Error()
		*forced = offers[1]
		forced.Engine, forced.report.Facts = "burs", []plan.Fact{{Name: "built as by the lazy engine", Value: reason}}
	}
	for i := range offers {
		if offer := &offers[i]; offer.Refusal == nil && tableBytes(offer.tables) > limit {
			offer.Refusal = fmt.Errorf("its tables take %d bytes, over the limit of %d", tableBytes(offer.tables),
				limit)
		}
	}
	slices.SortStableFunc(offers, func(a, b treeOffer) int { return cmp.Compare(float32(a.Cost), float32(b.Cost)) })
	for _, offer := range offers {
		p.offers = append(p.offers, offer.Offer)
	}
	won := slices.IndexFunc(offers, func(offer treeOffer) bool {
		return offer.Refusal == nil && cmp.Or(b.Engine, offer.Engine) == offer.Engine
	})
	if won < 0 {
		reportNoWinner(p.offers, &b.Header, ds)
		return
	}
	best, s := offers[won], p.Selector
	p.Engine, p.bytes, p.report = best.Engine, tableBytes(best.tables), best.report
	p.report.Facts = slices.Concat(grammarFacts(g), p.report.Facts, coverageFacts(g))
	s.Tables, s.Variants, s.Numbers, s.Arity, s.Groups = best.tables, g.Variants, g.Numbers, g.Arity, best.groups
}

// tableBytes measures what labelling reads, and so leaves out the rules' names.
func tableBytes(g *tree.Grammar) int {
	const grammarBytes, ruleBytes = 17, 14
	size := grammarBytes + len(g.Name) + len(g.Sources) + pack.Size(g.ByOperator) + pack.Size(g.Engine) +
		pack.Size(slices.Concat(g.Nonterminals, g.Operators))
	for _, r := range g.Rules {
		size += ruleBytes + 2*len(r.Kids)
	}
	return size
}

// The estimates are in cycles for each node.
const (
	layoutCycles   = 20
	lookUpCycles   = 8
	ruleCycles     = 8
	questionCycles = 10 // to run a fragment and follow its answer
)

// rulesPerNode estimates how many rules a node has to try, chain rules included, and how many of them have fragments.
func rulesPerNode(g *normalform.Grammar) (all, dynamic float64) {
	for _, r := range g.Rules[:g.Written] {
		share := 0.5
		if r.Op != 0 {
			share = 1 / float64(len(g.Operators)-1)
		}
		if all += share; r.Dynamic {
			dynamic += share
		}
	}
	return all, dynamic
}

// askedPerNode estimates how many fragments run at a node. Most belong to templates that do not fit.
func askedPerNode(g *normalform.Grammar) float64 {
	_, dynamic := rulesPerNode(g)
	return dynamic / 2
}

func bursOffer(g *normalform.Grammar, a *burs.Automaton, err error, limit int) treeOffer {
	b := treeOffer{Offer: plan.Offer{Engine: "burs", Refusal: err}}
	b.Cost, b.Basis = layoutCycles+lookUpCycles+questionCycles*askedPerNode(g)/2, "three table loads for each node"
	if err == nil && g.HasComputed() {
		b.Refusal = errors.New("its tables cannot foresee a computed cost")
	}
	if b.Refusal != nil {
		return b
	}
	var engine *tree.Eager
	if engine, b.Refusal = a.Engine(limit); b.Refusal == nil {
		b.tables, b.report, b.groups = g.Tables(engine), a.Report(), a.Groups
	}
	return b
}

// lazyOffer prices the risk that states never run out, if they are known to be endless.
func lazyOffer(g *normalform.Grammar, endless bool) treeOffer {
	b := treeOffer{Offer: plan.Offer{Engine: "lazy"}, tables: g.Tables(burs.Lazy(g)), report: ruleReport(g)}
	b.Cost = layoutCycles + 1.5*lookUpCycles + questionCycles*askedPerNode(g)
	b.Basis = "two table loads and a hash probe for each node"
	switch dp := dpOffer(g).Cost; {
	case g.Unbounded():
		b.Cost, b.Basis = 1.5*dp, "a new state for each cost that a wildcard competes with"
	case endless:
		b.Cost, b.Basis = b.Cost+max(dp/2, 8*lookUpCycles), "ever more states, since costs drift apart as trees grow"
	}
	return b
}

func ruleReport(g *normalform.Grammar) plan.Report {
	return plan.Report{Graph: func() *plan.Graph { return ruleGraph(g) }}
}

func dpOffer(g *normalform.Grammar) treeOffer {
	b := treeOffer{Offer: plan.Offer{Engine: "dp"}, tables: g.Tables(&tree.DP{}), report: ruleReport(g)}
	rules, _ := rulesPerNode(g)
	b.Cost = layoutCycles + 2*lookUpCycles + ruleCycles*rules + questionCycles*askedPerNode(g)
	b.Basis = fmt.Sprintf("about %.1f rules tried at each node", rules)
	return b
}

func watsonOffer(g *normalform.Grammar, limit int) treeOffer {
	b := treeOffer{Offer: plan.Offer{Engine: "watson"}}
	b.Cost, b.Basis = 4*dpOffer(g).Cost, "a walk down the trie from each node, then the rules"
	var engine *tree.Watson
	if engine, b.report, b.Refusal = watson.Build(g, limit); b.Refusal == nil {
		b.tables = g.Tables(engine)
	}
	return b
}
