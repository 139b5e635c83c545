package spec

import (
	"errors"
	"fmt"
	"go/ast"
	"go/constant"
	goparser "go/parser"
	"go/token"
	"go/types"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/tools/go/packages"
)

// constants evaluates the constants of a package that need not compile: until the first run it
// uses matchers that do not exist.
type constants struct {
	pkg *packages.Package
	err error
}

// loadConstants loads the package that a Go file is part of.
func loadConstants(path string) *constants {
	self, err := os.Stat(path)
	if err != nil {
		return &constants{err: err}
	}
	isSelf := func(other string) bool {
		info, err := os.Stat(other)
		return err == nil && os.SameFile(self, info)
	}
	config := &packages.Config{
		Mode:  packages.NeedName | packages.NeedFiles | packages.NeedImports | packages.NeedSyntax | packages.NeedTypes,
		Dir:   filepath.Dir(path),
		Tests: strings.HasSuffix(path, "_test.go"),
		ParseFile: func(positions *token.FileSet, name string, source []byte) (*ast.File, error) {
			return goparser.ParseFile(positions, name, source, goparser.SkipObjectResolution)
		},
	}
	// A file that is in no module, or that build constraints leave out here, is loaded by itself.
	for _, pattern := range []string{".", "./" + filepath.Base(path)} {
		var loaded []*packages.Package
		loaded, err = packages.Load(config, pattern)
		for _, pkg := range loaded {
			if slices.ContainsFunc(pkg.GoFiles, isSelf) && pkg.Types != nil {
				return &constants{pkg: pkg}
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

// value returns the value of a package-level string constant.
func (c *constants) value(name string) (string, error) {
	if name == "_" {
		return "", errors.New("a constant under a directive needs a name")
	}
	object, ok := c.pkg.Types.Scope().Lookup(name).(*types.Const)
	switch {
	case !ok:
		return "", fmt.Errorf("%s is declared twice in the package", name)
	case object.Val().Kind() == constant.String:
		return constant.StringVal(object.Val()), nil
	case object.Val().Kind() != constant.Unknown:
		return "", fmt.Errorf("constant %s is not a string", name)
	}
	declared := c.pkg.Fset.Position(object.Pos())
	for _, e := range c.pkg.TypeErrors {
		if at := c.pkg.Fset.Position(e.Pos); at.Filename == declared.Filename && at.Line == declared.Line {
			return "", fmt.Errorf("cannot evaluate constant %s: %s", name, e.Msg)
		}
	}
	return "", fmt.Errorf("cannot evaluate constant %s: it depends on something that does not compile", name)
}
