package workload

import (
	"bytes"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"regexp/syntax"
	"slices"
	"strconv"
	"strings"

	"github.com/matchgen/matchgen/internal/testutil/example"
)

// gorootPatterns lists, quoted and one to a line, the literals that GOROOT passes to regexp.MustCompile.
func gorootPatterns() ([]byte, error) {
	root, err := goroot()
	if err != nil {
		return nil, err
	}
	var patterns []string
	err = filepath.WalkDir(filepath.Join(root, "src")+"/", func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.Name() == "testdata":
			return filepath.SkipDir
		case !strings.HasSuffix(path, ".go"):
			return nil
		}
		source, err := os.ReadFile(path)
		if bytes.Contains(source, []byte("regexp.MustCompile(")) {
			patterns = append(patterns, compiledLiterals(source)...)
		}
		return err
	})
	slices.Sort(patterns)
	return []byte(strings.Join(slices.Compact(patterns), "\n")), err
}

func compiledLiterals(source []byte) (quoted []string) {
	file, err := parser.ParseFile(token.NewFileSet(), "", source, parser.SkipObjectResolution)
	if err != nil {
		return nil
	}
	for node := range ast.Preorder(file) {
		call, ok := node.(*ast.CallExpr)
		if !ok || len(call.Args) != 1 {
			continue
		}
		function, isSelector := call.Fun.(*ast.SelectorExpr)
		literal, isLiteral := call.Args[0].(*ast.BasicLit)
		if isSelector && isLiteral && function.Sel.Name == "MustCompile" {
			pattern, _ := strconv.Unquote(literal.Value) // the parser has checked it
			quoted = append(quoted, strconv.Quote(pattern))
		}
	}
	return quoted
}

// GorootCalls returns the patterns of GOROOT. Their hits are drawn from each pattern,
// and their misses are spoilt hits and lines of source.
func (s *Set) GorootCalls() (calls []Call, err error) {
	patterns, err := s.Lines("goroot-patterns")
	if err != nil {
		return nil, err
	}
	lines, err := s.Lines("source")
	if err != nil {
		return nil, err
	}
	random := rand.New(rand.NewPCG(15, 16))
	for i, quoted := range patterns {
		pattern, _ := strconv.Unquote(quoted)
		if _, err := regexp.Compile(pattern); err != nil {
			continue
		}
		if c := drawCall(random, pattern, lines); len(c.Hits) > 0 {
			c.ID = fmt.Sprintf("go%03d", i+1)
			calls = append(calls, c)
		}
	}
	return calls, nil
}

func drawCall(random *rand.Rand, pattern string, lines []string) Call {
	const wanted, tries = 8, 64
	c, re := Call{Pattern: pattern}, regexp.MustCompile(pattern)
	line := func() string { return lines[random.IntN(len(lines))] }
	for try := range tries {
		hit := drawHit(random, pattern)
		miss := line()
		if try%2 == 0 {
			miss = hit[:random.IntN(len(hit)+1)] + "~"
		} else if inLine := line() + " " + hit + " " + line(); re.MatchString(inLine) {
			hit = inLine
		}
		if len(c.Hits) < wanted && re.MatchString(hit) {
			c.Hits = append(c.Hits, hit)
		}
		if len(c.Misses) < wanted && !re.MatchString(miss) {
			c.Misses = append(c.Misses, miss)
		}
	}
	return c
}

// drawHit returns a text that a valid pattern is likely to match.
func drawHit(random *rand.Rand, pattern string) string {
	re, _ := syntax.Parse(pattern, syntax.Perl)
	return example.Of(random, re)
}
