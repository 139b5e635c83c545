package migrate

import (
	"cmp"
	"errors"
	"fmt"
	"go/ast"
	"go/token"
	"maps"
	"slices"
	"strings"

	"golang.org/x/tools/go/packages"

	"github.com/matchgen/matchgen/internal/platform"
	"github.com/matchgen/matchgen/internal/progress"
)

// load returns the named folders that compile a regexp, type-checked. Besides the build of this
// machine it takes one for each file that is left out here and bears on a regexp.
func load(patterns []string, status *progress.Line) ([]*folder, error) {
	positions := token.NewFileSet()
	status.Set("listing packages")
	folders, err := namedFolders(positions, patterns)
	if err != nil || len(folders) == 0 {
		return nil, err
	}
	sources := newSources(positions)
	status.Set("type-checking")
	if err := newBuild(sources, platform.Target{}).checkFolders(folders); err != nil {
		return nil, err
	}
	others := map[platform.Target][]*folder{}
	for _, f := range folders {
		for _, file := range f.files {
			if file.fault != nil {
				return nil, fmt.Errorf("a package must type-check before it is migrated:\n%w", file.fault)
			}
		}
		for _, t := range f.otherTargets() {
			others[t] = append(others[t], f)
		}
	}
	for _, t := range slices.SortedFunc(maps.Keys(others), compareTargets) {
		status.Set("type-checking for %s", t)
		if err := newBuild(sources, t).checkFolders(others[t]); err != nil {
			return nil, err
		}
	}
	return folders, nil
}

func compareTargets(a, b platform.Target) int {
	return cmp.Or(cmp.Compare(len(a.Tags), len(b.Tags)), cmp.Compare(a.String(), b.String()))
}

func namedFolders(positions *token.FileSet, patterns []string) (folders []*folder, err error) {
	listed, err := packages.Load(&packages.Config{Mode: listFiles}, patterns...)
	if err != nil {
		return nil, goCommandError(err)
	}
	if len(listed) == 0 {
		return nil, fmt.Errorf("%s matches no package", strings.Join(patterns, " "))
	}
	slices.SortFunc(listed, func(a, b *packages.Package) int { return strings.Compare(a.Dir, b.Dir) })
	modules := map[string]*module{}
	for _, pkg := range listed {
		switch {
		case pkg.PkgPath == "command-line-arguments":
			return nil, errors.New("name packages and not files, because any file of a package may use its variables")
		case len(pkg.Errors) > 0 && (pkg.Dir == "" || pkg.Module == nil):
			return nil, errors.New(pkg.Errors[0].Msg)
		case !isOwn(pkg) && slices.Contains(patterns, "all"):
			continue
		case !isOwn(pkg):
			return nil, fmt.Errorf("package %s is not in the main module", pkg.PkgPath)
		}
		f, err := readFolder(positions, pkg.Dir)
		if err != nil {
			return nil, err
		}
		if !slices.ContainsFunc(f.files, func(file *file) bool { return len(file.calls()) > 0 }) {
			continue
		}
		goMod := pkg.Module.GoMod
		if modules[goMod] == nil {
			if modules[goMod], err = readModule(goMod); err != nil {
				return nil, err
			}
		}
		f.module, folders = modules[goMod], append(folders, f)
	}
	return folders, nil
}

func isOwn(pkg *packages.Package) bool { return pkg.Module != nil && pkg.Module.Main }

// goCommandError strips what package packages puts around the go command's own words.
func goCommandError(err error) error {
	if _, said, ok := strings.Cut(err.Error(), "stderr: "); ok {
		return errors.New(strings.TrimSpace(said))
	}
	return err
}

// otherTargets returns builds that between them hold each unchecked file that has a call, or
// that names a package-level variable with one.
func (f *folder) otherTargets() (targets []platform.Target) {
	variables := map[string]bool{}
	for _, file := range f.files {
		for _, c := range file.calls() {
			if spec, ok := c.cursor.Parent().Node().(*ast.ValueSpec); ok && isTopLevel(c.cursor.Parent().Parent()) {
				for _, name := range spec.Names {
					variables[name.Name] = true
				}
			}
		}
	}
	for _, file := range f.files {
		holdsFile := func(t platform.Target) bool { return t.Builds(file.name(), file.text) }
		if file.unit != nil || slices.ContainsFunc(targets, holdsFile) {
			continue
		}
		if len(file.calls()) > 0 || len(file.idents(func(name string) bool { return variables[name] })) > 0 {
			if t, ok := platform.TargetFor(file.name(), file.text, nil); ok && t != (platform.Target{}) {
				targets = append(targets, t)
			}
		}
	}
	return targets
}
