package regex

// An entry's landmarks are nodes of which every match passes one, chosen so that the strings that
// begin there are rare. That is a minimum cut of its program, with each node weighed by the work that
// its candidates would cause. So an alternation gets a landmark in each branch.

import (
	"math"
	"slices"
	"unicode"

	"github.com/matchgen/matchgen/gen/internal/automata/nfa"
	"github.com/matchgen/matchgen/gen/internal/prefilter"
)

const (
	// depth is how many symbols from a node count towards its rarity.
	depth = 8
	// gateCycles is the work of a candidate at the start of a match.
	gateCycles = 45
	// wordRate is how often, for each byte, a text is taken to hold a word that one rule names.
	wordRate = 1e-5
	// manyShapes is the number from which a filter hashes them.
	manyShapes = 64
	// maxCutNodes bounds the programs that are searched for a cut.
	maxCutNodes = 200_000
)

// A landmark is a node, and the shapes of which one begins whatever is read from there.
type landmark struct {
	node   int
	shapes []prefilter.Shape
	offset int32 // in the code
}

// A cut is the landmarks of an entry.
type cut struct {
	landmarks []landmark
	lead      byteSet // what a match can hold before its first landmark
	leadMax   int     // and how many bytes, or nfa.Unbounded
	cost      float64 // cycles for each byte of text that its candidates would take
	blunts    bool    // it has so short a prefix that it would let other strings through a filter for many
}

type landmarkFinder struct {
	*Options
	sets    *setPool
	entries int
	literal bool // there are so many landmarks that the filter will see only their literal bytes
	// How many entries have each word. One that many rules name is common in their text, and fires them all.
	words map[word]int
}

// A word is the first few runes of a literal, in lower case.
type word [6]rune

// wordAt returns the word that a node begins, which may be empty.
func (p *program) wordAt(at int) (w word) {
	for i := range w {
		n := &p.nodes[at]
		if n.Op != nfa.Symbol || n.min != 1 || n.max != 1 || len(n.Set) > 6 || n.Set.Len() > 3 {
			break
		}
		w[i], at = n.Set[0]|0x20, n.Out
	}
	return w
}

// vagueness is how many times as common as others a word is taken to be. The statistics of prose
// would take a few digits and signs, such as a version number, for a rarity.
func (w word) vagueness() int {
	if slices.ContainsFunc(w[:], unicode.IsLetter) {
		return 1
	}
	return 5
}

func (f *landmarkFinder) countWords(p *program) {
	seen := map[word]bool{{}: true}
	for at := range p.nodes {
		if w := p.wordAt(at); !seen[w] {
			seen[w] = true
			f.words[w]++
		}
	}
}

// rates estimates, for each node, the share of the text's offsets at which the next few symbols fit.
func (f *landmarkFinder) rates(p *program) []float64 {
	// rates[d][node] looks at d symbols. A way round a loop that reads nothing is not yet known, and counts as 1.
	var rates [depth + 1][]float64
	for d := range rates {
		rates[d] = slices.Repeat([]float64{1}, len(p.nodes))
		for _, at := range slices.Backward(p.order) {
			switch n := &p.nodes[at]; {
			case d == 0 || n.Op == nfa.Accept:
			case n.Op == nfa.Symbol:
				rates[d][at] = f.rateOfRepeat(n, d, func(left int) float64 { return rates[left][n.Out] })
			default:
				sum := 0.0
				for _, next := range n.Successors() {
					sum += rates[d][next]
				}
				rates[d][at] = min(1, sum)
			}
		}
	}
	return rates[depth]
}

func (f *landmarkFinder) rateOfRepeat(n *node, d int, rest func(left int) float64) (rate float64) {
	set := f.sets.facts(n.Set)
	if f.literal && set.wide {
		return 1
	}
	const shortSpread = 3
	product := 1.0
	for count := 0; ; count++ {
		switch {
		case count == d || count == n.min && n.wider(shortSpread) && (f.entries > 1 || n.sweeps(f.sets)):
			return min(1, rate+product)
		case count >= n.min:
			if rate += float64(product * rest(d-count)); count == n.max {
				return min(1, rate)
			}
		}
		if count == 0 {
			product = set.share
		} else {
			product *= max(set.share, 0.5) // digits follow digits, and letters letters
		}
	}
}

