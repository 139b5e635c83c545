package migrate

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/matchgen/matchgen/internal/cli/generate"
)

// Go initializes next the first variable that waits for no other. A regexp that moves is declared
// in a generated file, so a variable that depends on it may come to wait, and be overtaken. This
// file finds where that could change what a program does.

// An effect is how far an initializer deals with the rest of the program.
type effect int

const (
	inert effect = iota // the same whenever it runs
	reads               // reads a variable
	acts                // may do anything
)

// An initializer is the expression that gives package-level variables their values.
type initializer struct {
	*types.Initializer
	path   string
	effect effect
	needs  map[ast.Node]bool // the initializers and functions that it refers to, at any remove, and itself
}

// keepInitializationOrder leaves each call whose move could swap two initializers that may notice.
func (u *unit) keepInitializationOrder(calls []*call) {
	initializers := u.noticeableInitializers(calls)
	for _, c := range calls {
		if !c.moves() || !slices.Contains(u.files, c.file) {
			continue
		}
		// By the end of the call's file and of its output, the regexp is ready either way.
		last := slices.MaxFunc([]string{c.file.path, generate.DefaultOutput(c.file.path)}, compareFiles)
		early := slices.DeleteFunc(slices.Clone(initializers), func(i *initializer) bool {
			return compareFiles(i.path, last) > 0
		})
		if x, y := swappable(early, c); x != nil {
			c.reason = fmt.Sprintf("moving it could change the order in which %s and %s are initialized",
				x.Lhs[0].Name(), y.Lhs[0].Name())
		}
	}
}

// swappable returns an initializer that needs the call, and another whose order with it may change and matter.
func swappable(initializers []*initializer, c *call) (x, y *initializer) {
	for i, x := range initializers {
		if !x.needsCall(c) {
			continue
		}
		for j, y := range initializers {
			isAhead := j < i && (compareFiles(y.path, x.path) < 0 || y.path == x.path && y.Rhs.Pos() < x.Rhs.Pos())
			if !isAhead && !x.needs[y.Rhs] && !y.needs[x.Rhs] && max(x.effect, y.effect) == acts {
				return x, y
			}
		}
	}
	return nil, nil
}

func (i *initializer) needsCall(c *call) bool {
	for enclosing := range c.cursor.Enclosing() {
		if i.needs[enclosing.Node()] {
			return true
		}
	}
	return false
}

// noticeableInitializers returns those that are not inert, in the order in which they run.
func (u *unit) noticeableInitializers(calls []*call) (all []*initializer) {
	g := newReferences(u)
	for _, c := range calls {
		if c.moves() && c.isGlobal {
			g.fixed[u.info.Defs[c.variable]] = true
		}
	}
	for _, i := range u.info.InitOrder {
		if effect := g.effectOf(i.Rhs); effect != inert {
			path := u.build.positions.File(i.Rhs.Pos()).Name()
			all = append(all, &initializer{i, path, effect, g.closure(i.Rhs)})
		}
	}
	return all
}

// references is the graph of what a unit's initializers and functions refer to.
type references struct {
	info    *types.Info
	nodes   map[types.Object]ast.Node // a variable's initializer, or a function's declaration
	edges   map[ast.Node][]ast.Node
	effects map[ast.Node]effect   // of calling a function
	fixed   map[types.Object]bool // variables that are known never to change
}

func newReferences(u *unit) *references {
	g := &references{
		info: u.info, nodes: map[types.Object]ast.Node{}, edges: map[ast.Node][]ast.Node{},
		effects: map[ast.Node]effect{}, fixed: map[types.Object]bool{},
	}
	for _, i := range u.info.InitOrder {
		for _, variable := range i.Lhs {
			g.nodes[variable] = i.Rhs
		}
	}
	for _, file := range u.files {
		for _, decl := range file.syntax.Decls {
			if function, ok := decl.(*ast.FuncDecl); ok && u.info.Defs[function.Name] != nil {
				g.nodes[u.info.Defs[function.Name]] = function
			}
		}
	}
	return g
}

