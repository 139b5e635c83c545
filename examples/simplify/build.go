package main

import (
	"fmt"
	"go/ast"
	"go/token"
	"maps"
	"strconv"
)

// A builder turns one function into a graph. After an error it goes on with zeros.
type builder struct {
	*Graph
	positions *token.FileSet
	variables map[string]*Value
	err       error
}

var binaryOps = map[token.Token]Op{
	token.ADD: Add, token.SUB: Sub, token.MUL: Mul, token.ADD_ASSIGN: Add, token.SUB_ASSIGN: Sub, token.MUL_ASSIGN: Mul,
}

// build returns the value that a function returns.
func build(g *Graph, positions *token.FileSet, f *ast.FuncDecl) (*Value, error) {
	b := &builder{Graph: g, positions: positions, variables: map[string]*Value{}}
	for _, field := range f.Type.Params.List {
		for _, name := range field.Names {
			b.variables[name.Name] = &Value{Op: Param, Name: name.Name}
		}
	}
	if f.Body != nil && len(f.Body.List) > 0 {
		last := len(f.Body.List) - 1
		if end, ok := f.Body.List[last].(*ast.ReturnStmt); ok && len(end.Results) == 1 {
			b.statements(f.Body.List[:last])
			result := b.expression(end.Results[0])
			return result, b.err
		}
	}
	b.fail(f, "the function must end by returning one value")
	return nil, b.err
}

func (b *builder) fail(at ast.Node, message string) *Value {
	if b.err == nil {
		b.err = fmt.Errorf("%v: %s", b.positions.Position(at.Pos()), message)
	}
	return b.Const(0)
}

func (b *builder) statements(list []ast.Stmt) {
	for _, s := range list {
		if loop, ok := s.(*ast.RangeStmt); ok && loop.Key == nil {
			b.loop(loop)
		} else if a, ok := s.(*ast.AssignStmt); ok && len(a.Lhs) == 1 && len(a.Rhs) == 1 {
			b.assign(a)
		} else {
			b.fail(s, `a statement must assign one variable, or be "for range n"`)
		}
	}
}

func (b *builder) assign(a *ast.AssignStmt) {
	target, isName := a.Lhs[0].(*ast.Ident)
	value := b.expression(a.Rhs[0])
	switch op, combines := binaryOps[a.Tok]; {
	case !isName:
		b.fail(a, "only a variable can be assigned")
	case combines:
		b.variables[target.Name] = b.New(op, b.expression(target), value)
	case a.Tok == token.DEFINE && b.variables[target.Name] != nil:
		b.fail(a, target.Name+" is already declared")
	case a.Tok == token.DEFINE || a.Tok == token.ASSIGN && b.variables[target.Name] != nil:
		b.variables[target.Name] = value
	default:
		b.fail(a, "cannot assign "+target.Name+" with "+a.Tok.String())
	}
}

// loop gives every variable a Phi. The rules remove those that the loop does not change.
func (b *builder) loop(s *ast.RangeStmt) {
	b.loops++
	loop, trips, phis := b.loops, b.New(Trips, b.expression(s.X)), map[string]*Value{}
	for name, before := range b.variables {
		phis[name] = &Value{Op: Phi, Args: []*Value{before, nil}, Loop: loop}
	}
	b.variables = maps.Clone(phis)
	b.statements(s.Body.List)
	inside := b.variables
	b.variables = map[string]*Value{}
	for name, phi := range phis {
		phi.Args[1] = inside[name]
		b.variables[name] = &Value{Op: After, Args: []*Value{phi, trips}, Loop: loop}
	}
}

func (b *builder) expression(e ast.Expr) *Value {
	switch e := ast.Unparen(e).(type) {
	case *ast.Ident:
		if v := b.variables[e.Name]; v != nil {
			return v
		}
		return b.fail(e, e.Name+" is not declared")
	case *ast.BasicLit:
		if n, err := strconv.ParseInt(e.Value, 0, 64); err == nil {
			return b.Const(n)
		}
	case *ast.UnaryExpr:
		if e.Op == token.SUB {
			return b.New(Neg, b.expression(e.X))
		}
	case *ast.BinaryExpr:
		if op, ok := binaryOps[e.Op]; ok {
			return b.New(op, b.expression(e.X), b.expression(e.Y))
		}
	}
	return b.fail(e, "an expression may have only integers, variables, +, - and *")
}
