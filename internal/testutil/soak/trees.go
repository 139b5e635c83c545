package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/matchgen/matchgen/internal/testutil/treetest"
)

const (
	module        = "github.com/matchgen/matchgen"
	treesForBlock = 2000
)

// treeProgram takes the rows of its table of selectors.
const treeProgram = `package main

import (
	"log"

	"` + module + `/internal/testutil/treetest"
	"` + module + `/runtime/tree"
)

var selectors = []struct {
	seed   uint64
	engine string
	label  func(*treetest.Node) *tree.Labels[*treetest.Node]
	reduce func(*treetest.Node) (string, error)
}{
%s}

func main() {
	for _, s := range selectors {
		drawn := treetest.Draw(s.seed)
		for _, root := range drawn.Trees(s.seed, %d) {
			value, _ := s.reduce(root)
			if err := drawn.Check(root, s.label(root)); err != nil || value != drawn.Derivation(root, 0) {
				log.Fatalf("%%s%%v reduces to %%q; %%v", drawn.Block("T", s.engine), root, value, err)
			}
		}
	}
}
`

// tryTrees checks selectors for drawn tree grammars. They hold Go code, so they are generated and
// compiled, in a folder under the current one. Each tree is two cases: its labels and its value.
func tryTrees(firstSeed uint64, blocks int, total *tally) error {
	engines := []string{"auto", "dp", "watson"}
	var specs, rows strings.Builder
	fmt.Fprintf(&specs, "import %q\n", module+"/internal/testutil/treetest")
	for seed := firstSeed; seed < firstSeed+uint64(blocks); seed++ {
		for _, engine := range engines {
			name := fmt.Sprint("T", seed, engine)
			specs.WriteString(treetest.Draw(seed).Block(name, engine))
			fmt.Fprintf(&rows, "\t{%d, %q, %[3]s.Label, %[3]s.ReduceX0},\n", seed, engine, name)
		}
	}
	dir, err := os.MkdirTemp(".", "_soak")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	if err := errors.Join(
		os.WriteFile(filepath.Join(dir, "trees.match"), []byte(specs.String()), 0o666),
		os.WriteFile(filepath.Join(dir, "main.go"), fmt.Appendf(nil, treeProgram, &rows, treesForBlock), 0o666),
	); err != nil {
		return err
	}
	for _, program := range []string{module + "/cmd/matchgen", "."} {
		command := exec.Command("go", "run", program)
		command.Dir = dir
		if out, err := command.CombinedOutput(); err != nil {
			return fmt.Errorf("go run %s: %w\n%s", program, err, out)
		}
	}
	trees := int64(blocks) * treesForBlock
	total.Blocks, total.Texts = total.Blocks+int64(blocks), total.Texts+trees
	for _, engine := range engines {
		total.Matchers += int64(blocks)
		total.Engines["tree "+engine] += 2 * trees
		total.Kinds["tree"] += 2 * trees
		total.Units["none"] += 2 * trees
		total.Methods["Label"] += trees
		total.Methods["Reduce"] += trees
	}
	return nil
}