func (g *references) closure(root ast.Node) map[ast.Node]bool {
	reached := map[ast.Node]bool{root: true}
	for pending := []ast.Node{root}; len(pending) > 0; pending = pending[1:] {
		for _, next := range g.from(pending[0]) {
			if !reached[next] {
				reached[next], pending = true, append(pending, next)
			}
		}
	}
	return reached
}

func (g *references) from(root ast.Node) []ast.Node {
	edges, known := g.edges[root]
	if known {
		return edges
	}
	for node := range ast.Preorder(root) {
		name, _ := node.(*ast.Ident)
		object := g.info.Uses[name]
		if function, ok := object.(*types.Func); ok {
			object = function.Origin()
		}
		if target := g.nodes[object]; target != nil {
			edges = append(edges, target)
		}
	}
	g.edges[root] = edges
	return edges
}

// effectOf errs toward acts.
func (g *references) effectOf(root ast.Node) (most effect) {
	ast.Inspect(root, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.FuncLit:
			return false // it counts where it is called
		case *ast.Ident:
			if v, ok := g.info.Uses[node].(*types.Var); ok && isPackageLevel(v) && !g.fixed[v] {
				most = max(most, reads)
			}
		case *ast.UnaryExpr:
			if node.Op == token.ARROW {
				most = acts
			}
		case *ast.CallExpr:
			most = max(most, g.effectOfCall(node))
		case *ast.AssignStmt:
			if slices.ContainsFunc(node.Lhs, g.isShared) {
				most = acts
			}
		case *ast.IncDecStmt:
			if g.isShared(node.X) {
				most = acts
			}
		case *ast.RangeStmt:
			switch g.info.TypeOf(node.X).Underlying().(type) {
			case *types.Basic, *types.Slice, *types.Array, *types.Map:
				if node.Tok == token.ASSIGN {
					most = acts
				}
			default:
				most = acts
			}
		case *ast.SendStmt, *ast.GoStmt:
			most = acts
		}
		return most != acts
	})
	return most
}

// isShared reports whether an assignment to the target may be seen outside its function.
func (g *references) isShared(target ast.Expr) bool {
	name, ok := target.(*ast.Ident)
	return !ok || isPackageLevel(g.info.Uses[name])
}

// effectOfCall leaves out the effects of the arguments.
func (g *references) effectOfCall(call *ast.CallExpr) effect {
	if g.info.Types[call.Fun].IsType() {
		return inert
	}
	switch callee := typeutil.Callee(g.info, call).(type) {
	case *types.Builtin:
		if slices.Contains(inertBuiltins, callee.Name()) {
			return inert
		}
	case *types.Func:
		if decl, ok := g.nodes[callee.Origin()].(*ast.FuncDecl); ok && decl.Body != nil {
			if _, known := g.effects[decl]; !known {
				g.effects[decl] = acts // for a recursive call
				g.effects[decl] = g.effectOf(decl.Body)
			}
			return g.effects[decl]
		}
		if isInertFunction(callee) && (callee.Pkg().Path() == "sync" || !slices.ContainsFunc(call.Args, g.mayRunCode)) {
			return inert
		}
	}
	return acts
}

// mayRunCode reports whether an argument could give a library function something to call.
func (g *references) mayRunCode(argument ast.Expr) bool {
	t := g.info.TypeOf(argument)
	if slice, ok := t.(*types.Slice); ok {
		t = slice.Elem()
	}
	_, isBasic := t.(*types.Basic)
	return !isBasic
}

var inertBuiltins = strings.Fields("cap complex imag len make max min new real Alignof Offsetof Sizeof")

// inertFunctions holds prefixes of the full names of standard functions whose order among initializers
// makes no difference. Flags are sorted by name, whenever they were defined.
var inertFunctions = strings.Fields(`errors.New fmt.Errorf fmt.Sprint regexp. (*regexp.Regexp).Find
	(*regexp.Regexp).Match (*regexp.Regexp).Num (*regexp.Regexp).Replace (*regexp.Regexp).S strings. strconv.Itoa
	strconv.Quote reflect.TypeFor sync.Once flag.Bool flag.Duration flag.Float64 flag.Int flag.String flag.Uint`)

func isInertFunction(f *types.Func) bool {
	name := f.FullName()
	return slices.ContainsFunc(inertFunctions, func(prefix string) bool { return strings.HasPrefix(name, prefix) })
}
