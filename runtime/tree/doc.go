// Package tree is the API of the code that matchgen generates from tree blocks.
//
// # What programs use
//
// Two types: the [Labels] that a selector's Label method returns, and the [Error] of a selector or a
// rewriter. Given this spec,
//
//	tree Select (node=*Node, op=Op, kids=Kids, context=*Asm) {
//		type reg Register
//		reg -> Add(x:reg, c:Const) cost 1 if { c.Val < 128 } do { return ctx.AddImm(x, c.Val) }
//		reg -> Add(x:reg, y:reg)   cost 1 do { return ctx.Add(x, y) }
//		reg -> c:Const             cost 1 do { return ctx.Load(c.Val) }
//	}
//
// Select.ReduceReg(asm, root) runs the actions of the cheapest cover of a tree, and Select.Label(root)
// tells what that is:
//
//	labels := Select.Label(root)
//	cost, ok := labels.Cost(SelectReg)
//	for node, rule := range labels.Cover(SelectReg) {
//		fmt.Println(node.Op, Select.Name(rule))
//	}
//
// A block with mode=visit has the method Visit, and one with mode=rewrite has Rewrite. Calling them
// needs no name from here.
//
// # What generated code uses
//
// All the other names. A selector walks the tree once and gives each node a slot in a [Layout], with a
// node's children side by side. The engines [Eager] and [Lazy] label during that walk. [DP] and [Watson]
// then go through the slots backward, and so meet children before their parents. A visitor keeps only
// [Marks], and a rewriter is driven by a [Rewriter].
package tree
