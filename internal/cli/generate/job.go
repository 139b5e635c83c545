package generate

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/matchgen/matchgen/gen"
	"github.com/matchgen/matchgen/internal/cli"
	"github.com/matchgen/matchgen/internal/platform"
	"github.com/matchgen/matchgen/internal/textfile"
	"github.com/matchgen/matchgen/spec"
	"github.com/matchgen/matchgen/templates"
)

// A job is one source and the file that it generates.
type job struct {
	source *spec.File
	output string

	// Set by build.
	pkg        string
	constraint string // the //go:build line, from a Go source or the files of node types
	plans      []*gen.Plan
	code       []byte // nil after an error

	faulty bool // the source has errors, so some of its blocks are missing
}

// collect adds the jobs for one argument.
func (g *generator) collect(arg string) {
	if filepath.Base(arg) == "..." && isGone(arg) {
		g.errorf(arg, `name each spec or folder; "go generate %s" runs the go:generate lines of many packages`, arg)
		return
	}
	if info, err := os.Stat(arg); err != nil || !info.IsDir() {
		if !g.addJob(arg, DefaultOutput(arg)) {
			g.errorf(arg, "the file has no //matchgen:literal or //matchgen:regexp directive")
		}
		return
	}
	f := g.folder(arg)
	if f.err != nil {
		g.errorf(arg, "%v", textfile.Cause(f.err))
		return
	}
	var live []string
	for _, name := range f.sources() {
		if g.addJob(filepath.Join(arg, name), f.outputOf(name)) {
			live = append(live, name)
		}
	}
	orphans := 0
	if g.output == "" {
		orphans = g.collectOrphans(f, live)
	}
	if len(live)+orphans == 0 {
		g.errorf(arg, `the folder has no .match file and no //matchgen: directive; run "matchgen help" for usage`)
	}
}

// addJob loads a source, and reports false for a Go file that turns out to have no directive.
func (g *generator) addJob(path, output string) bool {
	if slices.ContainsFunc(g.jobs, func(j *job) bool { return sameSource(j.source.Path, path) }) {
		return true
	}
	g.status.Set("reading %s", path)
	source, ds := g.loader.Load(path)
	g.diagnostics = append(g.diagnostics, ds...)
	if len(source.Blocks) == 0 && !ds.HasErrors() {
		return false
	}
	g.jobs = append(g.jobs, &job{source: source, output: cmp.Or(g.output, output), faulty: ds.HasErrors()})
	return true
}

// build plans and prints the blocks of a job.
func (g *generator) build(j *job) (ds spec.Diagnostics) {
	j.source.Output = j.output
	if j.plans, ds = cli.Compile(j.source, j.source.Blocks, g.status); j.faulty || ds.HasErrors() {
		return ds
	}
	g.status.Set("printing %s", j.output)
	code, err := g.print(j, &ds)
	if err != nil {
		ds.Errorf(spec.Pos{File: j.source.Path}, "%v", err)
	}
	j.code = code
	return append(ds, j.sizeWarnings()...)
}

// print settles a job's package and build constraint, and returns its code.
func (g *generator) print(j *job, ds *spec.Diagnostics) (code []byte, err error) {
	path := j.source.Path
	j.pkg = g.pkg
	if err := j.followNodes(g.output == ""); err != nil {
		return nil, err
	}
	var goSource *goFile
	if filepath.Ext(path) == ".go" {
		if goSource = g.readGoFile(path); sameFolder(path, j.output) {
			j.pkg, j.constraint = cmp.Or(j.pkg, goSource.pkg), goSource.constraint
		}
	}
	if j.pkg == "" {
		if j.pkg, err = g.folder(filepath.Dir(j.output)).packageName(filepath.Base(j.output)); err != nil {
			return nil, err
		}
	}
	if code, err = templates.File(j.pkg, j.source, j.plans); err != nil {
		return nil, err
	}
	if goSource != nil && j.seesConstants(goSource) {
		check, err := guard(j.source.Blocks)
		if err != nil {
			return nil, err
		}
		code = append(code, check...)
	} else if goSource != nil {
		ds.Warnf(spec.Pos{File: path}, "%s cannot see these constants, so it will still compile "+
			"if they change or have other values on another platform; -check notices", j.output)
	}
	header := origin{path: sourcePath(path, j.output), unicode: unicodeVersion(j.source.Blocks)}
	return withHeader(code, header, j.constraint), nil
}

// DefaultOutput returns the file that a source generates. That of a Go file keeps the suffixes that
// mean something to the go command, and gives way to a spec of the same name.
func DefaultOutput(path string) string {
	stem, suffix := strings.TrimSuffix(path, filepath.Ext(path)), ""
	if filepath.Ext(path) == ".go" {
		if suffix = platform.Suffix(filepath.Base(path)); isTest(path) {
			suffix += "_test"
		}
		if _, err := os.Stat(stem + ".match"); err == nil && suffix == "" {
			return stem + "_go_match.go"
		}
	}
	return strings.TrimSuffix(stem, suffix) + "_match" + suffix + ".go"
}
