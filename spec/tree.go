package spec

import (
	"cmp"
	"strings"
)

// A Tree is a tree block. Each of its nonterminals derives some tree, and each of its operators has one
// arity unless a template leaves that open. Package gen checks the names that belong to the user's package.
type Tree struct {
	Header
	Mode         TreeMode
	Node         Code   // the node type
	Op           Code   // its operator field or method, or "type"
	Kids         []Code // its one list of children, or its fields that hold a child each
	Context      Code   // the type of ctx; empty for none
	Equal        Code   // the function that compares the nodes of a name bound twice; empty for ==
	Skip         []Code // the fields, as Type.Field, that hold nodes but are not children
	Limit        int    // the steps after which a rewriter gives up; 0 for the default
	Commutative  []Code // operators
	Nonterminals []Nonterminal
	Rules        []Rule
}

// A TreeMode says what a tree block does with the rules that match.
type TreeMode int

// The modes. Only a selector has nonterminals and costs.
const (
	ModeSelect TreeMode = iota
	ModeVisit
	ModeRewrite
)

var treeModes = []string{"select", "visit", "rewrite"}

// String returns the mode as a spec writes it.
func (m TreeMode) String() string { return treeModes[m] }

// ByType reports whether a node's operator is its dynamic type.
func (t *Tree) ByType() bool { return t.Op.Text == "type" }

// ByFields reports whether, besides, its children are the fields of that type, which templates name.
func (t *Tree) ByFields() bool { return t.ByType() && t.Kids == nil }

// Code is a piece of Go in a spec: a name, a type, an expression or statements.
type Code struct {
	Text string
	Pos  Pos
}

// A Nonterminal is a name left of some arrow. They are listed in the order of their first rules,
// except that one named by the start option comes first.
type Nonterminal struct {
	Name string
	Pos  Pos
	Type Code // of its value; empty for none
}

// A Rule is a template and its Go code. In a selector it says that a nonterminal derives the trees that fit.
type Rule struct {
	Left     string // empty outside a selector
	Pos      Pos
	Template *Template
	Cost     int64
	// The fragments, each nil if the rule has none.
	Computed, Guard, Action *Fragment
	Label                   string // empty for none
}

// A Fragment is the Go between a pair of braces.
type Fragment struct {
	Code
	Expression bool // one expression, and not a function body
}

// A Template is a tree of operators whose leaves may be nonterminals or wildcards.
type Template struct {
	Name        string
	Pos         Pos
	Binding     string // the name that fragments know it by; empty for none
	Nonterminal bool
	Kids        []*Template
	Kind        TemplateKind
	Or          []Code // the operators that will do besides Name
	Field       Code   // of the parent, if the template names one
}

// A TemplateKind says what a part of a template stands for.
type TemplateKind int

// The kinds of template.
const (
	TemplateNamed TemplateKind = iota // an operator or a nonterminal
	TemplateAny                       // _
	TemplateRest                      // _..., which is the last of its parent's Kids
	TemplateNil                       // nil
	TemplateList                      // [a, b], for a field that holds a slice
)

// Operators returns the operators that the root of the template names.
func (t *Template) Operators() []Code {
	if t.Kind != TemplateNamed || t.Nonterminal {
		return nil
	}
	return append([]Code{{t.Name, t.Pos}}, t.Or...)
}

// Open reports whether the template's root takes any number of further children.
func (t *Template) Open() bool { return len(t.Kids) > 0 && t.Kids[len(t.Kids)-1].Kind == TemplateRest }

// String returns the rule's label, nonterminal and template as a spec writes them.
func (r *Rule) String() string {
	var b strings.Builder
	if r.Label != "" {
		b.WriteString(r.Label + " = ")
	}
	if r.Left != "" {
		b.WriteString(r.Left + " -> ")
	}
	r.Template.write(&b)
	return b.String()
}

// Name returns the rule's label, or else its text.
func (r *Rule) Name() string { return cmp.Or(r.Label, r.String()) }

func (t *Template) write(b *strings.Builder) {
	if t.Field.Text != "" {
		b.WriteString(t.Field.Text + "=")
	}
	if t.Binding != "" {
		b.WriteString(t.Binding + ":")
	}
	switch {
	case t.Kind == TemplateList:
		t.writeKids(b, "[", "]")
		return
	case t.Or != nil:
		b.WriteString("(" + t.Name)
		for _, other := range t.Or {
			b.WriteString("|" + other.Text)
		}
		b.WriteString(")")
	default:
		b.WriteString(t.Name)
	}
	if len(t.Kids) > 0 {
		t.writeKids(b, "(", ")")
	}
}

func (t *Template) writeKids(b *strings.Builder, open, closing string) {
	b.WriteString(open)
	for i, kid := range t.Kids {
		if i > 0 {
			b.WriteString(", ")
		}
		kid.write(b)
	}
	b.WriteString(closing)
}

// Walk calls visit for each node of the template in preorder, with the child numbers that lead to
// it from the root. The path is valid only during the call.
func (t *Template) Walk(visit func(node *Template, path []int)) { t.walk(nil, visit) }

func (t *Template) walk(path []int, visit func(*Template, []int)) {
	visit(t, path)
	path = append(path, 0)
	for i, kid := range t.Kids {
		path[len(path)-1] = i
		kid.walk(path, visit)
	}
}
