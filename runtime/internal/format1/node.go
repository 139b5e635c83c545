// Package format1 holds what format 1 of the generator wrote for testdata/frozen.match: a block for
// every engine. Users have checked in files like frozen.go, so it is never generated again, and its
// test must pass with every later runtime.
package format1

type operator int

const (
	leaf operator = iota
	add
)

type node struct {
	op    operator
	small bool
	kids  []*node
}
