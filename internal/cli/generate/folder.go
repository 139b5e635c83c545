package generate

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/matchgen/matchgen/internal/cli"
)

// A folder is what a directory held before the run.
type folder struct {
	path    string
	specs   []string // names
	goFiles []*goFile
	err     error
}

// folder reads a directory once, without its hidden files.
func (g *generator) folder(path string) *folder {
	for _, f := range g.folders {
		if sameFile(f.path, path) {
			return f
		}
	}
	files, err := os.ReadDir(path)
	f := &folder{path: path, err: err}
	var names []string
	for _, file := range files {
		if !file.IsDir() {
			names = append(names, file.Name())
		}
	}
	for unsaved := range g.loader.Overlay {
		if filepath.Dir(unsaved) == absolute(path) {
			names = append(names, filepath.Base(unsaved))
		}
	}
	slices.Sort(names)
	for _, name := range slices.Compact(names) {
		switch {
		case isHidden(name):
		case strings.HasSuffix(name, ".match"):
			f.specs = append(f.specs, name)
		case strings.HasSuffix(name, ".go"):
			f.goFiles = append(f.goFiles, g.readGoFile(filepath.Join(path, name)))
		}
	}
	g.folders = append(g.folders, f)
	return f
}

// isHidden reports whether the go command passes over a file of this name.
func isHidden(name string) bool { return name[0] == '.' || name[0] == '_' }

func (f *folder) goFile(name string) *goFile {
	for _, file := range f.goFiles {
		if file.name() == name {
			return file
		}
	}
	return nil
}

// sources names the specs, and the Go files that may hold directives.
func (f *folder) sources() []string {
	names := slices.Clone(f.specs)
	for _, file := range f.goFiles {
		if file.mayHaveDirectives {
			names = append(names, file.name())
		}
	}
	return names
}

// outputOf returns the path to generate a source to: its default, unless -o has put it elsewhere in the folder.
func (f *folder) outputOf(source string) string {
	path := DefaultOutput(filepath.Join(f.path, source))
	if f.goFile(filepath.Base(path)) == nil {
		for _, file := range f.goFiles {
			if file.origin.name == source && !file.origin.isElsewhere() && !f.hasDefaultName(file) {
				return file.path
			}
		}
	}
	return path
}

// hasDefaultName reports whether a generated file has a name that matchgen chose.
func (f *folder) hasDefaultName(file *goFile) bool {
	source := file.origin.name
	stem := strings.TrimSuffix(source, filepath.Ext(source))
	current := filepath.Base(DefaultOutput(filepath.Join(f.path, source)))
	return slices.Contains([]string{current, stem + "_match.go", stem + "_go_match.go"}, file.name())
}

// packageName returns the package for a generated file with the given name.
func (f *folder) packageName(output string) (string, error) {
	// Files that say less about the package rank later.
	rank := func(file *goFile) int {
		return slices.Index([]bool{
			file.name() == output && file.isTest(),
			!file.origin.isGenerated() && !file.isTest() && file.constraint == "",
			!file.origin.isGenerated() && !file.isTest() && file.pkg != "main",
			!file.origin.isGenerated() && file.isTest(),
			file.name() == output,
			file.origin.isGenerated(),
			true,
		}, true)
	}
	name := func(file *goFile) string {
		if file.isTest() && file.name() != output {
			return strings.TrimSuffix(file.pkg, "_test")
		}
		return file.pkg
	}
	files := slices.DeleteFunc(slices.Clone(f.goFiles), func(file *goFile) bool {
		return file.pkg == "" || file.constraint == "//go:build ignore"
	})
	if len(files) == 0 {
		base := strings.ToLower(strings.NewReplacer("-", "", ".", "").Replace(filepath.Base(absolute(f.path))))
		if cli.IsPackageName(base) {
			return base, nil
		}
		return "main", nil
	}
	slices.SortStableFunc(files, func(a, b *goFile) int { return cmp.Compare(rank(a), rank(b)) })
	first := files[0]
	for _, other := range files {
		if rank(other) == rank(first) && name(other) != name(first) {
			return "", fmt.Errorf("%s is in package %s but %s is in %s; choose one with -pkg",
				first.path, first.pkg, other.path, other.pkg)
		}
	}
	return name(first), nil
}
