package suite

import (
	"bytes"
	_ "embed"
	"fmt"
	"go/scanner"
	"go/token"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"

	"github.com/matchgen/matchgen/bench/internal/measure"
	"github.com/matchgen/matchgen/bench/internal/scratch"
	"github.com/matchgen/matchgen/runtime"
)

// goTokens names its entries as package token does. Entry 0 is the spaces between tokens.
//
//go:embed gotokens.spec
var goTokens string

// timedShare is the part of GOROOT's files that is timed. All of them are checked.
const timedShare = 8

// lexers times a lexer for Go on the standard library, by each way to call it.
func lexers(c *Config) ([]measure.Table, error) {
	var files [][]byte
	var tokens int
	load := sync.OnceValue(func() error {
		n := 0
		return eachGoFile(func(_ string, text []byte) error {
			if n++; n%timedShare == 0 {
				files, tokens = append(files, text), tokens+scanGo(text, func(token.Token, int) {})
			}
			return nil
		})
	})
	over := func(count func(m *runtime.Matcher, text []byte) int) func(*runtime.Matcher) int {
		return func(m *runtime.Matcher) (n int) {
			for _, text := range files {
				n += count(m, text)
			}
			return n
		}
	}
	standard := over(func(_ *runtime.Matcher, text []byte) int { return scanGo(text, func(token.Token, int) {}) })
	re2go := sync.OnceValues(func() (measure.Pass, error) { return re2goLexer(files) })
	peers := []measure.Contender{measure.Ready("go/scanner", func() int { return standard(nil) })}
	if _, err := exec.LookPath("re2go"); err == nil {
		prepare := func(measure.Generated) (measure.Pass, error) { return re2go() }
		peers = append(peers, measure.Contender{Name: "re2go", Prepare: prepare})
	}
	t := measure.Table{Title: "Go's tokens", Label: "A lexer for Go", Note: "A call is a token.", PerCall: true}
	for _, way := range []struct {
		name    string
		subject measure.Contender
	}{
		{"go-tokens-all", verified("matchgen", goTokens, sameAsGoScanner, over(countByAll))},
		{"go-tokens-prefix", ours("matchgen", goTokens, over(countByPrefix))},
		{"go-tokens-scanner", ours("matchgen", goTokens, over(countByScanner))},
	} {
		if !c.run.MatchString(way.name) {
			continue
		}
		if err := load(); err != nil {
			return nil, err
		}
		t.Rows = append(t.Rows, measure.Row{
			Name: way.name, Size: tokens, Want: func() (int, error) { return tokens, nil },
			Contenders: append([]measure.Contender{way.subject}, peers...),
		})
	}
	return []measure.Table{t}, nil
}

func countByAll(m *runtime.Matcher, text []byte) (n int) {
	for match := range m.All(text) {
		n += min(match.Pattern, 1)
	}
	return n
}

func countByPrefix(m *runtime.Matcher, text []byte) (n int) {
	for match, ok := m.Prefix(text); ok; match, ok = m.Prefix(text) {
		n, text = n+min(match.Pattern, 1), text[match.End:]
	}
	return n
}

func countByScanner(m *runtime.Matcher, text []byte) (n int) {
	for s := m.Scanner(bytes.NewReader(text)); s.Scan(); {
		n += min(s.Match().Pattern, 1)
	}
	return n
}

// eachGoFile visits the Go files under GOROOT/src, except the test data, which is often not Go.
func eachGoFile(visit func(path string, text []byte) error) error {
	root, err := scratch.Run("go", "env", "GOROOT")
	if err != nil {
		return err
	}
	source := os.DirFS(filepath.Join(strings.TrimSpace(root), "src"))
	return fs.WalkDir(source, ".", func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.Name() == "testdata":
			return fs.SkipDir
		case entry.IsDir() || filepath.Ext(path) != ".go":
			return nil
		}
		text, err := fs.ReadFile(source, path)
		if err != nil {
			return err
		}
		return visit(path, text)
	})
}

// scanGo visits and counts the tokens of go/scanner, with comments and without the semicolons that it inserts.
func scanGo(text []byte, visit func(kind token.Token, offset int)) (n int) {
	var s scanner.Scanner
	file := token.NewFileSet().AddFile("", 1, len(text))
	s.Init(file, text, nil, scanner.ScanComments)
	for pos, kind, literal := s.Scan(); kind != token.EOF; pos, kind, literal = s.Scan() {
		if kind != token.SEMICOLON || literal == ";" {
			visit(kind, int(pos)-file.Base())
			n++
		}
	}
	return n
}

// sameAsGoScanner compares the kind and the offset of every token in GOROOT.
func sameAsGoScanner(m *runtime.Matcher) error {
	var got []runtime.Match
	return eachGoFile(func(path string, text []byte) (err error) {
		got = got[:0]
		for match := range m.All(text) {
			if match.Pattern > 0 {
				got = append(got, match)
			}
		}
		i := 0
		scanGo(text, func(kind token.Token, offset int) {
			if err == nil && (i >= len(got) || got[i].Start != offset || m.Name(got[i].Pattern) != kind.String()) {
				err = fmt.Errorf("%s: go/scanner has %s at offset %d", path, kind, offset)
			}
			i++
		})
		if err == nil && i < len(got) {
			err = fmt.Errorf("%s: go/scanner has no token at offset %d", path, got[i].Start)
		}
		return err
	})
}
