package templates

import (
	"fmt"
	"strings"

	"github.com/matchgen/matchgen/gen"
)

// rewriter writes a block with mode=rewrite: the methods of [tree.Rewriting], for the runtime's walk.
func (p treePrinter) rewriter(plan *gen.Plan) {
	heading := "Rewrite(" + p.rootParameters() + ") (" + p.Node.Text + ", error)"
	p.variable(plan, "rewriter", "rewriter", "matches", []string{heading})
	code, pool := p.name("code"), p.name("pool")
	context, setContext, dropContext := "", "", ""
	if p.Context.Text != "" {
		context, setContext, dropContext = "ctx "+p.Context.Text, "c.ctx = ctx\n", "c.ctx = "+code+"{}.ctx\n"
	}
	var out text
	out.line("// Rewrite replaces each node, children first, by what the first rule that matches returns, " +
		"until no rule applies.")
	out.line("// It updates parents in place, and returns what becomes of the root.")
	out.line("func (%s) %s {\nc := %s.Get()", p.name("rewriter"), heading, pool)
	out.line("%sroot, err := c.Rewrite(&%s, c, root)\n%s%s.Put(c)\nreturn root, err\n}", setContext, p.name("tables"),
		dropContext, pool)
	out.line("\ntype %s struct {\n%sRewriter[%s]\n%s\n}", code, treeRuntime, p.Node.Text, context)
	out.line("\nvar %s %sPool[%s]", pool, treeRuntime, code)

	out.line("\nfunc (*%s) Kids(kids []%s, node %[2]s) []%[2]s {", code, p.Node.Text)
	p.listKids(&out)
	out.line("}\n\nfunc (*%s) SetKid(node %s, i int, kid %[2]s) (%[2]s, bool) {", code, p.Node.Text)
	p.setKid(&out)

	groups := p.ruleGroups()
	out.line("}\n\nfunc (c *%s) Apply(node %s) (%[2]s, int) {", code, p.Node.Text)
	if p.dispatchRules(&out, groups, "return ", "c.ctx"); groups[len(groups)-1].ops != nil {
		out.line("return node, -1")
	}
	out.line("}")
	p.declare(out.String())
	p.matchers(groups)
}

func (p treePrinter) listKids(out *text) {
	switch {
	case p.ByFields():
		p.eachParentType(out, func(op int) {
			for _, f := range p.Operators[op].Fields {
				if f.List != "" {
					appendList(out, &f)
				} else {
					out.line("kids = append(kids, n.%s)", f.Name)
				}
			}
		})
		out.line("return kids")
	case p.List.IsList:
		out.line("return append(kids, %s[:]...)", memberOf("node", p.Children[0]))
	default:
		all := []string{"kids"}
		for _, m := range p.Children {
			all = append(all, memberOf("node", m))
		}
		out.line("return append(%s)", strings.Join(all, ", "))
	}
}

func (p treePrinter) setKid(out *text) {
	switch {
	case p.ByFields():
		p.eachParentType(out, func(op int) {
			var puts []string
			for _, f := range p.Operators[op].Fields {
				if f.List != "" {
					puts = append(puts, fmt.Sprintf("%sPutIn(&i, %s, kid)", treeRuntime, listOf("n", &f)))
				} else {
					puts = append(puts, fmt.Sprintf("%sPut(&i, &n.%s, kid)", treeRuntime, f.Name))
				}
			}
			out.line("ok := %s\nreturn n, ok", joinLines(puts, " || "))
		})
		out.line("return node, false")
	case p.List.IsList:
		kids := memberOf("node", p.Children[0])
		out.line("if i >= len(%s) {\nreturn node, false\n}\n%[1]s[i] = kid", kids)
		if p.Children[0].Method {
			out.line("// That was in vain if the method returns a copy.")
			out.line("return node, %s(%s[i], kid) || !%[1]s(kid, kid)", p.generic("same"), kids)
		} else {
			out.line("return node, true")
		}
	default:
		out.line("switch i {")
		for i, m := range p.Children {
			out.line("case %d:\nnode.%s = kid", i, m.Name)
		}
		out.line("}\nreturn node, true")
	}
}

// eachParentType writes a switch on the type of node, as n, with a case for each type that has children.
func (p treePrinter) eachParentType(out *text, body func(op int)) {
	opened := false
	for op, o := range p.Operators {
		for _, dynamic := range p.typeCases(op) {
			if o.Fields == nil {
				break
			}
			if !opened {
				out.line("switch n := node.(type) {")
			}
			opened = true
			out.line("case %s:", dynamic)
			body(op)
		}
	}
	if opened {
		out.line("}")
	}
}
