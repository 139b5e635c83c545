package templates

import (
	"fmt"
	"reflect"
	"strings"

	"github.com/dave/jennifer/jen"

	"github.com/matchgen/matchgen/gen"
	"github.com/matchgen/matchgen/internal/selector"
	"github.com/matchgen/matchgen/runtime/tree"
	"github.com/matchgen/matchgen/spec"
)

const treePath = runtimePath + "/tree"

// A treePrinter writes the code of one tree block.
//
// The user's names stand only where no local name is in scope: in signatures, in package-level
// declarations, and in functions whose one parameter carries the block's name.
type treePrinter struct {
	*selector.Selector
	f *jen.File
}

// treeSelector writes all of a tree block but its fragments.
func treeSelector(f *jen.File, data *dataSection, plan *gen.Plan) {
	p := treePrinter{plan.Selector, f}
	p.variable(plan)
	p.labelMethod()
	for _, n := range p.Nonterminals {
		p.reduceMethod(n)
	}
	p.codeType()
	p.walk()
	p.expand()
	p.operators()
	p.describe()
	p.evaluate()
	p.test()
	p.act()
	if _, ok := p.Tables.Engine.(*tree.DP); ok {
		p.program()
	}
	data.add(p.Name, reflect.ValueOf(p.Tables))
}

func privateName(block *spec.Tree, role string) string { return "_" + block.Name + "_" + role }

func (p treePrinter) id(role string) *jen.Statement { return jen.Id(privateName(p.Tree, role)) }

func (p treePrinter) runtime(name string) *jen.Statement { return qualified(p.f, treePath, name) }

func (p treePrinter) nodeType() *jen.Statement { return jen.Id(p.Node.Text) }

// method starts a method of the block's code, whose receiver is c.
func (p treePrinter) method(name string) *jen.Statement {
	p.f.Line()
	return p.f.Func().Params(jen.Id("c").Op("*").Add(p.id("code"))).Id(name)
}

// self selects a field or method of the block's code.
func self(name string) *jen.Statement { return jen.Id("c").Dot(name) }

// slotAt is the slot that some child numbers lead to from the variable slot.
func slotAt(path []int) *jen.Statement {
	slot := jen.Id("slot")
	for _, kid := range path {
		slot = self("Kid").Call(slot, jen.Lit(kid))
	}
	return slot
}

func nodeAt(path []int) *jen.Statement { return jen.Op("*").Add(self("Node")).Call(slotAt(path)) }

func (p treePrinter) ruleComment(g *jen.Group, rule int) {
	comment(g, fmt.Sprintf("%d: %s", rule, abridge(p.Rules[rule].String())))
}

func (p treePrinter) variable(plan *gen.Plan) {
	doc := strings.TrimSpace(p.Doc)
	if doc == "" {
		doc = p.Name + " is a generated code selector."
	}
	comment(p.f.Group, fmt.Sprintf("%s\n\nIt needs no set-up, is safe for concurrent use, and labels with the %s engine. Its methods are:\n", doc, plan.Engine))
	oneLine := func(text string) string { return strings.Join(strings.Fields(text), " ") }
	node, context := oneLine(p.Node.Text), ""
	if p.Context.Text != "" {
		context = "ctx " + oneLine(p.Context.Text) + ", "
	}
	comment(p.f.Group, fmt.Sprintf("\tLabel(root %s) *tree.Labels[%[1]s]", node))
	for _, n := range p.Nonterminals {
		results := "error"
		if n.Type.Text != "" {
			results = "(" + oneLine(n.Type.Text) + ", error)"
		}
		comment(p.f.Group, fmt.Sprintf("\t%s(%sroot %s) %s", p.reduceName(n), context, node, results))
	}
	p.f.Var().Id(p.Name).Add(p.id("selector"))
	constants(p.f, plan)
	p.f.Line()
	p.f.Type().Add(p.id("selector")).Struct()
}

func (p treePrinter) reduceName(n spec.Nonterminal) string {
	return "Reduce" + strings.TrimPrefix(p.Constant(n.Name), p.Name)
}

