package gen

import (
	"fmt"
	"slices"

	"github.com/matchgen/matchgen/gen/internal/pack"
	"github.com/matchgen/matchgen/gen/internal/plan"
	"github.com/matchgen/matchgen/gen/internal/tree/burs"
	"github.com/matchgen/matchgen/gen/internal/tree/gonode"
	"github.com/matchgen/matchgen/gen/internal/tree/normalform"
	"github.com/matchgen/matchgen/gen/internal/tree/watson"
	"github.com/matchgen/matchgen/internal/selector"
	"github.com/matchgen/matchgen/runtime/tree"
	"github.com/matchgen/matchgen/spec"
)

// A treeBid is a bid with its tables. Tree engines build as they bid, since only building tells
// whether burs has a finite table, and the others are cheap.
type treeBid struct {
	bid
	tables *tree.Grammar
	report plan.Report
	groups [][]int
}

func compileTree(file *spec.File, b *spec.Tree, ds *spec.Diagnostics) *Plan {
	binding := gonode.Bind(file, b, ds)
	if ds.HasErrors() {
		return nil
	}
	g := normalform.New(b, binding.Aliases)
	limit := tableLimits(&b.Header)[0]
	if b.Engine != "" {
		limit = slices.Max(tableLimits(&b.Header))
	}
	automaton, err := burs.Build(g, b.Engine == "burs")
	warnOfLosers(g, automaton, err, ds)

	p := &Plan{Block: b}
	var best *treeBid
	for _, offer := range []treeBid{bursBid(g, automaton, err, limit), dpBid(g), watsonBid(g, limit)} {
		if size := pack.Size(offer.tables); offer.refusal == nil && size > limit {
			offer.refusal = fmt.Errorf("its tables take %d bytes, over the limit of %d", size, limit)
		}
		if best == nil && offer.refusal == nil && (b.Engine == "" || b.Engine == offer.engine) {
			best = &offer
		}
		p.bids = append(p.bids, offer.bid)
	}
	if best == nil {
		reportNoWinner(p.bids, &b.Header, ds)
		return nil
	}
	p.Engine, p.bytes, p.report = best.engine, pack.Size(best.tables), best.report
	p.report.Facts = slices.Concat(grammarFacts(g), p.report.Facts, coverageFacts(g))
	p.Selector = &selector.Selector{Tree: b, Binding: binding, Tables: best.tables, Numbers: g.Numbers, Arity: g.Arity, Groups: best.groups}
	for i, n := range b.Nonterminals {
		p.Constants = append(p.Constants, Constant{b.Constant(n.Name), i, "the nonterminal " + n.Name, n.Pos})
	}
	return p
}

// The estimates are in cycles for each node. Each engine costs more than the one before.
const (
	layoutCycles = 12
	lookUpCycles = 8
	ruleCycles   = 8
)

// rulesPerNode estimates how many rules a node has to try, chain rules included.
func rulesPerNode(g *normalform.Grammar) float64 {
	return float64(g.Written-len(g.Own[0]))/float64(len(g.Operators)-1) + float64(len(g.Own[0]))/2
}

func bursBid(g *normalform.Grammar, a *burs.Automaton, err error, limit int) treeBid {
	b := treeBid{bid: bid{engine: "burs", refusal: err}}
	b.Cost, b.Basis = layoutCycles+lookUpCycles, "three table loads for each node"
	if err != nil {
		return b
	}
	var engine *tree.BURS
	if engine, b.refusal = a.Engine(limit); b.refusal == nil {
		b.tables, b.report, b.groups = g.Tables(engine), a.Report(), a.Groups
	}
	return b
}

func dpBid(g *normalform.Grammar) treeBid {
	b := treeBid{bid: bid{engine: "dp"}, tables: g.Tables(&tree.DP{}), report: plan.Report{Graph: func() *plan.Graph { return ruleGraph(g) }}}
	b.Cost = layoutCycles + 2*lookUpCycles + ruleCycles*rulesPerNode(g)
	b.Basis = fmt.Sprintf("about %.1f rules tried at each node", rulesPerNode(g))
	return b
}

func watsonBid(g *normalform.Grammar, limit int) treeBid {
	b := treeBid{bid: bid{engine: "watson"}}
	b.Cost, b.Basis = layoutCycles+8*lookUpCycles+4*ruleCycles*rulesPerNode(g), "a walk down the trie from each node, then the rules"
	var engine *tree.Watson
	if engine, b.report, b.refusal = watson.Build(g, limit); b.refusal == nil {
		b.tables = g.Tables(engine)
	}
	return b
}
