package templates

import (
	"fmt"

	"github.com/matchgen/matchgen/internal/selector"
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

const dpArguments = "(slot, costs, rules)"

func (p treePrinter) program() {
	width := len(p.Nonterminals)
	d := dpPrinter{p, map[string]int{}, make([][]int, width)}
	for i, n := range p.Nonterminals {
		d.columns[n.Name] = i
	}
	own := make([][]int, len(p.Arity)) // for 0, the rules whose whole template is a wildcard
	for variant, v := range p.Variants {
		if v.Kind == selector.IsNonterminal {
			from := d.columns[v.Nonterminal]
			d.chainsFrom[from] = append(d.chainsFrom[from], variant)
		} else {
			own[v.Number] = append(own[v.Number], variant)
		}
	}
	costs, rules := fmt.Sprintf("*[%d]%sCost", width, treeRuntime), fmt.Sprintf("*[%d]uint16", width)
	var out text
	out.line("func (c *%s) Program() {\nfor slot := c.Size - 1; slot >= 0; slot-- {", p.name("code"))
	out.line("costs, rules := (%s)(c.Costs[slot*%d:]), (%s)(c.Rules[slot*%[2]d:])\nswitch c.Slots[slot].Op {", costs,
		width, rules)
	for op := 1; op < len(own); op++ {
		if len(own[op]) > 0 {
			out.line("case %d:\nc.operator%[1]d%s", op, dpArguments)
		}
	}
	if out.line("}"); len(own[0]) > 0 {
		isNode := fmt.Sprint("op != ", p.Tables.Nil)
		if p.Tables.Lists != 0 {
			isNode = fmt.Sprint("op < ", p.Tables.Nil)
		}
		out.line("if op := c.Slots[slot].Op; %s {\nc.operator0%s\n}", isNode, dpArguments)
	}
	out.line("}\n}")
	write := func(kind string, lists [][]int) {
		for number, list := range lists {
			if len(list) > 0 {
				out.line("\nfunc (c *%s) %s%d(slot int, costs %s, rules %s) {", p.name("code"), kind, number, costs,
					rules)
				for _, variant := range list {
					d.try(&out, variant)
				}
				out.line("}")
			}
		}
	}
	write("operator", own)
	write("chainsFrom", d.chainsFrom)
	p.declare(out.String())
}

// try writes the statement that offers one variant.
func (d dpPrinter) try(out *text, variant int) {
	r := d.Tables.Rules[variant]
	fits, below := d.fit(variant)
	var conditions []string
	cost, start := "0", ""
	if below != "" {
		start, cost, conditions = "below := "+below+"; ", "below", []string{"below != " + treeRuntime + "None"}
	}
	switch guard := d.guard(variant); {
	case r.Computed:
		cost = fmt.Sprintf("c.Price(%d, slot, %s)", variant, cost)
	case guard != "":
		conditions = append(conditions, guard)
		fallthrough
	default:
		if below == "" {
			cost = fmt.Sprint(r.Cost)
		} else if r.Cost > 0 {
			cost += fmt.Sprintf(".Plus(%d)", r.Cost)
		}
	}
	recorded := fmt.Sprint(variant)
	if r.Cyclic {
		recorded = treeRuntime + "ViaCycle"
	}
	statement := fmt.Sprintf("%sOffer(&costs[%d], &rules[%[2]d], %s, %s)", treeRuntime, r.Left, cost, recorded)
	if len(d.chainsFrom[r.Left]) > 0 {
		conditions, statement = append(conditions, statement), fmt.Sprint("c.chainsFrom", r.Left, dpArguments)
	}
	if len(conditions) > 0 {
		statement = "if " + start + joinLines(conditions, " && ") + " {\n" + statement + "\n}"
	}
	if len(fits) > 0 {
		statement = "if " + joinLines(fits, " && ") + " {\n" + statement + "\n}"
	}
	out.line("// %s\n%s", d.remark(d.Variants[variant].Rule), statement)
}

// fit returns the tests of a template's nested operators and wildcards, and the sum of the costs under its
// nonterminals, which is empty if it has none.
func (d dpPrinter) fit(variant int) (tests []string, sum string) {
	v, size := d.Variants[variant], 0
	if v.Kind == selector.IsNonterminal {
		return nil, fmt.Sprintf("costs[%d]", d.columns[v.Nonterminal])
	}
	if v.Walk(func(*selector.Term, []int) { size++ }); size > maxSpelledOut {
		return nil, fmt.Sprintf("c.Leaves(%d, slot)", variant)
	}
	var costs []string
	v.Walk(func(t *selector.Term, path []int) {
		switch {
		case len(path) == 0 || t.Kind == selector.IsVacuous:
		case t.Kind == selector.IsNonterminal:
			costs = append(costs, fmt.Sprintf("c.Costs[%s*%d+%d]", slotAt(path), len(d.Nonterminals),
				d.columns[t.Nonterminal]))
		case t.Kind == selector.IsAny:
			tests = append(tests, fmt.Sprintf("c.Slot(%s).Op != %d", slotAt(path), d.Tables.Nil))
		default:
			tests = append(tests, fmt.Sprintf("c.Slot(%s).Op == %d", slotAt(path), t.Number))
		}
	})
	for i := 1; i < len(costs); i++ {
		costs[i] = "Plus(" + costs[i] + ")"
	}
	return tests, joinLines(costs, ".")
}