// leads estimates, for each node, the symbols of a match that come before it.
func (f *landmarkFinder) leads(p *program) []float64 {
	leads := make([]float64, len(p.nodes))
	for _, at := range p.order {
		n, length := &p.nodes[at], leads[at]
		if n.Op == nfa.Symbol {
			run := 1 / max(0.01, 1-f.sets.facts(n.Set).share)
			if n.max != nfa.Unbounded {
				run = min(run, float64(n.max-n.min))
			}
			length += float64(n.min) + run
		}
		for _, next := range n.Successors() {
			leads[next] = max(leads[next], length)
		}
	}
	return leads
}

// gateCosts estimates, for each node, the cycles of a gate there. A long repeat after it must be read and given back.
func (f *landmarkFinder) gateCosts(p *program) []float64 {
	costs := slices.Repeat([]float64{gateCycles}, len(p.nodes))
	if f.entries <= fewEntries { // their searches book that work, and a later landmark would read the repeat too
		return costs
	}
	for _, at := range slices.Backward(p.order) {
		n := &p.nodes[at]
		for _, next := range n.Successors() {
			costs[at] = max(costs[at], costs[next])
		}
		if n.sweeps(f.sets) && p.nodes[n.Out].Op != nfa.Accept {
			costs[at] = 4 * gateCycles
		}
	}
	return costs
}

// find returns the best cut of a program, or nil if it has none, as when it can match the empty string.
func (f *landmarkFinder) find(p *program) *cut {
	if len(p.nodes) > maxCutNodes {
		return nil
	}
	rates, leads, gates := f.rates(p), f.leads(p), f.gateCosts(p)
	costs, weights := make([]float64, len(p.nodes)), make([]int64, len(p.nodes))
	for at := range p.nodes {
		if weights[at] = uncuttable; p.nodes[at].passes() {
			continue
		}
		// Square roots are exact everywhere. They allow for symbols that come together more often than by chance.
		rate := rates[at]
		if rate > 0 {
			rate /= math.Sqrt(math.Sqrt(math.Sqrt(rate)))
		}
		w := p.wordAt(at)
		rate += float64(wordRate * float64(max(1, f.words[w])*w.vagueness()))
		costs[at] = rate * gates[at]
		weight := costs[at]
		if leads[at] > 0 {
			// A start is simpler to confirm, above all in a short text, so something further in must be clearly rarer.
			costs[at] = rate * (gates[at] + 15 + min(leads[at], 60))
			weight = costs[at] + 0.01/float64(f.entries)
		}
		weights[at] = 1 + int64(weight*(1<<24))
	}
	nodes := minimumCut(p, weights)
	if nodes == nil {
		return nil
	}
	c := &cut{}
	for _, at := range nodes {
		shapes := f.shapesFrom(p.Machine, p.nodes[at].origin, max(8, 64/(f.entries*len(nodes))))
		if shapes == nil {
			return nil
		}
		c.landmarks, c.cost = append(c.landmarks, landmark{node: at, shapes: shapes}), c.cost+costs[at]
		c.blunts = c.blunts || f.entries > manyShapes && prefilter.PrefixesOf(shapes).Shortest() < 3
	}
	f.measureLead(p, c)
	return c
}

func (c *cut) nodes() map[int]bool {
	nodes := map[int]bool{}
	if c != nil {
		for _, l := range c.landmarks {
			nodes[l.node] = true
		}
	}
	return nodes
}

func (f *landmarkFinder) measureLead(p *program, c *cut) {
	const unseen, open, endless = -1, -2, 1 << 28
	marked, longest := c.nodes(), slices.Repeat([]int{unseen}, len(p.nodes))
	var visit func(at int) int
	visit = func(at int) int {
		switch n := &p.nodes[at]; {
		case marked[at]:
			return 0
		case longest[at] == open:
			return endless
		case longest[at] == unseen:
			longest[at] = open
			length := 0
			for _, next := range n.Successors() {
				length = max(length, visit(next))
			}
			if set := f.sets.facts(n.Set); n.Op == nfa.Symbol {
				c.lead, length = c.lead.Union(set.inside), length+n.max*len(set.spellings[len(set.spellings)-1])
				if n.max == nfa.Unbounded {
					length = endless
				}
			}
			longest[at] = min(length, endless)
		}
		return longest[at]
	}
	if c.leadMax = visit(0); c.leadMax == endless {
		c.leadMax = nfa.Unbounded
	}
}
