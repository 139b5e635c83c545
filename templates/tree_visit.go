package templates

import (
	"slices"

	"github.com/matchgen/matchgen/gen"
	"github.com/matchgen/matchgen/internal/selector"
)

// visitor writes a block with mode=visit. Its walk keeps a stack of its own, so a tree may be of any depth.
func (p treePrinter) visitor(plan *gen.Plan) {
	p.variable(plan, "visitor", "visitor", "matches", []string{"Visit(" + p.rootParameters() + ")"})
	groups := p.ruleGroups()
	var out text
	out.line("// Visit runs the action of every rule that matches at each node, in preorder. " +
		"It comes to a shared node once.")
	out.line("func (%s) Visit(%s) {", p.name("visitor"), p.rootParameters())
	switch {
	case groups == nil:
	case p.ByFields():
		p.visitFields(&out, groups)
	default:
		p.visitKidsOption(&out, groups)
	}
	out.line("}")
	p.declare(out.String())
	p.matchers(groups)
}

func openWalk(out *text, element string) {
	out.line("for stack := append(make([]%s, 0, 128), root); len(stack) > 0; {", element)
	out.line("node := stack[len(stack)-1]\nstack = stack[:len(stack)-1]")
}

// pushList writes the loop that pushes the children in a list, the last first.
func pushList(out *text, list, child string) {
	out.line("for i := len(%s) - 1; i >= 0; i-- {\nstack = append(stack, %s)\n}", list, child)
}

// visitKidsOption writes the walk over the children that the kids option names.
func (p treePrinter) visitKidsOption(out *text, groups []*ruleGroup) {
	skip := ""
	switch {
	case p.IsPointer:
		out.line("marks := %sNewMarks()\ndefer marks.Release()", treeRuntime)
		skip = "!" + treeRuntime + "Mark(marks, node, 0)"
	case p.Comparable:
		out.line("var marks %sSeen[%s]", treeRuntime, p.node())
		skip = "!marks.Mark(node)"
	case p.Nilable:
		skip = "node == nil"
	}
	if openWalk(out, p.node()); skip != "" {
		out.line("if %s {\ncontinue\n}", skip)
	}
	p.dispatchRules(out, groups, "", "ctx")
	switch {
	case !p.List.IsList:
		for _, m := range slices.Backward(p.Children) {
			out.line("stack = append(stack, %s)", memberOf("node", m))
		}
	case p.List.ByAddress:
		out.line("kids := %s", memberOf("node", p.Children[0]))
		pushList(out, "kids", "&kids[i]")
	default:
		out.line("kids := %s", memberOf("node", p.Children[0]))
		pushList(out, "kids", "kids[i]")
	}
	out.line("}")
}

// visitFields writes the walk over fields, as one switch on the node's type. It leaves out the fields
// below which no rule can match.
func (p treePrinter) visitFields(out *text, groups []*ruleGroup) {
	others := ""
	if last := groups[len(groups)-1]; last.ops == nil {
		others = last.function
		out.line("var seen %sSeen[%s] // of the types that matchgen did not know", treeRuntime, p.node())
	}
	functions := slices.Repeat([]string{others}, len(p.Operators))
	for _, g := range groups {
		for _, op := range g.ops {
			functions[op] = g.function
		}
	}
	worthwhile := p.worthVisiting(functions)
	out.line("marks := %sNewMarks()\ndefer marks.Release()", treeRuntime)
	openWalk(out, "any") // which takes a field of any interface type with no look-up
	out.line("switch n := node.(type) {")
	for op, o := range p.Operators {
		if !worthwhile[op] {
			continue
		}
		for _, dynamic := range p.typeCases(op) {
			if out.line("case %s:", dynamic); dynamic[0] == '*' {
				out.line("if !%sMark(marks, n, %d) {\ncontinue\n}", treeRuntime, o.Layer)
			}
			if functions[op] != "" {
				out.line("%s", p.ruleCall(functions[op], "ctx", "n"))
			}
			for _, f := range slices.Backward(o.Fields) {
				if others != "" || slices.ContainsFunc(f.Holds, func(op int) bool { return worthwhile[op] }) {
					pushField(out, &f)
				}
			}
		}
	}
	if others != "" {
		out.line("case %s:\nif seen.Mark(n) {\n%s\n}", p.node(), p.ruleCall(others, "ctx", "n"))
	}
	out.line("}\n}")
}

func pushField(out *text, f *selector.Field) {
	switch field := "n." + f.Name; {
	case f.List != "":
		pushList(out, field, childIn(field+"[i]", f))
	case f.Form.Nilable():
		out.line("if %s != nil {\nstack = append(stack, %[1]s)\n}", field)
	default:
		out.line("stack = append(stack, %s)", childIn(field, f))
	}
}

// worthVisiting reports for each operator whether it has rules, or can have a descendant that has.
func (p treePrinter) worthVisiting(functions []string) []bool {
	worthwhile := make([]bool, len(p.Operators))
	leadsOn := func(f selector.Field) bool {
		return slices.ContainsFunc(f.Holds, func(op int) bool { return worthwhile[op] })
	}
	for grew := true; grew; {
		grew = false
		for op, o := range p.Operators {
			if !worthwhile[op] && (functions[op] != "" || slices.ContainsFunc(o.Fields, leadsOn)) {
				worthwhile[op], grew = true, true
			}
		}
	}
	return worthwhile
}
