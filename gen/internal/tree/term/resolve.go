// Package term resolves the templates of a tree block against its binding, and compares the results.
package term

import (
	"slices"
	"strings"

	"github.com/matchgen/matchgen/internal/selector"
	"github.com/matchgen/matchgen/internal/suggest"
	"github.com/matchgen/matchgen/spec"
)

type resolver struct {
	*selector.Binding
	block       *spec.Tree
	ds          *spec.Diagnostics
	commutative map[int]bool // by operator
	swaps       bool         // some template has made use of that
}

// Resolve returns the term of each rule. They are whole only if it adds no error to ds.
func Resolve(block *spec.Tree, binding *selector.Binding, ds *spec.Diagnostics) (terms []*selector.Term) {
	r := &resolver{Binding: binding, block: block, ds: ds, commutative: map[int]bool{}}
	for _, name := range block.Commutative {
		for _, op := range r.Named[name.Text] {
			r.commutative[op] = true
			r.checkCommutative(name, &r.Operators[op])
		}
	}
	if ds.HasErrors() {
		return nil
	}
	for _, rule := range block.Rules {
		terms = append(terms, r.term(rule.Template, nil))
		r.checkRepeats(rule, terms[len(terms)-1])
	}
	// A line may well list every operator that commutes, and not just those that the rules need today.
	if len(block.Commutative) > 0 && !ds.HasErrors() && !r.swaps {
		ds.Warnf(block.Commutative[0].Pos,
			"commutative has no effect: no template has two children of these operators to swap")
	}
	return terms
}

func (r *resolver) checkCommutative(name spec.Code, op *selector.Operator) {
	f := op.Fields
	if !r.block.ByFields() || len(f) > 0 && f[0].List != "" {
		return
	}
	if len(f) < 2 || f[1].List != "" || f[0].Type != f[1].Type || f[0].Form != f[1].Form {
		r.ds.Errorf(name.Pos, "%s cannot be commutative: it starts with neither two children of one type nor a list",
			op.Name)
	}
}

// term resolves a template that stands for one child.
func (r *resolver) term(t *spec.Template, in *selector.Field) *selector.Term {
	term := &selector.Term{Field: in, Binding: t.Binding, Type: r.block.Node.Text}
	if in != nil {
		term.Type = in.Type
	}
	switch {
	case t.Nonterminal:
		term.Kind, term.Nonterminal = selector.IsNonterminal, t.Name
	case t.Kind == spec.TemplateAny:
		term.Kind = selector.IsAny
	case t.Kind == spec.TemplateNil:
		if term.Kind = selector.IsNil; in != nil && !in.Form.Nilable() || !r.Nilable || r.List.ByAddress {
			r.ds.Errorf(t.Pos, "a child here is never nil")
		}
	case t.Kind == spec.TemplateList:
		r.ds.Errorf(t.Pos, "field %s holds one node, and not a list", in.Name)
	default:
		r.operator(term, t)
	}
	return term
}

func (r *resolver) operator(term *selector.Term, t *spec.Template) {
	for _, name := range t.Operators() {
		ops := r.Named[name.Text]
		if in := term.Field; in != nil {
			if ops = slices.DeleteFunc(slices.Clone(ops),
				func(op int) bool { return !slices.Contains(in.Holds, op) }); len(ops) == 0 {
				r.ds.Errorf(name.Pos, "field %s holds %s, which is never %s", in.Name, in.Type, name.Text)
			}
		} else if len(ops) == 0 {
			r.ds.Errorf(name.Pos, "no known type implements %s", name.Text)
		}
		for _, op := range ops {
			if !slices.Contains(term.Operators, op) {
				term.Operators = append(term.Operators, op)
			}
		}
	}
	switch {
	case len(term.Operators) == 0:
		return
	case r.Interfaces[t.Name] && t.Or == nil:
		term.Type = t.Name
	case r.block.ByType() && len(term.Operators) == 1:
		term.Type = r.Operators[term.Operators[0]].Type()
	}
	if r.block.ByFields() {
		r.fields(term, t)
		return
	}
	r.sequence(term, t, nil)
	term.RestType = "[]" + r.block.Node.Text
	r.allowSwaps(term, t)
}

