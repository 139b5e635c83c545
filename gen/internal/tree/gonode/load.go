// Package gonode finds what the names of a tree block mean in the user's package.
//
// That package need not compile, and before the first run it cannot. So only its declarations are
// checked, errors among them are passed over, and the files that matchgen wrote are left out.
package gonode

import (
	"cmp"
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"golang.org/x/tools/go/packages"

	"github.com/matchgen/matchgen/spec"
)

// A userPackage is the package that a spec generates into.
type userPackage struct {
	*folder
	types  *types.Package
	inSpec token.Pos // a place where the spec's imports are in scope
	empty  bool
}

// latest saves loading the package again for each block of one spec.
var latest struct {
	sync.Mutex
	file *spec.File
	pkg  *userPackage
}

// packageOf returns the package of a spec, and reports its faulty imports the first time. The caller holds latest.
func packageOf(file *spec.File, ds *spec.Diagnostics) *userPackage {
	if latest.file != file {
		latest.file, latest.pkg = file, load(file)
		for _, imp := range file.Imports {
			if _, err := latest.pkg.Import(imp.Path); err != nil {
				ds.Errorf(imp.Pos, "cannot import %q: %v", imp.Path, err)
			}
		}
	}
	return latest.pkg
}

// load returns the folder's package, that package with its tests, or its external test package:
// the first that declares the most of what the spec names.
func load(file *spec.File) *userPackage {
	f := readFolder(filepath.Dir(cmp.Or(file.Output, file.Path)), file.Tags)
	var best *userPackage
	if !strings.HasSuffix(file.Output, "_test.go") {
		f.loadImports(file, f.plain)
		if best = f.check(file, f.plain); best.missing(file) == 0 || len(f.tests)+len(f.external) == 0 {
			return best
		}
	}
	f.loadImports(file, slices.Concat(f.plain, f.tests, f.external))
	withTests := f.check(file, slices.Concat(f.plain, f.tests))
	if best == nil || withTests.missing(file) < best.missing(file) {
		best = withTests
	}
	if len(f.external) > 0 && best.missing(file) > 0 {
		if len(f.tests) > 0 {
			f.imported[f.path] = &packages.Package{Name: withTests.types.Name(), Types: withTests.types}
		}
		if external := f.check(file, f.external); external.missing(file) < best.missing(file) {
			best = external
		}
	}
	return best
}

// check finds the types of some files, beside a stand-in for the generated file.
func (f *folder) check(file *spec.File, syntax []*ast.File) *userPackage {
	u, name := &userPackage{folder: f, empty: len(syntax) == 0}, "main"
	if !u.empty {
		name = syntax[0].Name.Name
	}
	standIn := "package " + name + "\n"
	for _, imp := range file.Imports {
		standIn += fmt.Sprintf("import %s %q\n", imp.Name, imp.Path)
	}
	parsed, _ := parser.ParseFile(f.files, file.Path, standIn, parser.SkipObjectResolution)
	u.inSpec = parsed.Package
	config := types.Config{IgnoreFuncBodies: true, FakeImportC: true, Importer: f, Error: func(error) {}}
	u.types, _ = config.Check(name, f.files, append(slices.Clip(syntax), parsed), nil)
	return u
}

// goNames returns the types, operators and functions that a block takes from Go.
func goNames(block *spec.Tree) []string {
	texts := []string{block.Node.Text, block.Context.Text, block.Equal.Text}
	for _, n := range block.Nonterminals {
		texts = append(texts, n.Type.Text)
	}
	for _, r := range block.Rules {
		r.Template.Walk(func(t *spec.Template, _ []int) {
			for _, op := range t.Operators() {
				texts = append(texts, op.Text)
			}
		})
	}
	slices.Sort(texts)
	return slices.DeleteFunc(slices.Compact(texts), func(text string) bool { return text == "" })
}

// missing counts the names in a spec's tree blocks that mean nothing in the package.
func (u *userPackage) missing(file *spec.File) (count int) {
	for _, block := range file.Blocks {
		if block, ok := block.(*spec.Tree); ok {
			for _, text := range goNames(block) {
				if _, err := u.eval(text); err != nil {
					count++
				}
			}
		}
	}
	return count
}

// eval checks an expression or a type as the generated file will see it.
func (u *userPackage) eval(text string) (types.TypeAndValue, error) {
	result, err := types.Eval(u.files, u.types, u.inSpec, text)
	if typeErr, ok := errors.AsType[types.Error](err); ok {
		err = errors.New(strings.Join(strings.Fields(typeErr.Msg), " "))
	}
	return result, err
}

func (u *userPackage) describe(t types.Type) string {
	return types.TypeString(t, func(p *types.Package) string {
		if p == u.types {
			return ""
		}
		return p.Name()
	})
}

// declared returns the package-level objects of one kind, in the order of their names.
func declared[T types.Object](pkg *types.Package) (objects []T) {
	for _, name := range pkg.Scope().Names() {
		if object, ok := pkg.Scope().Lookup(name).(T); ok {
			objects = append(objects, object)
		}
	}
	return objects
}

func names[T types.Object](objects []T) (list []string) {
	for _, object := range objects {
		list = append(list, object.Name())
	}
	return list
}
