package main

import (
	"flag"
	"os"
	"strings"

	"github.com/matchgen/matchgen/internal/atomicfile"
	"github.com/matchgen/matchgen/internal/progress"
	"github.com/matchgen/matchgen/spec"
	"github.com/matchgen/matchgen/templates"
)

var generateVerb = verb{
	name: "generate", usage: "[-pkg NAME] SPEC...", summary: "write NAME_match.go beside each spec",
	setup: func(flags *flag.FlagSet) action {
		pkg := flags.String("pkg", "main", "the package `NAME`")
		return func(paths []string) int {
			for _, path := range paths {
				status := progress.Start(os.Stderr)
				file, ds := spec.Load(path)
				plans, more := compile(file, file.Blocks, status)
				if status.Stop(); !report(append(ds, more...)) {
					return exitError
				}
				source, err := templates.File(*pkg, file, plans)
				if err == nil {
					err = atomicfile.Write(strings.TrimSuffix(path, ".match")+"_match.go", source)
				}
				if err != nil {
					return fail(err)
				}
			}
			return exitOK
		}
	},
}
