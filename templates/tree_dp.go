package templates

import (
	"fmt"

	"github.com/dave/jennifer/jen"

	"github.com/matchgen/matchgen/spec"
)

// maxSpelledOut is the most nodes of a template that get code of their own, which grows with their
// number times their depth. The runtime fits a larger one from the tables.
const maxSpelledOut = 64

// A dpPrinter writes the dp engine: a method for each operator, and one for the chain rules from each nonterminal.
type dpPrinter struct {
	treePrinter
	columns    map[string]int // by nonterminal
	chainsFrom [][]int
}

func (p treePrinter) program() {
	d := dpPrinter{p, map[string]int{}, make([][]int, len(p.Nonterminals))}
	for i, n := range p.Nonterminals {
		d.columns[n.Name] = i
	}
	own := make([][]int, len(p.Arity))
	for rule, r := range p.Tables.Rules[:len(p.Rules)] {
		if own[r.Op] = append(own[r.Op], rule); r.Op == 0 {
			d.chainsFrom[r.Kids[0]] = append(d.chainsFrom[r.Kids[0]], rule)
		}
	}
	id, width := jen.Id, jen.Lit(len(p.Nonterminals))
	costs, rules := jen.Op("*").Index(width).Add(p.runtime("Cost")), jen.Op("*").Index(width).Uint16()
	row := func(name string, pointer jen.Code) *jen.Statement {
		return jen.Parens(pointer).Call(self(name).Index(id("slot").Op("*").Add(width), jen.Empty()))
	}
	p.method("Program").Params().Block(
		jen.For(id("slot").Op(":=").Add(self("Size")).Op("-").Lit(1), id("slot").Op(">=").Lit(0), id("slot").Op("--")).Block(
			jen.List(id("costs"), id("rules")).Op(":=").List(row("Costs", costs), row("Rules", rules)),
			jen.Switch(self("Slots").Index(id("slot")).Dot("Op")).BlockFunc(func(g *jen.Group) {
				for op := 1; op < len(own); op++ {
					if len(own[op]) > 0 {
						g.Case(jen.Lit(op)).Block(tryCall("operator", op))
					}
				}
			}),
		),
	)
	write := func(kind string, number int, list []int) {
		if len(list) > 0 {
			p.method(fmt.Sprint(kind, number)).Params(id("slot").Int(), id("costs").Add(costs), id("rules").Add(rules)).BlockFunc(func(g *jen.Group) {
				for _, rule := range list {
					d.try(g, rule)
				}
			})
		}
	}
	for op := 1; op < len(own); op++ {
		write("operator", op, own[op])
	}
	for nonterminal, list := range d.chainsFrom {
		write("chainsFrom", nonterminal, list)
	}
}

func tryCall(kind string, number int) *jen.Statement {
	return self(fmt.Sprint(kind, number)).Call(jen.Id("slot"), jen.Id("costs"), jen.Id("rules"))
}

// try writes the statement that offers one rule.
func (d dpPrinter) try(g *jen.Group, rule int) {
	r, normal := &d.Rules[rule], d.Tables.Rules[rule]
	fits, below := d.fit(rule)
	var conditions []jen.Code
	cost, start := jen.Lit(0), jen.Null()
	if below != nil {
		start, cost = jen.Id("below").Op(":=").Add(below), jen.Id("below")
		conditions = append(conditions, jen.Id("below").Op("!=").Add(d.runtime("None")))
	}
	if r.Computed != nil {
		cost = self("Price").Call(jen.Lit(rule), jen.Id("slot"), cost)
	} else if fixed := jen.Id(fmt.Sprint(r.Cost)); below == nil {
		cost = fixed
	} else if r.Cost > 0 {
		cost.Dot("Plus").Call(fixed)
	}
	if r.Computed == nil && r.Guard != nil {
		conditions = append(conditions, d.guard(rule))
	}
	recorded, left := jen.Lit(rule), jen.Lit(int(normal.Left))
	if normal.Cyclic {
		recorded = d.runtime("ViaCycle")
	}
	statement := d.runtime("Offer").Call(jen.Op("&").Id("costs").Index(left), jen.Op("&").Id("rules").Index(left), cost, recorded)
	if len(d.chainsFrom[normal.Left]) > 0 {
		conditions, statement = append(conditions, statement), tryCall("chainsFrom", int(normal.Left))
	}
	if len(conditions) > 0 {
		statement = jen.If(start, joined("&&", conditions)).Block(statement)
	}
	if len(fits) > 0 {
		statement = jen.If(joined("&&", fits)).Block(statement)
	}
	d.ruleComment(g, rule)
	g.Add(statement)
}

// fit returns the tests of a template's nested operators, and the sum of the costs under its
// nonterminals, which is nil if it has none.
func (d dpPrinter) fit(rule int) (tests []jen.Code, sum *jen.Statement) {
	template, size := d.Rules[rule].Template, 0
	if template.Nonterminal {
		return nil, jen.Id("costs").Index(jen.Lit(d.columns[template.Name]))
	}
	if template.Walk(func(*spec.Template, []int) { size++ }); size > maxSpelledOut {
		return nil, self("Leaves").Call(jen.Lit(rule), jen.Id("slot"))
	}
	template.Walk(func(t *spec.Template, path []int) {
		if !t.Nonterminal {
			if len(path) > 0 {
				tests = append(tests, self("Slot").Call(slotAt(path)).Dot("Op").Op("==").Lit(d.Numbers[t.Name]))
			}
			return
		}
		cost := self("Costs").Index(plus(slotAt(path).Op("*").Lit(len(d.Nonterminals)), d.columns[t.Name]))
		if sum == nil {
			sum = cost
		} else {
			sum.Dot("Plus").Call(cost)
		}
	})
	return tests, sum
}
