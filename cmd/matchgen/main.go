package main

import (
	"cmp"
	"errors"
	"flag"
	"go/token"
	"io"
	"os"

	"github.com/matchgen/matchgen/internal/cli"
	"github.com/matchgen/matchgen/internal/cli/convert"
	"github.com/matchgen/matchgen/internal/cli/explain"
	"github.com/matchgen/matchgen/internal/cli/find"
	"github.com/matchgen/matchgen/internal/cli/generate"
	"github.com/matchgen/matchgen/internal/cli/importburg"
	"github.com/matchgen/matchgen/internal/cli/migrate"
	"github.com/matchgen/matchgen/internal/suggest"
)

// verbs returns the verbs in the order that help lists them. The first needs no name.
func verbs() []cli.Verb {
	return []cli.Verb{
		generate.Verb,
		find.Verb,
		explain.Verb,
		migrate.Verb,
		importburg.Verb,

		convert.Compress,
		convert.Decompress,
		helpVerb(),
		versionVerb,
	}
}

func main() { os.Exit(run(os.Args[1:])) }

func run(args []string) int {
	v := generate.Verb
	if len(args) > 0 {
		if named, ok := verbNamed(args[0]); ok {
			v, args = named, args[1:]
		} else if _, err := os.Stat(args[0]); err != nil && token.IsIdentifier(args[0]) {
			hint := cmp.Or(verbHint(args[0]), suggest.FileHint(args[0]))
			return cli.UsageError(v.Name, "%q is neither a verb nor a file%s", args[0], hint)
		}
	}
	flags := flag.NewFlagSet(v.Name, flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	act := v.Setup(flags)
	args, err := parseFlags(flags, args)
	switch {
	case errors.Is(err, flag.ErrHelp):
		printHelp(v)
		return cli.ExitOK
	case err != nil:
		return cli.UsageError(v.Name, "%v%s", err, flagHint(v, flags, err))
	}
	return act(args)
}

// parseFlags returns the arguments that are not flags. As with grep, flags may come after them, up to "--".
func parseFlags(flags *flag.FlagSet, args []string) (others []string, err error) {
	for {
		if err := flags.Parse(args); err != nil {
			return nil, err
		}
		rest := flags.Args()
		if parsed := len(args) - len(rest); len(rest) == 0 || parsed > 0 && args[parsed-1] == "--" {
			return append(others, rest...), nil
		}
		others, args = append(others, rest[0]), rest[1:]
	}
}
