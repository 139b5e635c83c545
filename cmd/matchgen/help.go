package main

import (
	"cmp"
	"flag"
	"fmt"
	"os"
	"runtime"
	"runtime/debug"
	"strings"

	"github.com/matchgen/matchgen/internal/cli"
	"github.com/matchgen/matchgen/internal/cli/generate"
	"github.com/matchgen/matchgen/internal/suggest"
)

func helpVerb() cli.Verb {
	return cli.Verb{
		Name: "help", Usage: "[VERB]", Summary: "describe the command or one verb",
		Setup: func(*flag.FlagSet) cli.Action { return help },
	}
}

var versionVerb = cli.Verb{
	Name: "version", Summary: "print the version",
	Setup: func(*flag.FlagSet) cli.Action { return version },
}

func verbNamed(name string) (cli.Verb, bool) {
	for _, v := range verbs() {
		if v.Name == name {
			return v, true
		}
	}
	return cli.Verb{}, false
}

func verbHint(name string) string {
	var names []string
	for _, v := range verbs() {
		names = append(names, v.Name)
	}
	return suggest.Hint(name, names)
}

// flagHint says what to use for the unknown flag that an error of package flag names.
func flagHint(v cli.Verb, flags *flag.FlagSet, err error) string {
	unknown, ok := strings.CutPrefix(err.Error(), "flag provided but not defined: -")
	if !ok {
		return ""
	}
	if advice := joinedFlagsHint(v, flags, unknown); advice != "" {
		return "; " + advice
	}
	var names []string
	flags.VisitAll(func(f *flag.Flag) {
		// Any letter is one edit from any other.
		if len(unknown) > 1 || strings.EqualFold(unknown, f.Name) {
			names = append(names, "-"+f.Name)
		}
	})
	return suggest.Hint("-"+unknown, names)
}

// joinedFlagsHint reads a name as one or more flags of a letter each, like grep's -i and -rn.
// It returns "" if a letter means nothing.
func joinedFlagsHint(v cli.Verb, flags *flag.FlagSet, name string) (advice string) {
	letters := strings.Split(name, "")
	for _, letter := range letters {
		if advice = cmp.Or(advice, v.Instead[letter]); v.Instead[letter] == "" && flags.Lookup(letter) == nil {
			return ""
		}
	}
	return cmp.Or(advice, "write each flag by itself: -"+strings.Join(letters, " -"))
}

func synopsis(v cli.Verb) string {
	if v.Name == "generate" {
		return "matchgen " + v.Usage
	}
	return strings.TrimSpace("matchgen " + v.Name + " " + v.Usage)
}

func help(args []string) int {
	if len(args) > 1 {
		return cli.UsageError("help", "help takes one verb at most")
	}
	v, ok := generate.Verb, true
	if len(args) == 1 {
		v, ok = verbNamed(args[0])
	}
	if !ok {
		return cli.UsageError("help", "unknown verb %q%s", args[0], verbHint(args[0]))
	}
	printHelp(v)
	return cli.ExitOK
}

// printHelp describes a verb. The one that needs no name stands for the whole command.
func printHelp(v cli.Verb) {
	text := strings.TrimSpace(v.Help)
	if text == "" {
		text = strings.ToUpper(v.Summary[:1]) + v.Summary[1:] + "."
	}
	fmt.Printf("usage: %s\n\n%s\n", synopsis(v), text)
	flags := flag.NewFlagSet(v.Name, flag.ContinueOnError)
	v.Setup(flags)
	var defaults strings.Builder
	flags.SetOutput(&defaults)
	if flags.PrintDefaults(); defaults.Len() > 0 {
		fmt.Printf("\nFlags:\n%s", &defaults)
	}
	if v.Name == "generate" {
		fmt.Println("\nVerbs:")
		for _, other := range verbs()[1:] {
			fmt.Printf("  %-11s %s\n", other.Name, other.Summary)
		}
		fmt.Println("\nRun \"matchgen help VERB\" for more on one.")
	}
}

func version(args []string) int {
	if len(args) > 0 {
		return cli.UsageError("version", "version takes no arguments")
	}
	release := "(devel)"
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		release = info.Main.Version
	}
	fmt.Fprintf(os.Stdout, "matchgen %s %s %s/%s\n", release, runtime.Version(), runtime.GOOS, runtime.GOARCH)
	return cli.ExitOK
}
