package spec

import (
	"errors"
	"fmt"
	"go/ast"
	"go/build"
	"go/constant"
	goparser "go/parser"
	"go/token"
	"go/types"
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
	config := &packages.Config{
		Mode: packages.NeedName | packages.NeedFiles | packages.NeedImports |
			packages.NeedSyntax | packages.NeedTypes,
		Dir:       filepath.Dir(path),
		Tests:     strings.HasSuffix(path, "_test.go"),
		Overlay:   l.Overlay,
		ParseFile: parseWithoutBodies,
	}
	if len(l.Tags) > 0 {
		config.BuildFlags = []string{"-tags=" + strings.Join(l.Tags, ",")}
	}
	if env := l.platformFor(path, source); env != nil {
		// Reading the imports' source is quicker than compiling them for another platform.
		config.Env, config.Mode = append(os.Environ(), env...), config.Mode|packages.NeedDeps
	}
	// A file that is in no module, or that build tags leave out, is loaded by itself.
	for _, pattern := range []string{".", "./" + filepath.Base(path)} {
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

// platformFor returns GOOS and GOARCH settings under which a file is built, so that the constants of
// x_windows.go have their values on Windows. It returns nil if the current ones serve, or none do.
func (l Loader) platformFor(path string, source []byte) []string {
	context := build.Default
	context.BuildTags = l.Tags
	builds := func() bool { return platform.Builds(context, filepath.Base(path), string(source)) }
	if builds() {
		return nil
	}
	for _, target := range platform.All {
		if context.GOOS, context.GOARCH, _ = strings.Cut(target, "/"); builds() {
			return []string{"GOOS=" + context.GOOS, "GOARCH=" + context.GOARCH}
		}
	}
	return nil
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
