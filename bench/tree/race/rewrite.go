package race

import (
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"

	"github.com/matchgen/matchgen/bench/internal/measure"
	"github.com/matchgen/matchgen/bench/tree/ir"
)

// A graph is a kind of input. Grow makes one of about so many nodes.
type graph struct {
	name string
	grow func(m *ir.Maker, nodes int) *ir.Node
}

var graphs = []graph{
	{"a tree", func(m *ir.Maker, nodes int) *ir.Node { return randomTree(m, rand.New(rand.NewPCG(1, 1)), nodes) }},
	{"a chain, all rewritten", func(m *ir.Maker, nodes int) *ir.Node {
		return repeat(m, nodes/2, func(x *ir.Node) *ir.Node { return m.New(ir.AddL, x, m.Const(0)) })
	}},
	{"each node shared twice", func(m *ir.Maker, nodes int) *ir.Node {
		return repeat(m, nodes/3, func(x *ir.Node) *ir.Node { return m.New(ir.SubL, x, m.New(ir.NegL, x)) })
	}},
	{"a wide node, widely used", func(m *ir.Maker, nodes int) *ir.Node {
		wide, root := m.New(ir.Call), m.New(ir.Call)
		for range nodes / 3 {
			wide.Kids, root.Kids = append(wide.Kids, m.New(ir.Temp)), append(root.Kids,
				m.New(ir.AddL, wide, m.Const(0)))
		}
		return root
	}},
	{"loops in a row", func(m *ir.Maker, nodes int) *ir.Node {
		return repeat(m, nodes/4, func(x *ir.Node) *ir.Node {
			phi := m.New(ir.Seq, x, nil)
			phi.Kids[1] = m.New(ir.MulL, phi, m.Const(1))
			return m.New(ir.DivL, phi, phi.Kids[1])
		})
	}},
	{"loops that fall in turn", fallingLoops},
}

func repeat(m *ir.Maker, times int, step func(*ir.Node) *ir.Node) *ir.Node {
	x := m.New(ir.Temp)
	for range times {
		x = step(x)
	}
	return x
}

func randomTree(m *ir.Maker, random *rand.Rand, nodes int) *ir.Node {
	switch {
	case nodes <= 1 && random.IntN(2) == 0:
		return m.New(ir.Temp)
	case nodes <= 1:
		return m.Const(random.Int64N(3))
	case nodes == 2 || random.IntN(5) == 0:
		return m.New(ir.NegL, randomTree(m, random, nodes-1))
	}
	left := 1 + random.IntN(nodes-2)
	return m.New(ir.AddL+ir.Op(random.IntN(3)), randomTree(m, random, left), randomTree(m, random, nodes-1-left))
}

// fallingLoops is the worst case for a rewriter that repeats whole passes. The loops are nested, and each
// adds the value of the one around it. That is 0 only once that loop is gone, and the walk settles the
// inner loop first.
func fallingLoops(m *ir.Maker, nodes int) *ir.Node {
	root := m.New(ir.Seq, m.Const(0), nil)
	root.Kids[1] = root
	phis := []*ir.Node{root}
	for range nodes / 3 {
		phi := m.New(ir.Seq, m.Const(0), nil)
		phi.Kids[1] = m.New(ir.AddL, phi, phis[len(phis)-1])
		phis = append(phis, phi)
	}
	// The outermost loop reaches the others through a value that it discards.
	inner := m.New(ir.Call, phis[1:]...)
	root.Kids[1] = m.New(ir.AddL, root, m.New(ir.SubL, inner, inner))
	return m.New(ir.DivL, root, inner)
}

// Rewrite times a rewriter on each kind of graph, at some size and at ten times that.
func (w *Report) Rewrite(nodes int, rewrite func(*ir.Maker, *ir.Node) (*ir.Node, error), large Block) error {
	const rounds = 3
	rows := [][]string{{"graph", "rewrites at 1x", "at 10x", "ns a node at 1x", "at 10x", "time at 10x / at 1x"}}
	for _, g := range graphs {
		best, rewrites := [2]float64{math.Inf(1), math.Inf(1)}, [2]int{}
		for turn := range 2 * rounds {
			var m ir.Maker
			root := g.grow(&m, nodes*(1+turn%2*9))
			// Two collections empty the pools, so that neither size inherits memory from the other.
			runtime.GC()
			runtime.GC()
			var err error
			took := secondsOf(func() { root, err = rewrite(&m, root) })
			best[turn%2], rewrites[turn%2] = min(best[turn%2], took), m.Rewrites
			if err == nil && turn == 0 {
				_, err = rewrite(&m, root)
			}
			if err != nil || m.Rewrites != rewrites[turn%2] {
				return fmt.Errorf("%s has not settled: %v", g.name, err)
			}
		}
		rows = append(rows, []string{
			g.name, measure.Count(rewrites[0]), measure.Count(rewrites[1]),
			measure.Figure(best[0] * 1e9 / float64(nodes)),
			measure.Figure(best[1] * 1e8 / float64(nodes)), measure.Figure(best[1] / best[0]),
		})
	}
	fmt.Fprintf(w, "Rewriting graphs of %s and of %s nodes.\n\n", measure.Count(nodes), measure.Count(10*nodes))
	measure.Grid(w, 1, rows)
	fmt.Fprintf(w, "\nA rewriter for %s of %s is %s KB of source.\n", measure.Count(large.Rules), large.Title,
		kilobytes(large))
	return nil
}
