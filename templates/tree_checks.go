package templates

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/matchgen/matchgen/internal/selector"
)

// A check is one statement on the way from a node to a rule's action: an if, or a loop over the two
// orders of some children.
type check struct {
	init, condition string
	loop            string
	// Two checks of one subject with no value in common cannot both hold.
	subject string
	values  []int
}

func (c check) excludes(other check) bool {
	return c.subject != "" && c.subject == other.subject &&
		!slices.ContainsFunc(c.values, func(value int) bool { return slices.Contains(other.values, value) })
}

// A checker turns the template of a visitor's or a rewriter's rule into checks of the variable node. A
// variable is named for its way from the root, so that rules which start alike get the same checks.
type checker struct {
	treePrinter
	checks  []check
	present []string // the tests that wildcards are not nil, which come last so as not to part such rules
	// Expressions for what each term matched.
	nodes, arguments, rests map[*selector.Term]string
	extracted               []string // variables that may turn out to be of no use
}

func (*checker) context() string               { return "ctx" }
func (c *checker) node(bound parameter) string { return c.nodes[bound.term] }

func (c *checker) argument(bound parameter) string {
	if bound.isRest {
		return c.rests[bound.term]
	}
	return c.arguments[bound.term]
}

// checksOf returns the checks of a rule, at a node that is not nil and has one of some operators, and
// the call of its action. If ops is nil the node may have any.
func (p treePrinter) checksOf(rule int, ops []int) (checks []check, action string) {
	c := &checker{treePrinter: p, nodes: map[*selector.Term]string{}, arguments: map[*selector.Term]string{},
		rests: map[*selector.Term]string{}}
	t := p.Terms[rule]
	c.nodes[t], c.arguments[t] = "node", "node"
	if t.Kind == selector.IsOperator {
		c.operator(t, "node", "", ops != nil)
	}
	for _, condition := range append(c.present, p.conditions(rule, c)...) {
		c.checks = append(c.checks, check{condition: condition})
	}
	action = p.call("do", rule, p.Rules[rule].Action, c)
	for _, variable := range c.extracted {
		c.blankIfUnused(variable, action)
	}
	return c.checks, action
}

func (c *checker) blankIfUnused(variable, action string) {
	word := regexp.MustCompile(`(^|[^\pL\pN_])` + variable + `($|[^\pL\pN_])`)
	uses := func(k check) bool { return word.MatchString(k.init + " " + k.condition + " " + k.loop) }
	first := slices.IndexFunc(c.checks, uses)
	if !word.MatchString(action) && !slices.ContainsFunc(c.checks[first+1:], uses) {
		c.checks[first].init = word.ReplaceAllString(c.checks[first].init, "${1}_${2}")
	}
}

// term checks a child.
func (c *checker) term(t *selector.Term, child, way string) {
	c.nodes[t], c.arguments[t] = child, child
	switch t.Kind {
	case selector.IsAny:
		if c.mayBeNil(t) {
			c.present = append(c.present, child+" != nil")
		}
	case selector.IsNil:
		c.checks = append(c.checks, check{condition: child + " == nil"})
	case selector.IsOperator:
		c.operator(t, child, way, false)
	}
}

func (c *checker) mayBeNil(t *selector.Term) bool {
	if t.Field != nil {
		return t.Field.Form.Nilable()
	}
	return c.Nilable && !c.List.ByAddress
}

// operator checks a node's operator, unless that is known to fit, and then its children.
func (c *checker) operator(t *selector.Term, node, way string, known bool) {
	k := check{subject: node, values: t.Operators}
	var fields func(*selector.Field) string
	switch n := "n" + way; {
	case c.ByType() && len(t.Operators) == 1:
		op := &c.Operators[t.Operators[0]]
		switch k.condition = n + " != nil"; {
		case t.Field != nil && t.Field.Type == "*"+op.Name:
			k.init = n + " := " + node
		case op.Values:
			k.init = n + " := " + c.pointerTo(t.Operators[0], node)
		default:
			k.init = n + ", _ := " + c.pointerTo(t.Operators[0], node)
		}
		c.arguments[t] = c.bound(t.Operators[0], n)
		fields = func(f *selector.Field) string {
			if f.List != "" {
				return listOf(n, f)
			}
			return childIn(n+"."+f.Name, f)
		}
	case c.ByType():
		fields = func(f *selector.Field) string { return n + "_" + f.Name + "_" }
		c.severalTypes(&k, t, node, known, fields)
	case way == "":
		if !known {
			k.condition = c.hasOperator(node, t.Operators)
		}
	default:
		if k.init, k.condition = n+" := "+node, c.hasOperator(n, t.Operators); c.mayBeNil(t) {
			k.condition = n + " != nil && " + k.condition
		}
		node, c.nodes[t], c.arguments[t] = n, n, n
	}
	if k.condition != "" {
		c.checks = append(c.checks, k)
	}
	if c.ByFields() {
		c.fields(t, node, way, fields)
	} else {
		c.sequence(t, c.kidsOf(t, node, way), node, way)
	}
}

