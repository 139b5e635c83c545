// Package costs holds what format 1 of the generator wrote for testdata/frozen.match: a selector with
// actions, and with computed costs that its tables only partly foresee. It is never generated again.
package costs

type operator int

const (
	number operator = iota
	add
)

type node struct {
	op    operator
	value int
	kids  []*node
}
