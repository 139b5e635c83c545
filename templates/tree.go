package templates

import (
	"fmt"
	"maps"
	"reflect"
	"slices"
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
// A name of the user's stands either where no local name is in scope, or through userType or userConstant.
type treePrinter struct {
	*selector.Selector
	f       *jen.File
	helpers *helpers
}

// treeSelector writes all of a tree block but its fragments.
func treeSelector(f *jen.File, data *dataSection, plan *gen.Plan) {
	treeCode(f, plan)
	if s := plan.Selector; s.Mode == spec.ModeSelect {
		data.add(s.Name, reflect.ValueOf(s.Tables))
	} else {
		data.add(s.Name, reflect.ValueOf(s.RuleSet))
	}
}

// treeCode returns the types, operators and functions of the user's that it names.
func treeCode(f *jen.File, plan *gen.Plan) map[string]bool {
	p := treePrinter{plan.Selector, f, &helpers{map[string]string{}, map[string]int{}, nil, map[string]bool{}}}
	switch p.Mode {
	case spec.ModeSelect:
		p.selector(plan)
	case spec.ModeVisit:
		p.visitor(plan)
	case spec.ModeRewrite:
		p.rewriter(plan)
	}
	for _, source := range p.helpers.sources {
		p.declare(source)
	}
	return p.helpers.mentioned
}

func (p treePrinter) selector(plan *gen.Plan) {
	labels := " *tree.Labels[" + p.Node.Text + "]"
	methods := []string{"Label(root " + p.Node.Text + ")" + labels}
	if p.labelsWithContext() {
		methods = append(methods, "LabelWith("+p.rootParameters()+")"+labels)
	}
	for _, n := range p.Nonterminals {
		results := "error"
		if n.Type.Text != "" {
			results = "(" + n.Type.Text + ", error)"
		}
		methods = append(methods, p.reduceName(n)+"("+p.rootParameters()+") "+results)
	}
	p.variable(plan, "selector", "code selector", "labels", methods)
	p.labelMethods()
	for number, n := range p.Nonterminals {
		p.reduceMethod(number, n)
	}
	p.codeType()
	if p.ByFields() {
		p.expandFields()
	} else {
		p.walk()
		p.expand()
		p.operators()
	}
	p.describe()
	p.evaluate()
	p.test()
	p.reducers()
	if _, ok := p.Tables.Engine.(*tree.DP); ok || p.lazy() != nil && p.lazy().HasProgram {
		p.program()
	}
}

func privateName(block *spec.Tree, role string) string { return "_" + block.Name + "_" + role }

func (p treePrinter) id(role string) *jen.Statement { return jen.Id(p.name(role)) }

func (p treePrinter) runtime(name string) *jen.Statement { return qualified(p.f, treePath, name) }

func (p treePrinter) nodeType() *jen.Statement { return jen.Id(p.Node.Text) }

// method starts a method of the block's code, whose receiver is c.
func (p treePrinter) method(name string) *jen.Statement {
	p.f.Line()
	return p.f.Func().Params(jen.Id("c").Op("*").Add(p.id("code"))).Id(name)
}

// self selects a field or method of the block's code.
func self(name string) *jen.Statement { return jen.Id("c").Dot(name) }

// remark is the comment above the code that a rule became.
func (p treePrinter) remark(rule int) string { return ruleText(&p.Rules[rule]) }

func ruleText(r *spec.Rule) string {
	const most = 160
	if runes := []rune(r.String()); len(runes) > most {
		return string(runes[:most]) + "…"
	}
	return r.String()
}

// variable writes the block's variable, its constants and the type that has its methods.
func (p treePrinter) variable(plan *gen.Plan, role, kind, verb string, methods []string) {
	doc := strings.TrimSpace(p.Doc)
	if doc == "" {
		doc = p.Name + " is a generated " + kind + "."
	}
	comment(p.f.Group, fmt.Sprintf(
		"%s\n\nIt needs no set-up, is safe for concurrent use, and %s with the %s engine. Its methods are:\n",
		doc, verb, plan.Engine))
	for _, method := range append(methods, "Name(rule int) string") {
		comment(p.f.Group, "\t"+strings.Join(strings.Fields(method), " "))
	}
	p.f.Var().Id(p.Name).Add(p.id(role))
	constants(p.f, plan)
	p.declare("type " + p.name(role) + " struct{}")
	p.declare(fmt.Sprintf(`// Name returns a rule's label, or else its text. It is empty if there is no such rule.
		func (%s) Name(rule int) string {
			if rule < 0 || rule >= %d {
				return ""
			}
			return %s.Names[rule]
		}`, p.name(role), len(p.Rules), p.name("tables")))
}

// contextParameter is the start of a list of parameters.
func (p treePrinter) contextParameter() string {
	if p.Context.Text == "" {
		return ""
	}
	return "ctx " + p.Context.Text + ", "
}

func (p treePrinter) rootParameters() string { return p.contextParameter() + "root " + p.Node.Text }

// labelsWithContext reports whether some guard or cost reads the context.
func (p treePrinter) labelsWithContext() bool {
	for rule, r := range p.Rules {
		if signatureOf(p.Selector, rule, r.Guard).context || signatureOf(p.Selector, rule, r.Computed).context {
			return true
		}
	}
	return false
}

func (p treePrinter) labelMethods() {
	write := func(doc, heading, fields string) {
		p.declare(fmt.Sprintf("%s\nfunc (%s) %s *%sLabels[%s] {\nc := &%s{%s}\nreturn c.Bind(&%s, c).Relabel(root)\n}",
			doc, p.name("selector"), heading, treeRuntime, p.Node.Text, p.name("code"), fields, p.name("tables")))
	}
	doc := "// Label finds the rules that match in a tree, and its cheapest covers. " +
		"The result's Relabel reuses its memory."
	if !p.labelsWithContext() {
		write(doc, "Label(root "+p.Node.Text+")", "")
		return
	}
	write(doc+"\n// Guards and costs see the zero value as ctx.", "Label(root "+p.Node.Text+")", "")
	write("// LabelWith is Label with a context for the guards and costs, which the result keeps.",
		"LabelWith("+p.rootParameters()+")", "ctx: ctx")
}

func (p treePrinter) codeType() {
	var out text
	out.line("type %s struct {\n%sReducer[%s, %s]", p.name("code"), treeRuntime, p.Node.Text, p.name("value"))
	if p.Context.Text != "" {
		out.line("ctx %s", p.Context.Text)
	}
	if p.ByFields() {
		out.line("kids []%s", p.Node.Text)
	}
	out.line("}\n\ntype %s struct {", p.name("value"))
	for stack, t := range p.Types {
		out.line("v%d %s", stack, t)
	}
	out.line("}\n\nvar %s %sPool[%s]", p.name("pool"), treeRuntime, p.name("code"))
	p.declare(out.String())
	if p.Comparable {
		p.declare(fmt.Sprintf("func (c *%s) Identities() func(%s, int) int {\nreturn %sIdentities(&c.Layout)\n}",
			p.name("code"), p.Node.Text, treeRuntime))
	}
}

// markCodeQualifiers marks the packages that a block names outside its fragments. Which operators and
// types it needs shows only when its code is written.
func markCodeQualifiers(used map[string]bool, plan *gen.Plan) {
	s := plan.Selector
	mentioned := slices.Collect(maps.Keys(treeCode(jen.NewFile("p"), plan)))
	for _, text := range slices.Concat([]string{s.Node.Text, s.Context.Text}, s.Types, mentioned) {
		markQualifiers(used, text, nil)
	}
}

// sortedHeads returns the operators and lists that a selector's tables know, in the order of their numbers.
func (p treePrinter) sortedHeads() []selector.Head {
	return slices.SortedFunc(maps.Keys(p.Numbers),
		func(a, b selector.Head) int { return p.Numbers[a].First - p.Numbers[b].First })
}