// sequence resolves children that are known by their places.
func (r *resolver) sequence(term *selector.Term, t *spec.Template, in *selector.Field) {
	for i, kid := range t.Kids {
		if kid.Kind == spec.TemplateRest {
			term.Open, term.Rest, term.RestFrom = true, kid.Binding, i
		} else {
			term.Kids = append(term.Kids, r.term(kid, in))
		}
	}
}

// commuting returns those of some operators that are commutative.
func (r *resolver) commuting(ops []int) []int {
	return slices.DeleteFunc(slices.Clone(ops), func(op int) bool { return !r.commutative[op] })
}

func (r *resolver) allowSwaps(term *selector.Term, t *spec.Template) {
	ops := r.commuting(term.Operators)
	switch {
	case len(ops) == 0 || len(term.Kids) == 0 || len(term.Kids) == 1 && !term.Open:
		return
	case len(term.Kids) == 1 && term.Rest != "":
		r.ds.Errorf(t.Pos,
			"the first two children here may change places, so %s cannot start between them; write both before it",
			term.Rest)
	}
	term.Swaps, r.swaps = ops, true
}

// fields resolves children that are known by their names.
func (r *resolver) fields(term *selector.Term, t *spec.Template) {
	first := &r.Operators[term.Operators[0]]
	for i, kid := range t.Kids {
		name := kid.Field
		switch unnamed := name.Text == ""; {
		case kid.Kind == spec.TemplateRest && kid.Binding == "":
			continue
		case unnamed && (kid.Kind == spec.TemplateRest || len(term.Operators) > 1 || i >= len(first.Fields) ||
			len(t.Kids) < len(first.Fields) && !t.Open()):
			r.ds.Errorf(kid.Pos, "name the field, as in %s(Field=…); %s", t.Name, childrenOf(first))
			return
		case unnamed:
			name = spec.Code{Text: first.Fields[i].Name, Pos: kid.Pos}
		}
		if kidIn(term, name.Text) != nil {
			r.ds.Errorf(name.Pos, "field %s is named twice", name.Text)
		} else if field := r.commonField(term.Operators, name); field != nil && field.List != "" {
			term.Kids = append(term.Kids, r.list(kid, field, term.Operators))
		} else if field != nil {
			term.Kids = append(term.Kids, r.term(kid, field))
		}
	}
	slices.SortFunc(term.Kids, func(a, b *selector.Term) int {
		return first.Field(a.Field.Name) - first.Field(b.Field.Name)
	})
	r.allowFieldSwaps(term, t)
}

func kidIn(term *selector.Term, field string) *selector.Term {
	if i := slices.IndexFunc(term.Kids, func(kid *selector.Term) bool { return kid.Field.Name == field }); i >= 0 {
		return term.Kids[i]
	}
	return nil
}

func fieldNames(op *selector.Operator) (names []string) {
	for _, f := range op.Fields {
		names = append(names, f.Name)
	}
	return names
}

func childrenOf(op *selector.Operator) string {
	if len(op.Fields) == 0 {
		return op.Name + " has no children"
	}
	return "the children of " + op.Name + " are " + strings.Join(fieldNames(op), ", ")
}

