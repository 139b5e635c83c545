package main

import (
	"fmt"
	"strings"

	"github.com/matchgen/matchgen/bench/tree/race"
)

// lint measures visitors of 3 and of 100 rules over go/ast.
func lint(p *program, s settings) (string, error) {
	const imports = `import ("go/ast"; "go/token"; "` + benchPath + `/race")`
	root, err := goroot()
	if err != nil {
		return "", err
	}
	var blocks []string
	for i, checks := range [][]race.Check{race.FewChecks, race.ManyChecks} {
		var rules strings.Builder
		for number, check := range checks {
			fmt.Fprintf(&rules, "n:%s do { ctx.Add(%d, n.Pos()) }\n", check.Rule, number)
		}
		name := fmt.Sprint("Lint", i)
		block, err := p.generate("", name, imports, "node=ast.Node, op=type, context=*race.Findings, mode=visit",
			rules.String())
		if err != nil {
			return "", err
		}
		blocks = append(blocks, "race.Linter{"+block+", "+name+".Visit}")
	}
	return fmt.Sprintf("r.Lint(%q, %d, %s)", root, s.files, strings.Join(blocks, ", ")), nil
}

// simplifications take Seq for the phi of a loop.
const simplifications = `commutative AddL, MulL, Seq
AddL(x:_, c:ConstL) if { c.Val == 0 } do { return x }
MulL(x:_, c:ConstL) if { c.Val == 1 } do { return x }
AddL(a:ConstL, b:ConstL) do { return ctx.Const(a.Val + b.Val) }
SubL(x:_, x:_) do { return ctx.Const(0) }
NegL(NegL(x:_)) do { return x }
SubL(x:_, NegL(y:_)) do { return ctx.New(AddL, x, y) }
phi:Seq(x:_, phi:_) do { return x }`

// rewrite measures a small rewriter on graphs of two sizes, and the source of a large one.
func rewrite(p *program, s settings) (string, error) {
	const options = "node=*ir.Node, op=Op, kids=Kids, context=*ir.Maker, mode=rewrite"
	rules := strings.ReplaceAll(qualify(simplifications), "do { ", "do { ctx.Rewrites++; ")
	if _, err := p.generate("", "Simplify", importIR, options, rules); err != nil {
		return "", err
	}
	fromGo, err := p.useGoRules()
	if err != nil {
		return "", err
	}
	large, err := p.generate("the left sides of Go's rules", "Large", importIR, options, fromGo.rewriter())
	if err != nil {
		return "", err
	}
	return fmt.Sprintf("r.Rewrite(%d, Simplify.Rewrite, %s)", s.nodes, large), nil
}
