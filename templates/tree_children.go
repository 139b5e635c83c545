package templates

import (
	"fmt"

	"github.com/dave/jennifer/jen"
)

// children is how generated code holds the children of a node: in one variable for a slice or a long
// array, and otherwise in a variable each, so that they stay in registers.
type children struct {
	treePrinter
	name  string
	fixed int // how many variables; -1 for a list
}

func (p treePrinter) children(name string) children {
	const longestSplitArray = 4
	switch {
	case !p.List.IsList:
		return children{p, name, len(p.Children)}
	case p.List.Length > 0 && p.List.Length <= longestSplitArray:
		return children{p, name, p.List.Length}
	}
	return children{p, name, -1}
}

func (c children) variables() (names []jen.Code) {
	if c.fixed < 0 {
		return []jen.Code{jen.Id(c.name)}
	}
	for i := range c.fixed {
		names = append(names, jen.Id(fmt.Sprint(c.name, i)))
	}
	return names
}

// read declares the variables.
func (c children) read(g *jen.Group, node string) {
	var values []jen.Code
	for _, m := range c.Children {
		values = append(values, member(jen.Id(node), m))
	}
	if c.List.IsList && c.List.Length >= 0 {
		g.Id("array").Op(":=").Add(values[0])
		if values = nil; c.fixed < 0 {
			values = append(values, jen.Id("array").Index(jen.Empty(), jen.Empty()))
		}
		for i := range c.fixed {
			values = append(values, jen.Id("array").Index(jen.Lit(i)))
		}
	}
	g.List(c.variables()...).Op(":=").List(values...)
}

func (c children) parameters() *jen.Statement {
	element := c.nodeType()
	if c.fixed < 0 {
		element = jen.Index().Add(element)
	}
	return jen.List(c.variables()...).Add(element)
}

func (c children) at(i int) *jen.Statement {
	if c.fixed >= 0 {
		return jen.Id(fmt.Sprint(c.name, i))
	}
	return c.element(jen.Lit(i))
}

func (c children) element(index jen.Code) *jen.Statement {
	if c.List.ByAddress {
		return jen.Op("&").Id(c.name).Index(index)
	}
	return jen.Id(c.name).Index(index)
}

func (c children) mayBeNil() bool { return c.Nilable && !c.List.ByAddress }

// count declares the variable count. For a list, it still includes nil children at the end.
func (c children) count(g *jen.Group) {
	switch {
	case c.fixed < 0:
		g.Id("count").Op(":=").Len(jen.Id(c.name))
	case !c.Nilable:
		g.Id("count").Op(":=").Lit(c.fixed)
	default:
		g.Id("count").Op(":=").Lit(0)
		for i := range c.fixed {
			g.If(c.at(i).Op("!=").Nil()).Block(jen.Id("count").Op("=").Lit(i + 1))
		}
	}
}

// endsInNil returns the test for a nil child at the end of a list, or nil if there can be none.
func (c children) endsInNil() *jen.Statement {
	if c.fixed >= 0 || !c.mayBeNil() {
		return nil
	}
	return c.element(jen.Id("count").Op("-").Lit(1)).Op("==").Nil()
}

// none is the test for a leaf.
func (c children) none() *jen.Statement {
	if c.fixed < 0 {
		return jen.Len(jen.Id(c.name)).Op("==").Lit(0)
	}
	tests := []jen.Code{jen.False()}
	for i := range c.fixed {
		if c.Nilable {
			tests = append(tests[:i], c.at(i).Op("==").Nil())
		}
	}
	return joined("&&", tests)
}
