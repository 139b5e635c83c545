// Package sums is a small generated selector, for the examples of package runtime/tree.
package sums

//go:generate go tool matchgen sums.match

// An Op is an operator.
type Op int

// The operators. No rule covers Mul.
const (
	Const Op = iota
	Add
	Mul
)

// A Node is a node of an expression.
type Node struct {
	Op   Op
	Val  int
	Kids []*Node
}
