package migrate

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"path/filepath"
)

// A definition is where a constant gets its value.
type definition struct {
	value  ast.Expr
	info   *types.Info
	path   string
	limits string // of its file
}

func (s *sources) recordConstants(trees []*ast.File, info *types.Info) {
	for _, tree := range trees {
		if !tree.Package.IsValid() {
			continue
		}
		path := s.positions.File(tree.Package).Name()
		base := definition{info: info, path: path, limits: limits(path, tree)}
		for node := range ast.Preorder(tree) {
			if decl, ok := node.(*ast.GenDecl); ok && decl.Tok == token.CONST {
				s.recordGroup(decl, base)
			}
		}
	}
}

func (s *sources) recordGroup(decl *ast.GenDecl, d definition) {
	var values []ast.Expr // a line with none repeats the last
	for _, spec := range decl.Specs {
		line := spec.(*ast.ValueSpec)
		if line.Values != nil {
			values = line.Values
		}
		for i, name := range line.Names[:min(len(line.Names), len(values))] {
			d.value = values[i]
			s.constants[d.info.Defs[name]] = d
		}
	}
}

// whyNotFixed says why a constant pattern may have another value in another build of its file, as
// one with filepath.Separator does, or cannot be written at package level. Tables hold one value.
func (s *sources) whyNotFixed(pattern ast.Expr, in *file) (reason string) {
	for node := range ast.Preorder(pattern) {
		if name, ok := node.(*ast.Ident); ok && isLocal(in.info().Uses[name]) && !isConstant(in.info().Uses[name]) {
			return fmt.Sprintf("the pattern uses %s, which is local and no constant", name.Name)
		}
	}
	seen := map[types.Object]bool{}
	for pending := []definition{{value: pattern, info: in.info()}}; len(pending) > 0; pending = pending[1:] {
		for node := range ast.Preorder(pending[0].value) {
			if dependsOnSizes(node, pending[0].info) {
				return "the pattern may depend on the sizes of types"
			}
			name, _ := node.(*ast.Ident)
			object := pending[0].info.Uses[name]
			d, known := s.constants[object]
			if !isConstant(object) || !known || seen[object] {
				continue
			}
			if d.limits != "" && d.limits != in.limits() {
				return fmt.Sprintf("the pattern may differ between builds, since it depends on %s.%s in %s",
					object.Pkg().Name(), object.Name(), filepath.Base(d.path))
			}
			seen[object], pending = true, append(pending, d)
		}
	}
	return ""
}

// dependsOnSizes finds what ^uint(0), unsafe.Sizeof and the lengths of arrays have in them.
func dependsOnSizes(node ast.Node, info *types.Info) bool {
	switch node := node.(type) {
	case *ast.UnaryExpr:
		return node.Op == token.XOR
	case *ast.CompositeLit, *ast.FuncLit:
		return true
	case *ast.Ident:
		object := info.Uses[node]
		_, isVariable := object.(*types.Var)
		return isVariable || object != nil && object.Pkg() == types.Unsafe
	}
	return false
}

func isConstant(object types.Object) bool {
	_, ok := object.(*types.Const)
	return ok
}

// isLocal reports whether an object is declared in a function.
func isLocal(object types.Object) bool {
	_, isImport := object.(*types.PkgName)
	return object != nil && object.Pkg() != nil && !isImport && !isPackageLevel(object)
}
