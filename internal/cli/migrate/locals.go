package migrate

import (
	"go/ast"
	"go/constant"
	"go/types"
	"strconv"
	"unicode/utf8"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"
)

// localConstants writes out the constants of a function in patterns that move to package level.
type localConstants struct {
	editor *editor
	calls  []*call // those of one top-level declaration
	gone   map[types.Object]bool
}

func newLocalConstants(e *editor, calls []*call) *localConstants {
	return &localConstants{e, calls, map[types.Object]bool{}}
}

// writeOut returns the source of a pattern with each local constant replaced by its value. It removes
// the declaration of one that only such patterns use, and returns its comments.
func (l *localConstants) writeOut(pattern ast.Expr) (source string, comments []string, err error) {
	e := l.editor
	inner := &editor{file: e.file}
	for node := range ast.Preorder(pattern) {
		name, _ := node.(*ast.Ident)
		local, ok := e.info().Uses[name].(*types.Const)
		if !ok || !isLocal(local) {
			continue
		}
		value := literal(e.info().Types[name].Value)
		if statement, line, ok := l.plainDeclaration(local); ok {
			value = e.source(line.Values[0])
			if whole := l.wholeSpan(statement); !l.gone[local] && l.onlyPatternsUse(local, statement) {
				l.gone[local] = true
				comments = append(comments, e.commentsIn(whole, e.spanOf(line.Values[0]))...)
				e.remove(whole)
			}
		}
		inner.replace(e.spanOf(name), value)
	}
	source, err = inner.apply(e.spanOf(pattern))
	return source, comments, err
}

// plainDeclaration finds a statement that declares only the constant, as string literals alone.
func (l *localConstants) plainDeclaration(c *types.Const) (statement inspector.Cursor, line *ast.ValueSpec, ok bool) {
	name, ok := l.editor.root.FindByPos(c.Pos(), c.Pos()+1)
	if !ok || !declaresVariable(name) {
		return statement, nil, false
	}
	line = name.Parent().Node().(*ast.ValueSpec)
	group := name.Parent().Parent()
	if len(group.Node().(*ast.GenDecl).Specs) > 1 || len(line.Names) > 1 || line.Type != nil {
		return statement, nil, false
	}
	for node := range ast.Preorder(line.Values[0]) {
		if _, isName := node.(*ast.Ident); isName {
			return statement, nil, false
		}
	}
	return group.Parent(), line, c.Val().Kind() == constant.String
}

func (l *localConstants) wholeSpan(statement inspector.Cursor) span {
	group := statement.Node().(*ast.DeclStmt).Decl.(*ast.GenDecl)
	return l.editor.withComments(group.Doc, group, group.Specs[0].(*ast.ValueSpec).Comment)
}

func (l *localConstants) onlyPatternsUse(local *types.Const, statement inspector.Cursor) bool {
	if statement.ParentEdgeKind() == edge.LabeledStmt_Stmt {
		return false
	}
next:
	for name := range statement.Parent().Preorder((*ast.Ident)(nil)) {
		if l.editor.info().Uses[name.Node().(*ast.Ident)] != local {
			continue
		}
		for _, c := range l.calls {
			if c.cursor.Contains(name) {
				continue next
			}
		}
		return false
	}
	return true
}

// literal spells a constant's value.
func literal(value constant.Value) string {
	if value.Kind() == constant.Int {
		// Go vet accepts string('a'), but not string(97).
		if n, exact := constant.Int64Val(value); exact && int64(rune(n)) == n && utf8.ValidRune(rune(n)) {
			return strconv.QuoteRune(rune(n))
		}
	}
	if value.Kind() != constant.String {
		return "(" + value.ExactString() + ")"
	}
	text := constant.StringVal(value)
	if strconv.CanBackquote(text) {
		return "`" + text + "`"
	}
	return strconv.Quote(text)
}
