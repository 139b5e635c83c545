package spec

import (
	"go/token"
	"slices"
	"strings"
)

var treeOptions = []string{"node", "op", "kids", "context", "start", "mode", "equal", "skip", "limit"}

func (b *treeBuilder) options(o options) {
	p := b.p
	code := func(name string) Code { return Code{strings.TrimSpace(o.text(name)), o.valuePos(name)} }
	words := func(name string) (list []Code) {
		all := code(name)
		for word := range strings.FieldsFuncSeq(all.Text, func(r rune) bool { return r == ',' || isBlank(r) }) {
			list = append(list, Code{word, all.Pos})
		}
		return list
	}
	b.Node, b.Op, b.Context, b.Equal, b.start = code("node"), code("op"), code("context"), code("equal"), code("start")
	b.Kids, b.Skip, b.Limit = words("kids"), words("skip"), o.number("limit", 1, 0)
	b.Mode = TreeMode(max(0, slices.Index(treeModes, o.choice("mode", treeModes...))))
	for _, name := range []string{"node", "op", "kids"} {
		blank := name == "kids" && o.set[name].value != "" && b.Kids == nil
		if blank || !o.has(name) && !(name == "kids" && b.ByType()) {
			p.errorf(b.Pos, "tree %s needs the option %s, as in (node=*Node, op=Op, kids=Kids)", b.Name, name)
		}
	}
	members := b.Kids
	if !b.ByType() {
		members = append([]Code{b.Op}, members...)
	}
	for _, name := range members {
		if name.Text != "" && !token.IsIdentifier(name.Text) {
			p.errorf(name.Pos, "%s is not the name of a field or a method", quote(name.Text))
		}
	}
	if b.Equal.Text != "" && dottedNames(b.Equal.Text) == 0 {
		p.errorf(b.Equal.Pos, "%s is not the name of a function", quote(b.Equal.Text))
	}
	for _, field := range b.Skip {
		if dottedNames(field.Text) < 2 {
			p.errorf(field.Pos, `skip lists fields as Type.Field, and %s is not one`, quote(field.Text))
		}
	}
	for _, t := range []*Code{&b.Node, &b.Context} {
		if t.Text != "" {
			p.checkGoType(t)
		}
	}
	b.dropIdleOptions(o)
}

// dottedNames counts the identifiers in a.b.c. It returns 0 for any other form.
func dottedNames(text string) int {
	names := strings.Split(text, ".")
	if slices.ContainsFunc(names, func(name string) bool { return !token.IsIdentifier(name) }) {
		return 0
	}
	return len(names)
}

// dropIdleOptions warns of the options that the others leave with no effect.
func (b *treeBuilder) dropIdleOptions(o options) {
	idle := func(name, reason string) {
		if o.has(name) {
			b.p.warnf(o.pos(name), "option %s has no effect %s", name, reason)
		}
	}
	if b.Mode != ModeSelect {
		mode := "with mode=" + b.Mode.String()
		idle("start", mode+", which has no nonterminals")
		idle("budget", mode+", which has no tables")
		b.start, b.Budget = Code{}, 0
	}
	if b.Mode != ModeRewrite {
		idle("limit", "without mode=rewrite")
	}
	if !b.ByFields() {
		idle("skip", "unless op=type finds the children, with no kids option")
		b.Skip = nil
	}
}
