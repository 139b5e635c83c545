package templates

import (
	"fmt"

	"github.com/dave/jennifer/jen"

	"github.com/matchgen/matchgen/internal/selector"
	"github.com/matchgen/matchgen/runtime/tree"
)

func member(node *jen.Statement, m selector.Member) *jen.Statement {
	if m.Method {
		return node.Dot(m.Name).Call()
	}
	return node.Dot(m.Name)
}

func plus(x *jen.Statement, n int) *jen.Statement {
	if n == 0 {
		return x
	}
	return x.Op("+").Lit(n)
}

func field(name string, value jen.Code) *jen.Statement { return jen.Id(name).Op(":").Add(value) }

// eager returns the block's engine if it is an automaton that was built ahead, and otherwise nil.
func (p treePrinter) eager() *tree.Eager {
	engine, _ := p.Tables.Engine.(*tree.Eager)
	return engine
}

func (p treePrinter) lazy() *tree.Lazy {
	engine, _ := p.Tables.Engine.(*tree.Lazy)
	return engine
}

// mostChildren returns the greatest arity of the operators that have one. The walk leaves the others to the runtime.
func (p treePrinter) mostChildren() (most int) {
	for _, number := range p.Numbers {
		most = max(most, p.Arity[number.First])
	}
	return most
}

func joined(operator string, operands []jen.Code) *jen.Statement {
	all := jen.Add(operands[0])
	for _, operand := range operands[1:] {
		all.Op(operator).Add(operand)
	}
	return all
}

// walk writes Visit and the recursion behind it. That is called only for nodes with children: half
// the nodes are leaves, and a call costs more than labelling one.
func (p treePrinter) walk() {
	id, kids := jen.Id, p.children("kids")
	p.method("Visit").Params(id("slot, depth int")).Params(id("state int")).BlockFunc(func(g *jen.Group) {
		g.Id("kid").Op(":=").Id("*c.Node(slot)")
		p.visitKid(g, func() *jen.Statement { return id("slot") }, p.Nilable)
		g.Return(id("state"))
	})

	most := p.mostChildren()
	parameters := []jen.Code{id("node").Add(p.nodeType()), jen.List(id("slot"), id("depth")).Int()}
	if !p.List.ByAddress {
		parameters = append(parameters, kids.parameters())
	}
	p.method("descend").Params(parameters...).Params(id("state").Int()).BlockFunc(func(g *jen.Group) {
		if p.List.ByAddress { // the type of the list has no name here
			kids.read(g, "node")
		}
		kids.count(g)
		g.List(id("op"), id("first")).Op(":=").List(p.operatorOf("node"), self("Size"))
		rare := []jen.Code{
			id("count").Op("!=").Int().Call(id("op").Dot("Arity")),
			id("first").Op("+").Id("count").Op(">").Len(self("Nodes")),
			id("depth").Op(">").Add(p.runtime("MaxDepth")),
		}
		if most > tree.Unrolled {
			rare = append(rare, id("count").Op(">").Lit(tree.Unrolled))
		}
		if test := kids.endsInNil(); test != nil {
			rare = append(rare, test)
		}
		g.If(joined("||", rare)).Block(jen.Return(self("Irregular").Call(id("slot"), id("depth"))))
		g.Add(self("Size")).Op("=").Id("first").Op("+").Id("count")
		g.Add(slot(id("slot"))).Op("=").Add(p.runtime("Slot")).Values(
			field("First", jen.Int32().Call(id("first"))), field("Kids", jen.Int32().Call(id("count"))),
			field("Op", id("op").Dot("Number")),
		)
		g.Id("depth").Op("++")
		if p.eager() != nil {
			g.Id("index").Op(":=").Int().Call(id("op").Dot("Base"))
		} else if p.lazy() != nil {
			g.Id("key := uint64(op.Number)")
		}
		p.visitKids(g, kids, 0, min(most, tree.Unrolled))
		if p.eager() != nil {
			g.Id("state = c.Next(index)")
		} else if p.lazy() != nil {
			g.Id("state = c.Follow(key)")
		}
		if p.eager() != nil || p.lazy() != nil {
			p.settle(g, func() *jen.Statement { return id("slot") })
			g.Add(self("Slot")).Call(id("slot")).Dot("State").Op("=").Uint16().Call(id("state"))
		}
		g.Return(id("state"))
	})
}

func slot(number jen.Code) *jen.Statement { return jen.Op("*").Add(self("Slot")).Call(number) }

