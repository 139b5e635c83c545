package regex

import (
	"slices"

	"github.com/matchgen/matchgen/gen/internal/automata/nfa"
)

// uncuttable is more than the weights of all other nodes together.
const uncuttable = 1 << 56

// minimumCut returns the lightest set of nodes that parts a program's start from its end, and of equal
// ones that nearest the start. It returns nil if there is none. This is Dinic's algorithm, on a graph in
// which node n is an edge from 2n to 2n+1.
func minimumCut(p *program, weights []int64) (nodes []int) {
	g := &network{first: make([]int32, 2*len(p.nodes)), edges: make([]edge, 2), sink: -1}
	for at := range p.nodes {
		g.connect(2*at, 2*at+1, weights[at])
		for _, next := range p.nodes[at].Successors() {
			g.connect(2*at+1, 2*next, uncuttable)
		}
		if p.nodes[at].Op == nfa.Accept {
			g.sink = 2 * at
		}
	}
	if g.sink <= 0 {
		return nil
	}
	// The first round follows the program's order, which nearly always fills the graph. Rounds by distance
	// alone would take one for each branch of an alternation, as each is a split further from the start.
	g.levels = make([]int32, len(g.first))
	for i, at := range p.order {
		g.levels[2*at], g.levels[2*at+1] = int32(2*i+1), int32(2*i+2)
	}
	for flow, open := int64(0), true; open; open = g.measure() {
		g.untried = slices.Clone(g.first)
		if flow += g.push(0, uncuttable); flow >= uncuttable {
			return nil
		}
	}
	for at := range p.nodes {
		if g.levels[2*at] > 0 && g.levels[2*at+1] == 0 {
			nodes = append(nodes, at)
		}
	}
	return nodes
}

type network struct {
	edges          []edge  // each beside its reverse; the first two are not used
	first, untried []int32 // by vertex
	levels         []int32 // steps from the source, plus 1; 0 if it is out of reach
	sink           int
}

type edge struct {
	to, sibling int32
	room        int64
}

func (g *network) connect(from, to int, room int64) {
	g.edges = append(g.edges, edge{int32(to), g.first[from], room}, edge{int32(from), g.first[to], 0})
	g.first[from], g.first[to] = int32(len(g.edges)-2), int32(len(g.edges)-1)
}

// measure fills in the levels, and reports whether more can flow to the sink.
func (g *network) measure() bool {
	g.levels = make([]int32, len(g.first))
	g.levels[0] = 1
	for queue := []int32{0}; len(queue) > 0; queue = queue[1:] {
		for e := g.first[queue[0]]; e != 0; e = g.edges[e].sibling {
			if to := g.edges[e].to; g.edges[e].room > 0 && g.levels[to] == 0 {
				g.levels[to], queue = g.levels[queue[0]]+1, append(queue, to)
			}
		}
	}
	return g.levels[g.sink] > 0
}

// push sends up to most from a vertex to the sink along rising levels, and returns how much went.
func (g *network) push(from int, most int64) (sent int64) {
	if from == g.sink {
		return most
	}
	for e := &g.untried[from]; *e != 0; *e = g.edges[*e].sibling {
		if edge := &g.edges[*e]; edge.room > 0 && g.levels[edge.to] > g.levels[from] {
			flow := g.push(int(edge.to), min(most-sent, edge.room))
			edge.room, g.edges[*e^1].room = edge.room-flow, g.edges[*e^1].room+flow
			if sent += flow; sent == most {
				break
			}
		}
	}
	return sent
}