// severalTypes fills in the check of a term with several types, which also takes out the fields that it names.
func (c *checker) severalTypes(k *check, t *selector.Term, node string, known bool,
	variable func(*selector.Field) string) {
	var fields []*selector.Field
	var variables []string
	for _, kid := range t.Kids {
		if c.ByFields() {
			fields, variables = append(fields, kid.Field), append(variables, variable(kid.Field))
		}
	}
	if fields != nil {
		k.init = strings.Join(variables, ", ") + ", ok := " + c.typeTest(t.Operators, fields) + "(" + node + ")"
		k.condition, c.extracted = "ok", append(c.extracted, variables...)
	} else if !known {
		k.condition = c.hasOperator(node, t.Operators)
	}
	if t.Type != c.Node.Text && (t.Field == nil || t.Type != t.Field.Type) {
		c.arguments[t] = node + ".(" + c.userType(t.Type) + ")"
	}
}

// typeTest returns a function that tells whether a node has one of some types, after some fields of it.
func (p treePrinter) typeTest(ops []int, fields []*selector.Field) string {
	var results, zeros []string
	for i, f := range fields {
		goType := f.Type
		if f.List != "" {
			goType = f.List
		}
		results, zeros = append(results, fmt.Sprint("v", i, " ", p.mention(goType))), append(zeros, fmt.Sprint("v", i))
	}
	var out text
	out.line("func %s(node %s) (%s) {\nswitch n := node.(type) {", helperName, p.Node.Text,
		strings.Join(append(results, "ok bool"), ", "))
	for _, op := range ops {
		for _, dynamic := range p.typeCases(op) {
			out.line("case %s:", dynamic)
			if dynamic[0] == '*' {
				out.line("if n == nil {\nbreak\n}")
			}
			for i, common := range fields {
				switch f := &p.Operators[op].Fields[p.Operators[op].Field(common.Name)]; {
				case f.List != "":
					out.line("v%d = %s", i, listOf("n", f))
				case f.Form == selector.ByPointer && common.Form == selector.InInterface:
					out.line("if n.%s != nil {\nv%d = n.%[1]s\n}", f.Name, i)
				default:
					out.line("v%d = %s", i, childIn("n."+f.Name, f))
				}
			}
			out.line("ok = true")
		}
	}
	out.line("}\nreturn %s\n}", strings.Join(append(zeros, "ok"), ", "))
	return p.helper("is", out.String())
}

// hasOperator returns the test that a node, which is not nil, has one of some operators.
func (p treePrinter) hasOperator(node string, ops []int) string {
	if p.ByType() {
		return p.typeTest(ops, nil) + "(" + node + ")"
	}
	var tests []string
	for _, op := range ops {
		tests = append(tests, memberOf(node, p.Operator)+" == "+p.userConstant(op))
	}
	if len(tests) == 1 {
		return tests[0]
	}
	return "(" + joinLines(tests, " || ") + ")"
}

// fields checks the children that a term names by their fields.
func (c *checker) fields(t *selector.Term, node, way string, field func(*selector.Field) string) {
	children := make([]string, len(t.Kids))
	for i, kid := range t.Kids {
		children[i] = field(kid.Field)
	}
	if t.Swaps != nil {
		c.swap(t, node, way, children)
	}
	for i, kid := range t.Kids {
		kidWay := way + "_" + kid.Field.Name
		if kid.Kind != selector.IsList {
			c.term(kid, children[i], kidWay)
			continue
		}
		list := c.slice(kid, children[i], kidWay, kid.Field.Form == selector.ByAddress)
		c.arguments[kid] = list.whole
		c.sequence(kid, list, node, kidWay)
	}
}

// A sequence is how checks reach children by their places.
type sequence struct {
	init, whole, count string
	at                 func(index string) string
	from               func(index int) string
}

// slice returns the sequence for the slice that an expression gives.
func (c *checker) slice(t *selector.Term, expression, way string, byAddress bool) sequence {
	s := sequence{whole: expression}
	if len(t.Kids) > 0 {
		s.init, s.whole = "k"+way+" := "+expression, "k"+way
	}
	s.count = "len(" + s.whole + ")"
	s.at = func(index string) string {
		if byAddress {
			return "&" + s.whole + "[" + index + "]"
		}
		return s.whole + "[" + index + "]"
	}
	s.from = func(index int) string {
		if byAddress && t.Kind != selector.IsList {
			return c.generic("addresses") + "(" + c.tail(s.whole, index) + ")"
		}
		return c.tail(s.whole, index)
	}
	return s
}

