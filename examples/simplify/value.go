package main

import (
	"fmt"
	"io"
)

// An Op is the operator of a value.
type Op uint8

// The operators. Arithmetic wraps around, as for int64.
const (
	Const Op = iota
	Param
	Neg
	Add
	Sub
	Mul
	Trips // how often "for range x" runs: x, or 0 if that is negative
	Phi   // a variable inside a loop: its value before the loop, and at the end of the body
	After // the same after the loop: its value inside, and the loop's Trips
)

func (op Op) String() string {
	return [...]string{"Const", "Param", "Neg", "Add", "Sub", "Mul", "Trips", "Phi", "After"}[op]
}

// A Value is a node of a graph in SSA form. All that use a value share it, and each Phi closes a cycle.
type Value struct {
	Op   Op
	Args []*Value
	Int  int64  // of a Const
	Name string // of a Param
	Loop int    // of a Phi or an After, from 1
}

// A Graph makes values. It has one for each constant, so equal constants are ==.
type Graph struct {
	constants map[int64]*Value
	loops     int
}

// New returns a value with arguments.
func (*Graph) New(op Op, args ...*Value) *Value { return &Value{Op: op, Args: args} }

// Const returns the value of a constant.
func (g *Graph) Const(n int64) *Value {
	if g.constants == nil {
		g.constants = map[int64]*Value{}
	}
	if g.constants[n] == nil {
		g.constants[n] = &Value{Op: Const, Int: n}
	}
	return g.constants[n]
}

// list prints a line for each value that the result needs.
func list(out io.Writer, result *Value) {
	names := map[*Value]string{}
	var lines []*Value
	name := func(v *Value) string {
		switch {
		case v.Op == Const:
			return fmt.Sprint(v.Int)
		case v.Op == Param:
			return v.Name
		case names[v] == "":
			lines = append(lines, v)
			names[v] = fmt.Sprint("v", len(lines))
		}
		return names[v]
	}
	fmt.Fprintln(out, "\treturn", name(result))
	for i := 0; i < len(lines); i++ {
		fmt.Fprintf(out, "\t%s = %v", name(lines[i]), lines[i].Op)
		for _, arg := range lines[i].Args {
			fmt.Fprint(out, " ", name(arg))
		}
		if loop := lines[i].Loop; loop > 0 {
			fmt.Fprintf(out, " (loop %d)", loop)
		}
		fmt.Fprintln(out)
	}
}
