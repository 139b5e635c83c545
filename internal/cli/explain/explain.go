// Package explain is the verb that describes how each block is searched.
package explain

import (
	"flag"
	"io"
	"os"
	"strings"

	"github.com/matchgen/matchgen/gen"
	"github.com/matchgen/matchgen/internal/cli"
	"github.com/matchgen/matchgen/internal/progress"
	"github.com/matchgen/matchgen/spec"
)

// Verb is "matchgen explain".
var Verb = cli.Verb{
	Name:    "explain",
	Usage:   "[-dot] [-tags LIST] SPEC [BLOCK]",
	Summary: "show each block's engine, why it won, and its tables",
	Help: `Costs are the planner's estimates, not measurements. To see an automaton:

	matchgen explain -dot alerts.match Alerts | dot -Tsvg > alerts.svg`,
	Setup: func(flags *flag.FlagSet) cli.Action {
		dot := flags.Bool("dot", false, "print the trie or automaton as a graph for Graphviz")
		var loader spec.Loader
		cli.TagsFlag(flags, &loader)
		return func(args []string) int {
			if len(args) < 1 || len(args) > 2 {
				return cli.UsageError("explain", "explain takes a spec and at most one block")
			}
			if *dot {
				return explain(loader, args[0], args[1:], (*gen.Plan).Dot)
			}
			return explain(loader, args[0], args[1:], (*gen.Plan).Explain)
		}
	},
}

// explain prints a description of each block of a spec, or of the one named.
func explain(loader spec.Loader, path string, named []string, describe func(*gen.Plan) string) int {
	file, ds := loader.Load(path)
	if !cli.Report(ds) {
		return cli.ExitError
	}
	blocks := file.Blocks
	if len(named) > 0 {
		block, err := cli.NamedBlock(file, named[0])
		if err != nil {
			return cli.Fail(err)
		}
		blocks = []spec.Block{block}
	}
	status := progress.Start(os.Stderr)
	plans, ds := cli.Compile(file, blocks, status)
	status.Stop()
	var descriptions []string
	for _, p := range plans {
		descriptions = append(descriptions, describe(p))
	}
	if _, err := io.WriteString(os.Stdout, strings.Join(descriptions, "\n")); err != nil {
		return cli.Fail(err)
	}
	if !cli.Report(ds) {
		return cli.ExitError
	}
	return cli.ExitOK
}
