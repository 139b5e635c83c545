package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"

	"github.com/matchgen/matchgen/internal/testutil/treetest"
)

const graphsForBlock = 1000

var treeStyles = []treetest.Style{
	{Mode: "select", Engine: "auto"}, {Mode: "select", Engine: "lazy"}, {Mode: "select", Engine: "dp"},
	{Mode: "select", Engine: "watson"}, {Mode: "select", Engine: "auto", Typed: true},
	{Mode: "visit", Engine: "direct"}, {Mode: "visit", Engine: "direct", Typed: true},
	{Mode: "rewrite", Engine: "direct"}, {Mode: "rewrite", Engine: "direct", Typed: true},
}

// tryTrees checks drawn tree blocks in every style. They hold Go code, so they are generated and
// compiled, in a folder under the current one.
func tryTrees(firstSeed uint64, blocks int, total *tally) error {
	spec, main := treetest.Program(firstSeed, uint64(blocks), graphsForBlock, treeStyles...)
	dir, err := os.MkdirTemp(".", "_soak")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	if err := errors.Join(
		os.WriteFile(filepath.Join(dir, "trees.match"), []byte(spec), 0o666),
		os.WriteFile(filepath.Join(dir, "main.go"), []byte(main), 0o666),
	); err != nil {
		return err
	}
	for _, program := range []string{"github.com/matchgen/matchgen/cmd/matchgen", "."} {
		command := exec.Command("go", "run", program)
		command.Dir = dir
		if out, err := command.CombinedOutput(); err != nil {
			return fmt.Errorf("go run %s: %w\n%s", program, err, out)
		}
	}
	countTrees(int64(blocks), total)
	return nil
}

// countTrees counts a selector's labels and value for each tree, and one answer of a visitor or a
// rewriter for each graph. Those get as many graphs again with cycles.
func countTrees(blocks int64, total *tally) {
	graphs := blocks * graphsForBlock
	total.Blocks, total.Texts = total.Blocks+2*blocks, total.Texts+3*graphs
	methods := map[string][2]string{
		"select": {"Label", "Reduce"}, "visit": {"Visit", "Visit"}, "rewrite": {"Rewrite", "Rewrite"},
	}
	for _, style := range treeStyles {
		total.Matchers += blocks
		for _, method := range methods[style.Mode] {
			total.Engines["tree "+style.Engine] += graphs
			total.Kinds["tree"] += graphs
			total.Units["none"] += graphs
			total.Methods[method] += graphs
		}
	}
}
