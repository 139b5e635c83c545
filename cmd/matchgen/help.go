package main

import (
	"flag"
	"fmt"
	"os"
	"runtime"
	"runtime/debug"
	"strings"

	"github.com/matchgen/matchgen/internal/suggest"
)

func helpVerb() verb {
	return verb{
		name: "help", usage: "[VERB]", summary: "describe the command or one verb",
		setup: func(*flag.FlagSet) action { return help },
	}
}

var versionVerb = verb{
	name: "version", summary: "print the version",
	setup: func(*flag.FlagSet) action { return version },
}

func verbNamed(name string) (verb, bool) {
	for _, v := range verbs() {
		if v.name == name {
			return v, true
		}
	}
	return verb{}, false
}

func verbHint(name string) string {
	var names []string
	for _, v := range verbs() {
		names = append(names, v.name)
	}
	return suggest.Hint(name, names)
}

// flagHint suggests a flag for the unknown one that an error of package flag names.
func flagHint(flags *flag.FlagSet, err error) string {
	unknown, ok := strings.CutPrefix(err.Error(), "flag provided but not defined: ")
	if !ok {
		return ""
	}
	var names []string
	flags.VisitAll(func(f *flag.Flag) { names = append(names, "-"+f.Name) })
	return suggest.Hint(unknown, names)
}

func (v verb) synopsis() string {
	if v.name == "generate" {
		return "matchgen " + v.usage
	}
	return strings.TrimSpace("matchgen " + v.name + " " + v.usage)
}

func help(args []string) int {
	if len(args) > 1 {
		return usageError("help", "help takes one verb at most")
	}
	v, ok := generateVerb, true
	if len(args) == 1 {
		v, ok = verbNamed(args[0])
	}
	if !ok {
		return usageError("help", "unknown verb %q%s", args[0], verbHint(args[0]))
	}
	printHelp(v)
	return exitOK
}

// printHelp describes a verb. The one that needs no name stands for the whole command.
func printHelp(v verb) {
	text := strings.TrimSpace(v.help)
	if text == "" {
		text = strings.ToUpper(v.summary[:1]) + v.summary[1:] + "."
	}
	fmt.Printf("usage: %s\n\n%s\n", v.synopsis(), text)
	flags := flag.NewFlagSet(v.name, flag.ContinueOnError)
	v.setup(flags)
	var defaults strings.Builder
	flags.SetOutput(&defaults)
	if flags.PrintDefaults(); defaults.Len() > 0 {
		fmt.Printf("\nFlags:\n%s", &defaults)
	}
	if v.name == "generate" {
		fmt.Println("\nVerbs:")
		for _, other := range verbs()[1:] {
			fmt.Printf("  %-11s %s\n", other.name, other.summary)
		}
		fmt.Println("\nRun \"matchgen help VERB\" for more on one.")
	}
}

func version(args []string) int {
	if len(args) > 0 {
		return usageError("version", "version takes no arguments")
	}
	release := "(devel)"
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		release = info.Main.Version
	}
	fmt.Fprintf(os.Stdout, "matchgen %s %s %s/%s\n", release, runtime.Version(), runtime.GOOS, runtime.GOARCH)
	return exitOK
}
