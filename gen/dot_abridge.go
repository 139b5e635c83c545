package gen

import (
	"cmp"
	"slices"

	"github.com/matchgen/matchgen/gen/internal/plan"
)

// These keep a picture to what a person can read, and Graphviz can lay out in a second or so.
const (
	maxDrawnNodes = 128
	// A graph is dense if it has this many edges for a node. Then it gets a third of the room.
	denseEdges = 5
	// maxCrossEdges bounds the edges other than the one by which each node is first reached.
	maxCrossEdges = 80
	// maxCrossSpan bounds the columns that those cross, since Graphviz lays out a hidden node for each.
	maxCrossSpan = 240
)

// A drawing is the part of a graph that is drawn.
type drawing struct {
	nodes      []int // ascending
	edges      []plan.Edge
	incomplete map[int]bool // nodes with a solid edge that is left out
	allEdges   int          // in the graph, once merged
}

// mergeEdges returns one edge for all those that differ only in their labels.
func mergeEdges(edges []plan.Edge) (merged []plan.Edge) {
	index := map[plan.Edge]int{}
	for _, e := range edges {
		key := plan.Edge{From: e.From, To: e.To, Dashed: e.Dashed}
		if i, ok := index[key]; !ok {
			index[key], merged = len(merged), append(merged, e)
		} else if label := merged[i].Label; label == "" {
			merged[i].Label = e.Label
		} else if e.Label != "" && len(label) < 4*maxCellRunes { // the rest would not be shown
			merged[i].Label += " | " + e.Label
		}
	}
	return merged
}

// abridge keeps the nodes nearest the starts, the edges that lead to them, and the shortest of the other edges.
func abridge(g *plan.Graph) drawing {
	edges := mergeEdges(g.Edges)
	share := 1
	if len(edges) > max(denseEdges*len(g.Nodes), 2*maxCrossEdges) {
		share = 3
	}
	depth, kept := spanningForest(g.Nodes, edges, maxDrawnNodes/share)
	d := drawing{incomplete: map[int]bool{}, allEdges: len(edges)}
	for node := range g.Nodes {
		if _, ok := depth[node]; ok {
			d.nodes = append(d.nodes, node)
		}
	}
	var others []int
	for i, e := range edges {
		_, from := depth[e.From]
		if _, to := depth[e.To]; from && to && !kept[i] {
			others = append(others, i)
		}
	}
	span := func(i int) int {
		return max(depth[edges[i].From]-depth[edges[i].To], depth[edges[i].To]-depth[edges[i].From])
	}
	slices.SortStableFunc(others, func(a, b int) int { return cmp.Compare(span(a), span(b)) })
	count, total := 0, 0
	for _, i := range others {
		if edges[i].From != edges[i].To {
			count, total = count+1, total+span(i)
		}
		kept[i] = edges[i].From == edges[i].To || count <= maxCrossEdges/share && total <= maxCrossSpan
	}
	for i, e := range edges {
		if kept[i] {
			d.edges = append(d.edges, e)
		} else if !e.Dashed {
			d.incomplete[e.From] = true
		}
	}
	return d
}

// spanningForest searches breadth first from the starts, and then from any node that they do not reach.
// It returns the depth of each node that there is room for, and which edges led to them.
func spanningForest(nodes []plan.Node, edges []plan.Edge, room int) (depth map[int]int, used []bool) {
	depth, used = map[int]int{}, make([]bool, len(edges))
	leaving := make([][]int, len(nodes))
	for i, e := range edges {
		leaving[e.From] = append(leaving[e.From], i)
	}
	var queue []int
	reach := func(node, at int) bool {
		if _, seen := depth[node]; seen || len(depth) == room {
			return false
		}
		depth[node], queue = at, append(queue, node)
		return true
	}
	for node, n := range nodes {
		if n.Start && len(depth) < room/4 {
			reach(node, 0)
		}
	}
	for root := 0; root <= len(nodes); root++ {
		for ; len(queue) > 0; queue = queue[1:] {
			for _, i := range leaving[queue[0]] {
				used[i] = reach(edges[i].To, depth[queue[0]]+1)
			}
		}
		if root < len(nodes) {
			reach(root, 0)
		}
	}
	return depth, used
}
