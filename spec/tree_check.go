package spec

import (
	"fmt"
	"go/token"
	"slices"

	"github.com/matchgen/matchgen/internal/spell"
	"github.com/matchgen/matchgen/internal/suggest"
)

// maxTreeSymbols bounds the rules of a tree block with the operators nested in them, and each
// operator's arity, since labels hold their numbers in 16 bits.
const maxTreeSymbols = 60_000

// Constant returns the name of the generated constant for a nonterminal or a label.
func (t *Tree) Constant(name string) string { return t.Name + spell.Title(name) }

// check resolves the names in the block. Unless it parsed, only what no lost text explains is reported.
func (b *treeBuilder) check(parsed bool) {
	p := b.p
	if p.stopped {
		return
	}
	numbers, open := b.listNonterminals(), map[string]bool{}
	rules := slices.DeleteFunc(slices.Clone(b.Rules), func(r Rule) bool { return r.Template == nil })
	for _, r := range rules {
		r.Template.Walk(func(t *Template, _ []int) {
			_, t.Nonterminal = numbers[t.Name]
			t.Kind = kindOf(t)
			for _, op := range t.Operators() {
				open[op.Text] = open[op.Text] || t.Open()
			}
		})
	}
	arities, symbols, repeats := map[string]*Template{}, 0, false
	for _, r := range rules {
		if r.Label != "" && b.Constant(r.Label) == b.Constant(r.Left) {
			p.errorf(r.Pos, "the label %s and the nonterminal %s would both give the constant %s",
				r.Label, r.Left, b.Constant(r.Left))
		} else if r.Label != "" {
			p.declare(b.Constant(r.Label), r.Pos)
		}
		b.checkPlace(r.Template, nil)
		bound := map[string]bool{}
		r.Template.Walk(func(t *Template, path []int) {
			b.checkHead(t, numbers)
			b.checkArity(t, arities, open)
			repeats = b.checkBinding(t, bound) || repeats
			if len(path) == 0 || !t.Nonterminal {
				symbols++
			}
			if symbols > maxTreeSymbols || len(t.Kids) > maxTreeSymbols {
				p.fatalf(t.Pos,
					"tree %s is over the limit of 60,000 rules and nested operators, or children of one operator",
					b.Name)
			}
		})
	}
	switch {
	case !parsed || p.stopped:
		return
	case len(b.Rules) == 0:
		p.errorf(b.Pos, "tree %s has no rules", b.Name)
	case b.Mode == ModeSelect:
		b.checkUseful()
	default:
		b.checkActions()
	}
	if b.Equal.Text != "" && !repeats {
		p.warnf(b.Equal.Pos, "option equal has no effect: no rule binds a name twice")
	}
}

// kindOf tells the wildcard and nil from nonterminals, which may have those names.
func kindOf(t *Template) TemplateKind {
	switch {
	case t.Nonterminal:
	case t.Name == "_":
		return TemplateAny
	case t.Name == "nil":
		return TemplateNil
	}
	return t.Kind
}

// checkHead reports alternatives that are not operators, and children of what takes none.
func (b *treeBuilder) checkHead(t *Template, nonterminals map[string]int) {
	switch {
	case t.Or != nil:
		for _, name := range append([]Code{{t.Name, t.Pos}}, t.Or...) {
			if _, ok := nonterminals[name.Text]; ok || name.Text == "_" || name.Text == "nil" {
				b.p.errorf(name.Pos, "%s is not an operator, so it cannot be an alternative", name.Text)
			}
		}
	case len(t.Kids) == 0:
	case t.Nonterminal:
		b.p.errorf(t.Pos, "%s is a nonterminal, so it takes no children", t.Name)
	case t.Kind == TemplateAny || t.Kind == TemplateNil:
		b.p.errorf(t.Pos, "%s takes no children", t.Name)
	}
}

// checkPlace reports the parts of a template that cannot stand where they do.
func (b *treeBuilder) checkPlace(t, parent *Template) {
	p := b.p
	switch {
	case t.Field.Text != "" && !b.ByFields():
		p.errorf(t.Field.Pos, "only with op=type, and no kids option, does a template name fields")
	case t.Field.Text != "" && parent.Kind == TemplateList:
		p.errorf(t.Field.Pos, "the elements of a list have no names")
	case t.Kind == TemplateList && (parent == nil || parent.Kind == TemplateList || !b.ByFields()):
		p.errorf(t.Pos, "a list in brackets can only be the value of a field, with op=type")
	case t.Kind == TemplateNil && parent == nil:
		p.errorf(t.Pos, "nil can only be a child")
	case t.Kind == TemplateNil && !b.ByFields() && parent.Kids[len(parent.Kids)-1] == t:
		p.errorf(t.Pos, "nil children at the end do not count; leave this one out")
	case t.Kind == TemplateRest && t.Field.Text != "":
		p.errorf(t.Pos, `"_..." stands in a list, as in %s=[_...]`, t.Field.Text)
	case t.Kind == TemplateRest && (parent == nil || parent.Kids[len(parent.Kids)-1] != t):
		p.errorf(t.Pos, `"_..." can only be the last child`)
	}
	for _, kid := range t.Kids {
		b.checkPlace(kid, t)
	}
}

