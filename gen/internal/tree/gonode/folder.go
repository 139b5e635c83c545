package gonode

import (
	"errors"
	"go/ast"
	"go/build"
	"go/token"
	"go/types"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/tools/go/packages"

	"github.com/matchgen/matchgen/internal/gosyntax"
	"github.com/matchgen/matchgen/spec"
)

// A folder is the Go files that a build with some tags takes from a directory, and what they import.
type folder struct {
	dir, path              string // the import path is empty outside a module
	tags                   []string
	files                  *token.FileSet
	plain, tests, external []*ast.File // the package, its own tests, and its external test package
	imported               map[string]*packages.Package
	cgoTrouble             string // why the constants of C are unknown, to end a message with
}

func readFolder(dir string, tags []string) *folder {
	f := &folder{dir: dir, tags: tags, files: token.NewFileSet()}
	for _, path := range f.goFiles() {
		switch parsed := parseDeclarations(f.files, path); {
		case parsed == nil:
		case !strings.HasSuffix(path, "_test.go"):
			f.plain = append(f.plain, parsed)
		case strings.HasSuffix(parsed.Name.Name, "_test"):
			f.external = append(f.external, parsed)
		default:
			f.tests = append(f.tests, parsed)
		}
	}
	if slices.ContainsFunc(f.plain, gosyntax.ImportsC) {
		f.runCgo()
	}
	return f
}

func (f *folder) list(mode packages.LoadMode, tests bool, patterns ...string) []*packages.Package {
	config := &packages.Config{Mode: packages.NeedName | mode, Dir: f.dir, Fset: f.files, Tests: tests}
	if len(f.tags) > 0 {
		config.BuildFlags = []string{"-tags=" + strings.Join(f.tags, ",")}
	}
	// What is missing from the answer is reported where a block needs it.
	listed, _ := packages.Load(config, patterns...)
	return listed
}

// goFiles asks the go command, which knows the user's settings. Outside a module it has no answer.
func (f *folder) goFiles() (paths []string) {
	context := build.Default
	context.BuildTags = f.tags
	for _, pkg := range f.list(packages.NeedFiles, true, ".") {
		if !strings.HasSuffix(pkg.ID, ".test") {
			paths = append(paths, pkg.GoFiles...)
		}
		if pkg.ID == pkg.PkgPath && f.path == "" {
			f.path = pkg.PkgPath
		}
	}
	if paths != nil {
		return slices.Compact(slices.Sorted(slices.Values(paths)))
	}
	entries, _ := os.ReadDir(f.dir)
	for _, entry := range entries {
		if builds, _ := context.MatchFile(f.dir, entry.Name()); builds && filepath.Ext(entry.Name()) == ".go" {
			paths = append(paths, filepath.Join(f.dir, entry.Name()))
		}
	}
	return paths
}

// excludedHint ends the message about a missing type, if a file that the build leaves out declares it.
func (f *folder) excludedHint(typeName string) string {
	entries, _ := os.ReadDir(f.dir)
	for _, entry := range entries {
		if filepath.Ext(entry.Name()) != ".go" {
			continue
		}
		parsed := parseDeclarations(token.NewFileSet(), filepath.Join(f.dir, entry.Name()))
		if parsed == nil || strings.HasSuffix(entry.Name(), "_test.go") {
			continue
		}
		for n := range ast.Preorder(parsed) {
			if declared, ok := n.(*ast.TypeSpec); ok && declared.Name.Name == typeName {
				return "; " + entry.Name() +
					" declares it, but this build leaves that file out: set -tags, GOOS or GOARCH"
			}
		}
	}
	return ""
}

// runCgo replaces the files that import "C" by what cgo makes of them, in which C's constants have values.
func (f *folder) runCgo() {
	f.cgoTrouble = ", or cgo fails on the package"
	for _, pkg := range f.list(packages.NeedFiles|packages.NeedCompiledGoFiles, false, ".") {
		var translated []*ast.File
		for _, path := range pkg.CompiledGoFiles {
			if slices.Contains(pkg.GoFiles, path) {
				continue
			}
			if parsed := parseDeclarations(f.files, path); parsed != nil {
				translated = append(translated, parsed)
			}
		}
		if translated != nil {
			f.plain, f.cgoTrouble = append(slices.DeleteFunc(f.plain, gosyntax.ImportsC), translated...), ""
		}
	}
}

// loadImports loads in one go, so that each package is loaded once and its types are identical everywhere.
func (f *folder) loadImports(file *spec.File, syntax []*ast.File) {
	patterns := map[string]bool{}
	add := func(path string) {
		if path != "" && path != "C" && !strings.Contains(path, "...") {
			patterns["pattern="+path] = true
		}
	}
	for _, imp := range file.Imports {
		add(imp.Path)
	}
	for _, parsed := range syntax {
		for _, imp := range parsed.Imports {
			path, _ := strconv.Unquote(imp.Path.Value)
			add(path)
		}
	}
	if f.imported = map[string]*packages.Package{}; len(patterns) > 0 {
		for _, pkg := range f.list(packages.NeedTypes, false, slices.Sorted(maps.Keys(patterns))...) {
			f.imported[pkg.PkgPath] = pkg
		}
	}
}

// Import makes the folder a [types.Importer].
func (f *folder) Import(path string) (*types.Package, error) {
	switch pkg := f.imported[path]; {
	case pkg != nil && pkg.Name != "" && pkg.Types != nil:
		return pkg.Types, nil
	case pkg != nil && len(pkg.Errors) > 0:
		return nil, errors.New(strings.Join(strings.Fields(pkg.Errors[0].Msg), " "))
	}
	return nil, errors.New("the go command does not find it")
}
