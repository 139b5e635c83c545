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
// Code that is generated for the node type walks the tree once, and gives each node a slot in an array,
// with a node's children side by side. The [BURS] engine labels during that walk. [DP] and [Watson]
// then go through the slots backward, and so meet children before their parents.
package tree
