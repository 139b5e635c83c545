package grammar

import (
	"slices"

	"github.com/matchgen/matchgen/gen/internal/pack"
	"github.com/matchgen/matchgen/runtime/table"
)

// A forest is the deterministic tries of a grammar. Its slices are by state, and state 0 is not used.
type forest struct {
	*subsets
	roots   []int
	members [][]int // its nodes in the grammar's trie
	outputs []int
	rows    [][]edge
	edges   int // in all rows
}

type edge struct{ class, to int }

// cellBytes is the size of an edge in the runtime's table.
const cellBytes = 8

func (g *Grammar) newForest(limit int) (*forest, error) {
	f := &forest{subsets: newSubsets(g), members: [][]int{nil}, outputs: []int{0}, rows: [][]edge{nil}}
	if !f.plant(slices.Compact(slices.Sorted(slices.Values(g.trie.Ends))), limit) || !f.fits(f.outputs, limit) {
		return nil, tooLarge(limit)
	}
	return f, nil
}

// plant adds a root for the paths to some nodes or, if determinising would make them much larger,
// divides them among several. It reports whether they fit.
func (f *forest) plant(ends []int, limit int) bool {
	onPath, size := map[int]bool{0: true}, 0
	for _, node := range ends {
		for ; !onPath[node]; node = int(f.trie.Nodes[node].Parent) {
			onPath[node] = true
			size += len(f.classesOf(f.trie.Nodes[node].Symbol))
		}
	}
	const growth, slack = 8, 4096
	root, edges := len(f.members), f.edges
	numbers := map[string]int{}
	f.members = append(f.members, []int{0})
	for state, spent := root, 0; state < len(f.members); state++ {
		if cellBytes*f.edges+f.bytes() > limit {
			return false
		}
		if spent/growth > size+slack && len(ends) > 1 {
			f.members, f.outputs, f.rows, f.edges = f.members[:root], f.outputs[:root], f.rows[:root], edges
			return f.plant(ends[:len(ends)/2], limit) && f.plant(ends[len(ends)/2:], limit)
		}
		f.outputs = append(f.outputs, f.expand(f.members[state], func(node int) bool { return onPath[node] }))
		row := make([]edge, len(f.touched))
		for i, class := range f.touched {
			next := f.byClass[class]
			key := string(pack.U32(next))
			if numbers[key] == 0 {
				numbers[key], f.members = len(f.members), append(f.members, slices.Clone(next))
			}
			row[i], spent = edge{class, numbers[key]}, spent+len(next)
		}
		f.rows, f.edges = append(f.rows, row), f.edges+len(row)
	}
	f.roots = append(f.roots, root)
	return true
}

// interleave lays the rows over one another so that no two edges share a cell. Most states have one
// edge and there can be thousands of classes, so full rows would be nearly empty.
func (f *forest) interleave() (bases, cells table.U32) {
	classes := len(f.byClass)
	base, states := make([]int, len(f.rows)), make([]int, len(f.rows))
	for state := range states {
		states[state] = state
	}
	slices.SortStableFunc(states, func(a, b int) int { return len(f.rows[b]) - len(f.rows[a]) })
	var owners, targets []int
	taken := func(cell int) bool { return cell < len(owners) && owners[cell] != 0 }
	hole, end := classes, 0 // no cell from classes up to hole is free, and none from end on is taken
	for _, state := range states {
		row := f.rows[state]
		if len(row) == 0 {
			break
		}
		at := max(0, end-classes)
		if len(row) == 1 {
			for taken(hole) {
				hole++
			}
			at = hole - row[0].class
		}
		for slices.ContainsFunc(row, func(e edge) bool { return taken(at + e.class) }) {
			at++
		}
		for len(owners) < at+classes {
			owners, targets = append(owners, 0), append(targets, 0)
		}
		for _, e := range row {
			owners[at+e.class], targets[at+e.class] = state, e.to
		}
		base[state], end = at, max(end, at+row[len(row)-1].class+1)
	}
	pairs := make([]int, 2*max(len(owners), classes))
	for i, owner := range owners {
		pairs[2*i], pairs[2*i+1] = owner, targets[i]
	}
	return pack.U32(base), pack.U32(pairs)
}
