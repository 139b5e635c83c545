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
	"unicode"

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

// lexers times a lexer for Go on the standard library, by each way to call it, and on its worst kind of text.
func lexers(c *Config) ([]measure.Table, error) {
	t := measure.Table{Title: "Go's tokens", Label: "A lexer for Go", Note: "A call is a token.", PerCall: true}
	sources := sync.OnceValues(func() (*lexerInput, error) {
		var files [][]byte
		n := 0
		err := eachGoFile(func(_ string, text []byte) error {
			if n++; n%timedShare == 0 {
				files = append(files, text)
			}
			return nil
		})
		return newLexerInput(files), err
	})
	greekNames := func() (*lexerInput, error) {
		text, err := c.builtin.File("greek")
		names := bytes.FieldsFunc(text, func(r rune) bool { return !unicode.IsLetter(r) })
		return newLexerInput([][]byte{bytes.Join(names, []byte(" "))}), err
	}
	for _, way := range []struct {
		name, family string
		input        func() (*lexerInput, error)
		count        func(*runtime.Matcher, []byte) int
		verify       func(*runtime.Matcher) error // may be nil
	}{
		{"go-tokens-all", "All and Scanner", sources, countByAll, sameAsGoScanner},
		{"go-tokens-prefix", "Prefix", sources, countByPrefix, nil},
		{"go-tokens-scanner", "All and Scanner", sources, countByScanner, nil},
		{"go-tokens-greek", "All past ASCII", greekNames, countByAll, nil},
	} {
		if !c.run.MatchString(way.name) {
			continue
		}
		input, err := way.input()
		if err != nil {
			return nil, err
		}
		pass := func(m *runtime.Matcher) int { return input.sum(func(text []byte) int { return way.count(m, text) }) }
		subject := ours("matchgen", goTokens, pass)
		if way.verify != nil {
			subject = verified("matchgen", goTokens, way.verify, pass)
		}
		t.Rows = append(t.Rows, measure.Row{
			Name: way.name, Family: way.family, Size: input.tokens,
			Want:       func() (int, error) { return input.tokens, nil },
			Contenders: append([]measure.Contender{subject}, input.peers...),
		})
	}
	return []measure.Table{t}, nil
}

// A lexerInput is texts to split into tokens, and the peers that do so.
type lexerInput struct {
	texts  [][]byte
	tokens int
	peers  []measure.Contender
}

func newLexerInput(texts [][]byte) *lexerInput {
	in := &lexerInput{texts: texts}
	standard := func() int { return in.sum(func(text []byte) int { return scanGo(text, func(token.Token, int) {}) }) }
	in.tokens, in.peers = standard(), []measure.Contender{measure.Ready("go/scanner", standard)}
	if _, err := exec.LookPath("re2go"); err == nil {
		start := sync.OnceValues(func() (measure.Pass, error) { return re2goLexer(texts) })
		prepare := func(measure.Generated) (measure.Pass, error) { return start() }
		in.peers = append(in.peers, measure.Contender{Name: "re2go", Prepare: prepare})
	}
	return in
}

func (in *lexerInput) sum(count func(text []byte) int) (n int) {
	for _, text := range in.texts {
		n += count(text)
	}
	return n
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
