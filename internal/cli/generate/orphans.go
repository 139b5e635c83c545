package generate

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/matchgen/matchgen/spec"
)

// collectOrphans marks for removal the generated files of a folder that provably nothing generates,
// and returns how many files it has marked or warned of. Live names the sources that have a job.
func (g *generator) collectOrphans(f *folder, live []string) (count int) {
	for _, file := range f.goFiles {
		if !f.hasLostItsSource(file, live) {
			continue
		}
		if count++; file.origin.isBeside() || !isGone(filepath.Join(f.path, file.origin.name)) {
			g.remove(file.path)
		} else if !g.replaces(file.path) {
			g.diagnostics.Warnf(spec.Pos{File: file.path},
				"its source %s is not in this folder; remove the file, or generate it again from where that is",
				file.origin.name)
		}
	}
	return count
}

// hasLostItsSource reports whether the folder has no source for a file that looks generated from within it.
func (f *folder) hasLostItsSource(file *goFile, live []string) bool {
	source := file.origin.name
	switch {
	case !file.origin.isGenerated() || file.origin.isElsewhere():
		return false
	case !f.hasDefaultName(file):
		// Tree blocks over the types of a test get this name, but -o may have given it too.
		forTest := strings.TrimSuffix(source, filepath.Ext(source)) + "_match_test.go"
		return file.name() == forTest && file.origin.isBeside() && isGone(filepath.Join(f.path, source))
	case slices.Contains(live, source):
		return !sameFile(f.outputOf(source), file.path)
	case f.generatesFromElsewhere(source):
		return false
	}
	if goSource := f.goFile(source); goSource != nil {
		return goSource.pkg != "" // it was readable, so it has no job only because it has no directive
	}
	return isGone(filepath.Join(f.path, source))
}

// generatesFromElsewhere reports whether a go:generate line names a source of this name in another folder.
func (f *folder) generatesFromElsewhere(source string) bool {
	return slices.ContainsFunc(f.goFiles, func(file *goFile) bool {
		return strings.Contains(strings.ReplaceAll(file.generateLines, `\`, "/"), "/"+source)
	})
}

func (g *generator) remove(path string) {
	if !slices.ContainsFunc(g.orphans, func(other string) bool { return sameSource(other, path) }) {
		g.orphans = append(g.orphans, path)
	}
}