// visitKids writes the visits of child i and of the later ones.
func (p treePrinter) visitKids(g *jen.Group, kids children, i, most int) {
	if i >= most {
		return
	}
	number := func() *jen.Statement { return plus(jen.Id("first"), i) }
	g.Id("kid").Op(":=").Add(kids.at(i))
	g.Op("*").Add(self("Node")).Call(number()).Op("=").Id("kid")
	// The last child is not nil.
	p.visitKid(g, number, kids.mayBeNil() && i < p.mostChildren()-1)
	if p.eager() != nil {
		g.Id(fmt.Sprintf("index += c.Share(int(op.Maps[%d]) + state)", i))
	} else if p.lazy() != nil {
		g.Id(fmt.Sprintf("key = key<<16 | c.Class(op.Maps[%d], state)", i))
	}
	if i+1 < most {
		g.If(jen.Id("count").Op(">").Lit(i + 1)).BlockFunc(func(g *jen.Group) { p.visitKids(g, kids, i+1, most) })
	}
}

// visitKid writes the statements that set the variable state for the node in the variable kid.
func (p treePrinter) visitKid(g *jen.Group, number func() *jen.Statement, mayBeNil bool) {
	id, below := jen.Id, p.children("below")
	arguments := []jen.Code{id("kid"), number(), id("depth")}
	if !p.List.ByAddress {
		arguments = append(arguments, below.variables()...)
	}
	visit := func(g *jen.Group) {
		below.read(g, "kid")
		g.If(below.none()).BlockFunc(func(g *jen.Group) {
			g.Id("leaf").Op(":=").Add(p.operatorOf("kid"))
			fields := []jen.Code{field("Op", id("leaf").Dot("LeafOp"))}
			if p.eager() != nil {
				g.Id("state").Op("=").Int().Call(id("leaf").Dot("LeafState"))
				fields = append(fields, field("State", id("leaf").Dot("LeafState")))
			} else if p.lazy() != nil {
				g.Id("state = c.Leaf(leaf.LeafOp)")
				fields = append(fields, field("State", id("uint16(state)")))
			}
			g.Add(slot(number())).Op("=").Add(p.runtime("Slot")).Values(fields...)
			p.settle(g, number)
		}).Else().Block(id("state").Op("=").Add(self("descend")).Call(arguments...))
	}
	if mayBeNil {
		g.If(id("kid").Op("==").Nil()).Block(id("state").Op("=").Add(self("Irregular")).Call(number(), id("depth"))).
			Else().BlockFunc(visit)
	} else {
		visit(g)
	}
}

// settle writes the test for a transition that leads to a question or is yet to be built, if the engine has any.
func (p treePrinter) settle(g *jen.Group, number func() *jen.Statement) {
	write := func(test, method string) {
		g.If(jen.Id(test)).Block(jen.Id("state").Op("=").Add(self(method)).Call(number(), jen.Id("state")))
	}
	if eager := p.eager(); eager != nil && len(eager.Questions) > 0 {
		write(fmt.Sprint("state > ", eager.States), "Decide")
	} else if p.lazy() != nil {
		write("state < 0", "Settle")
	}
}

// expand writes the plain loop that the runtime uses for whatever the walk leaves to it.
func (p treePrinter) expand() {
	id, kids := jen.Id, p.children("kids")
	nilSlot := []jen.Code{field("Kids", p.runtime("Nil"))}
	if p.Tables.Nil != 0 {
		nilSlot = append(nilSlot, field("Op", jen.Lit(int(p.Tables.Nil))))
	}
	loop := jen.For(id("; next < end && next < stop; next++")).BlockFunc(func(g *jen.Group) {
		g.Id("node").Op(":=").Add(self("Nodes")).Index(id("next"))
		if p.Nilable {
			g.If(id("node").Op("==").Nil()).Block(slot(id("next")).Op("=").Add(p.runtime("Slot")).Values(nilSlot...),
				jen.Continue())
		}
		kids.read(g, "node")
		kids.count(g)
		if test := kids.endsInNil(); test != nil {
			g.For(id("count").Op(">").Lit(0).Op("&&").Add(test)).Block(id("count").Op("--"))
		}
		g.If(id("end").Op("+").Id("count").Op(">").Len(self("Nodes"))).Block(jen.Break())
		if kids.fixed >= 0 {
			g.Id("kids").Op(":=").Add(p.runtime("List")).Call(kids.variables()...)
		}
		g.For(id("i").Op(":=").Range().Id("count")).
			Block(self("Nodes").Index(id("end").Op("+").Id("i")).Op("=").Add(kids.element(id("i"))))
		g.Add(slot(id("next"))).Op("=").Add(p.runtime("Slot")).Values(
			field("First", jen.Int32().Call(id("end"))), field("Kids", jen.Int32().Call(id("count"))),
			field("Op", p.operatorOf("node").Dot("With").Call(id("count"))),
		)
		g.Id("end").Op("+=").Id("count")
	})
	p.method("Expand").Params(id("next, stop, end int")).Params(id("int, int")).Block(loop, id("return next, end"))
}
