package main

import (
	"flag"
	"os"

	"github.com/matchgen/matchgen/internal/textfile"
	"github.com/matchgen/matchgen/spec"
	"github.com/matchgen/matchgen/templates"
)

var importVerb = verb{
	name: "import", usage: "[-go] [-name NAME] [-pkg NAME] FILE", summary: "print an iburg or lburg grammar as a tree block",
	help: `
Import prints an iburg or lburg grammar as a tree block, with its rules in order.
It skips the C parts. Templates, rule numbers and costs written in C become
comments, and each such cost gets a warning. To start a package from a grammar:

	matchgen import x86.md > x86.match
	matchgen import -go x86.md > ops.go`,
	setup: func(flags *flag.FlagSet) action {
		asGo := flags.Bool("go", false, "print Go instead: the operator constants, a node type, and the templates or rule numbers")
		name := flags.String("name", "Select", "the `NAME` of the block")
		pkg := flags.String("pkg", "main", "the package `NAME`, for -go")
		return func(args []string) int {
			switch {
			case len(args) != 1:
				return usageError("import", "import takes one file")
			case !isPackageName(*name):
				return usageError("import", "-name %q is not a Go identifier", *name)
			case !isPackageName(*pkg):
				return usageError("import", "-pkg %q is not a valid package name", *pkg)
			}
			source, err := textfile.Read(args[0])
			if err != nil {
				report(spec.Diagnostics{{Pos: spec.Pos{File: args[0]}, Message: err.Error()}})
				return exitError
			}
			grammar, ds := spec.ImportBurg(args[0], source, *name)
			if !report(ds) {
				return exitError
			}
			text := []byte(grammar.Spec())
			if *asGo {
				text, err = templates.Burg(*pkg, grammar)
			}
			if err == nil {
				_, err = os.Stdout.Write(text)
			}
			if err != nil {
				return fail(err)
			}
			return exitOK
		}
	},
}
