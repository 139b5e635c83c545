package templates

import (
	"fmt"
	"reflect"
	"strings"

	"github.com/dave/jennifer/jen"

	"github.com/matchgen/matchgen/gen"
	"github.com/matchgen/matchgen/internal/spell"
)

// matcher writes the variable, constants and tables of a pattern or grammar block.
func matcher(f *jen.File, data *dataSection, p *gen.Plan) {
	h := p.Block.Head()
	value := reflect.ValueOf(p.Value)
	printer := newValuePrinter(f, data, h.Name, value)

	doc := strings.TrimSpace(h.Doc)
	if doc == "" {
		doc = h.Name + " is a generated matcher."
	}
	comment(f.Group, fmt.Sprintf("%s\n\nIt needs no set-up, is safe for concurrent use, and searches with the %s engine:\n", doc, p.Engine))
	comment(f.Group, fmt.Sprintf("\tfor m := range %s.AllString(text) {\n\t\tfmt.Println(%[1]s.Name(m.Pattern), text[m.Start:m.End])\n\t}", h.Name))
	tables := printer.name("tables")
	f.Var().Id(h.Name).Add(printer.typeOf(value.Type())).Op("=").Op("&").Id(tables)

	constants(f, p)
	printer.declare(tables, value.Elem())
}

func constants(f *jen.File, p *gen.Plan) {
	if len(p.Constants) > 0 {
		f.Line()
		comment(f.Group, "The names in "+p.Block.Head().Name+".")
		f.Const().DefsFunc(func(g *jen.Group) {
			for _, c := range p.Constants {
				comment(g, c.Name+" is "+abridge(spell.Comment(c.Doc))+".")
				g.Id(c.Name).Op("=").Lit(c.Value)
			}
		})
	}
}

func abridge(text string) string {
	const most = 100
	if runes := []rune(text); len(runes) > most {
		return string(runes[:most]) + "…"
	}
	return text
}
