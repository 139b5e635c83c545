// Simplify turns functions on integers into graphs with shared values and loops, rewrites those with a
// tree block, and prints the results. Given no files, it takes a built-in sample.
//
//	go run ./examples/simplify [FILE.go...]
//
// A function may have assignments, +, -, *, loops of the form "for range n", and a return at its end.
package main

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"io"
	"os"
)

//go:generate go tool matchgen rules.match

const sample = `package sample

func area(w, h int64) int64 {
	border := w + 2
	return (border - w) * h * 3
}

func count(n, step int64) int64 {
	sum := 0
	one := 1
	for range n {
		one = one*1 + (sum - sum)
		sum += step * one
	}
	return sum
}

func power(x, n int64) int64 {
	result := 1
	for range n {
		result *= x + 0
	}
	return result
}
`

func main() {
	if err := run(os.Args[1:], os.Stdout); err != nil {
		fmt.Fprintln(os.Stderr, "simplify:", err)
		os.Exit(1)
	}
}

func run(paths []string, out io.Writer) error {
	if len(paths) == 0 {
		return simplifyFile("sample.go", []byte(sample), out)
	}
	for _, path := range paths {
		source, err := os.ReadFile(path)
		if err == nil {
			err = simplifyFile(path, source, out)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func simplifyFile(path string, source []byte, out io.Writer) error {
	positions := token.NewFileSet()
	file, err := parser.ParseFile(positions, path, source, parser.SkipObjectResolution)
	if err != nil {
		return err
	}
	for _, declaration := range file.Decls {
		if f, ok := declaration.(*ast.FuncDecl); ok {
			result, err := simplify(positions, f)
			if err != nil {
				return err
			}
			fmt.Fprintf(out, "%s:\n", f.Name)
			list(out, result)
		}
	}
	return nil
}

func simplify(positions *token.FileSet, f *ast.FuncDecl) (*Value, error) {
	var g Graph
	result, err := build(&g, positions, f)
	if err != nil {
		return nil, err
	}
	return Simplify.Rewrite(&g, result)
}
