package treetest

import (
	"fmt"
	"slices"

	"github.com/matchgen/matchgen/runtime/tree"
)

// as returns a graph as the node type of a block.
func as[N Any](root *Node) N {
	if plain, ok := Any(root).(N); ok {
		return plain
	}
	return Typed(root).(N)
}

func isPlain[N Any]() bool {
	_, plain := Any(&Node{}).(N)
	return plain
}

// graphsFor returns the graphs that a node type can hold.
func graphsFor[N Any](g *Grammar, seed uint64, count int, cyclic bool) []*Node {
	return g.Graphs(seed, count, Shape{Faulty: isPlain[N](), Cyclic: cyclic})
}

// CheckSelector tries the generated code of Draw(seed) on so many random trees.
func CheckSelector[N Any](seed uint64, graphs int, label func(N) *tree.Labels[N],
	reduce func(*Context, N) (string, error)) error {
	g, labels := Draw(seed), label(*new(N))
	for i, root := range graphsFor[N](g, seed, graphs, false) {
		if err := Check(g, root, labels.Relabel(as[N](root))); err != nil {
			return err
		}
		c := &Context{Bias: i % 2}
		if got, err := reduce(c, as[N](root)); got != g.Derivation(c, root, 0) || (err == nil) != (got != "") {
			return fmt.Errorf("%v reduces to %q, %v, not %q", root, got, err, g.Derivation(c, root, 0))
		}
	}
	return nil
}

// CheckVisitor tries the generated code of DrawRules(seed) on so many graphs with cycles, and as many without.
func CheckVisitor[N Any](seed uint64, graphs int, visit func(*Context, N)) error {
	g, acted := DrawRules(seed), 0
	for i, root := range slices.Concat(graphsFor[N](g, seed, graphs, false), graphsFor[N](g, seed, graphs, true)) {
		got, want := &Context{Bias: i % 2}, &Context{Bias: i % 2}
		visit(got, as[N](root))
		if g.Visit(want, root); !slices.Equal(got.Log, want.Log) {
			return fmt.Errorf("in %v the actions are\n%v, not\n%v", root, got.Log, want.Log)
		}
		acted += len(got.Log)
	}
	if acted == 0 {
		return fmt.Errorf("no rule ever matched")
	}
	return nil
}

// CheckRewriter does the same for a rewriter. With no cycle the result and the actions are those of plain
// recursion. With cycles they depend on the order, so it checks that no rule applies to the result and
// that the result holds no node which was replaced.
func CheckRewriter[N Any](seed uint64, graphs int, rewrite func(*Context, N) (N, error)) error {
	g := DrawRules(seed)
	run := func(c *Context, root *Node) (*Node, error) {
		result, err := rewrite(c, as[N](Clone(root)))
		if typed, ok := Any(result).(Expr); ok {
			return Untyped(typed), err
		}
		return result.Origin(), err
	}
	for _, root := range graphsFor[N](g, seed, graphs, false) {
		got, want := &Context{}, &Context{}
		result, err := run(got, root)
		if right := g.Rewrite(want, Clone(root)); err != nil || result.String() != right.String() ||
			!slices.Equal(got.Log, want.Log) {
			return fmt.Errorf("%v becomes\n%v, %v by %v, not\n%v by %v", root, result, err, got.Log, right, want.Log)
		}
	}
	for _, root := range graphsFor[N](g, seed, graphs, true) {
		c := &Context{}
		result, err := run(c, root)
		if err != nil {
			return fmt.Errorf("%v: %w", root, err)
		}
		for _, n := range Reachable(result) {
			if rule := g.FirstRule(c, n); rule >= 0 || slices.Contains(c.replaced, n) {
				return fmt.Errorf("%v becomes\n%v by %v, where #%d was replaced or rule %d applies", root, result,
					c.Log, n.ID, rule)
			}
		}
	}
	return nil
}
