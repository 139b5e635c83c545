package grammar

import (
	"fmt"

	"github.com/matchgen/matchgen/gen/internal/plan"
	"github.com/matchgen/matchgen/runtime/grammar"
)

// An Offer is one engine's estimate for a grammar, in the units of [plan.Offer].
type Offer struct {
	Engine string
	Cost   float64
	Basis  string
	Build  Builder
}

// A Builder makes an engine's tables, unless they would pass limit bytes.
type Builder func(limit int) (grammar.Engine, plan.Report, error)

// Cycles for the parts of a search.
const (
	walkCost    = 7   // a step of an automaton
	idleCost    = 2   // a byte that a loop only tests
	skipCost    = 11  // a shift by one byte's table entry: two loads, one after the other
	attemptCost = 120 // a walk from a root of the trie, which begins and ends with a wrong branch
	wakeCost    = 50  // the same for leaving the start state of the reverse automaton
)

// worstAttempt is the length from which a run of terminals counts against the engines that may
// read it again at every offset.
const worstAttempt = 64

// Offers returns the offer of each engine.
func (g *Grammar) Offers() []Offer {
	begins, stride := 0.0, 0.0
	for class, index := range g.lookahead(0) {
		if index == 0 {
			begins += g.shares[class]
		}
		stride += g.shares[class] * float64(min(max(index, 1), 255))
	}
	risk, caveat := 0.0, ""
	if g.longest > worstAttempt {
		risk, caveat = 2*walkCost, fmt.Sprintf("; periodic text can take %d steps a symbol", g.longest)
	}
	reverse := Offer{"reverse", walkCost, "one table step a symbol", g.modest(g.reverse)}
	if g.idles() {
		ends := g.ends()
		reverse.Cost, reverse.Basis = idleCost+ends*wakeCost, fmt.Sprintf("%.1f%% of symbols can end a match", 100*ends)
	}
	return []Offer{
		reverse,
		{"shift", (skipCost+begins*(attemptCost+skipCost))/stride + risk,
			fmt.Sprintf("shifts average %.1f symbols%s", stride, caveat), g.shift},
		{"trie", 1 + begins*attemptCost + risk, fmt.Sprintf("%.1f%% of symbols begin an attempt%s", 100*begins, caveat),
			g.trieEngine},
		{"recursive", 2 * walkCost, "a table step a symbol, and a pass back", g.modest(g.recursive)},
	}
}

// modest keeps auto from an automaton that would be too large to check in, since a trie is always small.
// A block that has a budget has said what it can take.
func (g *Grammar) modest(build Builder) Builder {
	if g.block.Engine != "" {
		return build
	}
	mostBytes := 512 << 10
	if g.block.Budget > 0 {
		mostBytes = 4 << 20
	}
	return func(limit int) (grammar.Engine, plan.Report, error) { return build(min(limit, mostBytes)) }
}

// ends returns the share of the text that can be the last terminal of a match.
func (g *Grammar) ends() (share float64) {
	last := make([]bool, len(g.shares))
	for _, p := range g.productions {
		if n := len(p.terminals); n > 0 && (p.next == none || g.nullable[p.next]) {
			for _, class := range g.classesOf(p.terminals[n-1]) {
				last[class] = true
			}
		}
	}
	for class, isLast := range last {
		if isLast {
			share += g.shares[class]
		}
	}
	return share
}

// idles reports whether the reverse engine gains by a loop for its start state.
func (g *Grammar) idles() bool { return float32(g.ends()*wakeCost) < walkCost-idleCost }
