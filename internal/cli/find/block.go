package find

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/matchgen/matchgen/internal/cli"
	"github.com/matchgen/matchgen/internal/progress"
	"github.com/matchgen/matchgen/internal/suggest"
	"github.com/matchgen/matchgen/spec"
)

const patternsGoInASpec = "patterns go in a spec, such as: pattern P { \"text\"; regexp `a+` }"

// load builds the block to search with.
func (f *finder) load(path string) bool {
	if _, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) && suggest.FileHint(path) == "" &&
		filepath.Ext(path) != ".match" && filepath.Ext(path) != ".go" {
		cli.UsageError("find", "there is no spec %q; %s", path, patternsGoInASpec)
		return false
	}
	status := progress.Start(os.Stderr)
	file, ds := f.loader.Load(path)
	block, err := f.chooseBlock(file)
	if err == nil && !ds.HasErrors() {
		ds = append(ds, f.compile(file, block, status)...)
	}
	if status.Stop(); cli.Report(ds) && err != nil {
		cli.Fail(err)
	}
	return f.plan != nil
}

func (f *finder) compile(file *spec.File, block spec.Block, status *progress.Line) spec.Diagnostics {
	if f.shape = shapeOf(block); f.byLine && !f.shape.anchored && !f.shape.inexact {
		confineToLines(block)
	}
	plans, ds := cli.Compile(file, []spec.Block{block}, status)
	if len(plans) > 0 {
		f.plan = plans[0]
	}
	return ds
}

func (f *finder) chooseBlock(file *spec.File) (block spec.Block, err error) {
	if f.block == "" {
		block, err = onlyTextBlock(file)
	} else {
		block, err = cli.NamedBlock(file, f.block)
	}
	switch block.(type) {
	case *spec.Tree:
		err = fmt.Errorf("%s is a tree block, and find searches text", f.block)
	case *spec.Grammar:
		if f.each {
			err = fmt.Errorf("%s is a grammar block, and -each needs a pattern block", block.Head().Name)
		}
	}
	return block, err
}

func onlyTextBlock(file *spec.File) (only spec.Block, err error) {
	var names []string
	for _, block := range file.Blocks {
		if _, isTree := block.(*spec.Tree); !isTree {
			names, only = append(names, block.Head().Name), block
		}
	}
	switch len(names) {
	case 0:
		return nil, fmt.Errorf("%s has no pattern or grammar block", file.Path)
	case 1:
		return only, nil
	}
	return nil, fmt.Errorf("%s has several blocks; choose one with -block: %s", file.Path, strings.Join(names, ", "))
}
