package treetest

import (
	"fmt"
	"slices"
	"strings"
)

// A Style says how a grammar is written as a block, for a spec that imports this package.
type Style struct {
	Name, Mode, Engine string
	Typed              bool // with op=type, over [Expr]
}

func (s Style) node() string {
	if s.Typed {
		return "treetest.Expr"
	}
	return "*treetest.Node"
}

func (s Style) operator(op Op) string {
	if s.Typed {
		return "treetest.T" + Names[op]
	}
	return "treetest." + Names[op]
}

// Block writes the grammar as a block. In a selector each nonterminal's value is its derivation, as [Apply] spells it.
func (g *Grammar) Block(s Style) string {
	var out strings.Builder
	fmt.Fprintf(&out, "tree %s (node=%s, context=*treetest.Context, mode=%s", s.Name, s.node(), s.Mode)
	if s.Engine != "" {
		out.WriteString(", engine=" + s.Engine)
	}
	if g.Alike {
		out.WriteString(", equal=treetest.Alike")
	}
	out.WriteString(map[bool]string{true: ", op=type) {\n", false: ", op=Op, kids=Kids) {\n"}[s.Typed])
	for _, op := range g.Commutative {
		fmt.Fprintf(&out, "\tcommutative %s\n", s.operator(op))
	}
	for n := range g.Nonterminals {
		fmt.Fprintf(&out, "\ttype x%d string\n", n)
	}
	for i := range g.Rules {
		fmt.Fprintf(&out, "\t%s\n", g.spellRule(s, i))
	}
	return out.String() + "}\n"
}

func (g *Grammar) spellRule(s Style, i int) string {
	rule := g.Rules[i]
	w := templateWriter{Style: s, root: rule.Template}
	w.write(rule.Template)
	n, rest := "n", "treetest.None"
	if s.Mode != "select" && rule.Template.Name == "n" {
		n = "r"
	}
	if slices.ContainsFunc(rule.Template.parts(), func(t *Template) bool { return t.NamesRest }) {
		rest = "rest"
	}
	digest, guard := fmt.Sprintf("treetest.Digest(%s, %s)", n, rest), "true"
	if rule.Guarded {
		guard = fmt.Sprintf("ctx.Guard(%d, %s)", i, digest)
	}
	var action string
	switch s.Mode {
	case "visit":
		action = fmt.Sprintf("ctx.Note(%d, r, %s)", i, digest)
	case "rewrite":
		guard += fmt.Sprintf(" && treetest.Action(%d).Allows(r, %s)", rule.Action, n)
		if action = "return n"; rule.Action != Pick {
			action = fmt.Sprintf("return treetest.Act[%s](ctx, %d, %d, r, %s, %s)", s.node(), rule.Action, i, n, digest)
		}
	default:
		cost := fmt.Sprint(rule.Cost)
		if rule.Computed {
			cost = fmt.Sprintf("{ ctx.Cost(%d, %s) }", i, digest)
		}
		if slices.Contains(w.values, "n") { // the action sees its value
			digest = "0"
		}
		fmt.Fprintf(&w, " cost %s", cost)
		action = fmt.Sprintf("return treetest.Apply(%d, %s, %s)", i, digest, strings.Join(w.values, ", "))
	}
	text := w.String()
	if s.Mode == "select" {
		text = fmt.Sprintf("x%d -> %s", rule.Left, text)
	}
	if guard != "true" {
		text += " if { " + guard + " }"
	}
	return fmt.Sprintf("R%d = %s do { %s }", i, text, action)
}

type templateWriter struct {
	strings.Builder
	Style
	root   *Template
	values []string // the names of the nonterminals, but for d
}

func (w *templateWriter) write(t *Template) {
	name := t.Name
	if t == w.root && w.Mode != "select" {
		name = "r"
	}
	if t.Nonterminal >= 0 && name != "d" {
		if name == "" {
			name = fmt.Sprint("v", len(w.values))
		}
		w.values = append(w.values, name)
	}
	if name != "" {
		w.WriteString(name + ":")
	}
	switch {
	case t.Nonterminal >= 0:
		fmt.Fprint(w, "x", t.Nonterminal)
	case t.Ops == nil:
		w.WriteString("_")
	case len(t.Ops) == 1:
		w.WriteString(w.operator(t.Ops[0]))
		w.writeKids(t)
	default:
		fmt.Fprintf(w, "(%s|%s)", w.operator(t.Ops[0]), w.operator(t.Ops[1]))
		w.writeKids(t)
	}
}

func (w *templateWriter) writeKids(t *Template) {
	named := w.Typed && t.Ops[0] != Call
	open, closing := "(", ")"
	if w.Typed && !named {
		open, closing = "(Args=[", "])"
	}
	w.WriteString(open)
	for i, kid := range t.Kids {
		if named {
			w.WriteString("XYZ"[i:i+1] + "=")
		}
		w.write(kid)
		w.WriteString(", ")
	}
	if t.NamesRest {
		w.WriteString("rest:")
	}
	if t.Open && !named {
		w.WriteString("_...")
	}
	w.WriteString(closing)
}
