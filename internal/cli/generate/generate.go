// Package generate is the verb that writes Go from specs and directives.
package generate

import (
	"flag"
	"os"

	"github.com/matchgen/matchgen/internal/cli"
	"github.com/matchgen/matchgen/internal/progress"
	"github.com/matchgen/matchgen/spec"
)

// Verb is "matchgen generate".
var Verb = cli.Verb{
	Name:    "generate",
	Usage:   "[-check] [-o FILE] [-pkg NAME] [-tags LIST] [SPEC...]",
	Summary: "write NAME_match.go beside each spec",
	Help: `
Matchgen compiles patterns, regular grammars and tree rules into Go. It writes
NAME_match.go beside each spec NAME.match, such as:

	pattern Alerts (case=ascii, word) {
		Panic = "panic"
		Code  = regexp ` + "`E[0-9]{4}`" + `
	}

A SPEC may also be a Go file with //matchgen:literal or //matchgen:regexp
directives, or a folder. A folder stands for all of both in it, and generated
files whose source was there and is gone are removed. The default is the current
folder. The output of a directive stops compiling when its constants change.`,
	Setup: func(flags *flag.FlagSet) cli.Action {
		g := &generator{}
		cli.TagsFlag(flags, &g.loader)
		flags.BoolVar(&g.check, "check", false, "write nothing; name each stale file and exit 1 if there is one")
		flags.StringVar(&g.output, "o", "", "write to `FILE`; for one spec only")
		flags.StringVar(&g.pkg, "pkg", "", "use the package `NAME` (default: that of the folder's Go files)")
		return g.run
	},
}

// A generator is one run of the generate verb. It writes nothing unless everything compiles.
type generator struct {
	check       bool
	output, pkg string
	loader      spec.Loader

	jobs        []*job
	orphans     []string // generated files to remove
	folders     []*folder
	status      *progress.Line
	diagnostics spec.Diagnostics
}

func (g *generator) run(args []string) int {
	if g.pkg != "" && !cli.IsPackageName(g.pkg) {
		return cli.UsageError("generate", "-pkg %q is not a valid package name", g.pkg)
	}
	if g.output == "-" {
		return cli.UsageError("generate",
			"-o needs a file, because the package and its types come from that file's folder")
	}
	if len(args) == 0 {
		args = []string{"."}
	}
	g.collectAll(args)
	if g.output != "" && len(g.jobs) > 1 {
		g.status.Stop()
		return cli.UsageError("generate", "-o names one file, but there are %d specs", len(g.jobs))
	}
	result := g.buildAll()
	if !cli.Report(g.diagnostics) {
		return cli.ExitError
	}
	if g.check {
		if !cli.Report(result.stale()) {
			return cli.ExitError
		}
	} else if err := result.Write(); err != nil {
		return cli.Fail(err)
	}
	return cli.ExitOK
}

// Prepare generates, in memory, what "matchgen SOURCE..." would write. Go files may exist only in the
// loader's overlay. The result is nil if the diagnostics hold an error.
func Prepare(sources []string, loader spec.Loader) (*Result, spec.Diagnostics) {
	g := &generator{loader: loader}
	g.collectAll(sources)
	result := g.buildAll()
	return result, g.diagnostics
}

// collectAll starts the run and its status line.
func (g *generator) collectAll(args []string) {
	g.status = progress.Start(os.Stderr)
	for _, arg := range args {
		g.collect(arg)
	}
}

// buildAll stops the status line, and returns nil after any error of the run.
func (g *generator) buildAll() *Result {
	defer g.status.Stop()
	for _, j := range g.jobs {
		g.diagnostics = append(g.diagnostics, g.build(j)...)
	}
	g.checkOutputs()
	g.checkNames()
	if g.diagnostics.HasErrors() {
		return nil
	}
	result := &Result{Orphans: g.orphans}
	for _, j := range g.jobs {
		result.Files = append(result.Files, File{Path: j.output, Code: j.code, source: j.source.Path})
	}
	return result
}

func (g *generator) errorf(path, format string, args ...any) {
	g.diagnostics.Errorf(spec.Pos{File: path}, format, args...)
}
