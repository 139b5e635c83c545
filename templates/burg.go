package templates

import (
	"bytes"
	"path/filepath"
	"slices"

	"github.com/dave/jennifer/jen"

	"github.com/matchgen/matchgen/internal/spell"
	"github.com/matchgen/matchgen/spec"
)

// Burg returns the Go source, in package pkg, that the block of an imported grammar needs: the
// operators and a node type, and by rule the templates or numbers. It is for the user to keep and edit.
func Burg(pkg string, b *spec.Burg) ([]byte, error) {
	f := jen.NewFile(pkg)
	comment(f.Group, "An Op is a terminal of "+spell.Comment(filepath.Base(b.Pos.File))+".")
	f.Type().Id("Op").Int()
	f.Line()
	f.Const().DefsFunc(func(g *jen.Group) {
		for _, term := range b.Terms {
			g.Id(term.Name).Id("Op").Op("=").Lit(term.Number)
		}
	})
	f.Line()
	comment(f.Group, "A Node is a node of the trees that "+b.Name+" covers.")
	f.Type().Id("Node").Struct(jen.Id("Op").Id("Op"), jen.Id("Kids").Index().Op("*").Id("Node"))
	byRule := func(name, holds string, element jen.Code, value func(spec.BurgExtra) *jen.Statement) {
		f.Line()
		comment(f.Group, name+" holds "+holds+" of each rule of "+b.Name+".")
		f.Var().Id(name).Op("=").Index(jen.Op("...")).Add(element).CustomFunc(oneToALine, func(g *jen.Group) {
			for rule, extra := range b.Extras {
				g.Lit(rule).Op(":").Add(value(extra))
			}
		})
	}
	if slices.ContainsFunc(b.Extras, func(e spec.BurgExtra) bool { return e.HasTemplate }) {
		byRule(b.Name+"Templates", "the assembler template", jen.String(), func(e spec.BurgExtra) *jen.Statement { return jen.Lit(e.Template) })
	}
	if slices.ContainsFunc(b.Extras, func(e spec.BurgExtra) bool { return !e.HasTemplate }) {
		byRule(b.Name+"Numbers", "iburg's number", jen.Int(), func(e spec.BurgExtra) *jen.Statement { return jen.Lit(e.Number) })
	}
	var out bytes.Buffer
	err := f.Render(&out)
	return out.Bytes(), err
}
