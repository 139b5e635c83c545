// Lint is a go/analysis linter whose checks are the rules of a tree block. It takes packages as go vet
// does, and with -fix it applies its suggestions.
//
//	go run ./examples/lint ./examples/lint/testdata/src/sample
package main

import (
	"go/ast"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/analysis/singlechecker"
)

//go:generate go tool matchgen checks.match

var analyzer = &analysis.Analyzer{
	Name: "lint",
	Doc:  "report code that has no effect, or that has a plainer form",
	Run: func(pass *analysis.Pass) (any, error) {
		for _, file := range pass.Files {
			if !ast.IsGenerated(file) {
				Checks.Visit(Pass{pass}, file)
			}
		}
		return nil, nil
	},
}

func main() { singlechecker.Main(analyzer) }
