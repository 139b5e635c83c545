package main

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"go/token"
	"io"
	"os"

	"github.com/matchgen/matchgen/internal/suggest"
	"github.com/matchgen/matchgen/spec"
)

// Exit codes. Find has grep's instead.
const (
	exitOK    = 0
	exitError = 1
	exitUsage = 2
)

// A verb is one thing that the command does.
type verb struct {
	name    string
	usage   string // what follows the name
	summary string // one line, for the list of verbs
	help    string // more for "matchgen help VERB"; may be empty
	// setup declares the verb's flags, and returns what to run on the other arguments once they are parsed.
	setup func(flags *flag.FlagSet) action
}

// An action does a verb's work and returns the exit code.
type action func(args []string) int

// verbs returns the verbs in the order that help lists them. The first needs no name.
func verbs() []verb {
	return []verb{
		generateVerb,
		findVerb,
		explainVerb,
		importVerb,

		compressVerb,
		decompressVerb,
		helpVerb(),
		versionVerb,
	}
}

func main() { os.Exit(run(os.Args[1:])) }

func run(args []string) int {
	v := generateVerb
	if len(args) > 0 {
		if named, ok := verbNamed(args[0]); ok {
			v, args = named, args[1:]
		} else if _, err := os.Stat(args[0]); err != nil && token.IsIdentifier(args[0]) {
			return usageError(v.name, "%q is neither a verb nor a file%s", args[0], cmp.Or(verbHint(args[0]), suggest.FileHint(args[0])))
		}
	}
	flags := flag.NewFlagSet(v.name, flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	act := v.setup(flags)
	args, err := parseFlags(flags, args)
	switch {
	case errors.Is(err, flag.ErrHelp):
		printHelp(v)
		return exitOK
	case err != nil:
		return usageError(v.name, "%v%s", err, flagHint(flags, err))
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

// usageError reports a wrong call of the named verb, and returns the exit code for it.
func usageError(name, format string, args ...any) int {
	topic := " " + name
	if name == "generate" || name == "help" {
		topic = ""
	}
	fmt.Fprintf(os.Stderr, "matchgen: %s\nRun \"matchgen help%s\" for usage.\n", fmt.Sprintf(format, args...), topic)
	return exitUsage
}

// fail reports an error that has no place in a spec, and returns the exit code for it.
func fail(err error) int {
	fmt.Fprintln(os.Stderr, "matchgen:", err)
	return exitError
}

// report prints diagnostics, and returns whether they are free of errors.
func report(ds spec.Diagnostics) bool {
	ds.Sort()
	for _, d := range ds {
		fmt.Fprintln(os.Stderr, d)
	}
	return !ds.HasErrors()
}
