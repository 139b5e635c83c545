package main

import (
	"fmt"
	"go/ast"
	"go/printer"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/analysis"
)

// A Pass is the rules' context. Guards ask it about types, and actions report to it.
type Pass struct{ *analysis.Pass }

// Flag reports a finding under the label of its rule.
func (p Pass) Flag(rule int, at ast.Node, message string, fixes ...analysis.SuggestedFix) {
	name := Checks.Name(rule)
	p.Report(analysis.Diagnostic{
		Pos: at.Pos(), End: at.End(), Category: name, Message: name + ": " + message, SuggestedFixes: fixes,
	})
}

// Suggest reports a node with its replacement, in which each %s is the source of one of the parts.
func (p Pass) Suggest(rule int, at ast.Node, format string, parts ...ast.Node) {
	var sources []any
	for _, part := range parts {
		sources = append(sources, p.Source(part))
	}
	text := fmt.Sprintf(format, sources...)
	edit := analysis.TextEdit{Pos: at.Pos(), End: at.End(), NewText: []byte(text)}
	p.Flag(rule, at, "write "+text, analysis.SuggestedFix{Message: "Write " + text,
		TextEdits: []analysis.TextEdit{edit}})
}

// Source returns a node as gofmt would write it.
func (p Pass) Source(node ast.Node) string {
	var text strings.Builder
	_ = printer.Fprint(&text, p.Fset, node) // it fails only if the writer does
	return text.String()
}

// Names reports whether an identifier stands for one of some functions or predeclared names, whatever
// the file calls their packages.
func (p Pass) Names(id *ast.Ident, names ...string) bool {
	object := p.TypesInfo.Uses[id]
	if f, ok := object.(*types.Func); ok {
		return slices.Contains(names, f.FullName())
	}
	return object != nil && object.Parent() == types.Universe && slices.Contains(names, id.Name)
}

// IsConstant reports whether an expression is a constant with some value.
func (p Pass) IsConstant(e ast.Expr, value string) bool {
	known := p.TypesInfo.Types[e].Value
	return known != nil && known.ExactString() == value
}

// IsBool reports whether an expression is a plain bool, and not of a type derived from that.
func (p Pass) IsBool(e ast.Expr) bool { return p.TypesInfo.TypeOf(e) == types.Typ[types.Bool] }

// IsExact reports whether an expression's value always equals itself.
func (p Pass) IsExact(e ast.Expr) bool {
	t := p.TypesInfo.TypeOf(e)
	if t == nil {
		return false
	}
	basic, ok := t.Underlying().(*types.Basic)
	return ok && basic.Info()&(types.IsFloat|types.IsComplex) == 0
}

func isPointlessOnEquals(op token.Token) bool {
	return !slices.Contains([]token.Token{token.ADD, token.MUL, token.SHL, token.SHR}, op)
}

// sameVariable compares the nodes of a name that is bound twice. It accepts x and x.f, but no call,
// which may answer differently each time.
func sameVariable(a, b ast.Node) bool {
	switch a := a.(type) {
	case *ast.Ident:
		b, ok := b.(*ast.Ident)
		return ok && a.Name == b.Name
	case *ast.SelectorExpr:
		b, ok := b.(*ast.SelectorExpr)
		return ok && a.Sel.Name == b.Sel.Name && sameVariable(a.X, b.X)
	}
	return false
}
