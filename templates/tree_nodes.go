package templates

import (
	"fmt"

	"github.com/dave/jennifer/jen"

	"github.com/matchgen/matchgen/internal/selector"
)

// maxUnrolled is the longest array of children that is read as if it were so many fields.
const maxUnrolled = 4

func member(node *jen.Statement, m selector.Member) *jen.Statement {
	if m.Method {
		return node.Dot(m.Name).Call()
	}
	return node.Dot(m.Name)
}

// expand writes the pass that lays a tree out.
func (p treePrinter) expand() {
	id := jen.Id
	loop := jen.For(jen.Empty(), id("next").Op("<").Id("end").Op("&&").Id("next").Op("<").Id("stop"), id("next").Op("++")).BlockFunc(func(g *jen.Group) {
		g.Id("node").Op(":=").Id("nodes").Index(id("next"))
		if p.Nilable {
			g.If(id("node").Op("==").Nil()).Block(
				id("slots").Index(id("next")).Op("=").Add(p.runtime("Slot")).Values(id("Kids").Op(":").Add(p.runtime("Nil"))),
				jen.Continue(),
			)
		}
		if p.List.IsList && (p.List.Length < 0 || p.List.Length > maxUnrolled) {
			p.copyList(g)
		} else {
			p.copyFields(g)
		}
		p.lookUpOperator(g)
		g.Id("slots").Index(id("next")).Op("=").Add(p.runtime("Slot")).Values(
			id("First").Op(":").Int32().Call(id("end")),
			id("Kids").Op(":").Int32().Call(id("count")),
			id("Op").Op(":").Id("op").Dot("With").Call(id("count")),
		)
		g.Id("end").Op("+=").Id("count")
	})
	p.method("Expand").Params(jen.List(id("next"), id("stop"), id("end")).Int()).Params(jen.Int(), jen.Int()).Block(
		id("nodes").Op(":=").Add(self("Nodes")),
		id("slots").Op(":=").Add(self("Slots")).Index(jen.Empty(), jen.Len(id("nodes"))),
		loop,
		jen.Return(id("next"), id("end")),
	)
	p.operators()
}

func (p treePrinter) needRoom(g *jen.Group, count jen.Code) {
	g.If(jen.Id("end").Op("+").Add(count).Op("+").Add(p.runtime("Spare")).Op(">").Len(jen.Id("nodes"))).Block(jen.Break())
}

func (p treePrinter) copyList(g *jen.Group) {
	id := jen.Id
	g.Id("kids").Op(":=").Add(member(id("node"), p.Children[0]))
	g.Id("count").Op(":=").Len(id("kids"))
	kid := id("kids").Index(id("i"))
	if p.List.ByAddress {
		kid = jen.Op("&").Add(kid)
	} else if p.Nilable {
		g.For(id("count").Op(">").Lit(0).Op("&&").Id("kids").Index(id("count").Op("-").Lit(1)).Op("==").Nil()).Block(id("count").Op("--"))
	}
	p.needRoom(g, id("count"))
	g.For(id("i").Op(":=").Range().Id("count")).Block(id("nodes").Index(id("end").Op("+").Id("i")).Op("=").Add(kid))
}

// copyFields copies the nil children too, so that no branch depends on a node's arity.
func (p treePrinter) copyFields(g *jen.Group) {
	id := jen.Id
	var kids []jen.Code
	for _, m := range p.Children {
		kids = append(kids, member(id("node"), m))
	}
	if p.List.IsList && p.List.Length > 0 {
		g.Id("kids").Op(":=").Add(kids[0])
	}
	if p.List.IsList {
		kids = nil
		for i := range p.List.Length {
			kids = append(kids, id("kids").Index(jen.Lit(i)))
		}
	}
	p.needRoom(g, jen.Lit(len(kids)))
	if p.Nilable {
		g.Id("count").Op(":=").Lit(0)
	} else {
		g.Id("count").Op(":=").Lit(len(kids))
	}
	for i, kid := range kids {
		name := fmt.Sprint("kid", i)
		g.Id(name).Op(":=").Add(kid)
		g.Id("nodes").Index(plus(id("end"), i)).Op("=").Id(name)
		if p.Nilable {
			g.If(id(name).Op("!=").Nil()).Block(id("count").Op("=").Lit(i + 1))
		}
	}
}

func plus(x *jen.Statement, n int) *jen.Statement {
	if n == 0 {
		return x
	}
	return x.Op("+").Lit(n)
}

func (p treePrinter) lookUpOperator(g *jen.Group) {
	if p.OperatorKind != selector.SmallIntegers {
		g.Id("op").Op(":=").Add(p.id("operator")).Call(jen.Id("node"))
		return
	}
	g.Var().Id("op").Add(p.runtime("Operator"))
	g.If(jen.Id("i").Op(":=").Uint64().Call(member(jen.Id("node"), p.Operator)), jen.Id("i").Op("<").Uint64().Call(jen.Len(p.id("operators")))).Block(
		jen.Id("op").Op("=").Add(p.id("operators")).Index(jen.Id("i")),
	)
}

// operators writes the map from the user's constants to the grammar's numbers. It names the
// constants, so it stays right when their values change.
func (p treePrinter) operators() {
	fields := func(op int) *jen.Statement {
		return jen.Values(jen.Id("Number").Op(":").Lit(op), jen.Id("Arity").Op(":").Lit(p.Arity[op]))
	}
	p.f.Line()
	if p.OperatorKind == selector.SmallIntegers {
		p.f.Var().Add(p.id("operators")).Op("=").Index(jen.Op("...")).Add(p.runtime("Operator")).CustomFunc(oneToALine, func(g *jen.Group) {
			for i, name := range p.Tables.Operators[1:] {
				g.Id(name).Op(":").Add(fields(i + 1))
			}
		})
		return
	}
	p.f.Func().Add(p.id("operator")).Params(p.id("node").Add(p.nodeType())).Add(p.runtime("Operator")).Block(
		jen.Switch(member(p.id("node"), p.Operator)).BlockFunc(func(g *jen.Group) {
			for i, name := range p.Tables.Operators[1:] {
				g.Case(jen.Id(name)).Block(jen.Return(p.runtime("Operator").Add(fields(i + 1))))
			}
		}),
		jen.Return(p.runtime("Operator").Values()),
	)
}

// describe writes the method that names a node's operator in an error.
func (p treePrinter) describe() {
	op := func() *jen.Statement { return member(p.id("node"), p.Operator) }
	p.f.Line()
	p.f.Func().Params(jen.Op("*").Add(p.id("code"))).Id("Describe").Params(p.id("node").Add(p.nodeType())).String().BlockFunc(func(g *jen.Group) {
		if p.Stringer {
			g.Return(op().Dot("String").Call())
			return
		}
		g.Switch(op()).BlockFunc(func(g *jen.Group) {
			for _, name := range p.Known {
				g.Case(jen.Id(name)).Block(jen.Return(jen.Lit(name)))
			}
		})
		if p.OperatorKind == selector.Strings {
			g.Return(p.runtime("Quoted").Call(op()))
		} else {
			g.Return(p.runtime("Unnamed").Call(op()))
		}
	})
}
