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

// Constant returns the name of the generated constant for a nonterminal.
func (t *Tree) Constant(nonterminal string) string { return t.Name + spell.Title(nonterminal) }

// check resolves the names in the block. Unless it parsed, only what no lost text explains is reported.
func (b *treeBuilder) check(parsed bool) {
	p := b.p
	if p.stopped {
		return
	}
	numbers := b.listNonterminals()
	arities, symbols := map[string]*Template{}, 0
	for _, r := range b.Rules {
		if r.Template == nil {
			continue
		}
		bound := map[string]bool{}
		r.Template.Walk(func(t *Template, path []int) {
			_, t.Nonterminal = numbers[t.Name]
			b.checkArity(t, arities)
			b.checkBinding(t, bound)
			if len(path) == 0 || !t.Nonterminal {
				symbols++
			}
			if symbols > maxTreeSymbols || len(t.Kids) > maxTreeSymbols {
				p.fatalf(t.Pos, "tree %s is over the limit of 60,000 rules and nested operators, or children of one operator", b.Name)
			}
		})
	}
	switch {
	case !parsed || p.stopped:
	case len(b.Rules) == 0:
		p.errorf(b.Pos, "tree %s has no rules", b.Name)
	default:
		b.checkUseful()
	}
}

// listNonterminals fills in the block's nonterminals, and returns their numbers.
func (b *treeBuilder) listNonterminals() map[string]int {
	p := b.p
	numbers := map[string]int{}
	var names []string
	add := func(r Rule) {
		if _, ok := numbers[r.Left]; !ok {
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
			p.errorf(pos, "%s is not a nonterminal: no rule has it on the left%s", name, suggest.Hint(name, names[:min(len(names), maxSuggestions)]))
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

func (b *treeBuilder) checkArity(t *Template, first map[string]*Template) {
	switch earlier := first[t.Name]; {
	case t.Nonterminal && len(t.Kids) > 0:
		b.p.errorf(t.Pos, "%s is a nonterminal, so it takes no children", t.Name)
	case t.Nonterminal:
	case earlier == nil:
		first[t.Name] = t
	case len(earlier.Kids) != len(t.Kids):
		b.p.errorf(t.Pos, "inconsistent arity: operator %s has %s here and %d at line %d", t.Name, children(len(t.Kids)), len(earlier.Kids), earlier.Pos.Line)
	}
}

func children(n int) string {
	if n == 1 {
		return "1 child"
	}
	return fmt.Sprint(n, " children")
}

func (b *treeBuilder) checkBinding(t *Template, bound map[string]bool) {
	switch name := t.Binding; {
	case name == "" || name == "_":
		t.Binding = ""
	case token.IsKeyword(name):
		b.p.errorf(t.Pos, "%s is a Go keyword; choose another name", name)
	case name == "ctx" && b.Context.Text != "":
		b.p.errorf(t.Pos, "ctx is the name of the context; choose another name")
	case bound[name]:
		b.p.errorf(t.Pos, "the name %s is bound twice in one rule", name)
	default:
		bound[name] = true
	}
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
			b.p.errorf(n.Pos, "nonterminal %s is barren: it derives no tree, because no derivation from it ends", n.Name)
		} else if !reachable[n.Name] {
			b.p.warnf(n.Pos, "nonterminal %s is unreachable from %s", n.Name, start)
		}
	}
}
