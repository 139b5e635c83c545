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
	Auto, DP labeler
	Reduce   func(actions *int, root *ir.Node) error
}

// Selectors checks and times each. The first is the yardstick, and is timed again beside each of the others.
func (w *Report) Selectors(duration time.Duration, all ...Selector) error {
	rows := [][]string{{
		"grammar", "engine", "rules", "source KB", "generation s", "first pass", "label", "dp", "reduce",
		"label / first row's", "reduce / label",
	}}
	yardstick := relabelAll(all[0].Auto(nil), all[0].Trees)
	for _, s := range all {
		auto, dp := s.Auto(nil), s.DP(nil)
		start := time.Now()
		relabelAll(auto, s.Trees)()
		first := time.Since(start).Seconds()
		if err := s.check(auto, dp); err != nil {
			return fmt.Errorf("%s: %w", s.Title, err)
		}
		seconds, err := fastest(duration, relabelAll(auto, s.Trees), relabelAll(dp, s.Trees), func() {
			for _, root := range s.Trees {
				_ = s.Reduce(&sink, root) // check has seen that it succeeds
			}
		}, yardstick)
		if err != nil {
			return err
		}
		row, nodes := []string{s.Title, s.Engine, measure.Count(s.Rules), kilobytes(s.Block)}, float64(size(s.Trees))
		for _, figure := range []float64{
			s.Generation.Seconds(), first * 1e9 / nodes, seconds[0] * 1e9 / nodes, seconds[1] * 1e9 / nodes, seconds[2] * 1e9 / nodes,
			seconds[0] / nodes / (seconds[3] / float64(size(all[0].Trees))), seconds[2] / seconds[0],
		} {
			row = append(row, measure.Figure(figure))
		}
		rows = append(rows, row)
	}
	fmt.Fprint(w, "Nanoseconds a node, on 10,000 small trees. The first pass includes what lazy builds, and reduce includes labelling.\n\n")
	measure.Grid(w, 2, rows)
	return nil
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
	if actions != 0 {
		return fmt.Errorf("the count of actions is off by %d", actions)
	}
	return nil
}

const treeCount = 10_000

// Statements returns the trees for amd64.rules.
func Statements() []*ir.Node { return ir.Statements(treeCount) }

// Scattered returns those trees with hardly any two constants alike.
func Scattered() []*ir.Node {
	trees, random := Statements(), rand.New(rand.NewPCG(5, 6))
	for queue := slices.Clone(trees); len(queue) > 0; queue = append(queue[1:], queue[0].Kids...) {
		queue[0].Val = random.Int64N(1 << 20)
	}
	return trees
}

// Sums returns trees for the grammar of eight rules.
func Sums() []*ir.Node {
	return Derived(fmt.Sprintf("%d/0\n%d/0\n%d/2 . .\n%[3]d/2 . %[2]d/0\n%[3]d/2 . %d/2 . %[2]d/0", ir.Temp, ir.ConstL, ir.AddL, ir.ShlL))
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
