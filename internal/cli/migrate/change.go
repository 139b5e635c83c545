package migrate

import (
	"cmp"
	"errors"
	"fmt"
	"go/constant"
	"go/types"
	"path/filepath"
	"slices"
	"strings"

	"github.com/matchgen/matchgen/internal/cli/generate"
	"github.com/matchgen/matchgen/spec"
)

// A change is the new contents of a folder, in memory.
type change struct {
	edited    []editedFile
	generated *generate.Result // a file for each edited one that has directives, in order
	warnings  spec.Diagnostics
	advice    string // for the user, once the change is written
}

type editedFile struct {
	file  *file
	raw   []byte
	calls []*call
}

// change prepares and checks the move of every call that has no reason to stay. A call that the
// generator refuses gets that as its reason. The change is nil if no call moves.
func (f *folder) change(calls []*call) (*change, error) {
	for {
		edited, err := f.edit(calls)
		if err != nil || len(edited) == 0 {
			return nil, err
		}
		var sources []string
		loader := spec.Loader{Overlay: map[string][]byte{}}
		for _, e := range edited {
			if loader.Overlay[e.file.path] = e.raw; len(e.calls) > 0 {
				sources = append(sources, e.file.path)
			}
		}
		generated, ds := generate.Prepare(sources, loader)
		if generated == nil && leaveRefused(edited, ds) {
			continue
		}
		for i := range ds {
			ds[i].Pos.File = shortPath(ds[i].Pos.File)
		}
		if generated == nil {
			return nil, generatorError(ds)
		}
		c := &change{edited, generated, ds, f.commandAdvice(edited)}
		if !f.module.hasRuntime {
			return c, nil // which cannot compile yet, and will not be written
		}
		return c, f.verify(c)
	}
}

// edit returns the files that change when the calls with no reason to stay move.
func (f *folder) edit(calls []*call) (edited []editedFile, err error) {
	moving := slices.DeleteFunc(slices.Clone(calls), func(c *call) bool { return !c.moves() })
	f.chooseNames(moving)
	byFile := map[*file][]*call{}
	for _, c := range moving {
		byFile[c.file] = append(byFile[c.file], c)
	}
	host := f.generateLineHost(byFile)
	for _, file := range f.files {
		if len(byFile[file]) == 0 && file != host {
			continue
		}
		e := &editor{file: file}
		if file == host {
			e.addGenerateLine()
		}
		if err := e.rewrite(byFile[file]); err != nil {
			return nil, err
		}
		text, err := e.apply(span{0, len(file.text)})
		if err != nil {
			return nil, err
		}
		edited = append(edited, editedFile{file, file.restyled(text), byFile[file]})
	}
	return edited, nil
}

// leaveRefused gives a reason to each call whose directive or constant has an error, and reports whether there is one.
func leaveRefused(edited []editedFile, ds spec.Diagnostics) (found bool) {
	for _, e := range edited {
		lines := strings.Split(string(e.raw), "\n")
		for _, c := range e.calls {
			line := 1 + slices.IndexFunc(lines, func(s string) bool { return strings.TrimSpace(s) == c.directive() })
			for _, d := range ds {
				if !d.Warning && d.Pos.File == e.file.path && (d.Pos.Line == line || d.Pos.Line == line+1) {
					message := strings.ReplaceAll(d.Message, filepath.Dir(e.file.path)+string(filepath.Separator), "")
					c.reason, found = cmp.Or(c.reason, "it cannot be generated: "+message), true
				}
			}
		}
	}
	return found
}

func generatorError(ds spec.Diagnostics) error {
	var faults []error
	for _, d := range ds {
		if !d.Warning {
			faults = append(faults, errors.New(d.String()))
		}
	}
	return fmt.Errorf("the migrated package cannot be generated:\n%w", errors.Join(faults...))
}

// verify type-checks each unit as it will be, and makes sure that every pattern has kept its value.
func (f *folder) verify(c *change) error {
	replacements := map[*file][]*file{}
	outputs := c.generated.Files
	for _, e := range c.edited {
		replacements[e.file] = []*file{parseFile(e.file.positions, e.file.path, e.raw)}
		if len(e.calls) > 0 {
			output := parseFile(e.file.positions, outputs[0].Path, outputs[0].Code)
			replacements[e.file], outputs = append(replacements[e.file], output), outputs[1:]
			if old := f.file(output.path); old != nil {
				replacements[old] = nil
			}
		}
	}
	for _, before := range f.units {
		after := &unit{build: before.build, listing: before.listing}
		for _, old := range before.files {
			files, replaced := replacements[old]
			if !replaced {
				files = []*file{old}
			}
			after.files = append(after.files, files...)
		}
		if slices.Equal(after.files, before.files) {
			continue
		}
		if err := after.check(); err != nil {
			return fmt.Errorf("the migrated package would not type-check:\n%w%s", err, f.module.versionHint(err))
		}
		for _, e := range c.edited {
			if slices.Contains(before.files, e.file) {
				if err := after.checkPatterns(e.calls); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

func (u *unit) checkPatterns(calls []*call) error {
	for _, c := range calls {
		moved, ok := u.scope.Lookup(c.constant).(*types.Const)
		if !ok || moved.Val().Kind() != constant.String || constant.StringVal(moved.Val()) != c.pattern {
			return fmt.Errorf("%s: the pattern would change, which is a fault in matchgen", c.file.where(c.expr.Pos()))
		}
	}
	return nil
}
