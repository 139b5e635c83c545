// Package migrate is the verb that turns calls of regexp.MustCompile into blocks with api=regexp.
//
// It type-checks each folder under enough builds to see every file that matters (load.go), finds
// the calls and the reasons to leave some (calls.go), edits the sources in memory (rewrite.go),
// generates from the edited text and type-checks the result (change.go). Only then does it write.
package migrate

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"go/token"
	"os"
	"path/filepath"
	"slices"

	"github.com/rogpeppe/go-internal/diff"

	"github.com/matchgen/matchgen/internal/cli"
	"github.com/matchgen/matchgen/internal/cli/generate"
	"github.com/matchgen/matchgen/internal/progress"
)

// Verb is "matchgen migrate".
var Verb = cli.Verb{
	Name:    "migrate",
	Usage:   "[-diff] [PACKAGE...]",
	Summary: "replace regexp.MustCompile with generated regexps",
	Help: `Migrate turns each regexp.MustCompile of a constant into a constant under a
//matchgen:regexp directive, and generates. The new variable has the same
methods, so its callers stay as they are. It lists each call that it leaves,
with the reason, and changes no file unless the result type-checks.

Packages are named as for the go command, such as ./... for the whole module.
The default is the package in the current folder.`,
	Setup: func(flags *flag.FlagSet) cli.Action {
		showDiff := flags.Bool("diff", false, "print the change to your own files, and write nothing")
		return func(patterns []string) int { return run(patterns, *showDiff) }
	},
}

// A migration is all that one run would do.
type migration struct {
	calls   []*call
	changes []*change
	modules []*module // those of the changes
}

func run(patterns []string, showDiff bool) int {
	m, err := prepare(patterns)
	if err != nil {
		return cli.Fail(fmt.Errorf("%w\nmatchgen: no file was changed", err))
	}
	moved := m.listLeft()
	for _, mod := range m.modules {
		fmt.Fprint(os.Stderr, mod.advice())
	}
	switch {
	case showDiff:
		err = m.printDiff()
	case slices.ContainsFunc(m.modules, func(mod *module) bool { return !mod.hasRuntime }):
		err = errors.New("no file was changed; run migrate again after that")
	default:
		err = m.write()
	}
	if err != nil {
		return cli.Fail(err)
	}
	verb := "moved"
	if showDiff {
		verb = "would move"
	}
	fmt.Fprintf(os.Stderr, "matchgen: %s %d of %d calls\n", verb, moved, len(m.calls))
	return cli.ExitOK
}

func prepare(patterns []string) (*migration, error) {
	status := progress.Start(os.Stderr)
	folders, err := load(patterns, status)
	status.Stop()
	if err != nil {
		return nil, err
	}
	m := new(migration)
	for _, f := range folders {
		calls := f.findCalls()
		m.calls = append(m.calls, calls...)
		c, err := f.change(calls)
		if err != nil {
			return nil, err
		}
		if c == nil {
			continue
		}
		if m.changes = append(m.changes, c); !slices.Contains(m.modules, f.module) {
			m.modules = append(m.modules, f.module)
		}
	}
	return m, nil
}

// listLeft prints each call that stays, and returns how many do not.
func (m *migration) listLeft() (moved int) {
	for _, c := range m.calls {
		if c.moves() {
			moved++
		} else {
			fmt.Fprintf(os.Stderr, "%s: left: %s\n", c.file.where(c.expr.Pos()), c.reason)
		}
	}
	return moved
}

// printDiff leaves out the generated files, which nobody reviews.
func (m *migration) printDiff() error {
	for _, c := range m.changes {
		for _, e := range c.edited {
			name := filepath.ToSlash(shortPath(e.file.path))
			if _, err := os.Stdout.Write(diff.Diff("a/"+name, e.file.raw, "b/"+name, e.raw)); err != nil {
				return err
			}
		}
	}
	return nil
}

func (m *migration) write() error {
	var all generate.Result
	for _, c := range m.changes {
		cli.Report(c.warnings)
		fmt.Fprint(os.Stderr, c.advice)
		all.Files = append(all.Files, c.generated.Files...)
		all.Orphans = append(all.Orphans, c.generated.Orphans...)
		for _, e := range c.edited {
			if now, err := os.ReadFile(e.file.path); err != nil || !bytes.Equal(now, e.file.raw) {
				return fmt.Errorf("%s changed while migrate ran, so it wrote nothing", shortPath(e.file.path))
			}
			all.Files = append(all.Files, generate.File{Path: e.file.path, Code: e.raw})
		}
	}
	return all.Write()
}

// shortPath spells a path from the current folder, as the go command does in messages.
func shortPath(path string) string {
	if dir, err := os.Getwd(); err == nil {
		if relative, err := filepath.Rel(dir, path); err == nil && len(relative) < len(path) {
			return relative
		}
	}
	return path
}

func shortPosition(p token.Position) string {
	p.Filename = shortPath(p.Filename)
	return p.String()
}
