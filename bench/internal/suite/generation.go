package suite

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/matchgen/matchgen/bench/internal/measure"
	"github.com/matchgen/matchgen/bench/internal/scratch"
	"github.com/matchgen/matchgen/bench/internal/workload"
)

// readmeSpec is the first spec that a user meets.
const readmeSpec = "pattern Alerts (case=ascii, word) {\n\tPanic = \"panic\"\n\tCode = regexp `E[0-9]{4}`\n}\n"

// A generationJob is a spec to run the command on.
type generationJob struct {
	name, spec string
	tenth      string   // the job with a tenth of the rules, if there is one
	standIn    []string // if set, the binary of a program with these patterns is compared with regexp's
}

// generation reports what the matchgen command takes and what it writes.
func generation(c *Config, generator *scratch.Generator) (bool, error) {
	jobs, err := c.generationJobs()
	if err != nil {
		return false, err
	}
	grid := [][]string{{"Spec", "Seconds", "CPU seconds", "Memory, MB", "Source, kB", "Binary over regexp's, kB"}}
	costs := map[string]scratch.Cost{}
	var failures []error
	for _, job := range jobs {
		if !c.run.MatchString(job.name) {
			continue
		}
		if line, err := job.run(generator, costs); err != nil {
			failures = append(failures, fmt.Errorf("%s: %w", job.name, err))
		} else {
			grid = append(grid, line)
		}
	}
	if len(grid) > 1 {
		fmt.Print("## Generation\n\nSource is every byte written. In brackets: the cost over that of a tenth.\n\n")
		measure.Grid(os.Stdout, 1, grid)
	}
	return len(grid) > 1, errors.Join(failures...)
}

func (c *Config) generationJobs() ([]generationJob, error) {
	words, _, err := c.wordsAndText()
	if err != nil {
		return nil, err
	}
	keywords := workload.Workload{Kind: workload.Keywords, Patterns: words}
	jobs := []generationJob{
		{name: "readme", spec: readmeSpec},
		{name: "go-tokens", spec: goTokens},
		{name: fmt.Sprint("words-", len(words)), spec: keywords.Spec()},
	}
	for _, shape := range ruleShapes {
		for _, n := range ruleCounts {
			rules, _ := shape.draw(words, n)
			name, tenth := fmt.Sprint(shape.name, "-", n), fmt.Sprint(shape.name, "-", n/10)
			jobs = append(jobs, generationJob{name: name, spec: workload.RegexpSpec("M", rules), tenth: tenth})
		}
	}
	calls, lists, err := c.callsAndLists()
	if err != nil {
		return nil, err
	}
	patterns := hundredOf(calls)
	jobs = append(jobs, generationJob{name: "patterns-100", spec: blockEach(patterns), standIn: patterns})
	for _, l := range lists {
		jobs = append(jobs, generationJob{name: l.Name, spec: workload.RegexpSpec("M", l.Rules)},
			generationJob{name: l.Name + "-block-each", spec: blockEach(l.Rules)})
	}
	return jobs, nil
}

// callsAndLists returns the patterns and the rule lists of the corpus, or else the built-in ones.
func (c *Config) callsAndLists() ([]workload.Call, []*workload.RuleList, error) {
	if c.corpus == nil {
		calls, callsErr := c.builtin.GorootCalls()
		lists, listsErr := c.builtin.WrittenRuleLists()
		return calls, lists, cmp.Or(callsErr, listsErr)
	}
	calls, callsErr := c.corpus.Calls("programs/patterns.jsonl")
	lists, listsErr := c.corpus.RuleLists()
	return calls, lists, cmp.Or(callsErr, listsErr)
}

func blockEach(patterns []string, options ...string) string {
	var spec strings.Builder
	for i := range patterns {
		spec.WriteString(workload.RegexpSpec(fmt.Sprint("M", i), patterns[i:i+1], options...))
	}
	return spec.String()
}

// run returns the job's line of the table, and adds its cost to the others.
func (j generationJob) run(generator *scratch.Generator, costs map[string]scratch.Cost) ([]string, error) {
	dir := filepath.Join(scratch.Dir, "generation")
	specPath := filepath.Join(dir, "m.match")
	if err := errors.Join(os.RemoveAll(dir), scratch.Write(specPath, j.spec)); err != nil {
		return nil, err
	}
	cost, err := scratch.Measure(generator.Path, "-pkg", "main", specPath)
	if err != nil {
		return nil, err
	}
	size, err := bytesUnder(dir)
	if err != nil {
		return nil, err
	}
	costs[j.name] = cost
	tenth := costs[j.tenth]
	cell := func(value, ofTenth float64) string {
		if ofTenth == 0 {
			return measure.Figure(value)
		}
		return fmt.Sprintf("%s (%sx)", measure.Figure(value), measure.Figure(value/ofTenth))
	}
	line := []string{
		j.name,
		cell(cost.Took.Seconds(), 0),
		cell(cost.CPU.Seconds(), tenth.CPU.Seconds()),
		cell(float64(cost.PeakMemory)/1e6, float64(tenth.PeakMemory)/1e6),
		cell(float64(size-int64(len(j.spec)))/1e3, 0),
		"",
	}
	if j.standIn != nil {
		extra, err := binaryOverRegexp(j.standIn)
		if err != nil {
			return nil, err
		}
		line[len(line)-1] = fmt.Sprintf("%+d", extra/1000)
	}
	return line, nil
}

func bytesUnder(path string) (total int64, err error) {
	err = filepath.Walk(path, func(_ string, info fs.FileInfo, err error) error {
		if err == nil && !info.IsDir() {
			total += info.Size()
		}
		return err
	})
	return total, err
}

// binaryOverRegexp returns how many bytes a program gains by moving its patterns to generated matchers.
func binaryOverRegexp(patterns []string) (int64, error) {
	generated, standard := migrated(patterns)
	var sizes [2]int64
	for i, p := range []program{generated, standard} {
		path, err := p.build(fmt.Sprint("binary-", i))
		if err != nil {
			return 0, err
		}
		if sizes[i], err = bytesUnder(path); err != nil {
			return 0, err
		}
	}
	return sizes[0] - sizes[1], nil
}
