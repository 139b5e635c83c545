package templates

import (
	"fmt"
	"slices"
	"strings"

	"github.com/matchgen/matchgen/internal/selector"
	"github.com/matchgen/matchgen/runtime/tree"
	"github.com/matchgen/matchgen/spec"
)

func acts(r spec.Rule) bool { return r.Action != nil && strings.TrimSpace(r.Action.Text) != "" }

func (p treePrinter) hasActions() bool { return slices.ContainsFunc(p.Rules, acts) }

// activeNonterminals returns those whose derivations can hold an action. The others need not be followed.
func (p treePrinter) activeNonterminals() map[string]bool {
	active, users := map[string]bool{}, map[string][]string{}
	var queue []string
	for _, r := range p.Rules {
		if acts(r) {
			queue = append(queue, r.Left)
		}
		r.Template.Walk(func(t *spec.Template, _ []int) {
			if t.Nonterminal {
				users[t.Name] = append(users[t.Name], r.Left)
			}
		})
	}
	for ; len(queue) > 0; queue = queue[1:] {
		if name := queue[0]; !active[name] {
			active[name], queue = true, append(queue, users[name]...)
		}
	}
	return active
}

func (p treePrinter) reduceName(n spec.Nonterminal) string {
	return "Reduce" + strings.TrimPrefix(p.Constant(n.Name), p.Name)
}

// reducerName is that of the method which returns a nonterminal's value at a slot.
func reducerName(nonterminal string) string { return "reduce_" + nonterminal }

func (p treePrinter) reduceMethod(number int, n spec.Nonterminal) {
	results, step, assign := "(err error)", "nil", ""
	if n.Type.Text != "" {
		results, assign = "(value "+n.Type.Text+", err error)", "value = "
	}
	var out text
	out.line("// %s runs the actions of the cheapest cover of a tree as %s, or none if there is no cover.",
		p.reduceName(n), n.Name)
	out.line("func (%s) %s(%s) %s {", p.name("selector"), p.reduceName(n), p.rootParameters(), results)
	out.line("c := %s.Get()\nc.Bind(&%s, c)", p.name("pool"), p.name("tables"))
	if p.Context.Text != "" {
		out.line("c.ctx = ctx")
	}
	if p.hasActions() {
		step = "c.step"
	}
	begin := fmt.Sprintf("err = c.Begin(root, %d, %s)", number, step)
	if p.hasActions() {
		begin = fmt.Sprintf("if %s; err == nil {\n%sc.%s(0)\n}", begin, assign, reducerName(n.Name))
	}
	out.line("%s\nc.release(err)", begin)
	if assign != "" {
		out.line("return value, err\n}")
	} else {
		out.line("return err\n}")
	}
	p.declare(out.String())
}

// reducers writes a method for each nonterminal. See [tree.Reducer].
func (p treePrinter) reducers() {
	var out text
	out.line("func (c *%s) release(err error) {\nc.End(err)", p.name("code"))
	if p.Context.Text != "" {
		out.line("c.ctx = %s{}.ctx", p.name("code"))
	}
	out.line("%s.Put(c)\n}", p.name("pool"))
	p.declare(out.String())
	if !p.hasActions() {
		return
	}
	cases := map[string]*switchBody{}
	var steps switchBody
	for number, n := range p.Nonterminals {
		call := "c." + reducerName(n.Name) + "(slot)\n"
		if stack, typed := p.Stacks[n.Name]; typed {
			call = fmt.Sprintf("value.v%d = %s", stack, call)
		}
		steps.add(number, "", call)
		cases[n.Name] = &switchBody{}
	}
	active := p.activeNonterminals()
	for variant, v := range p.Variants {
		if body := p.reduction(variant); body != "" && active[p.Rules[v.Rule].Left] {
			cases[p.Rules[v.Rule].Left].add(variant, p.remark(v.Rule), body)
		}
	}
	for number, n := range p.Nonterminals {
		p.reducer(number, n, cases[n.Name])
	}
	p.dispatch("step(nonterminal, slot int) (value "+p.name("value")+")", "nonterminal", steps, "return value")
}

func (p treePrinter) reducer(number int, n spec.Nonterminal, cases *switchBody) {
	lookUp := "c.Rule(slot*%d + %d)"
	switch p.Tables.Engine.(type) {
	case *tree.Eager:
		lookUp = "c.TableRule(int(c.Slot(slot).State)*%d + %d)"
	case *tree.Lazy:
		lookUp = "c.Rule(int(c.Slot(slot).State)*%d + %d)"
	}
	result, take, end := "", "c.Value()\nreturn", ""
	if stack, typed := p.Stacks[n.Name]; typed {
		result, take, end = "(value "+n.Type.Text+")", fmt.Sprintf("return c.Value().v%d", stack), "return value\n"
	}
	var out text
	out.line("func (c *%s) %s(slot int) %s {", p.name("code"), reducerName(n.Name), result)
	out.line("var rule int\nif !c.Stepwise {\nrule = "+lookUp, len(p.Nonterminals), number)
	out.line("} else if rule = c.Step(); rule < 0 {\n%s\n}", take)
	cases.write(&out, "rule")
	out.line("%s}", end)
	p.declare(out.String())
}

// reduction returns the statements that reduce a variant's nonterminals, in the order of the tree, and run its action.
func (p treePrinter) reduction(variant int) string {
	v := p.Variants[variant]
	r := &p.Rules[v.Rule]
	result, typed := p.Stacks[r.Left]
	if stack, ok := p.Stacks[v.Nonterminal]; r.Action == nil && ok && typed && stack == result {
		return "return c." + reducerName(v.Nonterminal) + "(slot)\n"
	}
	at, used := p.slotSite(variant), signatureOf(p.Selector, v.Rule, r.Action).parameters
	at.values = map[int]string{}
	var out text
	v.Walk(func(t *selector.Term, path []int) {
		if t.Kind != selector.IsNonterminal {
			return
		}
		_, hasValue := p.Stacks[t.Nonterminal]
		if place := v.Written[t]; hasValue &&
			slices.ContainsFunc(used, func(u parameter) bool { return u.place == place }) {
			at.values[place] = fmt.Sprint("v", len(at.values))
			out.WriteString(at.values[place] + " := ")
		}
		out.line("c.%s(%s)", reducerName(t.Nonterminal), slotAt(path))
	})
	switch {
	case r.Action != nil && typed:
		out.line("return %s", p.call("do", v.Rule, r.Action, at))
	case acts(*r):
		out.line("%s", p.call("do", v.Rule, r.Action, at))
	}
	return out.String()
}
