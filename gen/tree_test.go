package gen

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/matchgen/matchgen/gen/internal/pack"
	"github.com/matchgen/matchgen/gen/internal/tree/burs"
	"github.com/matchgen/matchgen/gen/internal/tree/normalform"
	"github.com/matchgen/matchgen/gen/internal/tree/term"
	"github.com/matchgen/matchgen/gen/internal/tree/watson"
	"github.com/matchgen/matchgen/internal/selector"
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
			c.Slots[next] = tree.Slot{Kids: tree.Nil, Op: c.grammar.Nil}
			continue
		}
		kids := node.Children()
		if end+len(kids) > len(c.Nodes) {
			break
		}
		n := c.grammar.Numbers[selector.Head{Operator: int(node.Op)}]
		op := tree.Operator{Number: uint16(n.First), Arity: uint16(c.grammar.Arity[n.First]), Counts: uint16(n.Counts)}
		c.Slots[next] = tree.Slot{First: int32(end), Kids: int32(len(kids)), Op: op.With(len(kids))}
		end += copy(c.Nodes[end:], kids)
	}
	return next, end
}

func (*treeCode) Describe(n *treetest.Node) string { return treetest.Names[n.Op] }

func (c *treeCode) Evaluate(variant, root int) (cost int64, ok bool) {
	bound := map[string][]*treetest.Node{}
	v := c.grammar.Variants[variant]
	v.Walk(func(t *selector.Term, path []int) {
		slot := root
		for _, kid := range path {
			slot = c.Kid(slot, kid)
		}
		if bound[t.Binding] = append(bound[t.Binding], c.Nodes[slot]); t.Rest != "" {
			bound[t.Rest] = c.Further(slot, t.RestFrom)
		}
	})
	r, digest, twins := c.drawn.Rules[v.Rule], treetest.Digest(bound["n"][0], bound["rest"]), bound["d"]
	var context *treetest.Context
	if r.Computed {
		cost = int64(context.Cost(v.Rule, digest))
	}
	agree := twins == nil || twins[0] == twins[1] || c.drawn.Alike && treetest.Alike(twins[0], twins[1])
	return cost, agree && (!r.Guarded || context.Guard(v.Rule, digest))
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

// resolve parses a block over the operators of package treetest.
func resolve(t *testing.T, block string) (*spec.Tree, *selector.Binding, []*selector.Term) {
	file, ds := spec.Parse("t.match", []byte(block))
	require.False(t, ds.HasErrors(), "%s\n%v", block, ds)
	binding := &selector.Binding{Comparable: true, Nilable: true, Named: map[string][]int{}}
	for op, name := range treetest.Names {
		binding.Named["treetest."+name] = []int{op}
		binding.Operators = append(binding.Operators, selector.Operator{Name: "treetest." + name})
	}
	b := file.Blocks[0].(*spec.Tree)
	terms := term.Resolve(b, binding, &ds)
	require.False(t, ds.HasErrors(), "%s\n%v", block, ds)
	return b, binding, terms
}

func normalise(t *testing.T, block string) *normalform.Grammar {
	var ds spec.Diagnostics
	b, binding, terms := resolve(t, block)
	g := normalform.New(b, binding, terms, &ds)
	require.Empty(t, ds)
	return g
}

func qualify(rules string) string {
	return regexp.MustCompile(`\b[A-Z]`).ReplaceAllString(rules, "treetest.$0")
}

func treeRules(t *testing.T, rules string) *normalform.Grammar {
	return normalise(t, "tree T (node=N, op=Op, kids=Kids) {\n"+qualify(rules)+"\n}")
}

var (
	plainSelector = treetest.Style{Name: "T", Mode: "select"}
	anyTree       = treetest.Shape{Faulty: true}
)

func treeSeeds() uint64 {
	if testing.Short() {
		return 30
	}
	return 200
}

// check compares the labels of random trees with brute force. No cover may hold a rule whose variants are all losers.
func (c *treeCode) check(t *testing.T, seed uint64, losers []int) {
	canWin := map[int]bool{}
	for variant, v := range c.grammar.Variants {
		canWin[v.Rule] = canWin[v.Rule] || !slices.Contains(losers, variant)
	}
	for _, root := range c.drawn.Graphs(seed, 12, anyTree) {
		if err := treetest.Check(c.drawn, root, c.labels.Relabel(root)); err != nil {
			t.Fatal(err, "\n", c.drawn.Block(plainSelector))
		}
		for nonterminal := range c.drawn.Nonterminals {
			for _, rule := range c.labels.Cover(nonterminal) {
				require.True(t, canWin[rule], "rule %d of seed %d", rule, seed)
			}
		}
	}
}

func TestAutomataAgainstBruteForce(t *testing.T) {
	built, absolute := 0, 0
	for seed := range treeSeeds() {
		drawn := treetest.Draw(seed)
		g := normalise(t, drawn.Block(plainSelector))
		bindTree(g, drawn, burs.Lazy(g), nil).check(t, seed, nil)
		if absolute += tree.Bit(g.Absolute); g.HasComputed() || g.Written > 40 {
			continue
		}
		if a, err := burs.Build(g); err == nil {
			engine, err := a.Engine(maxTableBytes)
			require.NoError(t, err)
			bindTree(g, drawn, engine, a.Groups).check(t, seed, a.Losers())
			built++
		}
	}
	assert.Greater(t, built, int(treeSeeds()/3))
	assert.Positive(t, absolute)
}

func TestWatsonAgainstBruteForce(t *testing.T) {
	saved := 0
	for seed := range treeSeeds() {
		drawn := treetest.Draw(seed)
		g := normalise(t, drawn.Block(plainSelector))
		shifting, naive := watsonAndNaive(t, g, drawn)
		shifting.check(t, seed, slices.Collect(maps.Keys(g.Beaten())))
		for _, root := range drawn.Graphs(seed, 12, anyTree) {
			shifting.labels.Relabel(root)
			naive.labels.Relabel(root)
			require.LessOrEqual(t, shifting.Visits, naive.Visits)
			saved += naive.Visits - shifting.Visits
		}
	}
	assert.Positive(t, saved)
}

func TestHiddenRulesNeverApply(t *testing.T) {
	found := 0
	for seed := range treeSeeds() {
		drawn := treetest.DrawRules(seed)
		b, _, terms := resolve(t, drawn.Block(treetest.Style{Name: "T", Mode: "visit"}))
		hidden := term.Hidden(b, terms)
		found += len(hidden)
		for _, root := range drawn.Graphs(seed, 12, anyTree) {
			var c treetest.Context
			drawn.Visit(&c, root)
			first := map[string]bool{}
			for _, note := range c.Log {
				var rule int
				var node string
				fmt.Sscanf(strings.NewReplacer("@", " ", "/", " ").Replace(note), "%d %s", &rule, &node)
				_, isHidden := hidden[rule]
				require.False(t, isHidden && !first[node], "rule %d of seed %d", rule, seed)
				first[node] = true
			}
		}
	}
	assert.Greater(t, found, int(treeSeeds()))
}

func TestHiddenRules(t *testing.T) {
	for rules, want := range map[string]map[int]int{
		"Add(_, _); Add(A, _)":                    {1: 0},
		"Add(A, _); Add(_, _)":                    {},
		"Add(_, _) if { g() }; Add(A, _)":         {},
		"Add(A, _); Add(_, A)":                    {},
		"commutative Add; Add(A, _); Add(B, A)":   {1: 0},
		"Sub(x:_, x:_); Sub(_, _); Sub(y:A, y:_)": {2: 0},
		"Call(_, _...); Call(); Call(A, B)":       {2: 0},
		"Call(_, _); Call(_, _, _...)":            {},
		"A; B; (A|B); Neg(A); Neg((A|B))":         {2: 1},
		"_; Neg(A)":                               {1: 0},
	} {
		b, _, terms := resolve(t, "tree T (node=N, op=Op, kids=Kids, mode=visit) {\n"+qualify(rules)+"\n}")
		assert.Equal(t, want, term.Hidden(b, terms), rules)
	}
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
	_, err := burs.Build(treeRules(t, drifting))
	assert.EqualError(t, err, "it has no finite table, because the costs of s and y drift apart as trees grow")

	// A chain rule caps the gap, however high.
	_, err = burs.Build(treeRules(t, drifting+"; y -> x cost 3000"))
	assert.NoError(t, err)
}

func TestManyGuardsOnOneOperator(t *testing.T) {
	rules := "x -> A"
	for i := range 60 {
		rules += fmt.Sprintf("; x -> Neg(x) cost %d if { g(%[1]d) }", i)
	}
	a, err := burs.Build(treeRules(t, rules))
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
	for seed := range uint64(5) {
		drawn := treetest.Draw(seed)
		join := &treetest.Template{Nonterminal: -1, Ops: []treetest.Op{treetest.Add},
			Kids: []*treetest.Template{x0, x0}, Name: "n"}
		drawn.Rules = append(drawn.Rules, treetest.Rule{Template: join, Cost: 1})
		g := normalise(t, drawn.Block(plainSelector))
		nodes := slices.DeleteFunc(drawn.Graphs(seed, 30, anyTree),
			func(n *treetest.Node) bool { return drawn.Derivation(nil, n, 0) == "" })
		if len(nodes) < 2 {
			continue
		}
		root := nodes[0]
		for i := range 16 {
			other := &treetest.Node{Op: treetest.Add, Val: i, Kids: []*treetest.Node{nodes[i%len(nodes)], root}}
			root = &treetest.Node{Op: treetest.Add, Val: i, Kids: []*treetest.Node{root, other}}
		}
		engine := burs.Lazy(g)
		unfolded, shared := bindTree(g, drawn, engine, nil), &sharingCode{treeCode{grammar: g, drawn: drawn}}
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
