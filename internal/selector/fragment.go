package selector

import (
	"go/ast"
	"go/parser"
	"go/token"

	"github.com/matchgen/matchgen/spec"
)

// parse returns a fragment as statements, and none if it is nil or has wrong syntax.
func parse(f *spec.Fragment) *ast.BlockStmt {
	if f == nil {
		return &ast.BlockStmt{}
	}
	body := f.Text
	if f.Expression {
		body = "_ = " + body
	}
	file, err := parser.ParseFile(token.NewFileSet(), "", "package p; func _() {"+body+"\n}", 0)
	if err != nil {
		return &ast.BlockStmt{}
	}
	return file.Decls[0].(*ast.FuncDecl).Body
}

// FreeNames returns the names that a fragment uses and does not declare. It may hold some that are only fields.
func FreeNames(f *spec.Fragment) map[string]bool {
	names := map[string]bool{}
	var visit func(ast.Node) bool
	visit = func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.SelectorExpr:
			ast.Inspect(n.X, visit)
			return false
		case *ast.Ident:
			// The parser's scopes suffice: go/types would need the user's package to compile.
			names[n.Name] = names[n.Name] || n.Obj == nil
		}
		return true
	}
	ast.Inspect(parse(f), visit)
	return names
}

// MayChangeNodes reports whether an action has a statement that could change a node in place: a call
// for its effect, or a store other than to a variable or a field of ctx.
func MayChangeNodes(action *spec.Fragment) bool {
	for n := range ast.Preorder(parse(action)) {
		var targets []ast.Expr
		switch n := n.(type) {
		case *ast.ExprStmt:
			return true
		case *ast.AssignStmt:
			targets = n.Lhs
		case *ast.IncDecStmt:
			targets = []ast.Expr{n.X}
		}
		for _, target := range targets {
			if field, ok := target.(*ast.SelectorExpr); ok {
				if owner, ok := field.X.(*ast.Ident); ok && owner.Name == "ctx" {
					continue
				}
			}
			if _, isVariable := target.(*ast.Ident); !isVariable {
				return true
			}
		}
	}
	return false
}

// OnlyPicks reports whether an action ends by returning a bound name, and does nothing else with any.
func OnlyPicks(action *spec.Fragment, bound map[string]bool) bool {
	statements := parse(action).List
	for i, statement := range statements {
		if end, ok := statement.(*ast.ReturnStmt); ok && i == len(statements)-1 && len(end.Results) == 1 {
			name, ok := end.Results[0].(*ast.Ident)
			return ok && bound[name.Name]
		}
		for n := range ast.Preorder(statement) {
			_, returns := n.(*ast.ReturnStmt)
			if name, ok := n.(*ast.Ident); returns || ok && bound[name.Name] {
				return false
			}
		}
	}
	return false
}
