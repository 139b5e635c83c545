package main

import (
	_ "embed"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"

	"github.com/matchgen/matchgen/bench/tree/ir"
)

//go:embed amd64.rules
var amd64 string

const importIR = `import "` + benchPath + `/ir"`

// qualify puts the package before each operator, whose name starts with a capital and follows no dot.
func qualify(rules string) string {
	return regexp.MustCompile(`([\n (:])([A-Z])`).ReplaceAllString(rules, "${1}ir.$2")
}

// engines compares the engines on one selector.
func engines(p *program, s settings) (string, error) {
	var call strings.Builder
	fmt.Fprintf(&call, "r.Engines(%d,\n", s.duration)
	for i, kids := range []string{"Kids", "Left Right"} {
		name := []string{"Slice", "Fields"}[i]
		for _, engine := range []string{"burs", "lazy", "dp", "watson"} {
			options := fmt.Sprintf("node=*ir.Node, op=Op, kids=%q, engine=%s", kids, engine)
			if _, err := p.generate("", name+"_"+engine, importIR, options, qualify(amd64)); err != nil {
				return "", err
			}
		}
		fmt.Fprintf(&call, `race.Engines{%t, %s_burs.Label, %[2]s_lazy.Label, %[2]s_dp.Label, &_%[2]s_watson_tables,
			func() (race.Code, *race.Layout) { c := &_%[2]s_watson_code{}; return c, &c.Layout }},`+"\n", i == 1, name)
	}
	return call.String() + ")", nil
}

// eightRules has three conditions, as guards.
const eightRules = `reg -> Temp
reg -> ConstL cost 2
reg -> c:ConstL cost 1 if { c.Val == 0 }
imm -> c:ConstL if { c.Val < 128 }
scale -> c:ConstL if { uint64(c.Val) < 4 }
reg -> AddL(reg, reg) cost 1
reg -> AddL(reg, imm) cost 1
reg -> AddL(reg, ShlL(reg, scale)) cost 1`

// endlessCosts give the lazy engine more states than it has room for.
const endlessCosts = "zero -> c:ConstL cost { c.Val }\nzero -> c:ConstQ cost { c.Val }"

const emptyTitle = "amd64, empty actions"

var ruleLine = regexp.MustCompile(`(?m)^\w+ -> .*`)

// selectors measures what auto makes of grammars of several sizes, each beside dp.
func selectors(p *program, s settings) (string, error) {
	fused := amd64 + fusedRules(700-strings.Count(amd64, "->"))
	fromGo, err := p.useGoRules()
	if err != nil {
		return "", err
	}
	var call strings.Builder
	fmt.Fprintf(&call, "r.Selectors(%d,\n", s.duration)
	for i, g := range []struct{ title, rules, trees string }{
		{"amd64", amd64, "race.Statements()"},
		{emptyTitle, amd64, "race.Statements()"},
		{"amd64, conditions as costs", conditionsAsCosts(amd64), "race.Statements()"},
		{"eight rules", eightRules, "race.Sums()"},
		{"eight rules, conditions as costs", conditionsAsCosts(eightRules), "race.Sums()"},
		{"amd64 and fused instructions", fused, "race.Statements()"},
		{"the same, conditions as costs", conditionsAsCosts(fused), "race.Statements()"},
		{"left sides of Go's rules", fromGo.selector(), fmt.Sprintf("race.Derived(%q)", fromGo.shapes())},
		{"amd64, a new cost at each constant", amd64 + endlessCosts, "race.Statements()"},
	} {
		const options = "node=*ir.Node, op=Op, kids=Kids, context=*int"
		name, rules := fmt.Sprint("S", i), qualify(g.rules)
		action := "do { *ctx++ }" // so that a run can show that they all ran
		if g.title == emptyTitle {
			action = "do {}"
		}
		block, err := p.generate(g.title, name, importIR, options, ruleLine.ReplaceAllString(rules, "$0 "+action))
		if err == nil {
			_, err = p.generate("", name+"dp", importIR, options+", engine=dp", rules)
		}
		if err != nil {
			return "", err
		}
		start := regexp.MustCompile(`(?m)^\w+`).FindString(rules)
		fmt.Fprintf(&call, "race.Selector{%s, %s, %t, %t, %s.Label, %[5]sdp.Label, %[5]s.Reduce%s%s},\n",
			block, g.trees, g.title == emptyTitle, strings.HasSuffix(g.rules,
				endlessCosts), name, strings.ToUpper(start[:1]), start[1:])
	}
	return call.String() + ")", nil
}