// kidsOf returns the sequence of a node's children, as the kids option gives them.
func (c *checker) kidsOf(t *selector.Term, node, way string) sequence {
	if c.List.IsList {
		return c.slice(t, c.kidsSlice(node), way, c.List.ByAddress)
	}
	var all []string
	for _, m := range c.Children {
		all = append(all, memberOf(node, m))
	}
	s := sequence{count: c.kidsCount(node)}
	literal := "[]" + c.treePrinter.node() + "{" + strings.Join(all, ", ") + "}"
	s.at = func(index string) string {
		for i, member := range all {
			if index == fmt.Sprint(i) {
				return member
			}
		}
		return literal + "[" + index + "]"
	}
	s.from = func(index int) string { return fmt.Sprintf("%s[%d:%s]", literal, index, s.count) }
	return s
}

// kidsSlice returns an expression for the list that the kids option names, less any nil children at its end.
func (p treePrinter) kidsSlice(node string) string {
	if p.List.ByAddress {
		return memberOf(node, p.Children[0])
	}
	var out text
	out.line("func %s(node %s) []%[2]s {", helperName, p.Node.Text)
	switch kids := memberOf("node", p.Children[0]); {
	case p.List.Length < 0:
		out.line("kids := %s", kids)
	case p.Children[0].Method:
		out.line("value := %s\nkids := value[:]", kids)
	default:
		out.line("kids := %s[:]", kids)
	}
	if p.Nilable {
		out.line("for len(kids) > 0 && kids[len(kids)-1] == nil {\nkids = kids[:len(kids)-1]\n}")
	}
	out.line("return kids\n}")
	return p.helper("kids", out.String()) + "(" + node + ")"
}

// kidsCount returns an expression for the number of children of a node that has a member for each.
func (p treePrinter) kidsCount(node string) string {
	var out text
	out.line("func %s(node %s) int {", helperName, p.Node.Text)
	if !p.Nilable {
		out.line("return %d\n}", len(p.Children))
	} else {
		for i, m := range slices.Backward(p.Children) {
			out.line("if %s != nil {\nreturn %d\n}", memberOf("node", m), i+1)
		}
		out.line("return 0\n}")
	}
	return p.helper("count", out.String()) + "(" + node + ")"
}

// sequence checks how many children there are, and then each.
func (c *checker) sequence(t *selector.Term, s sequence, node, way string) {
	count := len(t.Kids)
	if t.Rest != "" {
		c.rests[t] = s.from(count)
	}
	if !t.Open {
		c.checks = append(c.checks, check{init: s.init, condition: fmt.Sprint(s.count, " == ", count),
			subject: s.init + s.count, values: []int{count}})
	} else if count > 0 {
		c.checks = append(c.checks, check{init: s.init, condition: fmt.Sprint(s.count, " >= ", count)})
	}
	children := make([]string, count)
	for i := range children {
		children[i] = s.at(fmt.Sprint(i))
	}
	if i := "i" + way; t.Swaps != nil && count == 1 {
		c.checks = append(c.checks, check{loop: fmt.Sprintf("%s := 0; %[1]s < %s && %s; %[1]s++", i, s.count,
			c.turns(t, node, i))})
		children[0] = s.at(i)
	} else if t.Swaps != nil {
		c.swap(t, node, way, children)
	}
	for i, kid := range t.Kids {
		c.term(kid, children[i], fmt.Sprint(way, "_", i))
	}
}

// swap opens a loop over both orders of the first two children, and puts its variables in their place.
func (c *checker) swap(t *selector.Term, node, way string, children []string) {
	i, a, b := "i"+way, "k"+way+"_a_", "k"+way+"_b_"
	c.checks = append(c.checks, check{loop: fmt.Sprintf(
		"%s, %s, %s := 0, %s, %s; %s; %[1]s, %[2]s, %[3]s = %[1]s+1, %[3]s, %[2]s",
		i, a, b, children[0], children[1], c.turns(t, node, i))})
	children[0], children[1] = a, b
}

// turns returns the condition of such a loop, whose second turn is only for the commutative operators.
func (c *checker) turns(t *selector.Term, node, i string) string {
	if len(t.Swaps) == len(t.Operators) {
		return i + " < 2"
	}
	return fmt.Sprintf("(%s == 0 || %[1]s == 1 && %s)", i, c.hasOperator(node, t.Swaps))
}
