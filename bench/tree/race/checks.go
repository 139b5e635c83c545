package race

import (
	"fmt"
	"go/ast"
	"go/token"
	"slices"
	"strings"
)

// A Check is a lint rule, as a template with a guard and as written by hand.
type Check struct {
	Rule  string
	holds func(ast.Node) bool
}

// FewChecks are the rules that inspectFew finds by hand.
var FewChecks = []Check{
	{Rule: `ast.CallExpr(Fun=ast.SelectorExpr(Sel=f:ast.Ident), Args=[_, _...]) if { f.Name == "Println" }`},
	{Rule: `ast.BinaryExpr(X=a:ast.Ident, Y=b:ast.Ident) if { a.Name == b.Name }`},
	{Rule: `ast.IfStmt(Body=ast.BlockStmt(List=[]))`},
}

func inspectFew(found *Findings, root ast.Node) {
	ast.Inspect(root, func(node ast.Node) bool {
		switch n := node.(type) {
		case *ast.CallExpr:
			if f, ok := n.Fun.(*ast.SelectorExpr); ok && len(n.Args) > 0 && f.Sel.Name == "Println" {
				found.Add(0, n.Pos())
			}
		case *ast.BinaryExpr:
			if a, ok := n.X.(*ast.Ident); ok && isIdent(n.Y, a.Name) {
				found.Add(1, n.Pos())
			}
		case *ast.IfStmt:
			if len(n.Body.List) == 0 {
				found.Add(2, n.Pos())
			}
		}
		return true
	})
}

// inspectMany only serves to check the answers, so it need not be fast.
func inspectMany(found *Findings, root ast.Node) {
	ast.Inspect(root, func(n ast.Node) bool {
		for i, check := range ManyChecks {
			if check.holds(n) {
				found.Add(i, n.Pos())
			}
		}
		return true
	})
}

func isIdent(e ast.Expr, name string) bool {
	id, ok := e.(*ast.Ident)
	return ok && id.Name == name
}

func is[T ast.Node](n ast.Node) bool {
	_, ok := n.(T)
	return ok
}

// family returns a check for each of some words, at nodes of one type.
func family[T ast.Node](rule, words string, holds func(n T, word string) bool) (checks []Check) {
	for word := range strings.FieldsSeq(words) {
		checks = append(checks, Check{fmt.Sprintf(rule, word), func(node ast.Node) bool {
			n, ok := node.(T)
			return ok && holds(n, word)
		}})
	}
	return checks
}

func calls(pkg, functions string) []Check {
	rule := `ast.CallExpr(Fun=ast.SelectorExpr(X=p:ast.Ident, Sel=f:ast.Ident), Args=[_, _...]) if { p.Name == "` +
		pkg + `" && f.Name == %q }`
	return family(rule, functions, func(n *ast.CallExpr, name string) bool {
		f, ok := n.Fun.(*ast.SelectorExpr)
		return ok && isIdent(f.X, pkg) && f.Sel.Name == name && len(n.Args) > 0
	})
}

var operatorNames = map[token.Token]string{
	token.ADD: "ADD", token.SUB: "SUB", token.MUL: "MUL", token.QUO: "QUO", token.REM: "REM",
	token.SHL: "SHL", token.SHR: "SHR", token.OR: "OR", token.XOR: "XOR", token.LSS: "LSS",
}

// ManyChecks are a hundred rules of the kinds that linters have, at nodes both rare and common.
var ManyChecks = slices.Concat(
	calls("fmt", "Sprint Sprintf Sprintln Errorf Print Printf Println Fprint Sscan Sscanf"),
	calls("strings", "Title Replace Index IndexByte Compare ToLower ToUpper Split Trim TrimLeft"),
	calls("os", "Exit Setenv Chdir Remove RemoveAll Create Open Chmod Mkdir Rename"),
	calls("sort", "Ints Strings Slice Sort Stable"),
	calls("time", "Sleep Tick After Parse Since"),
	family(`ast.CallExpr(Fun=ast.SelectorExpr(Sel=f:ast.Ident), Args=[]) if { f.Name == %q }`,
		"Lock Unlock RLock RUnlock Close Flush Sync Stop Wait Done Error String Bytes Reset Len",
		func(n *ast.CallExpr, name string) bool {
			f, ok := n.Fun.(*ast.SelectorExpr)
			return ok && f.Sel.Name == name && len(n.Args) == 0
		}),
	family(`ast.BinaryExpr(Y=c:ast.BasicLit) if { n.Op == token.%s && c.Value == "0" }`,
		"ADD SUB MUL QUO REM SHL SHR OR XOR LSS",
		func(n *ast.BinaryExpr, name string) bool {
			c, ok := n.Y.(*ast.BasicLit)
			return ok && operatorNames[n.Op] == name && c.Value == "0"
		}),
	family(`ast.AssignStmt(Lhs=[ast.Ident], Rhs=[ast.CallExpr(Fun=f:ast.Ident)]) if { f.Name == %q }`,
		"append make new len cap copy recover min max complex",
		func(n *ast.AssignStmt, name string) bool {
			call, ok := n.Rhs[0].(*ast.CallExpr)
			return ok && len(n.Lhs) == 1 && len(n.Rhs) == 1 && is[*ast.Ident](n.Lhs[0]) && isIdent(call.Fun, name)
		}),
	family(`ast.IfStmt(Cond=ast.BinaryExpr(X=x:ast.Ident), `+
		`Body=ast.BlockStmt(List=[ast.ReturnStmt]), Else=nil) if { x.Name == %q }`,
		"err e n i x v s r p c",
		func(n *ast.IfStmt, name string) bool {
			cond, ok := n.Cond.(*ast.BinaryExpr)
			return ok && isIdent(cond.X, name) && len(n.Body.List) == 1 && is[*ast.ReturnStmt](n.Body.List[0]) &&
				n.Else == nil
		}),
	family(`ast.CompositeLit(Type=ast.SelectorExpr(Sel=t:ast.Ident)) if { t.Name == %q }`,
		"Mutex Client Server Config Buffer",
		func(n *ast.CompositeLit, name string) bool {
			t, ok := n.Type.(*ast.SelectorExpr)
			return ok && t.Sel.Name == name
		}),
	family(`(ast.ForStmt|ast.RangeStmt)(Body=ast.BlockStmt(List=[ast.%s, _...]))`,
		"DeferStmt GoStmt ReturnStmt SelectStmt BranchStmt",
		func(n ast.Stmt, name string) bool {
			body := &ast.BlockStmt{}
			if loop, ok := n.(*ast.ForStmt); ok {
				body = loop.Body
			} else if loop, ok := n.(*ast.RangeStmt); ok {
				body = loop.Body
			}
			return len(body.List) > 0 && fmt.Sprintf("%T", body.List[0]) == "*ast."+name
		}),
	family(`ast.Ident if { n.Name == %q }`, "self this l O println",
		func(n *ast.Ident, name string) bool { return n.Name == name }),
)
