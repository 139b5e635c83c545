package suite

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/matchgen/matchgen/bench/internal/measure"
	"github.com/matchgen/matchgen/bench/internal/scratch"
	"github.com/matchgen/matchgen/bench/internal/workload"
)

// A program is a main package that searches its argument once with each of its matchers, and prints
// how many matched.
type program struct {
	spec       string // of the matchers, if they are generated
	importPath string
	statements string // they add to found
}

const programSource = `package main

import (
	"fmt"
	"os"
	%s
)

func main() {
	text, found := os.Args[1], 0
	_ = text
	%s
	fmt.Print(found)
}
`

// build compiles the program in a folder of the given name, and returns its path.
func (p program) build(name string) (string, error) {
	if p.spec != "" {
		generator, err := scratch.NewGenerator()
		if err != nil {
			return "", err
		}
		path := filepath.Join(scratch.Dir, name, "m.match")
		if err := errors.Join(os.RemoveAll(filepath.Dir(path)), scratch.Write(path, p.spec)); err != nil {
			return "", err
		}
		if _, err := scratch.Run(generator.Path, "-pkg", "main", path); err != nil {
			return "", err
		}
	}
	imports := ""
	if p.importPath != "" {
		imports = strconv.Quote(p.importPath)
	}
	return scratch.Build(name, fmt.Sprintf(programSource, imports, p.statements), "")
}

// migrated returns a program that captures with each pattern, on generated matchers and on package regexp.
func migrated(patterns []string) (generated, standard program) {
	var variables, calls strings.Builder
	for i, p := range patterns {
		fmt.Fprintf(&variables, "M%d,\n", i)
		fmt.Fprintf(&calls, "regexp.MustCompile(%q),\n", p)
	}
	const loop = "for _, re := range []*%s.Regexp{\n%s} {\nif re.FindStringSubmatch(text) != nil {\nfound++\n}\n}"
	generated = program{
		blockEach(patterns, "api=regexp"),
		"github.com/matchgen/matchgen/runtime",
		fmt.Sprintf(loop, "runtime", &variables),
	}
	return generated, program{"", "regexp", fmt.Sprintf(loop, "regexp", &calls)}
}

func startUp(c *Config) ([]measure.Table, error) {
	calls, err := c.builtin.GorootCalls()
	if err != nil {
		return nil, err
	}
	lists, err := c.builtin.WrittenRuleLists()
	if err != nil {
		return nil, err
	}
	words, err := c.builtin.Lines("words-12000")
	if err != nil {
		return nil, err
	}
	t := measure.Table{Title: "Start-up", Label: "A whole process", PerCall: true,
		Note: "A fresh process searches one line with each of its matchers, and exits. Peers build theirs as they start."}
	add := func(name, text string, generated program, peerName string, peer program) {
		r := startUpRow(name, text, generated, peerName, peer)
		r.Family = map[string]string{"regexp": "regexps", "coregx": "keyword sets"}[peerName]
		t.Rows = append(t.Rows, r)
	}
	const line = "released as v1.26.0 on 2026-02-10"
	generated, standard := migrated([]string{`v(\d+)\.(\d+)`})
	add("one-regexp", line, generated, "regexp", standard)
	generated, standard = migrated(hundredOf(calls))
	add("100-regexps", line, generated, "regexp", standard)

	secrets := lists[0]
	_, standard = migrated(secrets.Rules)
	generated = program{
		spec:       workload.RegexpSpec("M", secrets.Rules),
		statements: "for range M.MatchingString(text) {\nfound++\n}",
	}
	lines := workload.Lines(secrets.Inputs[0]) // the last is a secret
	add("200-rules", lines[len(lines)-1], generated, "regexp", standard)

	keywords := workload.Workload{Kind: workload.Keywords, Patterns: words}
	add("12000-words", line, program{spec: keywords.Spec(), statements: "if M.ContainsString(text) {\nfound++\n}"},
		"coregx", program{importPath: "github.com/coregx/ahocorasick", statements: fmt.Sprintf(
			"if a, _ := ahocorasick.NewBuilder().AddStrings(%#v).Build(); a.IsMatch([]byte(text)) {\nfound++\n}", words)})
	return c.selected(t), nil
}

// hundredOf picks patterns at even steps.
func hundredOf(calls []workload.Call) (patterns []string) {
	n := min(100, len(calls))
	for i := range n {
		patterns = append(patterns, calls[i*len(calls)/n].Pattern)
	}
	return patterns
}

func startUpRow(name, text string, generated program, peerName string, peer program) measure.Row {
	var sizes []string
	process := func(contender string, p program) measure.Contender {
		return measure.Contender{Name: contender, Prepare: func(measure.Generated) (measure.Pass, error) {
			path, err := p.build("startup-" + contender)
			if err != nil {
				return nil, err
			}
			size, sizeErr := bytesUnder(path)
			_, runErr := scratch.Run(path, text) // or two programs that fail would agree
			sizes = append(sizes, fmt.Sprintf("%s %s kB", contender, measure.Count(int(size/1000))))
			return func() int {
				out, runErr := scratch.Run(path, text)
				found, err := strconv.Atoi(out)
				if runErr != nil || err != nil {
					return -1
				}
				return found
			}, errors.Join(sizeErr, runErr)
		}}
	}
	bare := process("bare", program{})
	bare.Unchecked, bare.Aside = true, true
	return measure.Row{
		Name: name, Size: 1, Contenders: []measure.Contender{process("matchgen", generated), process(peerName, peer), bare},
		Remark: func() string { return "the binaries take " + strings.Join(sizes, ", ") + "." },
	}
}
