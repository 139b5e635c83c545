// Package trees holds what the generator wrote for testdata/frozen.match: a tree block for every mode,
// engine and table. Users have checked in files like frozen.go, so it is never generated again, and its
// test must pass with every later runtime.
package trees

type operator int

const (
	number operator = iota
	neg
	add
	call
	unknown
)

type node struct {
	op    operator
	value int
	kids  []*node
}

// An index is a node that is no pointer. It stands for a row of indexed.
type index int

var indexed = [][]index{{1}, {2}, {0}}

func (index) op() operator    { return neg }
func (i index) kids() []index { return indexed[i] }

// An expr has its operator in its type.
type expr interface{ isExpr() }

type (
	leaf  struct{ value int }
	minus struct{ X expr }
	list  struct{ Items []expr }
)

func (*leaf) isExpr()  {}
func (*minus) isExpr() {}
func (*list) isExpr()  {}
