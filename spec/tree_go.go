package spec

import (
	"errors"
	"go/ast"
	goparser "go/parser"
	"go/scanner"
	"go/token"
	"strings"
)

// fragment parses Go in braces: a function body, or if it must have a value, also one expression.
// It returns false only if it cannot find the closing brace.
func (p *parser) fragment(hasValue bool) (*Fragment, bool) {
	text, pos, ok := p.goFragment()
	if !ok {
		return nil, false
	}
	f := &Fragment{Code: Code{text, pos}}
	if hasValue {
		files := token.NewFileSet()
		expr, err := goparser.ParseExprFrom(files, "", text, goparser.SkipObjectResolution)
		if err == nil {
			return &Fragment{f.part(files, expr, 0), true}, true
		}
		if !strings.Contains(text, "return") {
			p.goError(f.Code, 0, err)
			return f, true
		}
	}
	const prefix = "package p; func _() {"
	if _, err := goparser.ParseFile(token.NewFileSet(), "", prefix+text+"\n}",
		goparser.SkipObjectResolution); err != nil {
		p.goError(f.Code, len(prefix), err)
	}
	return f, true
}

// checkGoType reports a type with wrong syntax, and otherwise trims the comments around it.
func (p *parser) checkGoType(c *Code) {
	const prefix = "package p; var _ "
	files := token.NewFileSet()
	file, err := goparser.ParseFile(files, "", prefix+c.Text, goparser.SkipObjectResolution)
	if err != nil {
		p.goError(*c, len(prefix), err)
		return
	}
	declared := file.Decls[0].(*ast.GenDecl).Specs[0].(*ast.ValueSpec)
	if len(file.Decls) > 1 || len(declared.Names) > 1 || declared.Values != nil || declared.Type == nil {
		p.errorf(c.Pos, "%s is not a Go type", quote(c.Text))
		return
	}
	*c = c.part(files, declared.Type, len(prefix))
}

// part returns the code of a node, which was parsed from c with so many bytes before it.
func (c Code) part(files *token.FileSet, node ast.Node, prefix int) Code {
	file := files.File(node.Pos())
	start, end := file.Offset(node.Pos())-prefix, file.Offset(node.End())-prefix
	return Code{c.Text[start:end], c.Pos.after(c.Text[:start])}
}

// goError reports the first error from parsing c with so many bytes before it.
func (p *parser) goError(c Code, prefix int, err error) {
	pos, message := c.Pos, err.Error()
	if list, ok := errors.AsType[scanner.ErrorList](err); ok {
		offset := min(max(list[0].Pos.Offset-prefix, 0), len(c.Text))
		pos, message = pos.after(c.Text[:offset]), strings.ReplaceAll(list[0].Msg, "'EOF'", "the end of the code")
	}
	p.errorf(pos, "in Go code: %s", message)
}
