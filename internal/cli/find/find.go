// Package find is the verb that searches files with a spec, as grep does.
package find

import (
	"bufio"
	"flag"
	"fmt"
	"os"

	"golang.org/x/term"

	"github.com/matchgen/matchgen/gen"
	"github.com/matchgen/matchgen/internal/cli"
	"github.com/matchgen/matchgen/internal/textfile"
	"github.com/matchgen/matchgen/runtime"
)

// The exit codes of find, besides cli.ExitOK, are grep's.
const (
	exitNoMatch = 1
	exitTrouble = 2
)

// Verb is "matchgen find".
var Verb = cli.Verb{
	Name:    "find",
	Usage:   "[FLAGS] SPEC [FILE...]",
	Summary: "try a spec on files or standard input",
	Help: `
Find prints the lines that hold a match. It searches each input as one text, so
a match may span lines, and ^ and $ need (?m) to match at each one. With -lines
it searches each line by itself, as grep does, and with -fasta each sequence.

It searches the text inside gzip, zstd and .mpm files, and obeys a byte-order
mark. A block with the bytes option has only .mpm files opened.

It exits 0 if there was a match, 1 if there was none, and 2 after an error.`,
	Instead: map[string]string{
		"i": "to ignore case, give the block the option case=ascii or case=unicode",
		"w": "to match whole words, give the block the option word",
		"x": "to match whole lines, use -lines and a regexp between ^ and $",
		"e": patternsGoInASpec,
	},
	Setup: func(flags *flag.FlagSet) cli.Action {
		f := &finder{}
		f.declare(flags)
		return f.run
	},
}

// A finder is one run of the find verb.
type finder struct {
	options
	plan  *gen.Plan
	shape shape
	out   printer
	notes notes

	buffer []byte // for lines and sequences, kept from file to file
}

func (f *finder) run(args []string) int {
	if len(args) == 0 {
		return cli.UsageError("find", "find needs a spec")
	}
	if err := f.check(); err != nil {
		return cli.UsageError("find", "%v", err)
	}
	if !f.load(args[0]) {
		return exitTrouble
	}
	paths := args[1:]
	toTerminal := term.IsTerminal(int(os.Stdout.Fd()))
	f.out = printer{
		Writer:  bufio.NewWriterSize(os.Stdout, 64<<10),
		names:   len(paths) > 1 || f.recursive && (len(paths) == 0 || isFolder(paths[0])),
		numbers: f.numbers,
		color: f.color == "always" ||
			f.color == "auto" && toTerminal && os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb",
	}
	f.notes = notes{out: os.Stderr, onTerminal: toTerminal || term.IsTerminal(int(os.Stderr.Fd()))}
	code := exitNoMatch
	for path, err := range f.files(paths) {
		found := false
		if err == nil {
			found, err = f.searchFile(path)
		}
		if err := f.out.Flush(); err != nil {
			cli.Fail(err)
			return exitTrouble
		}
		switch {
		case found && f.quiet:
			return cli.ExitOK
		case err != nil:
			cli.Fail(fmt.Errorf("%s: %w", displayName(path), textfile.Cause(err)))
			code = exitTrouble
		case found && code == exitNoMatch:
			code = cli.ExitOK
		}
	}
	return code
}

// search prints what the flags ask for of one input, and reports whether it selected anything.
func (f *finder) search(in *input) (found bool, err error) {
	count, done, err := f.searchPacked(in)
	if !done {
		sample := f.notes.sample(in)
		switch {
		case f.fasta:
			count, err = f.searchRecords(in)
		case f.byLine:
			count, err = f.searchLines(in)
		default:
			count, err = f.searchStream(in)
		}
		if err == nil && !f.quiet {
			defer f.advise(in, sample, count > 0)
		}
	}
	switch {
	case f.quiet:
	case f.namesOnly && count > 0:
		f.out.fileName(in.name)
	case f.count && !f.namesOnly && err == nil:
		f.out.count(in.name, count, f.json)
	}
	return count > 0, err
}

// matches yields the matches of the kind that the flags ask for.
func (f *finder) matches(text []byte, yield func(runtime.Match) bool) {
	switch m := f.plan.Matcher; {
	case f.each:
		m.Each(text)(yield)
	case f.overlapping:
		m.Overlapping(text)(yield)
	default:
		m.All(text)(yield)
	}
}
