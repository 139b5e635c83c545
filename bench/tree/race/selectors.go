package race

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"time"

	"github.com/matchgen/matchgen/bench/internal/measure"
	"github.com/matchgen/matchgen/bench/tree/ir"
)

// A Selector is one grammar under auto, with actions that only count, and under dp.
type Selector struct {
	Block
	Trees    []*ir.Node
	Empty    bool // the actions do not even count
	Fresh    bool // the constants have new values in each pass
	Auto, DP labeler
	Reduce   func(actions *int, root *ir.Node) error
}

// Selectors checks and times each. The first is the yardstick, and is timed again beside each of the others.
func (w *Report) Selectors(duration time.Duration, all ...Selector) error {
	rows := [][]string{{
		"grammar", "engine", "rules", "source KB", "generation s", "first pass", "label", "dp", "reduce",
		"label / first row's", "in cache", "reduce / label", "in cache",
	}}
	for _, s := range all {
		first := secondsOf(relabelAll(s.Auto(nil), s.Trees)) * 1e9 / float64(size(s.Trees))
		if err := s.check(s.Auto(nil), s.DP(nil)); err != nil {
			return fmt.Errorf("%s: %w", s.Title, err)
		}
		whole, cached := s.time(duration, treeCount, all[0]), s.time(duration, cachedTrees, all[0])
		row := []string{s.Title, s.Engine, measure.Count(s.Rules), kilobytes(s.Block)}
		for _, figure := range []float64{
			s.Generation.Seconds(), first, whole.label, whole.dp, whole.reduce,
			whole.label / whole.yardstick, cached.label / cached.yardstick,
			whole.reduce / whole.label, cached.reduce / cached.label,
		} {
			row = append(row, measure.Figure(figure))
		}
		rows = append(rows, row)
	}
	fmt.Fprintf(w, "Nanoseconds a node, on %s small trees, of which %s fit in the cache.\n", measure.Count(treeCount),
		measure.Count(cachedTrees))
	fmt.Fprint(w, "The first pass includes what lazy builds, and reduce includes labelling.\n\n")
	measure.Grid(w, 2, rows)
	return nil
}

// times are in nanoseconds for a node.
type times struct{ label, dp, reduce, yardstick float64 }

func (s Selector) time(duration time.Duration, count int, yardstick Selector) times {
	trees, others := s.Trees[:count], yardstick.Trees[:count]
	passes := []func(){relabelAll(s.Auto(nil), trees), relabelAll(s.DP(nil), trees), func() {
		for _, root := range trees {
			_ = s.Reduce(&sink, root) // check has seen that it succeeds
		}
	}}
	if s.Fresh {
		constants := slices.DeleteFunc(nodesOf(trees),
			func(n *ir.Node) bool { return n.Op != ir.ConstL && n.Op != ir.ConstQ })
		random := rand.New(rand.NewPCG(5, 6))
		for i, pass := range passes {
			passes[i] = func() {
				for _, c := range constants {
					c.Val = random.Int64N(1 << 30)
				}
				pass()
			}
		}
	}
	seconds := fastest(duration, append(passes, relabelAll(yardstick.Auto(nil), others))...)
	scale := 1e9 / float64(size(trees))
	return times{seconds[0] * scale, seconds[1] * scale, seconds[2] * scale, seconds[3] * 1e9 / float64(size(others))}
}

func nodesOf(trees []*ir.Node) []*ir.Node {
	nodes := slices.Clone(trees)
	for i := 0; i < len(nodes); i++ {
		nodes = append(nodes, nodes[i].Kids...)
	}
	return nodes
}

// check compares the covers with those of dp, and counts the actions.
func (s Selector) check(auto, dp *labels) error {
	if err := agree([]*labels{auto, dp}, s.Trees); err != nil {
		return err
	}
	actions := 0
	for _, root := range s.Trees {
		if err := s.Reduce(&actions, root); err != nil {
			return err
		}
		for range dp.Relabel(root).Cover(0) {
			actions--
		}
	}
	if actions != 0 && !s.Empty {
		return fmt.Errorf("the count of actions is off by %d", actions)
	}
	return nil
}

const treeCount, cachedTrees = 10_000, 2_000

// Statements returns the trees for amd64.rules.
func Statements() []*ir.Node { return ir.Statements(treeCount) }

// Sums returns trees for the grammar of eight rules.
func Sums() []*ir.Node {
	const shapes = "%[1]d/0\n%[2]d/0\n%[3]d/2 . .\n%[3]d/2 . %[2]d/0\n%[3]d/2 . %[4]d/2 . %[2]d/0"
	trees := Derived(fmt.Sprintf(shapes, ir.Temp, ir.ConstL, ir.AddL, ir.ShlL))
	for _, n := range nodesOf(trees) {
		if n.Op == ir.ShlL { // the grammar has no other shifts
			n.Kids[1].Val &= 3
		}
	}
	return trees
}

// Derived returns trees that are put together from shapes, one to a line. A shape lists its nodes in
// preorder, each as an operator's number, a slash and its arity, or as a dot for a further tree.
func Derived(shapes string) (trees []*ir.Node) {
	var all, leaves [][]string
	for line := range strings.Lines(shapes) {
		shape := strings.Fields(line)
		if all = append(all, shape); len(shape) == 1 {
			leaves = append(leaves, shape)
		}
	}
	random := rand.New(rand.NewPCG(7, 8))
	var grow func(shape *[]string, depth int) *ir.Node
	grow = func(shape *[]string, depth int) *ir.Node {
		word := (*shape)[0]
		if *shape = (*shape)[1:]; word == "." {
			choices := all
			if depth <= 0 {
				choices = leaves
			}
			further := choices[random.IntN(len(choices))]
			return grow(&further, depth-1-random.IntN(2))
		}
		n, arity := &ir.Node{Val: random.Int64N(4) * random.Int64N(100)}, 0
		fmt.Sscanf(word, "%d/%d", &n.Op, &arity)
		for range arity {
			n.Kids = append(n.Kids, grow(shape, depth))
		}
		return n
	}
	for range treeCount {
		trees = append(trees, grow(&[]string{"."}, 3))
	}
	return trees
}
