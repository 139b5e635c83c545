package generate

import (
	"bytes"
	"go/ast"
	"go/build"
	"go/build/constraint"
	"go/parser"
	"go/token"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/matchgen/matchgen/internal/textfile"
	"github.com/matchgen/matchgen/templates"
)

// A goFile is what matchgen needs to know of a Go file, which need not compile.
type goFile struct {
	path              string
	pkg               string // empty if there is no package clause
	constraint        string // the //go:build line
	origin            string // name of the source that matchgen generated the file from; empty if it did not
	generateLines     string // the //go:generate lines
	mayHaveDirectives bool
}

// readGoFile leaves a file that it cannot read to the go command to complain about.
func readGoFile(path string) *goFile {
	file := &goFile{path: path, origin: readOrigin(path)}
	source := readHead(path)
	if file.origin == "" && len(source) == headSize {
		source, _ = os.ReadFile(path)
	}
	if parsed, _ := parser.ParseFile(token.NewFileSet(), path, source, parser.PackageClauseOnly|parser.ParseComments); parsed != nil {
		file.pkg = parsed.Name.Name
		for _, group := range parsed.Comments {
			for _, comment := range group.List {
				if expr, err := constraint.Parse(comment.Text); err == nil && constraint.IsGoBuild(comment.Text) {
					file.constraint = "//go:build " + expr.String()
				}
			}
		}
	}
	for line := range bytes.Lines(source) {
		if bytes.HasPrefix(line, []byte("//go:generate")) {
			file.generateLines += string(line)
		} else if _, comment, ok := bytes.Cut(line, []byte("//")); ok && file.origin == "" {
			file.mayHaveDirectives = file.mayHaveDirectives || bytes.HasPrefix(bytes.TrimSpace(comment), []byte("matchgen:"))
		}
	}
	return file
}

func (f *goFile) name() string { return filepath.Base(f.path) }
func (f *goFile) isTest() bool { return strings.HasSuffix(f.path, "_test.go") }

// headSize is enough of a generated file to hold its package clause.
const headSize = 64 << 10

// readHead never returns nil, which would make package parser read the file itself.
func readHead(path string) []byte {
	f, err := os.Open(path)
	if err != nil {
		return []byte{}
	}
	defer f.Close()
	head, _ := io.ReadAll(io.LimitReader(f, headSize))
	return head
}

// readOrigin returns the source that the header of a generated file names, or "" for any other file.
// Tools may have put a licence above the header.
func readOrigin(path string) string {
	for line := range strings.Lines(textfile.Decode(readHead(path))) {
		if strings.HasPrefix(line, "package ") {
			break
		}
		rest, isOurs := strings.CutPrefix(line, templates.Header+" from ")
		if origin, ok := strings.CutSuffix(rest, ". DO NOT EDIT.\n"); isOurs && ok {
			if unquoted, err := strconv.Unquote(origin); err == nil {
				return unquoted
			}
			return origin
		}
	}
	return ""
}

// goSuffix returns the end of a file's name, less ".go", that limits it to tests or to some platforms.
func goSuffix(stem string) string {
	plain := strings.TrimSuffix(stem, "_test")
	for range 2 { // an architecture, and a system before it
		if i := strings.LastIndexByte(plain, '_'); i > 0 && forSomePlatforms(plain+".go") {
			plain = plain[:i]
		}
	}
	return stem[len(plain):]
}

// forSomePlatforms reports whether a file's name ends in a system or an architecture.
func forSomePlatforms(name string) bool {
	nowhere := build.Context{OpenFile: func(string) (io.ReadCloser, error) {
		return io.NopCloser(strings.NewReader("package p")), nil
	}}
	matches, _ := nowhere.MatchFile("", name)
	return !matches
}

// declarations returns the package-level names in as much of a Go file as parses. Source may be nil.
func declarations(path string, source []byte) map[string]token.Position {
	if source == nil {
		source, _ = os.ReadFile(path)
	}
	positions := token.NewFileSet()
	file, _ := parser.ParseFile(positions, path, withoutTables(source), parser.SkipObjectResolution)
	names := map[string]token.Position{}
	add := func(idents ...*ast.Ident) {
		for _, id := range idents {
			if id.Name != "_" {
				names[id.Name] = positions.Position(id.Pos())
			}
		}
	}
	ast.Inspect(file, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.File, *ast.GenDecl:
			return true
		case *ast.FuncDecl:
			if n.Recv == nil {
				add(n.Name)
			}
		case *ast.TypeSpec:
			add(n.Name)
		case *ast.ValueSpec:
			add(n.Names...)
		}
		return false
	})
	return names
}

// importNames returns the names that a Go file's imports take, where the file alone shows them.
func importNames(path string) map[string]token.Position {
	positions, names := token.NewFileSet(), map[string]token.Position{}
	file, _ := parser.ParseFile(positions, path, readHead(path), parser.ImportsOnly)
	for _, imp := range file.Imports {
		parts := strings.Split(strings.TrimSuffix(strings.Trim(imp.Path.Value, "\"`"), "/v2"), "/")
		if imp.Name != nil {
			names[imp.Name.Name] = positions.Position(imp.Pos())
		} else if isStandard := !strings.Contains(parts[0], "."); isStandard {
			names[parts[len(parts)-1]] = positions.Position(imp.Pos())
		}
	}
	return names
}

// withoutTables empties each string that ends a very long line, since nearly all the bytes of a
// generated file are in those.
func withoutTables(source []byte) []byte {
	kept := []byte{}
	for line := range bytes.Lines(source) {
		first, last := bytes.IndexByte(line, '"'), bytes.LastIndexByte(line, '"')
		if last-first > headSize && len(line)-last <= len("\",\r\n") && !bytes.ContainsAny(line[:first], "`'/") {
			kept, line = append(kept, line[:first+1]...), line[last:]
		}
		kept = append(kept, line...)
	}
	return kept
}
