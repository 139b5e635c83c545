package spec

import (
	"errors"
	"fmt"
	"go/ast"
	"go/constant"
	goparser "go/parser"
	"go/token"
	"go/types"
	"iter"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/tools/go/packages"

	"github.com/matchgen/matchgen/internal/platform"
)

// constants evaluates the constants of a package that need not compile: until the first run it
// uses matchers that do not exist.
type constants struct {
	positions *token.FileSet
	scope     *types.Scope
	faults    []types.Error
	err       error
}

// constantsOfFile evaluates what one file defines by itself, which takes no go command.
func constantsOfFile(positions *token.FileSet, file *ast.File) *constants {
	config := types.Config{IgnoreFuncBodies: true, Error: func(error) {}}
	pkg, _ := config.Check(file.Name.Name, positions, []*ast.File{file}, nil)
	return &constants{positions: positions, scope: pkg.Scope()}
}

// constantsOfPackage loads the package that a Go file is part of.
func (l Loader) constantsOfPackage(path string, source []byte) *constants {
	path, err := filepath.Abs(path)
	if err != nil {
		return &constants{err: err}
	}
	self, _ := os.Stat(path)
	isSelf := func(other string) bool {
		info, _ := os.Stat(other)
		return other == path || os.SameFile(self, info)
	}
	for target, pattern := range l.waysToLoad(filepath.Base(path), string(source)) {
		config := &packages.Config{
			Mode: packages.NeedName | packages.NeedFiles | packages.NeedImports |
				packages.NeedSyntax | packages.NeedTypes,
			Dir:        filepath.Dir(path),
			Env:        append(os.Environ(), target.Environment()...),
			BuildFlags: target.Flags(),
			Tests:      strings.HasSuffix(path, "_test.go"),
			Overlay:    l.Overlay,
			ParseFile:  parseWithoutBodies,
		}
		if target.System != "" { // reading the imports' source is quicker than compiling them for another platform
			config.Mode |= packages.NeedDeps
		}
		var loaded []*packages.Package
		loaded, err = packages.Load(config, pattern)
		for _, pkg := range loaded {
			if slices.ContainsFunc(pkg.GoFiles, isSelf) && pkg.Types != nil {
				return &constants{positions: pkg.Fset, scope: pkg.Types.Scope(), faults: pkg.TypeErrors}
			}
			if len(pkg.Errors) > 0 {
				err = errors.New(pkg.Errors[0].Msg)
			}
		}
	}
	if err == nil {
		err = errors.New("the go command does not list the file in any package")
	}
	return &constants{err: errors.New(strings.Join(strings.Fields(err.Error()), " "))}
}

// parseWithoutBodies spares the type checker what no package-level constant can depend on.
func parseWithoutBodies(positions *token.FileSet, name string, source []byte) (*ast.File, error) {
	file, err := goparser.ParseFile(positions, name, source, goparser.SkipObjectResolution)
	for _, decl := range file.Decls {
		if function, ok := decl.(*ast.FuncDecl); ok && function.Body != nil {
			function.Body.List = nil
		}
	}
	return file, err
}

// waysToLoad yields the builds and package patterns to try for a file. The constants of x_windows.go
// get their values on Windows, and those of a file with a build tag get theirs under that tag.
func (l Loader) waysToLoad(name, source string) iter.Seq2[platform.Target, string] {
	return func(yield func(platform.Target, string) bool) {
		here := platform.Target{Tags: strings.Join(l.Tags, ",")}
		target, ok := platform.TargetFor(name, source, l.Tags)
		if !ok {
			target = here
		}
		// GOFLAGS may set the file's tags already, and others with them.
		if target.Tags != here.Tags && !yield(here, ".") {
			return
		}
		// A file that is in no module, or in no build, is loaded by itself.
		_ = yield(target, ".") && yield(target, "./"+name)
	}
}

// knowsAll reports whether every name has a value.
func (c *constants) knowsAll(names []*ast.Ident) bool {
	return !slices.ContainsFunc(names, func(name *ast.Ident) bool {
		_, err := c.value(name.Name)
		return err != nil
	})
}

// value returns the value of a package-level string constant.
func (c *constants) value(name string) (string, error) {
	if name == "_" {
		return "", errors.New("a constant under a directive needs a name")
	}
	object, ok := c.scope.Lookup(name).(*types.Const)
	switch {
	case !ok:
		return "", fmt.Errorf("%s is declared twice in the package", name)
	case object.Val().Kind() == constant.String:
		return constant.StringVal(object.Val()), nil
	case object.Val().Kind() != constant.Unknown:
		return "", fmt.Errorf("constant %s is not a string", name)
	}
	declared := c.positions.Position(object.Pos())
	for _, e := range c.faults {
		if at := c.positions.Position(e.Pos); at.Filename == declared.Filename && at.Line == declared.Line {
			return "", fmt.Errorf("cannot evaluate constant %s: %s", name, e.Msg)
		}
	}
	return "", fmt.Errorf("cannot evaluate constant %s: it depends on something that does not compile", name)
}
