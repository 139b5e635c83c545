// Exprc compiles integer expressions for a small machine with addressing modes and immediates, and
// prints the instructions that a tree block selects. Given no arguments, it compiles a built-in sample.
//
//	go run ./examples/exprc 'a[i*8+16] * 4 - b'
//
// An expression has +, -, *, constants, the variables a to z, and *p and p[i] to load from memory.
package main

import (
	"fmt"
	"io"
	"os"
)

//go:generate go tool matchgen select.match

var sample = []string{"*(a + i*8 + 16)", "x*4 + y[i] - 100000", "p + q*2 + 5"}

func main() {
	if err := run(os.Args[1:], os.Stdout); err != nil {
		fmt.Fprintln(os.Stderr, "exprc:", err)
		os.Exit(1)
	}
}

func run(expressions []string, out io.Writer) error {
	if len(expressions) == 0 {
		expressions = sample
	}
	for _, source := range expressions {
		root, err := Parse(source)
		if err != nil {
			return err
		}
		var asm Assembler
		result, err := Select.ReduceReg(&asm, root)
		if err != nil {
			return err
		}
		cycles, _ := Select.Label(root).Cost(SelectReg)
		fmt.Fprintf(out, "%s is in %v at a cost of %d:\n", source, result, cycles)
		for _, instruction := range asm.Code {
			fmt.Fprintf(out, "\t%v\n", instruction)
		}
	}
	return nil
}