// commonField returns a field that all of some operators have, or nil after an error.
func (r *resolver) commonField(ops []int, name spec.Code) (common *selector.Field) {
	for _, op := range ops {
		o := &r.Operators[op]
		i := o.Field(name.Text)
		if i < 0 {
			hint := suggest.Hint(name.Text, fieldNames(o))
			if hint == "" {
				hint = "; " + childrenOf(o) + ", and a guard can test any other field"
			}
			r.ds.Errorf(name.Pos, "%s has no child %s%s", o.Name, name.Text, hint)
			return nil
		}
		switch f := o.Fields[i]; {
		case common == nil:
			common = &f
		case f.List != common.List:
			r.ds.Errorf(name.Pos, "field %s has another type in %s than in %s", name.Text, o.Name,
				r.Operators[ops[0]].Name)
			return nil
		case f.Type != common.Type || f.Form != common.Form:
			common.Type, common.Form = r.block.Node.Text, selector.InInterface
			common.Holds = slices.Concat(common.Holds, f.Holds)
		}
	}
	return common
}

// list resolves the template of a field that holds a list.
func (r *resolver) list(t *spec.Template, in *selector.Field, owners []int) *selector.Term {
	term := &selector.Term{Kind: selector.IsList, Operators: owners, Field: in, Binding: t.Binding, Type: in.List,
		RestType: in.List}
	switch t.Kind {
	case spec.TemplateAny:
		term.Kind = selector.IsVacuous
	case spec.TemplateList:
		r.sequence(term, t, in)
		starts := func(op int) bool { return r.Operators[op].Field(in.Name) == 0 }
		term.Operators = slices.DeleteFunc(slices.Clone(owners), func(op int) bool { return !starts(op) })
		r.allowSwaps(term, t)
		term.Operators = owners
	default:
		r.ds.Errorf(t.Pos, "field %s holds a list; write its elements in brackets, as in %[1]s=[x, _...] or %[1]s=[]",
			in.Name)
	}
	return term
}

// allowFieldSwaps puts the two fields that may change places first, if the template names either.
func (r *resolver) allowFieldSwaps(term *selector.Term, t *spec.Template) {
	var pair []selector.Field
	for _, op := range r.commuting(term.Operators) {
		f := r.Operators[op].Fields
		if f[0].List != "" || kidIn(term, f[0].Name) == nil && kidIn(term, f[1].Name) == nil {
			continue
		}
		if pair != nil && (pair[0].Name != f[0].Name || pair[1].Name != f[1].Name) {
			r.ds.Errorf(t.Pos, "these operators swap different fields; give each a rule of its own")
			return
		}
		pair, term.Swaps, r.swaps = f[:2], append(term.Swaps, op), true
	}
	var front []*selector.Term
	for _, f := range pair {
		kid := kidIn(term, f.Name)
		if kid == nil {
			kid = &selector.Term{Kind: selector.IsVacuous,
				Field: r.commonField(term.Operators, spec.Code{Text: f.Name, Pos: t.Pos})}
		}
		if front = append(front, kid); kid.Field == nil {
			return
		}
	}
	if pair != nil && front[0].Field.Type != front[1].Field.Type {
		r.ds.Errorf(t.Pos,
			"these operators give the fields that they swap different types; give each a rule of its own")
	}
	term.Kids = append(front, slices.DeleteFunc(term.Kids,
		func(kid *selector.Term) bool { return slices.Contains(front, kid) })...)
}

// checkRepeats reports the names bound twice that cannot be compared.
func (r *resolver) checkRepeats(rule spec.Rule, term *selector.Term) {
	isList := map[string]bool{}
	bind := func(name string, list bool) {
		earlierList, again := isList[name]
		switch isList[name] = list; {
		case name == "" || !again:
		case list || earlierList:
			r.ds.Errorf(rule.Pos, "the name %s is bound twice, but only single nodes can be compared", name)
		case !r.Comparable && r.block.Equal.Text == "":
			r.ds.Errorf(rule.Pos,
				"the name %s is bound twice, but nodes of type %s have no ==; name a function with the option equal",
				name, r.block.Node.Text)
		}
	}
	term.Walk(func(t *selector.Term, _ []int) {
		bind(t.Binding, t.IsList())
		bind(t.Rest, true)
	})
}
