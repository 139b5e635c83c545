package gen

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/matchgen/matchgen/gen/internal/pack"
	"github.com/matchgen/matchgen/gen/internal/tree/burs"
	"github.com/matchgen/matchgen/gen/internal/tree/normalform"
	"github.com/matchgen/matchgen/gen/internal/tree/watson"
	"github.com/matchgen/matchgen/internal/testutil/treetest"
	"github.com/matchgen/matchgen/runtime/tree"
	"github.com/matchgen/matchgen/spec"
)

// treeCode stands in for generated code, so that many grammars can be tried with no compiler.
type treeCode struct {
	tree.Layout[*treetest.Node]
	grammar *normalform.Grammar
	drawn   *treetest.Grammar
	groups  [][]int
	labels  *tree.Labels[*treetest.Node]
}

func (c *treeCode) Visit(slot, depth int) int { return c.Irregular(slot, depth) }

func (c *treeCode) Expand(next, stop, end int) (int, int) {
	for ; next < min(stop, end); next++ {
		node := c.Nodes[next]
		if node == nil {
			c.Slots[next] = tree.Slot{Kids: tree.Nil}
			continue
		}
		kids := node.Children()
		if end+len(kids) > len(c.Nodes) {
			break
		}
		number := c.grammar.Numbers["treetest."+treetest.Names[node.Op]]
		op := tree.Operator{Number: uint16(number), Arity: uint16(c.grammar.Arity[number])}
		c.Slots[next] = tree.Slot{First: int32(end), Kids: int32(len(kids)), Op: op.With(len(kids))}
		end += copy(c.Nodes[end:], kids)
	}
	return next, end
}

func (*treeCode) Describe(n *treetest.Node) string { return treetest.Names[n.Op] }

func (c *treeCode) Evaluate(rule, slot int) (cost int64, ok bool) {
	r := c.drawn.Rules[rule]
	for _, kid := range r.Bound {
		slot = c.Kid(slot, kid)
	}
	if r.Computed {
		cost = int64(treetest.Cost(rule, c.Nodes[slot]))
	}
	return cost, !r.Guarded || treetest.Guard(rule, c.Nodes[slot])
}

func (c *treeCode) Test(group, slot int) (answer int) {
	for bit, rule := range c.groups[group] {
		_, ok := c.Evaluate(rule, slot)
		answer |= tree.Bit(ok) << bit
	}
	return answer
}

func bindTree(g *normalform.Grammar, drawn *treetest.Grammar, engine tree.Engine, groups [][]int) *treeCode {
	c := &treeCode{grammar: g, drawn: drawn, groups: groups}
	c.labels = c.Bind(g.Tables(engine), c)
	return c
}

func normalise(t *testing.T, block string) *normalform.Grammar {
	file, ds := spec.Parse("t.match", []byte(block))
	require.False(t, ds.HasErrors(), "%s\n%v", block, ds)
	return normalform.New(file.Blocks[0].(*spec.Tree), nil)
}

// treeRules normalises rules over the operators of package treetest.
func treeRules(t *testing.T, rules string) *normalform.Grammar {
	rules = regexp.MustCompile(`\b[A-Z]`).ReplaceAllString(rules, "treetest.$0")
	return normalise(t, "tree T (node=N, op=Op, kids=Kids) {\n"+rules+"\n}")
}

func TestBURSAgainstBruteForce(t *testing.T) {
	built, improvised := 0, 0
	for seed := range uint64(treeSeeds) {
		drawn := treetest.Draw(seed)
		g := normalise(t, drawn.Block("T", "auto"))
		a, err := burs.Build(g, true)
		if err != nil {
			continue
		}
		engine, err := a.Engine(maxTableBytes)
		require.NoError(t, err)
		c, losers := bindTree(g, drawn, engine, a.Groups), a.Losers()
		for _, root := range drawn.Trees(seed, 12) {
			require.NoError(t, drawn.Check(root, c.labels.Relabel(root)), drawn.Block("T", "burs"))
			improvised += tree.Bit(len(c.Costs) > 0)
			requireNoneWins(t, c, losers)
		}
		built++
	}
	assert.Greater(t, built, treeSeeds*2/3)
	assert.Greater(t, improvised, 10, "computed costs must leave the tables now and then")
}

const treeSeeds = 150

func requireNoneWins(t *testing.T, c *treeCode, losers []int) {
	for nonterminal := range c.drawn.Nonterminals {
		for _, rule := range c.labels.Cover(nonterminal) {
			require.NotContains(t, losers, rule, c.drawn.Block("T", "auto"))
		}
	}
}

func TestWatsonAgainstBruteForce(t *testing.T) {
	saved := 0
	for seed := range uint64(2 * treeSeeds) {
		drawn := treetest.Draw(seed)
		g := normalise(t, drawn.Block("T", "auto"))
		shifting, naive := watsonAndNaive(t, g, drawn)
		var beaten []int
		for rule := range g.Beaten() {
			beaten = append(beaten, rule)
		}
		for _, root := range drawn.Trees(seed, 12) {
			require.NoError(t, drawn.Check(root, shifting.labels.Relabel(root)), drawn.Block("T", "watson"))
			requireNoneWins(t, shifting, beaten)
			naive.labels.Relabel(root)
			require.LessOrEqual(t, shifting.Visits, naive.Visits)
			saved += naive.Visits - shifting.Visits
		}
	}
	assert.Positive(t, saved)
}

