package templates

import (
	"fmt"
	"slices"
	"strings"

	"github.com/matchgen/matchgen/internal/selector"
	"github.com/matchgen/matchgen/spec"
)

// A parameter is a name that a template binds, at its first place.
type parameter struct {
	name, goType string
	term         *selector.Term
	place        int  // of the term, in preorder
	isRest       bool // it names the children that follow those of the term
}

// bindings returns every place where a term binds a name.
func bindings(root *selector.Term) (list []parameter) {
	place := 0
	root.Walk(func(t *selector.Term, _ []int) {
		if t.Binding != "" {
			list = append(list, parameter{t.Binding, t.Type, t, place, false})
		}
		if t.Rest != "" {
			list = append(list, parameter{t.Rest, t.RestType, t, place, true})
		}
		place++
	})
	return list
}

// A signature is what the function of a fragment takes.
type signature struct {
	context    bool
	parameters []parameter
}

// signatureOf passes a fragment only the names that it uses.
func signatureOf(s *selector.Selector, rule int, f *spec.Fragment) (sig signature) {
	used := selector.FreeNames(f)
	sig.context = s.Context.Text != "" && used["ctx"] && (f == s.Rules[rule].Action || !s.OwnContext)
	for _, bound := range bindings(s.Terms[rule]) {
		if used[bound.name] {
			used[bound.name], sig.parameters = false, append(sig.parameters, bound)
		}
	}
	return sig
}

// A site is code at which a template is known to fit.
type site interface {
	context() string
	// node returns an expression, assignable to the node type, for the node at which a name is bound.
	node(parameter) string
	// argument returns one of the parameter's own type.
	argument(parameter) string
}

// call returns a call of one of a rule's fragments.
func (p treePrinter) call(word string, rule int, f *spec.Fragment, at site) string {
	sig := signatureOf(p.Selector, rule, f)
	var arguments []string
	if sig.context {
		arguments = append(arguments, at.context())
	}
	for _, bound := range sig.parameters {
		arguments = append(arguments, at.argument(bound))
	}
	return p.name(fmt.Sprint(word, rule)) + "(" + joinLines(arguments, ", ") + ")"
}

// conditions returns what must hold for a rule to match where its template fits: that each name
// bound twice has equal nodes, and then the guard.
func (p treePrinter) conditions(rule int, at site) (list []string) {
	all := bindings(p.Terms[rule])
	for i, bound := range all {
		if first := slices.IndexFunc(all, func(other parameter) bool { return other.name == bound.name }); first < i {
			list = append(list, p.equal(at.node(all[first]), at.node(bound)))
		}
	}
	if guard := p.Rules[rule].Guard; guard != nil {
		list = append(list, p.call("if", rule, guard, at))
	}
	return list
}

func (p treePrinter) equal(a, b string) string {
	function := p.mention(p.Equal.Text)
	switch {
	case localName.MatchString(function):
		x, y := p.name("a"), p.name("b")
		function = p.helper("equal", fmt.Sprintf("func %s(%s, %s %s) bool { return %s(%[2]s, %[3]s) }",
			helperName, x, y, p.Node.Text, function))
	case function == "" && p.IsInterface:
		function = p.generic("same") + "[" + p.node() + "]"
	case function == "":
		return a + " == " + b
	}
	return function + "(" + a + ", " + b + ")"
}

// A slotSite is a selector's code for one variant, at the variable slot.
type slotSite struct {
	treePrinter
	terms  map[int]*selector.Term // those that bind names, by their places in the rule as it is written
	slots  map[int]string         // likewise
	values map[int]string         // the variables that hold the values of nonterminals, for an action
}

func (p treePrinter) slotSite(variant int) slotSite {
	at, v := slotSite{p, map[int]*selector.Term{}, map[int]string{}, nil}, p.Variants[variant]
	v.Walk(func(t *selector.Term, path []int) {
		if t.Binding != "" || t.Rest != "" {
			at.terms[v.Written[t]], at.slots[v.Written[t]] = t, slotAt(path)
		}
	})
	return at
}

