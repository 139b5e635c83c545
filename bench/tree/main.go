// Tree measures tree blocks:
//
//	go run -C bench ./tree [-part engines,selectors,lint,rewrite]
//
// Each part generates some blocks, compiles them with package race, and runs that.
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/matchgen/matchgen/bench/internal/scratch"
)

const benchPath = "github.com/matchgen/matchgen/bench/tree"

// settings say how much to measure.
type settings struct {
	duration  time.Duration // for each contender on each workload
	files     int           // of GOROOT to lint; 0 for all
	nodes     int           // in the smaller graphs to rewrite
	buildOnly bool
}

// A part writes its blocks into a program, and returns the call that measures them.
type part struct {
	name    string
	prepare func(*program, settings) (call string, err error)
}

var parts = []part{{"engines", engines}, {"selectors", selectors}, {"lint", lint}, {"rewrite", rewrite}}

func partNamed(name string) (part, error) {
	if i := slices.IndexFunc(parts, func(p part) bool { return p.name == name }); i >= 0 {
		return parts[i], nil
	}
	return part{}, fmt.Errorf("there is no part %q", name)
}

func main() {
	var s settings
	flag.DurationVar(&s.duration, "time", 300*time.Millisecond, "how long to time each engine on each workload")
	flag.IntVar(&s.files, "files", 0, "lint only about this many files of GOROOT, evenly spread")
	flag.IntVar(&s.nodes, "nodes", 100_000, "the nodes of the smaller graphs to rewrite")
	flag.BoolVar(&s.buildOnly, "build", false, "only build each part's program, to profile it")
	chosen := flag.String("part", "engines,selectors,lint,rewrite", "the parts to run")
	flag.Parse()
	for name := range strings.SplitSeq(*chosen, ",") {
		part, err := partNamed(name)
		if err != nil {
			log.Fatal(err)
		}
		report, err := part.run(s)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(report)
	}
}

const driver = `package main

import "` + benchPath + `/race"

func main() { race.Main(func(r *race.Report) error { return %s }) }
`

func (p part) run(s settings) (string, error) {
	generator, err := scratch.NewGenerator()
	if err != nil {
		return "", err
	}
	name := "tree-" + p.name
	program := &program{generator.Path, filepath.Join(scratch.Dir, name)}
	if err := os.RemoveAll(program.dir); err != nil {
		return "", err
	}
	call, err := p.prepare(program, s)
	if err != nil {
		return "", err
	}
	path, err := scratch.Build(name, fmt.Sprintf(driver, call), "")
	if err != nil || s.buildOnly {
		return path + " takes -cpuprofile FILE", err
	}
	return scratch.Run(path)
}

// A program is a main package in the scratch folder.
type program struct{ generator, dir string }

var engineComment = regexp.MustCompile(`with the (\S+) engine`)

// generate adds a block to the program, and returns the Go source of a race.Block that describes it.
func (p *program) generate(title, name, imports, options, rules string) (string, error) {
	path := filepath.Join(p.dir, strings.ToLower(name)+".match")
	if err := scratch.Write(path, fmt.Sprintf("%s\ntree %s (%s) {\n%s\n}\n", imports, name, options,
		rules)); err != nil {
		return "", err
	}
	start := time.Now()
	if _, err := scratch.Run(p.generator, "-pkg", "main", path); err != nil {
		return "", err
	}
	took := time.Since(start)
	source, err := os.ReadFile(strings.TrimSuffix(path, ".match") + "_match.go")
	if err != nil {
		return "", err
	}
	count := 0
	for line := range strings.Lines(rules) {
		if line = strings.TrimSpace(line); line != "" && !strings.HasPrefix(line, "//") &&
			!strings.HasPrefix(line, "type ") {
			count++
		}
	}
	return fmt.Sprintf("race.Block{Title: %q, Engine: %q, Rules: %d, Bytes: %d, Generation: %d}",
		title, engineComment.FindSubmatch(source)[1], count, len(source), took), nil
}

// useGoRules reads the Go compiler's rules, and declares their operators in the program.
func (p *program) useGoRules() (*goRules, error) {
	g, err := readGoRules()
	if err != nil {
		return nil, err
	}
	return g, scratch.Write(filepath.Join(p.dir, "operators.go"), g.constants())
}
