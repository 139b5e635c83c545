package migrate

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"
)

// A use is an identifier that may refer to a variable.
type use struct {
	file   *file
	cursor inspector.Cursor
}

// A useIndex holds the uses of a folder's variables.
//
// Package-level variables go by name, because each build has its own objects and may have its own
// declaration. An identifier that no build has resolved counts as a use of any with its name.
type useIndex struct {
	local  map[types.Object][]use
	global map[globalName][]use
	linked map[string]bool // names in //go:linkname lines
}

type globalName struct{ pkg, name string }

func (f *folder) indexUses() *useIndex {
	index := &useIndex{map[types.Object][]use{}, map[globalName][]use{}, map[string]bool{}}
	for _, file := range f.files {
		info := file.info()
		for cursor := range file.root.Preorder((*ast.Ident)(nil)) {
			name := cursor.Node().(*ast.Ident)
			_, declares := info.Defs[name]
			switch object := info.Uses[name]; {
			case cursor.ParentEdgeKind() == edge.SelectorExpr_Sel:
			case isPackageLevel(object) || object == nil && !declares && !declaresVariable(cursor):
				key := globalName{file.syntax.Name.Name, name.Name}
				index.global[key] = append(index.global[key], use{file, cursor})
			case object != nil:
				index.local[object] = append(index.local[object], use{file, cursor})
			}
		}
		for _, group := range file.syntax.Comments {
			for _, comment := range group.List {
				if words := strings.Fields(comment.Text); len(words) > 1 && words[0] == "//go:linkname" {
					index.linked[words[1]] = true
				}
			}
		}
	}
	return index
}

func declaresVariable(name inspector.Cursor) bool {
	return name.ParentEdgeKind() == edge.ValueSpec_Names
}

const usedAsValue = "is used as a *regexp.Regexp or an interface"

// useReason says why the call's result must stay a *regexp.Regexp, if it must.
func (c *call) useReason(index *useIndex) string {
	if c.variable == nil {
		return c.inlineReason()
	}
	name := c.variable.Name
	uses := index.local[c.file.info().Defs[c.variable]]
	if c.isGlobal {
		uses = index.global[globalName{c.file.syntax.Name.Name, name}]
	}
	switch {
	case name == "_":
		return "the result is not used"
	case c.isGlobal && token.IsExported(name):
		return name + " is exported"
	case c.isGlobal && index.linked[name]:
		return name + " is in a //go:linkname line"
	case c.spec != nil && c.spec.Type != nil && !c.canDropType():
		return fmt.Sprintf("%s is declared as %s", name, types.ExprString(c.spec.Type))
	}
	for _, u := range uses {
		if fault := misuse(u.cursor); fault != "" {
			return fmt.Sprintf("%s %s at %s", name, fault, u.file.where(u.cursor.Node().Pos()))
		}
	}
	return ""
}

func (c *call) inlineReason() string {
	switch value := outsideParentheses(c.cursor); value.ParentEdgeKind() {
	case edge.SelectorExpr_X:
		if fault := misuse(value); fault != "" {
			return "the result " + fault
		}
		return ""
	case edge.ExprStmt_X, edge.GoStmt_Call, edge.DeferStmt_Call:
		return "the result is not used"
	case edge.AssignStmt_Rhs:
		target := value.Parent().Node().(*ast.AssignStmt).Lhs[value.ParentEdgeIndex()]
		if isNamed(target, "_") {
			return "the result is not used"
		}
		return fmt.Sprintf("the result is assigned to %.60s, which is declared elsewhere", types.ExprString(target))
	}
	return "the result " + usedAsValue
}

// canDropType reports whether the variable's declared type only spells out *regexp.Regexp, for it alone.
func (c *call) canDropType() bool {
	pointer, ok := c.spec.Type.(*ast.StarExpr)
	if !ok || !c.isGlobal && len(c.spec.Names) > 1 {
		return false
	}
	element := pointer.X
	if selector, ok := element.(*ast.SelectorExpr); ok {
		element = selector.Sel
	}
	name, ok := element.(*ast.Ident)
	return ok && isOfRegexp(c.file.info().Uses[name])
}

// missingMethods are those that a runtime.Regexp lacks.
var missingMethods = []string{"Longest", "Copy", "UnmarshalText"}

// misuse says how an expression is used in a way that a *runtime.Regexp could not be, or returns "".
func misuse(expr inspector.Cursor) string {
	expr = outsideParentheses(expr)
	kind, i := expr.ParentEdge()
	switch parent := expr.Parent().Node().(type) {
	case *ast.SelectorExpr:
		if slices.Contains(missingMethods, parent.Sel.Name) {
			return "is given to " + parent.Sel.Name
		}
		return ""
	case *ast.BinaryExpr:
		if isNamed(parent.X, "nil") || isNamed(parent.Y, "nil") {
			return ""
		}
	case *ast.UnaryExpr:
		return "has its address taken"
	case *ast.RangeStmt:
		return "is assigned again"
	case *ast.AssignStmt:
		if kind == edge.AssignStmt_Lhs {
			return "is assigned again"
		}
		if isNamed(parent.Lhs[min(i, len(parent.Lhs)-1)], "_") {
			return ""
		}
	}
	return usedAsValue
}

func isNamed(expr ast.Expr, name string) bool {
	ident, ok := ast.Unparen(expr).(*ast.Ident)
	return ok && ident.Name == name
}
