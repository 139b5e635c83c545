// Package cli holds what the command's verbs share. Each verb is a package below it.
package cli

import (
	"flag"
	"fmt"
	"go/token"
	"os"

	"github.com/matchgen/matchgen/spec"
)

// Exit codes. Find has grep's instead.
const (
	ExitOK    = 0
	ExitError = 1
	ExitUsage = 2
)

// A Verb is one thing that the command does.
type Verb struct {
	Name    string
	Usage   string // what follows the name
	Summary string // one line, for the list of verbs
	Help    string // more for "matchgen help VERB"; may be empty
	// Instead says what does the work of flags that users know from other tools, by the flag's name.
	Instead map[string]string
	// Setup declares the verb's flags, and returns what to run on the other arguments once they are parsed.
	Setup func(flags *flag.FlagSet) Action
}

// An Action does a verb's work and returns the exit code.
type Action func(args []string) int

// UsageError reports a wrong call of the named verb, and returns the exit code for it.
func UsageError(name, format string, args ...any) int {
	topic := " " + name
	if name == "generate" || name == "help" {
		topic = ""
	}
	fmt.Fprintf(os.Stderr, "matchgen: %s\nRun \"matchgen help%s\" for usage.\n", fmt.Sprintf(format, args...), topic)
	return ExitUsage
}

// Fail reports an error that has no place in a spec, and returns the exit code for it.
func Fail(err error) int {
	fmt.Fprintln(os.Stderr, "matchgen:", err)
	return ExitError
}

// Report prints diagnostics, and returns whether they are free of errors.
func Report(ds spec.Diagnostics) bool {
	ds.Sort()
	for _, d := range ds {
		fmt.Fprintln(os.Stderr, d)
	}
	return !ds.HasErrors()
}

// IsPackageName reports whether a package clause may hold the name.
func IsPackageName(name string) bool { return token.IsIdentifier(name) && name != "_" }
