package migrate

import (
	"cmp"
	"errors"
	"fmt"
	"go/ast"
	"go/constant"
	"go/types"
	"regexp/syntax"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/matchgen/matchgen/internal/gosyntax"
)

// A call is one of a function of package regexp that compiles a pattern.
type call struct {
	file     *file
	cursor   inspector.Cursor
	expr     *ast.CallExpr
	function string
	reason   string // why it stays; empty if it moves

	pattern  string
	variable *ast.Ident     // that the call initializes, if any
	spec     *ast.ValueSpec // of the variable, unless := declares it
	isGlobal bool           // the variable is at package level, and the block takes its name

	block, constant string // the names that it moves to
}

func (c *call) moves() bool { return c.reason == "" }

// compilers lists more than can move, so that the report shows all that keeps package regexp in a program.
var compilers = []string{
	"MustCompile", "MustCompilePOSIX", "Compile", "CompilePOSIX", "Match", "MatchString", "MatchReader",
}

// calls finds the file's calls. Without types it goes by the names of the imports.
func (f *file) calls() (calls []*call) {
	imports := importsOf(f.syntax, "regexp")
	if len(imports) == 0 {
		return nil
	}
	importedAs := func(name string) bool {
		return slices.ContainsFunc(imports, func(spec *ast.ImportSpec) bool {
			return spec.Name == nil && name == "regexp" || spec.Name != nil && spec.Name.Name == name
		})
	}
	for cursor := range f.root.Preorder((*ast.CallExpr)(nil)) {
		expr := cursor.Node().(*ast.CallExpr)
		qualifier, callee := ".", ast.Unparen(expr.Fun)
		if selector, ok := callee.(*ast.SelectorExpr); ok {
			qualifier, callee = types.ExprString(selector.X), selector.Sel
		}
		name, ok := callee.(*ast.Ident)
		if !ok || !slices.Contains(compilers, name.Name) || !importedAs(qualifier) || len(expr.Args) == 0 {
			continue
		}
		if f.unit == nil || isOfRegexp(f.info().Uses[name]) {
			calls = append(calls, &call{file: f, cursor: cursor, expr: expr, function: name.Name})
		}
	}
	return calls
}

// isOfRegexp reports whether an object is a package-level one of package regexp.
func isOfRegexp(object types.Object) bool {
	return isPackageLevel(object) && object.Pkg().Path() == "regexp"
}

func isPackageLevel(object types.Object) bool {
	return object != nil && object.Pkg() != nil && object.Parent() == object.Pkg().Scope()
}

func isTopLevel(decl inspector.Cursor) bool { return decl.ParentEdgeKind() == edge.File_Decls }

// findCalls returns the folder's calls in order, each with any reason to leave it.
func (f *folder) findCalls() (calls []*call) {
	for _, file := range f.files {
		calls = append(calls, file.calls()...)
	}
	uses := f.indexUses()
	for _, c := range calls {
		if c.reason = f.fileReason(c.file); c.moves() {
			c.findVariable()
			c.reason = cmp.Or(c.patternReason(), c.functionReason(), c.useReason(uses), c.exampleReason(uses))
		}
	}
	for _, u := range f.units {
		u.keepInitializationOrder(calls)
	}
	return calls
}

// fileReason says why no call in a file can move.
func (f *folder) fileReason(source *file) string {
	switch obstacle := f.outputObstacle(source); {
	case source.unit == nil && source.fault != nil:
		first, _, _ := strings.Cut(source.fault.Error(), "\n")
		return "the build that has this file does not type-check: " + first
	case source.unit == nil:
		return "no build of the package has this file"
	case ast.IsGenerated(source.syntax):
		return "the file is generated"
	case source.isLink:
		return "the file is a symbolic link, so another package may have it too"
	case gosyntax.ImportsC(source.syntax):
		return "the file uses cgo"
	case hasOnlyPlusBuild(source.syntax):
		return "the file has a // +build line but no //go:build line; gofmt adds one"
	case obstacle != nil:
		return "the generated file would replace " + shortPath(obstacle.path)
	case f.runByNameAt(source) != "":
		return "the go:generate line at " + f.runByNameAt(source) + " would run the file without the generated one"
	}
	return ""
}

func (c *call) functionReason() string {
	switch c.function {
	case "MustCompile":
		return ""
	case "MustCompilePOSIX", "CompilePOSIX":
		return "the pattern has POSIX syntax"
	}
	return fmt.Sprintf("only MustCompile moves, and this is regexp.%s", c.function)
}

func (c *call) patternReason() string {
	value := c.file.info().Types[c.expr.Args[0]].Value
	if value == nil || value.Kind() != constant.String {
		return "the pattern is not constant"
	}
	c.pattern = constant.StringVal(value)
	_, err := syntax.Parse(c.pattern, syntax.Perl)
	if fault, ok := errors.AsType[*syntax.Error](err); ok {
		return fmt.Sprintf("the pattern is invalid: %s: %.60s", fault.Code, strconv.Quote(fault.Expr))
	}
	return c.file.unit.build.whyNotFixed(c.expr.Args[0], c.file)
}

// outsideParentheses returns the outermost parentheses around an expression, or else the expression.
func outsideParentheses(expr inspector.Cursor) inspector.Cursor {
	for expr.ParentEdgeKind() == edge.ParenExpr_X {
		expr = expr.Parent()
	}
	return expr
}

// findVariable notes the variable that the call's own statement declares for its result.
func (c *call) findVariable() {
	value := outsideParentheses(c.cursor)
	kind, i := value.ParentEdge()
	switch parent := value.Parent(); kind {
	case edge.ValueSpec_Values:
		c.spec = parent.Node().(*ast.ValueSpec)
		c.variable, c.isGlobal = c.spec.Names[i], isTopLevel(parent.Parent())
	case edge.AssignStmt_Rhs:
		if name, ok := parent.Node().(*ast.AssignStmt).Lhs[i].(*ast.Ident); ok && c.file.info().Defs[name] != nil {
			c.variable = name
		}
	}
}
