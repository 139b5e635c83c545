package templates

import (
	"strings"

	"github.com/dave/jennifer/jen"

	"github.com/matchgen/matchgen/internal/selector"
	"github.com/matchgen/matchgen/runtime/table"
	"github.com/matchgen/matchgen/runtime/tree"
)

func (p treePrinter) operatorOf(node string) *jen.Statement {
	return p.id("operator").Call(jen.Id(node))
}

// operators writes the function that looks up a node's operator, and its tables. They name the
// user's constants, so they stay right when the values change.
func (p treePrinter) operators() {
	heads := p.sortedHeads()
	value := member(p.id("node"), p.Operator)
	name := func(op int) *jen.Statement { return jen.Id(p.mention(p.Operators[heads[op-1].Operator].Name)) }
	entry := func(index jen.Code) *jen.Statement {
		return jen.Return(jen.Op("&").Add(p.id("operators")).Index(index))
	}
	within := func(array string, body jen.Code) *jen.Statement {
		return jen.If(jen.Id("i").Op(":=").Uint64().Call(value),
			jen.Id("i").Op("<").Uint64().Call(jen.Len(p.id(array)))).Block(body)
	}
	declare := func(role string, element jen.Code, line func(op int) jen.Code) {
		p.f.Line()
		p.f.Var().Add(p.id(role)).Op("=").Index(jen.Op("...")).Add(element).CustomFunc(oneToALine, func(g *jen.Group) {
			for op := 1; op <= len(heads); op++ {
				g.Add(line(op))
			}
		})
	}
	var lookUp jen.Code
	key := func(op int) *jen.Statement { return jen.Lit(op) }
	switch p.OperatorKind {
	case selector.DenseIntegers:
		lookUp, key = within("operators", entry(jen.Id("i"))), name
	case selector.SparseIntegers:
		lookUp = within("numbers", entry(p.id("numbers").Index(jen.Id("i"))))
		declare("numbers", jen.Uint16(), func(op int) jen.Code { return name(op).Op(":").Lit(op) })
	case selector.Types:
		lookUp = jen.Switch(p.id("node").Assert(jen.Type())).BlockFunc(func(g *jen.Group) {
			for i, head := range heads {
				g.Case(jen.Id(strings.Join(p.typeCases(head.Operator), ", "))).Block(entry(jen.Lit(i + 1)))
			}
		})
	default:
		lookUp = jen.Switch(value).BlockFunc(func(g *jen.Group) {
			for op := 1; op <= len(heads); op++ {
				g.Case(name(op)).Block(entry(jen.Lit(op)))
			}
		})
	}
	declare("operators", p.runtime("Operator"),
		func(op int) jen.Code { return key(op).Op(":").Values(p.operatorFields(p.Numbers[heads[op-1]])...) })
	p.f.Line()
	p.f.Func().Add(p.id("operator")).Params(p.id("node").Add(p.nodeType())).Op("*").Add(p.runtime("Operator")).Block(
		lookUp,
		jen.Return(jen.Op("&").Add(p.runtime("NoOperator"))),
	)
}

func (p treePrinter) operatorFields(number selector.Number) (fields []jen.Code) {
	add := func(name string, value int) {
		if value != 0 {
			fields = append(fields, jen.Id(name).Op(":").Lit(value))
		}
	}
	op, eager := number.First, p.eager()
	add("Number", op)
	add("Arity", p.Arity[op])
	add("Counts", number.Counts)
	if p.Arity[op] == 0 {
		if add("LeafOp", op); eager != nil {
			add("LeafState", eager.Next.At(eager.Bases.At(op)))
		}
		return fields
	}
	var maps table.U32
	if eager != nil {
		add("Base", eager.Bases.At(op))
		maps = eager.Starts.At(op)
	} else if lazy := p.lazy(); lazy != nil {
		maps = lazy.Operands.At(op)
	} else {
		return fields
	}
	return append(fields, jen.Id("Maps").Op(":").Index(jen.Lit(tree.Unrolled)).Int32().ValuesFunc(func(g *jen.Group) {
		for i := range min(p.Arity[op], tree.Unrolled) {
			g.Lit(maps.At(i))
		}
	}))
}

// describe writes the method that names a node's operator in an error.
func (p treePrinter) describe() {
	op := func() *jen.Statement { return member(p.id("node"), p.Operator) }
	p.f.Line()
	p.f.Func().Params(jen.Op("*").Add(p.id("code"))).Id("Describe").
		Params(p.id("node").Add(p.nodeType())).String().BlockFunc(func(g *jen.Group) {
		if p.ByType() {
			g.Return(p.runtime("TypeName").Call(p.id("node")))
			return
		}
		if p.Stringer {
			g.Return(op().Dot("String").Call())
			return
		}
		g.Switch(op()).BlockFunc(func(g *jen.Group) {
			for _, name := range p.Known {
				g.Case(jen.Id(p.mention(name))).Block(jen.Return(jen.Lit(name)))
			}
		})
		if p.OperatorKind == selector.Strings {
			g.Return(p.runtime("Quoted").Call(op()))
		} else {
			g.Return(p.runtime("Unnamed").Call(op()))
		}
	})
}
