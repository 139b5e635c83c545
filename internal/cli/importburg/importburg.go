// Package importburg is the verb import, which translates iburg and lburg grammars.
package importburg

import (
	"flag"
	"os"

	"github.com/matchgen/matchgen/internal/cli"
	"github.com/matchgen/matchgen/internal/textfile"
	"github.com/matchgen/matchgen/spec"
	"github.com/matchgen/matchgen/templates"
)

// Verb is "matchgen import".
var Verb = cli.Verb{
	Name:    "import",
	Usage:   "[-go] [-name NAME] [-pkg NAME] FILE",
	Summary: "print an iburg or lburg grammar as a tree block",
	Help: `
Import prints an iburg or lburg grammar as a tree block, with its rules in order.
It skips the C parts. Templates, rule numbers and costs written in C become
comments, and each such cost gets a warning. To start a package from a grammar:

	matchgen import x86.md > x86.match
	matchgen import -go x86.md > ops.go`,
	Setup: func(flags *flag.FlagSet) cli.Action {
		asGo := flags.Bool("go", false,
			"print Go instead: the operator constants, a node type, and the templates or rule numbers")
		name := flags.String("name", "Select", "the `NAME` of the block")
		pkg := flags.String("pkg", "main", "the package `NAME`, for -go")
		return func(args []string) int {
			switch {
			case len(args) != 1:
				return cli.UsageError("import", "import takes one file")
			case !cli.IsPackageName(*name):
				return cli.UsageError("import", "-name %q is not a Go identifier", *name)
			case !cli.IsPackageName(*pkg):
				return cli.UsageError("import", "-pkg %q is not a valid package name", *pkg)
			}
			source, err := textfile.Read(args[0])
			if err != nil {
				cli.Report(spec.Diagnostics{{Pos: spec.Pos{File: args[0]}, Message: err.Error()}})
				return cli.ExitError
			}
			grammar, ds := spec.ImportBurg(args[0], source, *name)
			if !cli.Report(ds) {
				return cli.ExitError
			}
			text := []byte(grammar.Spec())
			if *asGo {
				text, err = templates.Burg(*pkg, grammar)
			}
			if err == nil {
				_, err = os.Stdout.Write(text)
			}
			if err != nil {
				return cli.Fail(err)
			}
			return cli.ExitOK
		}
	},
}
