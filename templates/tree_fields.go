package templates

import (
	"fmt"
	"strings"

	"github.com/matchgen/matchgen/internal/selector"
)

// expandFields writes the layout of a selector whose children are fields. A node has a child for each
// field. That for a list holds the node again, and has the list's elements as its own children.
func (p treePrinter) expandFields() {
	code := p.name("code")
	p.declare("func (c *" + code + ") Visit(slot, depth int) int { return c.Irregular(slot, depth) }")

	var out text
	out.line("// children returns those of a node, or of the list in one of its fields, and their parent's operator.")
	out.line("// Lists has a byte for each field, which is 'L' for a list.")
	out.line("func (*%s) children(kids []%s, node %[2]s, field uint16) (_ []%[2]s, op int, lists string) {", code,
		p.Node.Text)
	var cases text
	for op := range p.Operators {
		number := p.Numbers[selector.Head{Operator: op}].First
		for _, dynamic := range p.typeCases(op) {
			cases.line("case %s:", dynamic)
			if dynamic[0] == '*' {
				cases.line("if n == nil {\nreturn kids, %sNil, \"\"\n}", treeRuntime)
			}
			p.fieldChildren(&cases, op, number)
		}
	}
	out.line("switch n := node.(type) {\ncase nil:\nreturn kids, %sNil, \"\"\n%s}", treeRuntime, cases.String())
	out.line("return kids, 0, \"\"\n}")
	p.declare(out.String())

	p.declare(strings.ReplaceAll(fmt.Sprintf(`func (c *%s) Expand(next, stop, end int) (int, int) {
		for ; next < end && next < stop; next++ {
			kids, op, lists := c.children(c.kids[:0], c.Nodes[next], c.Slots[next].State)
			if op == tree.Nil {
				c.Slots[next] = tree.Slot{Kids: tree.Nil, Op: %d}
				continue
			}
			if c.kids = kids; end+len(kids) > len(c.Nodes) {
				break
			}
			c.Slots[next] = tree.Slot{First: int32(end), Kids: int32(len(kids)), Op: uint16(op)}
			for i, kid := range kids {
				c.Nodes[end], c.Slots[end], kids[i] = kid, tree.Slot{}, nil
				if lists != "" && lists[i] == 'L' {
					c.Slots[end].State = uint16(i + 1)
				}
				end++
			}
		}
		return next, end
	}`, code, p.Tables.Nil), " tree.", " "+treeRuntime))
}

func (p treePrinter) fieldChildren(out *text, op, number int) {
	kids, lists := []string{"kids"}, ""
	for i, f := range p.Operators[op].Fields {
		if f.List == "" {
			kids, lists = append(kids, childIn("n."+f.Name, &f)), lists+"."
			continue
		}
		kids, lists = append(kids, "node"), lists+"L"
		out.line("if field == %d {", i+1)
		appendList(out, &f)
		if n, ok := p.Numbers[selector.Head{Operator: op, Field: f.Name}]; ok {
			out.line("return kids, int((&%sOperator{Number: %d, Counts: %d}).With(len(kids))), \"\"\n}", treeRuntime,
				n.First, n.Counts)
		} else {
			out.line("return kids, %d, \"\"\n}", p.Tables.Lists)
		}
	}
	if len(kids) == 1 {
		out.line("return kids, %d, \"\"", number)
	} else {
		out.line("return append(%s), %d, %q", joinLines(kids, ", "), number, lists)
	}
}