// slotAt is the slot that some child numbers lead to from the variable slot.
func slotAt(path []int) string {
	var out strings.Builder
	out.WriteString(strings.Repeat("c.Kid(", len(path)) + "slot")
	for _, kid := range path {
		fmt.Fprintf(&out, ", %d)", kid)
	}
	return out.String()
}

func (slotSite) context() string { return "c.ctx" }

func (at slotSite) node(bound parameter) string { return "*c.Node(" + at.slots[bound.place] + ")" }

func (at slotSite) argument(bound parameter) string {
	t, node := at.terms[bound.place], at.node(bound)
	switch {
	case at.values[bound.place] != "":
		return at.values[bound.place]
	case t.IsList(): // its slot holds the node that it is a field of
		owner := &at.Operators[t.Operators[0]]
		list := listOf(at.pointerTo(t.Operators[0], "("+node+")"), &owner.Fields[owner.Field(t.Field.Name)])
		if bound.isRest {
			return at.tail(list, t.RestFrom)
		}
		return list
	case bound.isRest && at.values != nil: // an action may keep the slice
		return fmt.Sprintf("append([]%s(nil), c.Further(%s, %d)...)", at.treePrinter.node(), at.slots[bound.place],
			t.RestFrom)
	case bound.isRest:
		return fmt.Sprintf("c.Further(%s, %d)", at.slots[bound.place], t.RestFrom)
	case bound.goType == at.Node.Text:
		return node
	case t.Kind == selector.IsOperator && bound.goType == at.Operators[t.Operators[0]].Type():
		return at.bound(t.Operators[0], at.pointerTo(t.Operators[0], "("+node+")"))
	}
	return "(" + node + ").(" + at.userType(bound.goType) + ")"
}

// bound turns a pointer to an operator's type into what a name for it holds.
func (p treePrinter) bound(op int, pointer string) string {
	if p.Operators[op].IsValue {
		return "*" + pointer
	}
	return pointer
}

// guard returns the test of a variant's conditions, or "" if it has none.
func (p treePrinter) guard(variant int) string {
	return joinLines(p.conditions(p.Variants[variant].Rule, p.slotSite(variant)), " && ")
}

func (p treePrinter) evaluate() {
	var cases switchBody
	for variant, v := range p.Variants {
		guard, computed := p.guard(variant), p.Rules[v.Rule].Computed
		if computed == nil {
			if guard != "" {
				cases.add(variant, "", "return 0, "+guard+"\n")
			}
			continue
		}
		body := "return int64(" + p.call("cost", v.Rule, computed, p.slotSite(variant)) + "), true\n"
		if guard != "" {
			body = "if " + guard + " {\n" + body + "}\n"
		}
		cases.add(variant, "", body)
	}
	p.dispatch("Evaluate(rule, slot int) (int64, bool)", "rule", cases, "return 0, false")
}

func (p treePrinter) test() {
	var cases switchBody
	for group, variants := range p.Groups {
		bits := []string{treeRuntime + "Bit(" + p.guard(variants[0]) + ")"}
		for i, variant := range variants[1:] {
			bits = append(bits, fmt.Sprintf("%sBit(%s)<<%d", treeRuntime, p.guard(variant), i+1))
		}
		cases.add(group, "", "return "+strings.Join(bits, " |\n")+"\n")
	}
	p.dispatch("Test(group, slot int) int", "group", cases, "return 0")
}

// dispatch writes a method that is one switch, unless that has no cases.
func (p treePrinter) dispatch(heading, subject string, cases switchBody, otherwise string) {
	if len(cases.bodies) > 0 {
		var out text
		out.line("func (c *%s) %s {", p.name("code"), heading)
		cases.write(&out, subject)
		out.line("%s\n}", otherwise)
		p.declare(out.String())
	}
}
