package generate

import (
	"bytes"
	"fmt"
	"os"
	"slices"

	"github.com/matchgen/matchgen/internal/atomicfile"
	"github.com/matchgen/matchgen/internal/cli"
	"github.com/matchgen/matchgen/spec"
)

// checkOutputs makes sure that the run overwrites only what matchgen wrote, and each file once.
func (g *generator) checkOutputs() {
	writers := map[string]string{}
	for _, j := range g.jobs {
		if other, ok := writers[absolute(j.output)]; ok {
			g.errorf(j.source.Path, "it and %s would both generate %s; rename one", other, j.output)
		}
		writers[absolute(j.output)] = j.source.Path
		switch info, err := os.Stat(j.output); {
		case err != nil:
		case !info.Mode().IsRegular():
			g.errorf(j.output, "this is not a regular file; name another with -o")
		case readOrigin(j.output) == "":
			g.errorf(j.output, "matchgen did not write this file and will not overwrite it; remove it, or name another with -o")
		}
	}
	g.orphans = slices.DeleteFunc(g.orphans, func(path string) bool { return writers[absolute(path)] != "" })
}

// upToDate reports whether a job's output is on disk, with the line breaks of any checkout.
func (j *job) upToDate() bool {
	old, err := os.ReadFile(j.output)
	return err == nil && (bytes.Equal(old, j.code) || bytes.Equal(bytes.ReplaceAll(old, []byte("\r\n"), []byte("\n")), j.code))
}

func (g *generator) reportStale() int {
	var stale spec.Diagnostics
	for _, j := range g.jobs {
		if _, err := os.Stat(j.output); err != nil {
			stale.Errorf(spec.Pos{File: j.output}, "stale: it is missing; generate it from %s", j.source.Path)
		} else if !j.upToDate() {
			stale.Errorf(spec.Pos{File: j.output}, "stale: generate it again from %s", j.source.Path)
		}
	}
	for _, path := range g.orphans {
		stale.Errorf(spec.Pos{File: path}, "stale: nothing generates it any more")
	}
	if !cli.Report(stale) {
		return cli.ExitError
	}
	return cli.ExitOK
}

// write puts every output in place, once all are safely on disk. It does not touch a file that is up to date.
func (g *generator) write() error {
	var written []*atomicfile.File
	for _, j := range g.jobs {
		if j.upToDate() {
			continue
		}
		f, err := atomicfile.Create(j.output)
		if err != nil {
			return err
		}
		defer f.Discard()
		if _, err := f.Write(j.code); err != nil {
			return err
		}
		written = append(written, f)
	}
	for _, f := range written {
		if err := f.Commit(); err != nil {
			return err
		}
	}
	for _, path := range g.orphans {
		if err := os.Remove(path); err != nil {
			return err
		}
		fmt.Fprintf(os.Stderr, "matchgen: removed %s, which nothing generates any more\n", path)
	}
	return nil
}
