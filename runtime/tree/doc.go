// Package tree is the API of the code selectors that matchgen generates from tree blocks.
//
// Given this spec,
//
//	tree Select (node=*Node, op=Op, kids=Kids, context=*Asm) {
//		type reg Register
//		reg -> Add(x:reg, c:Const) cost 1 if { c.Val < 128 } do { return ctx.AddImm(x, c.Val) }
//		reg -> Add(x:reg, y:reg)   cost 1 do { return ctx.Add(x, y) }
//		reg -> c:Const             cost 1 do { return ctx.Load(c.Val) }
//	}
//
// Select.ReduceReg(asm, root) runs the actions of the cheapest cover of a tree, and
// Select.Label(root) returns the tree's [Labels]:
//
//	labels := Select.Label(root)
//	cost, ok := labels.Cost(SelectReg)
//	for node, rule := range labels.Cover(SelectReg) {
//		fmt.Println(node.Op, rule)
//	}
//
// Programs use only [Labels] and [Error]. The other names serve generated code.
//
// Labelling takes two passes, and neither recurses. The first, which is generated for the node
// type, lays the tree out breadth first in an array of slots. The second is an engine, [BURS], [DP]
// or [Watson], which goes through the slots backward and so meets children before their parents.
package tree
