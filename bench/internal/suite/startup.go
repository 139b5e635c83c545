package suite

import (
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/matchgen/matchgen/bench/internal/measure"
	"github.com/matchgen/matchgen/bench/internal/scratch"
	"github.com/matchgen/matchgen/bench/internal/workload"
)

// firstMatchProgram prints what atruntime does, given an expression for whether os.Args[1] has a match.
// The comment keeps the go command from finding it in its cache.
const firstMatchProgram = `package main // %d

import (
	"fmt"
	"os"
	"time"
)

func main() {
	start := time.Now()
	_, found := %s
	fmt.Println(time.Since(start).Nanoseconds(), found)
}
`

const startUpNote = `## Start-up

Linux counts the memory of the benchmark itself as the least for any program that it starts.
Build and binary are what the matcher adds to a small program. The last three columns time the first
match in a fresh process: generated, with the same matcher built at run time by package gen, and with
regexp or coregx built at run time.

`

// A startUpRun holds what every workload is compared with.
type startUpRun struct {
	generator *scratch.Generator
	atRunTime string // path of the program
	bare      build
}

type build struct {
	program string
	took    time.Duration
	size    int64
}

func startUp(c *Config, generator *scratch.Generator) (bool, error) {
	workloads, err := c.startUpWorkloads()
	if err != nil || workloads == nil {
		return false, err
	}
	run := startUpRun{generator: generator, atRunTime: filepath.Join(scratch.Dir, "atruntime.exe")}
	if _, err := scratch.Run("go", "build", "-buildvcs=false", "-o", run.atRunTime, "./internal/atruntime"); err != nil {
		return true, err
	}
	if run.bare, err = timedBuild("bare", `0, os.Args[1] != ""`); err != nil {
		return true, err
	}
	grid := [][]string{{"Workload", "Generate, ms", "Its memory, MB", "Tables, kB", "Build, ms", "Binary, kB", "Generated, µs", "gen, µs", "Peer, µs"}}
	var failures []error
	for _, w := range workloads {
		if line, err := run.line(w); err != nil {
			failures = append(failures, fmt.Errorf("%s: %w", w.Name, err))
		} else {
			grid = append(grid, line)
		}
	}
	fmt.Print(startUpNote)
	measure.Grid(os.Stdout, 1, grid)
	return true, errors.Join(failures...)
}

// startUpWorkloads picks from each set the first workload of each kind, and each of 1,000 patterns or
// more. It adds the large approximate workloads.
func (c *Config) startUpWorkloads() (picked []*workload.Workload, err error) {
	for _, set := range c.sets {
		workloads, err := set.Load("workloads.tsv", c.run.MatchString)
		if err != nil {
			return nil, err
		}
		for i, w := range workloads {
			if len(w.Patterns) >= 1000 || !slices.ContainsFunc(workloads[:i], func(earlier *workload.Workload) bool { return earlier.Kind == w.Kind }) {
				picked = append(picked, w)
			}
		}
	}
	large, err := c.builtin.Load("large.tsv", c.run.MatchString)
	return append(picked, large...), err
}

var tableBytes = regexp.MustCompile(`table bytes +([\d,]+)`)

func (r *startUpRun) line(w *workload.Workload) ([]string, error) {
	specPath := filepath.Join(scratch.Dir, "first", "m.match")
	if err := scratch.Write(specPath, w.Spec()); err != nil {
		return nil, err
	}
	generation, err := scratch.Measure(r.generator.Path, "-pkg", "main", specPath)
	if err != nil {
		return nil, err
	}
	explanation, err := scratch.Run(r.generator.Path, "explain", specPath)
	if err != nil {
		return nil, err
	}
	found := tableBytes.FindStringSubmatch(explanation)
	if found == nil {
		return nil, errors.New("matchgen explain gives no table bytes")
	}
	tables, _ := strconv.ParseFloat(strings.ReplaceAll(found[1], ",", ""), 64)
	built, err := timedBuild("first", "M.FindString(os.Args[1])")
	if err != nil {
		return nil, err
	}
	line := []string{w.Name}
	for _, x := range []float64{
		generation.Took.Seconds() * 1e3, float64(generation.PeakMemory) / 1e6, tables / 1e3,
		max(0, built.took-r.bare.took).Seconds() * 1e3, float64(built.size-r.bare.size) / 1e3,
	} {
		line = append(line, measure.Figure(x))
	}
	times, err := r.firstMatches(w, built.program, specPath)
	return append(line, times...), err
}

// firstMatches returns the cells for the generated program, package gen and the peer.
func (r *startUpRun) firstMatches(w *workload.Workload, generated, specPath string) ([]string, error) {
	text, peer, source := w.Patterns[0], "regexp", w.Regexp()
	switch w.Kind {
	case workload.Regex:
		text = regexp.MustCompile(source).FindString(string(w.Text))
	case workload.Keywords:
		peer, source = "coregx", strings.Join(w.Patterns, "\n")
	}
	peerPath := filepath.Join(scratch.Dir, "first", "peer.txt")
	if err := scratch.Write(peerPath, source); err != nil {
		return nil, err
	}
	commands := [][]string{{generated, text}, {r.atRunTime, "matchgen", specPath, text}}
	if w.Kind != workload.Hamming && w.Kind != workload.Levenshtein {
		commands = append(commands, []string{r.atRunTime, peer, peerPath, text})
	}
	cells := make([]string, 3)
	for i, command := range commands {
		best, err := bestFirstMatch(command, w.PlainCount([]byte(text)) > 0)
		if err != nil {
			return nil, err
		}
		cells[i] = measure.Figure(best / 1e3)
	}
	return cells, nil
}

// bestFirstMatch returns the fewest nanoseconds that a program reports in up to ten runs.
func bestFirstMatch(command []string, want bool) (float64, error) {
	best := math.Inf(1)
	for runs, start := 0, time.Now(); runs < 10 && time.Since(start) < time.Second; runs++ {
		out, err := scratch.Run(command[0], command[1:]...)
		if err != nil {
			return 0, err
		}
		var nanoseconds float64
		var found bool
		if _, err := fmt.Sscan(out, &nanoseconds, &found); err != nil || found != want {
			return 0, fmt.Errorf("%s printed %q, not a time and %v", command[0], out, want)
		}
		best = min(best, nanoseconds)
	}
	return best, nil
}

// timedBuild builds a program twice and keeps the second time, when what it imports is compiled.
func timedBuild(name, find string) (b build, err error) {
	for range 2 {
		start := time.Now()
		if b.program, err = scratch.Build(name, fmt.Sprintf(firstMatchProgram, start.UnixNano(), find), ""); err != nil {
			return b, err
		}
		b.took = time.Since(start)
	}
	info, err := os.Stat(b.program)
	if err != nil {
		return b, err
	}
	b.size = info.Size()
	return b, nil
}
