package templates

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/matchgen/matchgen/internal/selector"
)

// treeRuntime qualifies a name of package tree in code that is written as text. Every block's tables import it.
var treeRuntime = importName(treePath) + "."

// A text is Go source that is put together line by line. Indenting is left to the formatter.
type text struct{ strings.Builder }

func (t *text) line(format string, args ...any) { fmt.Fprintf(t, format+"\n", args...) }

// declare writes a package-level declaration that is given as text.
func (p treePrinter) declare(source string) {
	p.f.Line()
	p.f.Id(strings.TrimSpace(source))
}

func (p treePrinter) name(role string) string { return privateName(p.Tree, role) }

// helper returns the name of a declaration that several places need, and has it written once.
func (p treePrinter) helper(role, source string) string {
	if p.helpers.names[source] == "" {
		p.helpers.counts[role]++
		name := p.name(role)
		if count := p.helpers.counts[role]; count > 1 {
			name += fmt.Sprint("_", count)
		}
		p.helpers.names[source] = name
		p.helpers.sources = append(p.helpers.sources, strings.ReplaceAll(source, helperName, name))
	}
	return p.helpers.names[source]
}

// genericHelpers are too small to be worth a name in the runtime, which would have to keep it for ever.
var genericHelpers = map[string]string{
	"same": `[N comparable](a, b N) (same bool) {
		defer func() { _ = recover() }() // an interface may hold what cannot be compared
		return a == b
	}`,
	"as": `[T, N interface{}](node N) *T {
		if value, ok := interface{}(node).(T); ok {
			copied := value // so that a pointer costs no allocation
			return &copied
		}
		pointer, _ := interface{}(node).(*T)
		return pointer
	}`,
	"addresses": `[T interface{}](values []T) (nodes []*T) {
		for i := range values {
			nodes = append(nodes, &values[i])
		}
		return nodes
	}`,
	"tail": `[S ~[]E, E interface{}](list S, from int) S {
		return list[from:len(list):len(list)] // so that appending leaves the node alone
	}`,
}

// generic returns the name of one of genericHelpers.
func (p treePrinter) generic(role string) string {
	return p.helper(role, "func "+helperName+genericHelpers[role])
}

// helperName stands for a helper's name in its source. No user's text can hold it.
const helperName = "\x00"

type helpers struct {
	names   map[string]string // by source
	counts  map[string]int    // by role
	sources []string
	// mentioned holds the user's names that have been written, whose packages must be imported.
	mentioned map[string]bool
}

func (p treePrinter) mention(spelt string) string {
	p.helpers.mentioned[spelt] = true
	return spelt
}

// localName matches the names that generated functions give their variables.
var localName = regexp.MustCompile(
	`(^|[^.\pL\pN_])([cikn](_\w*)?|v\d+|ok|op|ctx|end|err|kids?|next|node|root|rule|slot|stop|field|lists|marks|` +
		`seen|stack|value|below|costs|rules|group|result|nonterminal)($|[^\pL\pN_])`)

// userType returns a type of the user's, or an alias of it if a local variable could hide a name in it.
func (p treePrinter) userType(spelt string) string {
	if !localName.MatchString(p.mention(spelt)) {
		return spelt
	}
	return p.helper("type", "type "+helperName+" = "+spelt)
}

// userConstant is userType for an operator.
func (p treePrinter) userConstant(op int) string {
	name := p.mention(p.Operators[op].Name)
	if !localName.MatchString(name) {
		return name
	}
	return p.helper("const", "const "+helperName+" = "+name)
}

// node is the node type, for use inside a function.
func (p treePrinter) node() string { return p.userType(p.Node.Text) }

// typeCases returns the dynamic types that a node with some operator can have.
func (p treePrinter) typeCases(op int) []string {
	name := p.userType(p.Operators[op].Name)
	if p.Operators[op].Values {
		return []string{"*" + name, name}
	}
	return []string{"*" + name}
}

// pointerTo returns an expression for the *T in a node of an interface type that is known to have some operator.
func (p treePrinter) pointerTo(op int, node string) string {
	name := p.userType(p.Operators[op].Name)
	if p.Operators[op].Values {
		return p.generic("as") + "[" + name + "](" + node + ")"
	}
	return node + ".(*" + name + ")"
}

// listOf returns an expression for a field that holds a list, as a slice.
func listOf(owner string, f *selector.Field) string {
	if f.Array {
		return owner + "." + f.Name + "[:]"
	}
	return owner + "." + f.Name
}

// childIn returns an expression for the child that a variable holds.
func childIn(variable string, f *selector.Field) string {
	if f.Form == selector.ByAddress {
		return "&" + variable
	}
	return variable
}

func (p treePrinter) tail(list string, from int) string {
	return fmt.Sprintf("%s(%s, %d)", p.generic("tail"), list, from)
}

// appendList writes the loop that appends the children in a list of n to kids.
func appendList(out *text, f *selector.Field) {
	out.line("for i := range n.%s {\nkids = append(kids, %s)\n}", f.Name, childIn("n."+f.Name+"[i]", f))
}

func memberOf(node string, m selector.Member) string {
	if m.Method {
		return node + "." + m.Name + "()"
	}
	return node + "." + m.Name
}

// joinLines joins the parts of a list or of a condition, and breaks the line where it grows long.
func joinLines(parts []string, separator string) string {
	var out strings.Builder
	width := 0
	for i, part := range parts {
		if width += len(part) + len(separator); i > 0 {
			if out.WriteString(separator); width > fillColumns {
				out.WriteString("\n")
				width = len(part)
			}
		}
		out.WriteString(part)
	}
	return out.String()
}

// A switchBody gathers the cases of a switch on numbers, and joins those that do the same.
type switchBody struct {
	bodies  []string
	numbers map[string][]string // by body
	remarks map[string][]string
}

func (s *switchBody) add(number int, remark, body string) {
	if s.numbers == nil {
		s.numbers, s.remarks = map[string][]string{}, map[string][]string{}
	}
	if s.numbers[body] == nil {
		s.bodies = append(s.bodies, body)
	}
	s.numbers[body] = append(s.numbers[body], fmt.Sprint(number))
	if remark != "" && !slices.Contains(s.remarks[body], remark) {
		s.remarks[body] = append(s.remarks[body], remark)
	}
}

func (s *switchBody) write(out *text, subject string) {
	out.line("switch %s {", subject)
	for _, body := range s.bodies {
		out.line("case %s:", joinLines(s.numbers[body], ", "))
		for _, remark := range s.remarks[body] {
			out.line("// %s", remark)
		}
		out.WriteString(body)
	}
	out.line("}")
}
