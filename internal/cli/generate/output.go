package generate

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"unicode"

	"github.com/matchgen/matchgen/internal/atomicfile"
	"github.com/matchgen/matchgen/internal/spell"
	"github.com/matchgen/matchgen/spec"
)

// A Result is what a run would do to the disk.
type Result struct {
	Files   []File   // to write, unless they are up to date
	Orphans []string // generated files to remove
}

// A File is the next contents of a path.
type File struct {
	Path string
	Code []byte

	source string
}

// checkOutputs makes sure that the run overwrites only what matchgen wrote, and each file once.
func (g *generator) checkOutputs() {
	for i, j := range g.jobs {
		for _, other := range g.jobs[:i] {
			if sameName(other.output, j.output) ||
				sameFolder(other.output, j.output) && sameFile(other.output, j.output) {
				g.errorf(j.source.Path, "it and %s would both generate %s; rename one", other.source.Path, j.output)
			}
		}
		for _, file := range g.folder(filepath.Dir(j.output)).goFiles {
			if !file.origin.isGenerated() && sameName(file.path, j.output) && !sameFile(file.path, j.output) {
				g.errorf(j.source.Path, "its output %s would differ from %s only in case, "+
					"which the go command refuses; rename one, or use -o", j.output, file.path)
			}
		}
		info, err := os.Stat(j.output)
		if err != nil {
			continue
		}
		if !info.Mode().IsRegular() {
			g.errorf(j.output, "this is not a regular file; name another with -o")
		} else if old := parseOrigin(readHead(j.output)); !old.isGenerated() {
			g.errorf(j.output,
				"matchgen did not write this file and will not overwrite it; remove it, or name another with -o")
		} else if g.output == "" && old.isElsewhere() && !j.isSuccessorOf(old) {
			g.errorf(j.output,
				"this is the output of another source (%s), and %s would replace it; remove it, or use -o",
				spell.Visible(old.path), j.source.Path)
		}
	}
	g.orphans = slices.DeleteFunc(g.orphans, g.writes)
}

// isSuccessorOf reports whether the source that an output names in another folder is gone, or is the job's own.
func (j *job) isSuccessorOf(old origin) bool {
	path := filepath.Join(realFolder(j.output), filepath.FromSlash(old.path))
	return old.path != outsideModule && (isGone(path) || sameFile(path, j.source.Path))
}

// writes reports whether a file is an output of the run, under whatever name.
func (g *generator) writes(path string) bool {
	return slices.ContainsFunc(g.jobs, func(j *job) bool { return sameFile(j.output, path) })
}

// upToDate reports whether the code is on disk, with the line breaks of any checkout.
func (f File) upToDate() bool {
	old, err := os.ReadFile(f.Path)
	return err == nil &&
		(bytes.Equal(old, f.Code) || bytes.Equal(bytes.ReplaceAll(old, []byte("\r\n"), []byte("\n")), f.Code))
}

// stale names each file that Write would change, and why.
func (r *Result) stale() (ds spec.Diagnostics) {
	for _, f := range r.Files {
		if f.upToDate() {
			continue
		}
		pos, frozen := spec.Pos{File: f.Path}, parseOrigin(readHead(f.Path)).unicode
		switch _, err := os.Stat(f.Path); {
		case err != nil:
			ds.Errorf(pos, "stale: it is missing; generate it from %s", f.source)
		case frozen != "" && frozen != unicode.Version:
			ds.Errorf(pos, "stale: it was generated with Unicode %s, and the Go that built this matchgen "+
				"has Unicode %s; use the same Go, or generate it again from %s",
				spell.Visible(frozen), unicode.Version, f.source)
		default:
			ds.Errorf(pos, "stale: generate it again from %s", f.source)
		}
	}
	for _, path := range r.Orphans {
		ds.Errorf(spec.Pos{File: path}, "stale: nothing generates it any more")
	}
	return ds
}

// Write puts every file in place, once all are safely on disk, and then removes the orphans.
// It does not touch a file that is up to date.
func (r *Result) Write() error {
	var written []*atomicfile.File
	for _, file := range r.Files {
		if file.upToDate() {
			continue
		}
		f, err := atomicfile.Create(file.Path)
		if err != nil {
			return err
		}
		defer f.Discard()
		if _, err := f.Write(file.Code); err != nil {
			return err
		}
		written = append(written, f)
	}
	for _, f := range written {
		if err := f.Commit(); err != nil {
			return err
		}
	}
	for _, path := range r.Orphans {
		if err := os.Remove(path); err != nil {
			return err
		}
		fmt.Fprintf(os.Stderr, "matchgen: removed %s, which nothing generates any more\n", path)
	}
	return nil
}
