// Tree measures the engines for tree blocks on an amd64 instruction selector:
//
//	go run -C bench ./tree
//
// It generates the selector under each engine, compiles the results with package race, and runs that.
package main

import (
	_ "embed"
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"time"

	"github.com/matchgen/matchgen/bench/internal/scratch"
)

//go:embed amd64.rules
var rules string

const irPath = "github.com/matchgen/matchgen/bench/tree/ir"

const driver = `package main

import (
	"log"
	"os"

	"` + irPath + `"
	"github.com/matchgen/matchgen/bench/tree/race"
	"github.com/matchgen/matchgen/runtime/tree"
)

func main() {
	err := race.Run(os.Stdout, %d,
		race.Selectors{false, Slice_burs.Label, Slice_dp.Label, &_Slice_watson_tables, func() (tree.Code[*ir.Node], *tree.Layout[*ir.Node]) {
			c := &_Slice_watson_code{}
			return c, &c.Layout
		}},
		race.Selectors{true, Fields_burs.Label, Fields_dp.Label, &_Fields_watson_tables, func() (tree.Code[*ir.Node], *tree.Layout[*ir.Node]) {
			c := &_Fields_watson_code{}
			return c, &c.Layout
		}},
	)
	if err != nil {
		log.Fatal(err)
	}
}
`

func main() {
	duration := flag.Duration("time", 300*time.Millisecond, "how long to time each engine on each workload")
	flag.Parse()
	report, err := run(*duration)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(report)
}

func run(duration time.Duration) (string, error) {
	generator, err := scratch.NewGenerator()
	if err != nil {
		return "", err
	}
	dir := filepath.Join(scratch.Dir, "tree")
	if err := os.RemoveAll(dir); err != nil {
		return "", err
	}
	// An operator's name starts with a capital, and does not follow a dot.
	qualified := regexp.MustCompile(`([ (:])([A-Z])`).ReplaceAllString(rules, "${1}ir.$2")
	generation := time.Hour
	for name, kids := range map[string]string{"Slice": "Kids", "Fields": "Left Right"} {
		for _, engine := range []string{"burs", "dp", "watson"} {
			path := filepath.Join(dir, name+"_"+engine+".match")
			spec := fmt.Sprintf("import %q\ntree %s_%s (node=*ir.Node, op=Op, kids=%q, engine=%[3]s) {\n%[5]s}\n", irPath, name, engine, kids, qualified)
			if err := scratch.Write(path, spec); err != nil {
				return "", err
			}
			start := time.Now()
			if said, err := scratch.Run(generator.Path, "-pkg", "main", path); err != nil || said != "" {
				return "", fmt.Errorf("generating %s: %s", path, said)
			}
			if engine == "burs" {
				generation = min(generation, time.Since(start))
			}
		}
	}
	program, err := scratch.Build("tree", fmt.Sprintf(driver, duration), "")
	if err != nil {
		return "", err
	}
	tables, err := scratch.Run(program)
	return fmt.Sprintf("Generating the burs selector of %d rules takes %.2f s.\n\n%s", strings.Count(rules, "->"), generation.Seconds(), tables), err
}
