package spec

import "strings"

// A Tree is a tree block. Each of its nonterminals derives some tree, and each of its operators
// has one arity. Package gen checks the names that belong to the user's package.
type Tree struct {
	Header
	Node         Code   // the node type
	Op           Code   // its operator field or method
	Kids         []Code // its one list of children, or its fields that hold a child each
	Context      Code   // the type of ctx in actions; empty for none
	Nonterminals []Nonterminal
	Rules        []Rule
}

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

// A Rule says that a nonterminal derives the trees that fit a template.
type Rule struct {
	Left     string
	Pos      Pos
	Template *Template
	Cost     int64
	// The fragments, each nil if the rule has none.
	Computed, Guard, Action *Fragment
}

// A Fragment is the Go between a pair of braces.
type Fragment struct {
	Code
	Expression bool // one expression, and not a function body
}

// A Template is a tree of operators whose leaves may be nonterminals.
type Template struct {
	Name        string
	Pos         Pos
	Binding     string // the name that fragments know it by; empty for none
	Nonterminal bool
	Kids        []*Template
}

// String returns the rule's nonterminal and template as a spec writes them.
func (r *Rule) String() string {
	var b strings.Builder
	b.WriteString(r.Left + " -> ")
	r.Template.write(&b)
	return b.String()
}

func (t *Template) write(b *strings.Builder) {
	if t.Binding != "" {
		b.WriteString(t.Binding + ":")
	}
	b.WriteString(t.Name)
	separator := "("
	for _, kid := range t.Kids {
		b.WriteString(separator)
		kid.write(b)
		separator = ", "
	}
	if len(t.Kids) > 0 {
		b.WriteString(")")
	}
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
