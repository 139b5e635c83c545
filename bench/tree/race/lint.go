package race

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"math"
	"path/filepath"
	"runtime"
	"slices"

	"github.com/matchgen/matchgen/bench/internal/measure"
)

// Findings lists what a linter has found, in order.
type Findings []finding

type finding struct {
	rule int
	pos  token.Pos
}

// Add records one.
func (f *Findings) Add(rule int, pos token.Pos) { *f = append(*f, finding{rule, pos}) }

// A Linter is a generated visitor.
type Linter struct {
	Block
	Visit func(*Findings, ast.Node)
}

// Lint runs the linters over the Go files of a GOROOT, or about so many of them, beside ast.Inspect.
// It takes them a batch at a time, to bound its memory, and adds up the best times for each batch.
func (w *Report) Lint(goroot string, most int, few, many Linter) error {
	const batchSize, rounds = 200, 3
	paths, err := goFiles(goroot, most)
	if err != nil {
		return err
	}
	linters := []func(*Findings, ast.Node){inspectFew, few.Visit, many.Visit}
	seconds, worst, found, nodes := make([]float64, 3), make([]float64, 3), make([]int, 3), 0
	for batch := range slices.Chunk(paths, batchSize) {
		files := parseAll(batch, &nodes)
		runtime.GC()
		best, findings := slices.Repeat([]float64{math.Inf(1)}, 3), make([]Findings, 3)
		for turn := range rounds * 3 {
			i := turn % 3
			best[i] = min(best[i], secondsOf(func() { lintAll(linters[i], files, &findings[i]) }))
		}
		var want Findings
		if lintAll(inspectMany, files, &want); !slices.Equal(findings[1], findings[0]) ||
			!slices.Equal(findings[2], want) {
			return fmt.Errorf("the findings differ in the files from %s on", batch[0])
		}
		for i := range linters {
			seconds[i], worst[i], found[i] = seconds[i]+best[i], max(worst[i],
				best[i]/best[0]), found[i]+len(findings[i])
		}
	}
	rows := [][]string{{"linter", "source KB", "findings", "ns a node", "time / ast.Inspect's", "in the worst batch",
		"time / 3 rules'"}}
	for i, name := range []string{"ast.Inspect, 3 rules", fmt.Sprint(few.Rules, " rules"),
		fmt.Sprint(many.Rules, " rules")} {
		rows = append(rows, []string{
			name, []string{"", kilobytes(few.Block), kilobytes(many.Block)}[i], measure.Count(found[i]),
			measure.Figure(seconds[i] * 1e9 / float64(nodes)), measure.Figure(seconds[i] / seconds[0]),
			measure.Figure(worst[i]),
			measure.Figure(seconds[i] / seconds[1]),
		})
	}
	fmt.Fprintf(w, "Linting %s files of GOROOT, with %s nodes.\n\n", measure.Count(len(paths)), measure.Count(nodes))
	measure.Grid(w, 1, rows)
	return nil
}

func lintAll(linter func(*Findings, ast.Node), files []*ast.File, found *Findings) {
	*found = (*found)[:0]
	for _, file := range files {
		linter(found, file)
	}
}

func goFiles(goroot string, most int) (paths []string, err error) {
	var all []string
	err = filepath.WalkDir(filepath.Join(goroot, "src")+"/", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.Name() == "testdata" {
			return filepath.SkipDir
		}
		if filepath.Ext(path) == ".go" {
			all = append(all, path)
		}
		return err
	})
	if most == 0 {
		return all, err
	}
	for i := 0; i < len(all); i += max(1, len(all)/most) {
		paths = append(paths, all[i])
	}
	return paths, err
}

// parseAll leaves out what does not parse, and counts the nodes of the rest.
func parseAll(paths []string, nodes *int) (files []*ast.File) {
	positions := token.NewFileSet()
	for _, path := range paths {
		if file, err := parser.ParseFile(positions, path, nil,
			parser.ParseComments|parser.SkipObjectResolution); err == nil {
			files = append(files, file)
			for range ast.Preorder(file) {
				*nodes++
			}
		}
	}
	return files
}