func watsonAndNaive(t *testing.T, g *normalform.Grammar, drawn *treetest.Grammar) (shifting, naive *treeCode) {
	engine, _, err := watson.Build(g, maxTableBytes)
	require.NoError(t, err)
	unshifted := *engine
	unshifted.Shifts = pack.U16(slices.Repeat([]int{1}, engine.Shifts.Len()))
	return bindTree(g, drawn, engine, nil), bindTree(g, drawn, &unshifted, nil)
}

// A template of eight Negs over A is tried on a chain of two hundred over B. A rule for B, whose path
// string is short, must not spoil the shifts.
func TestWatsonVisitsOnAChain(t *testing.T) {
	root := &treetest.Node{Op: treetest.B}
	for range 200 {
		root = &treetest.Node{Op: treetest.Neg, Kids: []*treetest.Node{root}}
	}
	long := "x -> " + strings.Repeat("Neg(", 8) + "A" + strings.Repeat(")", 8)
	for _, rules := range []string{long, long + "; y -> B"} {
		shifting, naive := watsonAndNaive(t, treeRules(t, rules), nil)
		shifting.labels.Relabel(root)
		naive.labels.Relabel(root)
		assert.Equal(t, [2]int{1101, 1773}, [2]int{shifting.Visits, naive.Visits}, rules)
	}
}

func TestGrammarsWithNoFiniteTable(t *testing.T) {
	const drifting = "s -> x; s -> y; x -> A; y -> A; x -> Neg(x) cost 1; y -> Neg(y) cost 2"
	_, err := burs.Build(treeRules(t, drifting), true)
	assert.EqualError(t, err, "it has no finite table, because the costs of s and y drift apart as trees grow")

	// A chain rule caps the gap, however high.
	_, err = burs.Build(treeRules(t, drifting+"; y -> x cost 3000"), true)
	assert.NoError(t, err)
}

func TestManyGuardsOnOneOperator(t *testing.T) {
	rules := "x -> A"
	for i := range 60 {
		rules += fmt.Sprintf("; x -> Neg(x) cost %d if { g(%[1]d) }", i)
	}
	a, err := burs.Build(treeRules(t, rules), false)
	require.NoError(t, err)
	assert.Len(t, a.Groups, 60)
}

func TestSmallestUncoveredTree(t *testing.T) {
	for rules, want := range map[string][2]string{
		"x -> A; x -> Neg(x); x -> Add(x, x)":                      {"", ""},
		"x -> A; x -> Neg(x) if { g() }":                           {"", "Neg(A)"},
		"x -> Add(y, y); y -> A":                                   {"A", "A"},
		"x -> A; x -> Neg(x); x -> Add(x, A); x -> Add(A, Neg(x))": {"Add(Neg(A), Neg(A))", "Add(Neg(A), Neg(A))"},
	} {
		for i, guardsHold := range []bool{true, false} {
			got, err := burs.Uncovered(treeRules(t, rules), guardsHold)
			require.NoError(t, err)
			assert.Equal(t, want[i], strings.ReplaceAll(got, "treetest.", ""), rules)
		}
	}
}

// sharingCode lets the layout tell that nodes repeat.
type sharingCode struct{ treeCode }

func (c *sharingCode) Identities() func(*treetest.Node, int) int { return tree.Identities(&c.Layout) }

func TestSharedLayoutAgreesWithTheUnfoldedTree(t *testing.T) {
	x0 := &treetest.Template{}
	compared := 0
	for seed := range uint64(7) {
		drawn := treetest.Draw(seed)
		join := &treetest.Template{Nonterminal: -1, Op: treetest.Add, Kids: []*treetest.Template{x0, x0}}
		drawn.Rules = append(drawn.Rules, treetest.Rule{Template: join, Cost: 1})
		g := normalise(t, drawn.Block("T", "auto"))
		a, err := burs.Build(g, true)
		nodes := slices.DeleteFunc(drawn.Trees(seed, 30), func(n *treetest.Node) bool { return drawn.Derivation(n, 0) == "" })
		if err != nil || len(nodes) < 2 {
			continue
		}
		root := nodes[0]
		for i := range 16 {
			other := &treetest.Node{Op: treetest.Add, Val: i, Kids: []*treetest.Node{nodes[i%len(nodes)], root}}
			root = &treetest.Node{Op: treetest.Add, Val: i, Kids: []*treetest.Node{root, other}}
		}
		engine, err := a.Engine(maxTableBytes)
		require.NoError(t, err)
		unfolded, shared := bindTree(g, drawn, engine, a.Groups), &sharingCode{treeCode{grammar: g, drawn: drawn, groups: a.Groups}}
		shared.labels = shared.Bind(g.Tables(engine), shared)
		answers := func(c *treeCode) (cost int, digest uint64) {
			cost, ok := c.labels.Relabel(root).Cost(0)
			require.True(t, ok)
			for node, rule := range c.labels.Cover(0) {
				digest = digest*31 + uint64(node.ID<<8+rule)
			}
			return cost, digest
		}
		wantCost, wantDigest := answers(unfolded)
		cost, digest := answers(&shared.treeCode)
		assert.Equal(t, wantCost, cost)
		assert.Equal(t, wantDigest, digest)
		assert.Less(t, shared.Size, 1000)
		compared++
	}
	assert.Greater(t, compared, 3)
}
