package gonode

import (
	"go/ast"
	"go/build/constraint"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/matchgen/matchgen/internal/gosyntax"
	"github.com/matchgen/matchgen/internal/platform"
)

// A source is a Go file of the folder, whether or not this build takes it.
type source struct {
	pkg        string
	isTest     bool
	constraint constraint.Expr // nil for none
}

// declarers maps each package-level name in the folder to the files that declare it.
func (f *folder) declarers() map[string][]source {
	byName := map[string][]source{}
	entries, _ := os.ReadDir(f.dir)
	for _, entry := range entries {
		name := entry.Name()
		if filepath.Ext(name) != ".go" || name[0] == '_' || name[0] == '.' {
			continue
		}
		parsed := parseDeclarations(token.NewFileSet(), filepath.Join(f.dir, name))
		if parsed == nil {
			continue
		}
		s := source{parsed.Name.Name, strings.HasSuffix(name, "_test.go"), constraintOf(name, parsed)}
		for _, id := range gosyntax.Declared(parsed) {
			byName[id.Name] = append(byName[id.Name], s)
		}
	}
	return byName
}

// constraintOf joins a file's //go:build line, the system and architecture in its name, and its need of cgo.
func constraintOf(name string, file *ast.File) constraint.Expr {
	all := gosyntax.BuildLine(file)
	for _, tag := range strings.Split(platform.Suffix(name), "_")[1:] {
		all = and(all, &constraint.TagExpr{Tag: tag})
	}
	if gosyntax.ImportsC(file) {
		all = and(all, &constraint.TagExpr{Tag: "cgo"})
	}
	return all
}

// and joins two constraints, of which nil is true.
func and(x, y constraint.Expr) constraint.Expr {
	switch {
	case implies(x, y):
		return x
	case x == nil:
		return y
	}
	return &constraint.AndExpr{X: x, Y: y}
}

// implies reports whether y holds wherever x does, as far as their spelling shows.
func implies(x, y constraint.Expr) bool {
	if both, ok := y.(*constraint.AndExpr); ok {
		return implies(x, both.X) && implies(x, both.Y)
	}
	if both, ok := x.(*constraint.AndExpr); ok {
		return implies(both.X, y) || implies(both.Y, y)
	}
	return y == nil || x != nil && x.String() == y.String()
}

// placeOf returns where a package-level name of the user's package exists. A name that each platform
// declares in a file of its own exists on them all.
func (b *binder) placeOf(name string) (where constraint.Expr, testOnly bool) {
	sources := slices.DeleteFunc(slices.Clone(b.sources[name]), func(s source) bool { return s.pkg != b.types.Name() })
	testOnly = len(sources) > 0 && !slices.ContainsFunc(sources, func(s source) bool { return !s.isTest })
	for _, s := range sources {
		switch {
		case s.constraint == nil:
			return nil, testOnly
		case where == nil:
			where = s.constraint
		default:
			where = &constraint.OrExpr{X: where, Y: s.constraint}
		}
	}
	return where, testOnly
}

// bindPlace works out where the generated file can be built.
func (b *binder) bindPlace() {
	b.sources = b.declarers()
	for _, text := range goNames(b.block) {
		expr, err := parser.ParseExpr(text)
		if err != nil {
			continue
		}
		ast.Inspect(expr, func(n ast.Node) bool {
			if id, ok := n.(*ast.Ident); ok && b.types.Scope().Lookup(id.Name) != nil {
				where, testOnly := b.placeOf(id.Name)
				b.Package, b.Constraint, b.TestOnly = b.types.Name(), and(b.Constraint, where), b.TestOnly || testOnly
			}
			_, isImported := n.(*ast.SelectorExpr)
			return !isImported
		})
	}
}

// isInReach reports whether the generated file can name something that the block does not, wherever it is built.
func (b *binder) isInReach(object types.Object) bool {
	if object.Pkg() != b.types {
		return object.Exported()
	}
	where, testOnly := b.placeOf(object.Name())
	return b.sources[object.Name()] != nil && implies(b.Constraint, where) && (b.TestOnly || !testOnly)
}
