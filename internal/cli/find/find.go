// Package find is the verb that searches files with a spec, as grep does.
package find

import (
	"bufio"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"strings"

	"golang.org/x/term"

	"github.com/matchgen/matchgen/gen"
	"github.com/matchgen/matchgen/internal/cli"
	"github.com/matchgen/matchgen/internal/progress"
	"github.com/matchgen/matchgen/internal/textfile"
	"github.com/matchgen/matchgen/spec"
)

// The exit codes of find, besides cli.ExitOK, are grep's.
const (
	exitNoMatch = 1
	exitTrouble = 2
)

// Verb is "matchgen find".
var Verb = cli.Verb{
	Name: "find", Usage: "[-c] [-json] [-overlapping] [-block NAME] SPEC [FILE...]", Summary: "try a spec on files or standard input",
	Help: `
Find prints the lines that hold a match, as grep does. It searches each input as
one text, so a match may span lines, and ^ and $ need (?m) to match at each one.
It knows a .mpm file by its contents, and searches the text inside.
It exits 0 if there was a match, 1 if there was none, and 2 after an error.`,
	Setup: func(flags *flag.FlagSet) cli.Action {
		f := &finder{}
		flags.StringVar(&f.block, "block", "", "use the block `NAME`, if the spec has several")
		flags.BoolVar(&f.count, "c", false, "print the number of matching lines; with -o, -json or -overlapping, of matches")
		flags.StringVar(&f.color, "color", "auto", "colour matches `WHEN`: auto, always or never")
		flags.BoolVar(&f.json, "json", false, "print a JSON object for each match")
		flags.BoolVar(&f.namesOnly, "l", false, "print only the names of files with a match")
		flags.BoolVar(&f.numbers, "n", false, "print line numbers")
		flags.BoolVar(&f.only, "o", false, "print each match instead of its line")
		flags.BoolVar(&f.overlapping, "overlapping", false, "print overlapping occurrences too, as -o does")
		flags.BoolVar(&f.quiet, "q", false, "print nothing, and stop at the first match")
		return f.run
	},
}

// A finder is one run of the find verb.
type finder struct {
	block, color                                              string
	count, json, namesOnly, numbers, only, overlapping, quiet bool

	plan     *gen.Plan
	linewise bool // see staysInLines
	out      printer
}

func (f *finder) run(args []string) int {
	if len(args) == 0 {
		return cli.UsageError("find", "find needs a spec")
	}
	names := args[1:]
	f.out = printer{Writer: bufio.NewWriterSize(os.Stdout, 64<<10), names: len(names) > 1, numbers: f.numbers}
	switch f.color {
	case "auto":
		f.out.color = term.IsTerminal(int(os.Stdout.Fd())) && os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb"
	case "always", "never":
		f.out.color = f.color == "always"
	default:
		return cli.UsageError("find", "-color is auto, always or never, not %q", f.color)
	}
	if !f.load(args[0]) {
		return exitTrouble
	}
	if len(names) == 0 {
		names = []string{"-"}
	}
	code := exitNoMatch
	for _, name := range names {
		found, err := f.searchFile(name)
		if err := f.out.Flush(); err != nil {
			cli.Fail(err)
			return exitTrouble
		}
		switch {
		case found && f.quiet:
			return cli.ExitOK
		case err != nil:
			cli.Fail(fmt.Errorf("%s: %w", displayName(name), textfile.Cause(err)))
			code = exitTrouble
		case found && code == exitNoMatch:
			code = cli.ExitOK
		}
	}
	return code
}

// load builds the block to search with.
func (f *finder) load(path string) bool {
	status := progress.Start(os.Stderr)
	file, ds := spec.Load(path)
	block, err := f.chooseBlock(file)
	if err == nil && !ds.HasErrors() {
		plans, more := cli.Compile(file, []spec.Block{block}, status)
		if ds = append(ds, more...); len(plans) > 0 {
			f.plan, f.linewise = plans[0], staysInLines(block)
		}
	}
	if status.Stop(); cli.Report(ds) && err != nil {
		cli.Fail(err)
	}
	return f.plan != nil
}

func (f *finder) chooseBlock(file *spec.File) (spec.Block, error) {
	if f.block != "" {
		block, err := cli.NamedBlock(file, f.block)
		if err == nil && !searchesText(block) {
			err = fmt.Errorf("%s is a tree block, and find searches text", f.block)
		}
		return block, err
	}
	var names []string
	var only spec.Block
	for _, block := range file.Blocks {
		if searchesText(block) {
			names, only = append(names, block.Head().Name), block
		}
	}
	switch len(names) {
	case 0:
		return nil, fmt.Errorf("%s has no pattern or grammar block", file.Path)
	case 1:
		return only, nil
	}
	return nil, fmt.Errorf("%s has several blocks; choose one with -block: %s", file.Path, strings.Join(names, ", "))
}

func searchesText(block spec.Block) bool {
	switch block.(type) {
	case *spec.Pattern, *spec.Grammar:
		return true
	}
	return false
}

func displayName(name string) string {
	if name == "-" {
		return "(standard input)"
	}
	return name
}

func (f *finder) searchFile(name string) (found bool, err error) {
	file := os.Stdin
	if name != "-" {
		if file, err = os.Open(name); err != nil {
			return false, err
		}
		defer file.Close()
	}
	info, err := file.Stat()
	if err != nil {
		return false, err
	}
	if info.IsDir() {
		return false, errors.New("is a directory")
	}
	var again io.ReaderAt
	if info.Mode().IsRegular() {
		if out, err := os.Stdout.Stat(); err == nil && os.SameFile(info, out) {
			return false, errors.New("the input is also the output")
		}
		if start, err := file.Seek(0, io.SeekCurrent); err == nil {
			again = io.NewSectionReader(file, start, 1<<62)
		}
	}
	return f.searchAnyFormat(displayName(name), file, again)
}
