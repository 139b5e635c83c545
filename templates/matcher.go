package templates

import (
	"cmp"
	"fmt"
	"reflect"
	"strings"

	"github.com/dave/jennifer/jen"

	"github.com/matchgen/matchgen/gen"
	"github.com/matchgen/matchgen/internal/spell"
)

// matcher writes the variable and constants of a pattern or grammar block, and leaves its tables to data.
func matcher(f *jen.File, data *dataSection, p *gen.Plan) {
	h, value := p.Block.Head(), reflect.ValueOf(p.Value)
	if p.Regexp != nil {
		value = reflect.ValueOf(p.Regexp)
	}
	t := value.Type().Elem()
	doc := strings.TrimSpace(h.Doc)
	switch {
	case !data.has(t):
		doc = cmp.Or(doc, h.Name+" is a generated matcher.") +
			"\n\nIt needs no set-up, is safe for concurrent use, and searches with the " + p.Engine + " engine:\n\n" +
			fmt.Sprintf(usage(t), h.Name)
	case doc == "":
		doc = h.Name + " searches with the " + p.Engine + " engine."
	default:
		doc += "\n\nIt searches with the " + p.Engine + " engine."
	}
	comment(f.Group, doc)
	f.Var().Id(h.Name).Op("*").Add(qualified(f, t.PkgPath(), t.Name())).Op("=").Op("&").Id(data.add(h.Name, value))
	constants(f, p)
}

// usage returns the format of an example for a type of variable. Only the first of that type in a file has it.
func usage(t reflect.Type) string {
	if t.Name() == "Regexp" {
		return "\tfmt.Println(%s.FindStringSubmatch(text))"
	}
	return "\tfor m := range %s.AllString(text) {\n\t\tfmt.Println(%[1]s.Name(m.Pattern), text[m.Start:m.End])\n\t}"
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
