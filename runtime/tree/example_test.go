package tree_test

import (
	"errors"
	"fmt"

	"github.com/matchgen/matchgen/internal/testutil/sums"
	"github.com/matchgen/matchgen/runtime/tree"
)

// Package sums has the selector that go generate wrote for this block:
//
//	tree Select (node=*Node, op=Op, kids=Kids) {
//		reg -> Const             cost 1
//		reg -> Add(reg, reg)     cost 1
//		reg -> Add(reg, c:Const) cost 1 if { c.Val < 128 }
//	}
func ExampleLabels() {
	root := &sums.Node{Op: sums.Add, Kids: []*sums.Node{{Op: sums.Const, Val: 300}, {Op: sums.Const, Val: 7}}}
	labels := sums.Select.Label(root)
	fmt.Println(labels.Cost(sums.SelectReg))
	for _, rule := range labels.Cover(sums.SelectReg) {
		fmt.Println("rule", rule)
	}
	// Output:
	// 2 true
	// rule 0
	// rule 2
}

func ExampleError() {
	root := &sums.Node{Op: sums.Add, Kids: []*sums.Node{{Op: sums.Const}, {Op: sums.Mul}}}
	err := sums.Select.Label(root).Err(sums.SelectReg)
	if fault, ok := errors.AsType[*tree.Error[*sums.Node]](err); ok {
		fmt.Println(fault.Path, fault.Node == root.Kids[1])
	}
	// Output: [1] true
}
