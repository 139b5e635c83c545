package migrate

import (
	"cmp"
	"errors"
	"fmt"
	"go/ast"
	gobuild "go/build"
	"go/parser"
	"go/scanner"
	"go/token"
	"go/types"
	"os"
	"slices"
	"strings"

	"golang.org/x/tools/go/packages"

	"github.com/matchgen/matchgen/internal/gosyntax"
	"github.com/matchgen/matchgen/internal/platform"
)

// A build type-checks packages for one target. It reads imports from source and not from export
// data: that compiles nothing for other platforms, and shows how imported constants are defined.
type build struct {
	target platform.Target
	*sources
	imported map[string]*types.Package    // by ID
	extra    map[string]*packages.Package // those that only generated files import, by path
}

// sources is what all builds share.
type sources struct {
	positions *token.FileSet
	parsed    map[string]*ast.File // files of imported packages, without the bodies of functions
	constants map[types.Object]definition
}

// A unit is a package of a folder, with or without its tests, in one build.
type unit struct {
	build   *build
	listing *packages.Package
	files   []*file // in the order of initialization
	info    *types.Info
	scope   *types.Scope
}

func newSources(positions *token.FileSet) *sources {
	return &sources{positions, map[string]*ast.File{}, map[types.Object]definition{}}
}

func newBuild(s *sources, t platform.Target) *build {
	return &build{t, s, map[string]*types.Package{}, map[string]*packages.Package{}}
}

const listFiles = packages.NeedName | packages.NeedFiles | packages.NeedModule

func (b *build) list(tests bool, patterns ...string) ([]*packages.Package, error) {
	listed, err := packages.Load(&packages.Config{
		Mode:       listFiles | packages.NeedImports | packages.NeedDeps,
		Env:        append(os.Environ(), b.target.Environment()...),
		BuildFlags: b.target.Flags(),
		Tests:      tests,
	}, patterns...)
	if err != nil {
		return nil, goCommandError(err)
	}
	return listed, nil
}

// checkFolders gives the folders their units in this build, and marks the files of those that fail.
func (b *build) checkFolders(folders []*folder) error {
	var paths []string
	for _, f := range folders {
		paths = append(paths, f.path)
	}
	listed, err := b.list(true, paths...)
	// A file's first unit is then the one without tests.
	slices.SortFunc(listed, func(a, b *packages.Package) int { return strings.Compare(a.ID, b.ID) })
	for _, pkg := range listed {
		if i := slices.Index(paths, pkg.Dir); i >= 0 {
			folders[i].addUnit(b, pkg)
		}
	}
	return err
}

func (f *folder) addUnit(b *build, listing *packages.Package) {
	u := &unit{build: b, listing: listing}
	for _, path := range listing.GoFiles {
		if file := f.file(path); file != nil { // the main package of a test has none here
			u.files = append(u.files, file)
		}
	}
	if len(u.files) == 0 {
		return
	}
	err := u.check()
	if err == nil {
		f.units = append(f.units, u)
	}
	for _, file := range u.files {
		if err != nil {
			file.fault = cmp.Or(file.fault, err)
		} else {
			file.unit = cmp.Or(file.unit, u)
		}
	}
}

// compareFiles is the order in which the go command gives a package's files to the compiler.
func compareFiles(a, b string) int {
	kind := func(path string) int {
		if strings.HasSuffix(path, "_test.go") {
			return 1
		}
		return 0
	}
	return cmp.Or(kind(a)-kind(b), strings.Compare(a, b))
}

// check fills in the unit's info, and returns the first few errors.
func (u *unit) check() error {
	slices.SortFunc(u.files, func(a, b *file) int { return compareFiles(a.path, b.path) })
	var trees []*ast.File
	for _, file := range u.files {
		if list, ok := errors.AsType[scanner.ErrorList](file.parseErr); ok {
			return fmt.Errorf("%s: %s", shortPosition(list[0].Pos), list[0].Msg)
		}
		trees = append(trees, file.syntax)
	}
	if len(u.listing.Errors) > 0 {
		return errors.New(u.listing.Errors[0].Msg)
	}
	var faults []error
	config := u.build.config(u.listing)
	config.Error = func(err error) {
		const most = 10
		fault := err.(types.Error)
		// Without running cgo, little can be said of a file that uses it.
		inCgo := func(tree *ast.File) bool {
			return gosyntax.ImportsC(tree) && tree.FileStart <= fault.Pos && fault.Pos < tree.FileEnd
		}
		if len(faults) < most && !slices.ContainsFunc(trees, inCgo) {
			at := shortPosition(fault.Fset.PositionFor(fault.Pos, false))
			faults = append(faults, fmt.Errorf("%s: %s", at, fault.Msg))
		}
	}
	u.info = newInfo()
	u.info.Types, u.info.Implicits = map[ast.Expr]types.TypeAndValue{}, map[ast.Node]types.Object{}
	checked, _ := config.Check(u.listing.PkgPath, u.build.positions, trees, u.info)
	u.scope = checked.Scope()
	u.build.recordConstants(trees, u.info)
	return errors.Join(faults...)
}

func newInfo() *types.Info {
	return &types.Info{Defs: map[*ast.Ident]types.Object{}, Uses: map[*ast.Ident]types.Object{}}
}

func (b *build) config(pkg *packages.Package) *types.Config {
	config := &types.Config{
		Importer:    importer{b, pkg},
		FakeImportC: true,
		Sizes:       types.SizesFor("gc", cmp.Or(b.target.Architecture, gobuild.Default.GOARCH)),
	}
	if pkg.Module != nil && pkg.Module.GoVersion != "" {
		config.GoVersion = "go" + pkg.Module.GoVersion
	}
	return config
}

// An importer serves the imports of one package.
type importer struct {
	*build
	from *packages.Package
}

func (i importer) Import(path string) (*types.Package, error) {
	if path == "unsafe" {
		return types.Unsafe, nil
	}
	pkg := cmp.Or(i.from.Imports[path], i.extra[path])
	if pkg == nil && strings.HasPrefix(path, modulePath+"/") {
		listed, err := i.list(false, path)
		if err != nil {
			return nil, err
		}
		pkg, i.extra[path] = listed[0], listed[0]
	}
	switch {
	case pkg == nil:
		return nil, errors.New("the go command does not list it")
	case len(pkg.GoFiles) == 0 && len(pkg.Errors) > 0:
		return nil, errors.New(pkg.Errors[0].Msg)
	case i.imported[pkg.ID] == nil:
		i.imported[pkg.ID] = i.checkImport(pkg)
	}
	return i.imported[pkg.ID], nil
}

// checkImport passes over errors. One that matters shows in the package that is being migrated.
func (b *build) checkImport(pkg *packages.Package) *types.Package {
	var trees []*ast.File
	for _, path := range pkg.GoFiles {
		if tree := b.declarations(path); tree != nil {
			trees = append(trees, tree)
		}
	}
	config, info := b.config(pkg), newInfo()
	config.IgnoreFuncBodies, config.Error = true, func(error) {}
	checked, _ := config.Check(pkg.PkgPath, b.positions, trees, info)
	b.recordConstants(trees, info)
	return checked
}

// declarations parses a file of an imported package, or returns nil if it cannot be read.
func (s *sources) declarations(path string) *ast.File {
	tree, ok := s.parsed[path]
	if ok {
		return tree
	}
	if tree, _ = parser.ParseFile(s.positions, path, nil, parseMode); tree != nil {
		for _, decl := range tree.Decls {
			if function, ok := decl.(*ast.FuncDecl); ok {
				function.Body = nil
			}
		}
	}
	s.parsed[path] = tree
	return tree
}
