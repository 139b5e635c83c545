package templates

import (
	"fmt"
	"slices"

	"github.com/dave/jennifer/jen"

	"github.com/matchgen/matchgen/spec"
)

// A parameter is a name that a template binds and a fragment uses.
type parameter struct {
	*spec.Template
	path []int
}

func parameters(r *spec.Rule, f *spec.Fragment) (list []parameter) {
	used := map[string]bool{}
	for _, t := range goTokens(f.Text) {
		used[t.text] = true
	}
	r.Template.Walk(func(t *spec.Template, path []int) {
		if t.Binding != "" && used[t.Binding] {
			list = append(list, parameter{t, slices.Clone(path)})
		}
	})
	return list
}

// callOnNodes calls a guard or a cost, which take nodes.
func (p treePrinter) callOnNodes(word string, rule int, f *spec.Fragment) *jen.Statement {
	return p.id(fmt.Sprint(word, rule)).CallFunc(func(g *jen.Group) {
		for _, bound := range parameters(&p.Rules[rule], f) {
			g.Add(nodeAt(bound.path))
		}
	})
}

func (p treePrinter) guard(rule int) *jen.Statement {
	return p.callOnNodes("if", rule, p.Rules[rule].Guard)
}

// dispatch writes a method that switches on its first parameter, unless it has no cases.
func (p treePrinter) dispatch(name, number string, results jen.Code, cases []jen.Code, otherwise jen.Code) {
	if len(cases) > 0 {
		p.method(name).Params(jen.List(jen.Id(number), jen.Id("slot")).Int()).Add(results).Block(jen.Switch(jen.Id(number)).Block(cases...), otherwise)
	}
}

func (p treePrinter) evaluate() {
	var cases []jen.Code
	for rule, r := range p.Rules {
		if r.Guard == nil && r.Computed == nil {
			continue
		}
		cases = append(cases, jen.Case(jen.Lit(rule)).BlockFunc(func(g *jen.Group) {
			if r.Computed == nil {
				g.Return(jen.Lit(0), p.guard(rule))
			} else if priced := jen.Return(jen.Int64().Call(p.callOnNodes("cost", rule, r.Computed)), jen.True()); r.Guard == nil {
				g.Add(priced)
			} else {
				g.If(p.guard(rule)).Block(priced)
			}
		}))
	}
	p.dispatch("Evaluate", "rule", jen.Params(jen.Int64(), jen.Bool()), cases, jen.Return(jen.Lit(0), jen.False()))
}

func (p treePrinter) test() {
	var cases []jen.Code
	for group, rules := range p.Groups {
		answer := p.runtime("Bit").Call(p.guard(rules[0]))
		for i, rule := range rules[1:] {
			answer.Op("|").Line().Add(p.runtime("Bit")).Call(p.guard(rule)).Op("<<").Lit(i + 1)
		}
		cases = append(cases, jen.Case(jen.Lit(group)).Block(jen.Return(answer)))
	}
	p.dispatch("Test", "group", jen.Int(), cases, jen.Return(jen.Lit(0)))
}

func (p treePrinter) act() {
	var cases []jen.Code
	for rule := range p.Rules {
		if body := p.reduction(rule); len(body) > 0 {
			cases = append(cases, jen.Case(jen.Lit(rule)).BlockFunc(func(g *jen.Group) {
				p.ruleComment(g, rule)
				for _, statement := range body {
					g.Add(statement)
				}
			}))
		}
	}
	p.dispatch("Act", "rule", jen.Null(), cases, jen.Null())
}

// reduction returns the statements that take the values of a rule's nonterminals off their stacks,
// run its action, and leave its own value.
func (p treePrinter) reduction(rule int) (body []jen.Code) {
	r := &p.Rules[rule]
	result, typed := p.Stacks[r.Left]
	if stack, ok := p.Stacks[r.Template.Name]; r.Action == nil && ok && typed && stack == result {
		return nil
	}
	var arguments []jen.Code
	if p.Context.Text != "" {
		arguments = append(arguments, self("ctx"))
	}
	locals := map[*spec.Template]string{}
	if r.Action != nil {
		for i, bound := range parameters(r, r.Action) {
			if _, isValue := p.Stacks[bound.Name]; isValue {
				locals[bound.Template] = fmt.Sprint("v", i)
				arguments = append(arguments, jen.Id(locals[bound.Template]))
			} else {
				arguments = append(arguments, nodeAt(bound.path))
			}
		}
	}
	r.Template.Walk(func(t *spec.Template, _ []int) {
		if stack, ok := p.Stacks[t.Name]; ok && locals[t] != "" {
			body = append(body, jen.Id(locals[t]).Op(":=").Add(values(stack)).Dot("Pop").Call())
		} else if ok {
			body = append(body, values(stack).Dot("Pop").Call())
		}
	})
	slices.Reverse(body)
	switch action := p.id(fmt.Sprint("do", rule)).Call(arguments...); {
	case r.Action != nil && typed:
		return append(body, values(result).Dot("Push").Call(action))
	case r.Action != nil:
		return append(body, action)
	case typed:
		return append(body, values(result).Dot("PushZero").Call())
	}
	return body
}
