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
	"go/build"
	"go/parser"
	"go/token"
	"go/types"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"

	"golang.org/x/tools/go/packages"

	"github.com/matchgen/matchgen/spec"
)

// A userPackage is the package that a spec generates into.
type userPackage struct {
	dir      string
	files    *token.FileSet
	types    *types.Package
	imported map[string]*packages.Package
	inSpec   token.Pos // a place where the spec's imports are in scope
	empty    bool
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

func load(file *spec.File) *userPackage {
	u := &userPackage{dir: filepath.Dir(cmp.Or(file.Output, file.Path)), files: token.NewFileSet(), imported: map[string]*packages.Package{}}
	var syntax []*ast.File
	for _, path := range goFiles(u.dir, strings.HasSuffix(file.Output, "_test.go")) {
		if parsed := parseDeclarations(u.files, path); parsed != nil {
			syntax = append(syntax, parsed)
		}
	}
	name := "main"
	if u.empty = len(syntax) == 0; !u.empty {
		name = syntax[0].Name.Name
	}
	standIn := "package " + name + "\n"
	for _, imp := range file.Imports {
		standIn += fmt.Sprintf("import %s %q\n", imp.Name, imp.Path)
	}
	parsed, _ := parser.ParseFile(u.files, file.Path, standIn, parser.SkipObjectResolution)
	syntax, u.inSpec = append(syntax, parsed), parsed.Package
	u.loadImports(syntax)
	config := types.Config{IgnoreFuncBodies: true, FakeImportC: true, Importer: u, Error: func(error) {}}
	u.types, _ = config.Check(name, u.files, syntax, nil)
	return u
}

// goFiles asks the go command, which knows the user's build tags. Outside a module it has no answer.
func goFiles(dir string, tests bool) (paths []string) {
	listed, _ := packages.Load(&packages.Config{Mode: packages.NeedName | packages.NeedFiles, Dir: dir, Tests: tests}, ".")
	for _, pkg := range listed {
		if !strings.HasSuffix(pkg.Name, "_test") && !strings.HasSuffix(pkg.ID, ".test") && len(pkg.GoFiles) > len(paths) {
			paths = pkg.GoFiles
		}
	}
	if paths != nil {
		return paths
	}
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		name := entry.Name()
		if builds, _ := build.Default.MatchFile(dir, name); builds && strings.HasSuffix(name, ".go") && (tests || !strings.HasSuffix(name, "_test.go")) {
			paths = append(paths, filepath.Join(dir, name))
		}
	}
	return paths
}

func (u *userPackage) loadImports(syntax []*ast.File) {
	patterns := map[string]bool{}
	for _, file := range syntax {
		for _, imp := range file.Imports {
			if path, _ := strconv.Unquote(imp.Path.Value); path != "" && path != "C" && !strings.Contains(path, "...") {
				patterns["pattern="+path] = true
			}
		}
	}
	if len(patterns) == 0 {
		return
	}
	// A package that is missing here is reported where a block needs something of it.
	config := &packages.Config{Mode: packages.NeedName | packages.NeedTypes, Dir: u.dir, Fset: u.files}
	loaded, _ := packages.Load(config, slices.Sorted(maps.Keys(patterns))...)
	for _, pkg := range loaded {
		u.imported[pkg.PkgPath] = pkg
	}
}

// Import makes the package a [types.Importer].
func (u *userPackage) Import(path string) (*types.Package, error) {
	switch pkg := u.imported[path]; {
	case pkg != nil && pkg.Name != "" && pkg.Types != nil:
		return pkg.Types, nil
	case pkg != nil && len(pkg.Errors) > 0:
		return nil, errors.New(strings.Join(strings.Fields(pkg.Errors[0].Msg), " "))
	}
	return nil, errors.New("the go command does not find it")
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