// conditionsAsCosts writes each guard as lcc does: as a cost that is 32767 where the guard fails.
func conditionsAsCosts(rules string) string {
	rules = regexp.MustCompile(` cost (\d+) if \{ (.*) \}`).ReplaceAllString(rules, " cost { ir.CostIf($2, $1) }")
	return regexp.MustCompile(` if \{ (.*) \}`).ReplaceAllString(rules, " cost { ir.CostIf($1, 0) }")
}

// fusedRules returns further rules for amd64.rules. Each is a fragment of a typical statement, as a
// machine with many compound instructions would have, and one in three of those with a constant has a condition.
func fusedRules(count int) string {
	random := rand.New(rand.NewPCG(3, 4))
	var nodes []*ir.Node
	for queue := ir.Statements(20_000)[10_000:]; len(queue) > 0; queue = append(queue[1:], queue[0].Kids...) {
		nodes = append(nodes, queue[0])
	}
	var rules []string
	for seen := map[string]bool{}; len(rules) < count; {
		n := nodes[random.IntN(len(nodes))]
		f := fragment{random: random}
		if template := f.of(n, 2+random.IntN(2)); f.operators >= 2 && !seen[template] && resultOf(n.Op) != "" {
			rule := fmt.Sprintf("%s -> %s cost %d", resultOf(n.Op), template, 1+random.IntN(f.operators+1))
			if seen[template] = true; f.bound {
				rule += fmt.Sprintf(" if { c.Val < %d }", 2<<random.IntN(8))
			}
			rules = append(rules, rule)
		}
	}
	return strings.Join(rules, "\n") + "\n"
}

type fragment struct {
	random    *rand.Rand
	operators int
	bound     bool
}

func (f *fragment) of(n *ir.Node, depth int) string {
	result := resultOf(n.Op)
	if isConstant := n.Op == ir.ConstL || n.Op == ir.ConstQ; isConstant && !f.bound && f.random.IntN(3) == 0 {
		f.bound = true
		return "c:" + n.Op.Name()
	}
	if result != "" && (depth == 0 || len(n.Kids) == 0 || f.operators > 0 && f.random.IntN(3) == 0) {
		choices := map[string][]string{"reg": {"reg", "reg", "rm", "ri", "arg"}, "freg": {"freg", "frm"}}[result]
		if choices == nil {
			return result
		}
		return choices[f.random.IntN(len(choices))]
	}
	f.operators++
	var kids []string
	for _, kid := range n.Kids {
		kids = append(kids, f.of(kid, max(depth-1, 0)))
	}
	return fmt.Sprintf("%s(%s)", n.Op.Name(), strings.Join(kids, ", "))
}

// resultOf returns the nonterminal for an operator's value, or "" if it has none by itself.
func resultOf(op ir.Op) string {
	switch name := op.Name(); {
	case op == ir.LoadB:
		return ""
	case strings.HasPrefix(name, "Cmp"):
		return "flags"
	case strings.HasPrefix(name, "Store") || op <= ir.ArgF:
		return "stmt"
	case op >= ir.ConstS || slices.Contains([]ir.Op{ir.TempF, ir.ToFloat, ir.CallF}, op):
		return "freg"
	}
	return "reg"
}
