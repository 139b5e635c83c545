package generate

import (
	"bytes"
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/matchgen/matchgen/gen"
	"github.com/matchgen/matchgen/internal/cli"
	"github.com/matchgen/matchgen/internal/textfile"
	"github.com/matchgen/matchgen/spec"
	"github.com/matchgen/matchgen/templates"
)

// A job is one source and the file that it generates.
type job struct {
	source *spec.File
	output string
	// constraint is the //go:build line of a Go source, which its output shares.
	constraint string

	// Set by build.
	pkg   string
	plans []*gen.Plan
	code  []byte // nil after an error

	faulty bool // the source has errors, so some of its blocks are missing
}

// collect adds the jobs for one argument.
func (g *generator) collect(arg string) {
	if info, err := os.Stat(arg); err != nil || !info.IsDir() {
		if !g.addJob(arg, defaultOutput(arg)) {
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
	for _, file := range f.goFiles {
		if g.output == "" && f.isOrphan(file, slices.Contains(live, file.origin)) {
			g.remove(file.path)
			orphans++
		}
	}
	if len(live)+orphans == 0 {
		g.errorf(arg, `the folder has no .match file and no //matchgen: directive; run "matchgen help" for usage`)
	}
}

// addJob loads a source, and reports false for a Go file that turns out to have no directive.
func (g *generator) addJob(path, output string) bool {
	if slices.ContainsFunc(g.jobs, func(j *job) bool { return samePath(j.source.Path, path) }) {
		return true
	}
	g.status.Set("reading %s", path)
	source, ds := spec.Load(path)
	g.diagnostics = append(g.diagnostics, ds...)
	if len(source.Blocks) == 0 && !ds.HasErrors() {
		return false
	}
	g.jobs = append(g.jobs, &job{source: source, output: cmp.Or(g.output, output), faulty: ds.HasErrors()})
	return true
}

func (g *generator) remove(path string) {
	if !slices.Contains(g.orphans, path) {
		g.orphans = append(g.orphans, path)
	}
}

// build plans and prints the blocks of a job.
func (g *generator) build(j *job) (ds spec.Diagnostics) {
	path := j.source.Path
	j.source.Output = j.output
	if j.plans, ds = cli.Compile(j.source, j.source.Blocks, g.status); j.faulty || ds.HasErrors() {
		return ds
	}
	dir := g.folder(filepath.Dir(j.output))
	j.pkg = g.pkg
	if source := g.folder(filepath.Dir(path)).goFile(filepath.Base(path)); source != nil && dir == g.folder(filepath.Dir(path)) {
		j.pkg, j.constraint = cmp.Or(j.pkg, source.pkg), source.constraint
	}
	var err error
	if j.pkg == "" {
		j.pkg, err = dir.packageName(filepath.Base(j.output))
	}
	if err == nil {
		g.status.Set("printing %s", j.output)
		j.code, err = templates.File(j.pkg, j.source, j.plans)
	}
	if err != nil {
		j.code = nil
		ds.Errorf(spec.Pos{File: path}, "%v", err)
	} else if j.constraint != "" {
		j.code = bytes.Replace(j.code, []byte("\n"), []byte("\n\n"+j.constraint+"\n"), 1)
	}
	return ds
}

// defaultOutput returns the file that a source generates. That of a Go file keeps the suffixes that
// mean something to the go command, and gives way to a spec of the same name.
func defaultOutput(path string) string {
	stem, suffix := strings.TrimSuffix(path, filepath.Ext(path)), ""
	if filepath.Ext(path) == ".go" {
		suffix = goSuffix(filepath.Base(stem))
		if _, err := os.Stat(stem + ".match"); err == nil && suffix == "" {
			return stem + "_go_match.go"
		}
	}
	return strings.TrimSuffix(stem, suffix) + "_match" + suffix + ".go"
}

func absolute(path string) string {
	if abs, err := filepath.Abs(path); err == nil {
		return abs
	}
	return filepath.Clean(path)
}

func samePath(a, b string) bool { return absolute(a) == absolute(b) }
