package main

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"strconv"
)

// An Op is the operator of a node.
type Op int

// The operators.
const (
	Const Op = iota
	Var
	Load
	Neg
	Add
	Sub
	Mul
)

// A Node is an expression.
type Node struct {
	Op          Op
	Value       int64 // of a Const, or the number of a Var
	Left, Right *Node
}

// Parse reads an expression in Go's syntax.
func Parse(source string) (*Node, error) {
	expr, err := parser.ParseExpr(source)
	if err != nil {
		return nil, fmt.Errorf("in %q: %w", source, err)
	}
	var c converter
	return c.node(expr), c.err
}

// A converter turns Go's syntax trees into nodes, and keeps an error if it meets one.
type converter struct{ err error }

func (c *converter) node(expr ast.Expr) *Node {
	switch e := ast.Unparen(expr).(type) {
	case *ast.BasicLit:
		if value, err := strconv.ParseInt(e.Value, 0, 64); err == nil {
			return &Node{Op: Const, Value: value}
		}
	case *ast.Ident:
		if letter := e.Name[0]; len(e.Name) == 1 && 'a' <= letter && letter <= 'z' {
			return &Node{Op: Var, Value: int64(letter - 'a')}
		}
	case *ast.StarExpr:
		return &Node{Op: Load, Left: c.node(e.X)}
	case *ast.IndexExpr:
		return &Node{Op: Load, Left: &Node{Op: Add, Left: c.node(e.X), Right: c.node(e.Index)}}
	case *ast.UnaryExpr:
		if e.Op == token.SUB {
			return &Node{Op: Neg, Left: c.node(e.X)}
		}
	case *ast.BinaryExpr:
		if op, ok := map[token.Token]Op{token.ADD: Add, token.SUB: Sub, token.MUL: Mul}[e.Op]; ok {
			return &Node{Op: op, Left: c.node(e.X), Right: c.node(e.Y)}
		}
	}
	c.err = fmt.Errorf("cannot compile %s", types.ExprString(expr))
	return nil
}