// checkActions reports the rules of a visitor or a rewriter that would do nothing.
func (b *treeBuilder) checkActions() {
	for _, r := range b.Rules {
		if r.Action == nil && b.Mode == ModeRewrite {
			b.p.errorf(r.Pos, "with mode=rewrite a rule needs an action that returns the new node: do { return … }")
		} else if r.Action == nil {
			b.p.warnf(r.Pos, "this rule has no effect: it has no action")
		}
	}
}

// listNonterminals fills in the block's nonterminals, and returns their numbers.
func (b *treeBuilder) listNonterminals() map[string]int {
	p := b.p
	numbers := map[string]int{}
	var names []string
	add := func(r Rule) {
		if _, ok := numbers[r.Left]; !ok && r.Left != "" {
			numbers[r.Left], names = len(names), append(names, r.Left)
			b.Nonterminals = append(b.Nonterminals, Nonterminal{Name: r.Left, Pos: r.Pos})
			p.declare(b.Constant(r.Left), r.Pos)
		}
	}
	if i := slices.IndexFunc(b.Rules, func(r Rule) bool { return r.Left == b.start.Text }); i >= 0 {
		add(b.Rules[i])
	}
	for _, r := range b.Rules {
		add(r)
	}
	defined := func(name string, pos Pos) bool {
		_, ok := numbers[name]
		if !ok && !p.stopped {
			p.errorf(pos, "%s is not a nonterminal: no rule has it on the left%s", name,
				suggest.Hint(name, names[:min(len(names), maxSuggestions)]))
		}
		return ok
	}
	if b.start.Text != "" {
		defined(b.start.Text, b.start.Pos)
	}
	for _, typed := range b.types {
		if !defined(typed.Name, typed.Pos) {
			continue
		}
		n := &b.Nonterminals[numbers[typed.Name]]
		if n.Type.Text != "" {
			p.errorf(typed.Pos, "nonterminal %s already has a type, from line %d", n.Name, n.Type.Pos.Line)
		}
		n.Type = typed.Type
	}
	return numbers
}

func (b *treeBuilder) checkArity(t *Template, first map[string]*Template, open map[string]bool) {
	for _, op := range t.Operators() {
		switch earlier := first[op.Text]; {
		case open[op.Text] || b.ByFields():
		case earlier == nil:
			first[op.Text] = t
		case len(earlier.Kids) != len(t.Kids):
			b.p.errorf(op.Pos, "inconsistent arity: operator %s has %s here and %d at line %d",
				op.Text, children(len(t.Kids)), len(earlier.Kids), earlier.Pos.Line)
		}
	}
}

func children(n int) string {
	if n == 1 {
		return "1 child"
	}
	return fmt.Sprint(n, " children")
}

// checkBinding reports whether the name was bound before.
func (b *treeBuilder) checkBinding(t *Template, bound map[string]bool) (again bool) {
	switch name := t.Binding; {
	case name == "" || name == "_":
		t.Binding = ""
	case token.IsKeyword(name):
		b.p.errorf(t.Pos, "%s is a Go keyword; choose another name", name)
	case name == "ctx" && b.Context.Text != "":
		b.p.errorf(t.Pos, "ctx is the name of the context; choose another name")
	case t.Kind == TemplateNil:
		b.p.errorf(t.Pos, "nil is no node, so it takes no name")
	case !bound[name]:
		bound[name] = true
	default:
		return true
	}
	return false
}

// checkUseful reports the nonterminals that derive no tree, and those that the first one never uses.
func (b *treeBuilder) checkUseful() {
	uses, waiters := map[string][]string{}, map[string][]int{}
	unproven := make([]int, len(b.Rules)) // each rule's nonterminals that are not yet known to derive a tree
	var queue []string
	for i, r := range b.Rules {
		r.Template.Walk(func(t *Template, _ []int) {
			if t.Nonterminal {
				uses[r.Left], waiters[t.Name] = append(uses[r.Left], t.Name), append(waiters[t.Name], i)
				unproven[i]++
			}
		})
		if unproven[i] == 0 {
			queue = append(queue, r.Left)
		}
	}
	fruitful := map[string]bool{}
	for ; len(queue) > 0; queue = queue[1:] {
		if name := queue[0]; !fruitful[name] {
			fruitful[name] = true
			for _, i := range waiters[name] {
				if unproven[i]--; unproven[i] == 0 {
					queue = append(queue, b.Rules[i].Left)
				}
			}
		}
	}
	start := b.Nonterminals[0].Name
	reachable := closure([]string{start}, uses)
	for _, n := range b.Nonterminals {
		if !fruitful[n.Name] {
			b.p.errorf(n.Pos, "nonterminal %s is barren: it derives no tree, because no derivation from it ends",
				n.Name)
		} else if !reachable[n.Name] {
			b.p.warnf(n.Pos, "nonterminal %s is unreachable from %s", n.Name, start)
		}
	}
}
