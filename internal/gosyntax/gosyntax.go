// Package gosyntax answers questions about a parsed Go file, which need not compile.
package gosyntax

import (
	"go/ast"
	"go/build/constraint"
	"slices"
)

// Declared returns the package-level names that a file declares, less the blank ones.
func Declared(file *ast.File) (names []*ast.Ident) {
	ast.Inspect(file, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.File, *ast.GenDecl:
			return true
		case *ast.FuncDecl:
			if n.Recv == nil {
				names = append(names, n.Name)
			}
		case *ast.TypeSpec:
			names = append(names, n.Name)
		case *ast.ValueSpec:
			names = append(names, n.Names...)
		}
		return false
	})
	return slices.DeleteFunc(names, func(id *ast.Ident) bool { return id.Name == "_" })
}

// BuildLine returns the //go:build line of a file that was parsed with its comments, or nil.
func BuildLine(file *ast.File) constraint.Expr {
	for _, group := range file.Comments {
		for _, comment := range group.List {
			if comment.Pos() < file.Package && constraint.IsGoBuild(comment.Text) {
				if expr, err := constraint.Parse(comment.Text); err == nil {
					return expr
				}
			}
		}
	}
	return nil
}

// ImportsC reports whether a file uses cgo.
func ImportsC(file *ast.File) bool {
	return slices.ContainsFunc(file.Imports, func(i *ast.ImportSpec) bool { return i.Path.Value == `"C"` })
}