func (p treePrinter) bind() *jen.Statement {
	return self("Bind").Call(jen.Op("&").Add(p.id("tables")), jen.Id("c"))
}

func (p treePrinter) labelMethod() {
	p.f.Line()
	comment(p.f.Group, "Label finds the rules that match in a tree, and its cheapest covers. The result's Relabel reuses its memory.")
	p.f.Func().Params(p.id("selector")).Id("Label").Params(jen.Id("root").Add(p.nodeType())).Op("*").Add(p.runtime("Labels")).Types(p.nodeType()).Block(
		jen.Id("c").Op(":=").Op("&").Add(p.id("code")).Values(),
		jen.Return(p.bind().Dot("Relabel").Call(jen.Id("root"))),
	)
}

// reduceParameters returns the parameters of a reduction, and their names.
func (p treePrinter) reduceParameters() (parameters, names []jen.Code) {
	if p.Context.Text != "" {
		parameters, names = []jen.Code{jen.Id("ctx").Id(p.Context.Text)}, []jen.Code{jen.Id("ctx")}
	}
	return append(parameters, jen.Id("root").Add(p.nodeType())), append(names, jen.Id("root"))
}

func (p treePrinter) reduceMethod(n spec.Nonterminal) {
	parameters, arguments := p.reduceParameters()
	reduce := jen.Err().Op("=").Add(self("reduce")).Call(append(arguments, jen.Id(p.Constant(n.Name)))...)
	results, returned := []jen.Code{jen.Err().Error()}, []jen.Code{jen.Err()}
	if stack, typed := p.Stacks[n.Name]; typed {
		reduce = jen.If(reduce, jen.Err().Op("==").Nil()).Block(jen.Id("value").Op("=").Add(values(stack)).Dot("Pop").Call())
		results, returned = append([]jen.Code{jen.Id("value").Id(n.Type.Text)}, results...), []jen.Code{jen.Id("value"), jen.Err()}
	}
	p.f.Line()
	comment(p.f.Group, fmt.Sprintf("%s runs the actions of the cheapest cover of a tree as %s, or none if there is no cover.", p.reduceName(n), n.Name))
	p.f.Func().Params(p.id("selector")).Id(p.reduceName(n)).Params(parameters...).Params(results...).Block(
		jen.Id("c").Op(":=").Add(p.id("pool")).Dot("Get").Call(),
		reduce,
		p.id("pool").Dot("Put").Call(jen.Id("c")),
		jen.Return(returned...),
	)
}

func values(stack int) *jen.Statement { return self(fmt.Sprint("values", stack)) }

func (p treePrinter) codeType() {
	p.f.Line()
	p.f.Type().Add(p.id("code")).StructFunc(func(g *jen.Group) {
		g.Add(p.runtime("Layout")).Types(p.nodeType())
		if p.Context.Text != "" {
			g.Id("ctx").Id(p.Context.Text)
		}
		for stack, t := range p.Types {
			g.Id(fmt.Sprint("values", stack)).Add(p.runtime("Values")).Types(jen.Id(t))
		}
	})
	p.f.Line()
	p.f.Var().Add(p.id("pool")).Add(p.runtime("Pool")).Types(p.id("code"))

	parameters, _ := p.reduceParameters()
	reduce := self("Reduce").Call(jen.Id("root"), jen.Id("nonterminal"))
	p.method("reduce").Params(append(parameters, jen.Id("nonterminal").Int())...).Error().BlockFunc(func(g *jen.Group) {
		g.Add(p.bind())
		if p.Context.Text == "" {
			g.Return(reduce)
			return
		}
		g.Id("zero").Op(":=").Add(self("ctx"))
		g.Add(self("ctx")).Op("=").Id("ctx")
		g.Err().Op(":=").Add(reduce)
		g.Add(self("ctx")).Op("=").Id("zero")
		g.Return(jen.Err())
	})
	if p.Comparable {
		p.method("Identities").Params().Func().Params(p.nodeType(), jen.Int()).Int().Block(
			jen.Return(p.runtime("Identities").Call(jen.Op("&").Add(self("Layout")))),
		)
	}
}
