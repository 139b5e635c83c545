package treetest

import "fmt"

// An Op is an operator.
type Op int

// The operators. No rule names Stray, and Call has any number of children.
const (
	A Op = iota
	B
	Neg
	Add
	Sub
	Cond
	Call
	Stray
)

// Names holds the name of each operator.
var Names = [...]string{"A", "B", "Neg", "Add", "Sub", "Cond", "Call", "Stray"}

var arities = [...]int{0, 0, 1, 2, 2, 3, 0, 1}

// A Node is a node of a test tree.
type Node struct {
	Op      Op
	Kids    []*Node
	ID, Val int
}

// Children returns a node's children less the nil ones at the end.
func (n *Node) Children() []*Node {
	kids := n.Kids
	for len(kids) > 0 && kids[len(kids)-1] == nil {
		kids = kids[:len(kids)-1]
	}
	return kids
}

// Origin returns the node itself, so that fragments can take it for an [Expr].
func (n *Node) Origin() *Node { return n }

// String spells the graph under a node, with each node's ID and Val.
func (n *Node) String() string { return n.spell(map[*Node]bool{}) }

func (n *Node) spell(seen map[*Node]bool) string {
	if n == nil {
		return "nil"
	}
	if seen[n] {
		return fmt.Sprint("#", n.ID)
	}
	seen[n] = true
	var kids []string
	for _, kid := range n.Kids {
		kids = append(kids, kid.spell(seen))
	}
	return fmt.Sprintf("%s#%d=%d%v", Names[n.Op], n.ID, n.Val, kids)
}

// An Expr is a node for op=type. Each operator has a type, whose name is the operator's after a T.
type Expr interface {
	Origin() *Node
	fields() []*Expr
}

type origin struct{ node *Node }

func (o *origin) Origin() *Node { return o.node }

type binary struct {
	origin
	X, Y Expr
}

// The types of the operators.
type (
	TA   struct{ origin }
	TB   struct{ origin }
	TNeg struct {
		origin
		X Expr
	}
	TAdd  struct{ binary }
	TSub  struct{ binary }
	TCond struct {
		origin
		X, Y, Z Expr
	}
	TCall struct {
		origin
		Args []Expr
	}
	TStray TNeg
)

func (*TA) fields() []*Expr       { return nil }
func (*TB) fields() []*Expr       { return nil }
func (e *TNeg) fields() []*Expr   { return []*Expr{&e.X} }
func (e *TStray) fields() []*Expr { return []*Expr{&e.X} }
func (e *TAdd) fields() []*Expr   { return []*Expr{&e.X, &e.Y} }
func (e *TSub) fields() []*Expr   { return []*Expr{&e.X, &e.Y} }
func (e *TCond) fields() []*Expr  { return []*Expr{&e.X, &e.Y, &e.Z} }

func (e *TCall) fields() (fields []*Expr) {
	for i := range e.Args {
		fields = append(fields, &e.Args[i])
	}
	return fields
}

// newExpr returns the typed twin of a node, with nil children.
func newExpr(n *Node) Expr {
	o := origin{n}
	return [...]Expr{
		&TA{o}, &TB{o}, &TNeg{origin: o}, &TAdd{binary{origin: o}}, &TSub{binary{origin: o}}, &TCond{origin: o},
		&TCall{o, make([]Expr, len(n.Kids))}, &TStray{origin: o},
	}[n.Op]
}

// Typed returns the typed twin of a graph whose nodes all have the right number of children.
func Typed(root *Node) Expr {
	return convert(root, map[*Node]Expr{})
}

func convert(n *Node, twins map[*Node]Expr) Expr {
	if twins[n] == nil {
		twins[n] = newExpr(n)
		for i, field := range twins[n].fields() {
			*field = convert(n.Kids[i], twins)
		}
	}
	return twins[n]
}

// Untyped gives each origin the children that its twin has now, and returns that of the root.
func Untyped(root Expr) *Node {
	seen := map[Expr]bool{}
	var update func(Expr) *Node
	update = func(e Expr) *Node {
		n := e.Origin()
		if !seen[e] {
			seen[e], n.Kids = true, nil
			for _, field := range e.fields() {
				n.Kids = append(n.Kids, update(*field))
			}
		}
		return n
	}
	return update(root)
}

// Clone copies a graph.
func Clone(root *Node) *Node { return clone(root, map[*Node]*Node{}) }

func clone(n *Node, copies map[*Node]*Node) *Node {
	if n != nil && copies[n] == nil {
		c := &Node{Op: n.Op, ID: n.ID, Val: n.Val}
		copies[n] = c
		for _, kid := range n.Kids {
			c.Kids = append(c.Kids, clone(kid, copies))
		}
	}
	return copies[n]
}

// Reachable returns the nodes of a graph in preorder, each once.
func Reachable(root *Node) (nodes []*Node) {
	seen := map[*Node]bool{nil: true}
	var walk func(*Node)
	walk = func(n *Node) {
		if !seen[n] {
			seen[n], nodes = true, append(nodes, n)
			for _, kid := range n.Kids {
				walk(kid)
			}
		}
	}
	walk(root)
	return nodes
}
