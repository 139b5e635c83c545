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
	Name: "generate", Usage: "[-check] [-o FILE] [-pkg NAME] [SPEC...]", Summary: "write NAME_match.go beside each spec",
	Help: `
Matchgen compiles patterns, regular grammars and tree rules into Go. It writes
NAME_match.go beside each spec NAME.match, such as:

	pattern Alerts (case=ascii, word) {
		Panic = "panic"
		Code  = regexp ` + "`E[0-9]{4}`" + `
	}

A SPEC may also be a Go file with //matchgen:literal or //matchgen:regexp
directives, or a folder. A folder stands for all of both in it, and generated
files there whose source is gone are removed. The default is the current folder.`,
	Setup: func(flags *flag.FlagSet) cli.Action {
		g := &generator{folders: map[string]*folder{}}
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

	jobs        []*job
	orphans     []string           // generated files to remove
	folders     map[string]*folder // by absolute path
	status      *progress.Line
	diagnostics spec.Diagnostics
}

func (g *generator) run(args []string) int {
	if g.pkg != "" && !cli.IsPackageName(g.pkg) {
		return cli.UsageError("generate", "-pkg %q is not a valid package name", g.pkg)
	}
	if g.output == "-" {
		return cli.UsageError("generate", "-o needs a file, because the package and its types come from that file's folder")
	}
	if len(args) == 0 {
		args = []string{"."}
	}
	g.status = progress.Start(os.Stderr)
	defer g.status.Stop()
	for _, arg := range args {
		g.collect(arg)
	}
	if g.output != "" && len(g.jobs) > 1 {
		g.status.Stop()
		return cli.UsageError("generate", "-o names one file, but there are %d specs", len(g.jobs))
	}
	for _, j := range g.jobs {
		g.diagnostics = append(g.diagnostics, g.build(j)...)
	}
	g.checkOutputs()
	g.checkNames()
	g.status.Stop()
	if !cli.Report(g.diagnostics) {
		return cli.ExitError
	}
	if g.check {
		return g.reportStale()
	}
	if err := g.write(); err != nil {
		return cli.Fail(err)
	}
	return cli.ExitOK
}

func (g *generator) errorf(path, format string, args ...any) {
	g.diagnostics.Errorf(spec.Pos{File: path}, format, args...)
}
