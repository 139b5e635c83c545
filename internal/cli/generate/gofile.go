package generate

import (
	"bytes"
	"go/parser"
	"go/token"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/matchgen/matchgen/internal/gosyntax"
)

// A goFile is what matchgen needs to know of a Go file, which need not compile.
type goFile struct {
	path              string
	pkg               string // empty if there is no package clause
	constraint        string // the //go:build line
	origin            origin
	generateLines     string // the //go:generate lines
	mayHaveDirectives bool
	usesCgo           bool
	unsaved           []byte // the contents, if the overlay has them
}

// readGoFile leaves a file that it cannot read to the go command to complain about.
func (g *generator) readGoFile(path string) *goFile {
	source := g.loader.Overlay[absolute(path)]
	file := &goFile{path: path, unsaved: source}
	if source == nil {
		source = readHead(path)
		if file.origin = parseOrigin(source); !file.origin.isGenerated() && len(source) == headSize {
			source = file.source()
		}
	}
	parsed, _ := parser.ParseFile(token.NewFileSet(), path, source, parser.ImportsOnly|parser.ParseComments)
	if parsed != nil {
		file.pkg = parsed.Name.Name
		file.usesCgo = gosyntax.ImportsC(parsed)
		if expr := gosyntax.BuildLine(parsed); expr != nil {
			file.constraint = "//go:build " + expr.String()
		}
	}
	for line := range bytes.Lines(source) {
		if bytes.HasPrefix(line, []byte("//go:generate")) {
			file.generateLines += string(line)
		} else if _, comment, ok := bytes.Cut(line, []byte("//")); ok && !file.origin.isGenerated() {
			if bytes.HasPrefix(bytes.TrimSpace(comment), []byte("matchgen:")) {
				file.mayHaveDirectives = true
			}
		}
	}
	return file
}

func (f *goFile) name() string { return filepath.Base(f.path) }
func (f *goFile) isTest() bool { return isTest(f.path) }

func isTest(path string) bool { return strings.HasSuffix(path, "_test.go") }

// source returns the contents, which like those of readHead are never nil.
func (f *goFile) source() []byte {
	if f.unsaved != nil {
		return f.unsaved
	}
	if source, err := os.ReadFile(f.path); err == nil {
		return source
	}
	return []byte{}
}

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

// declarations returns the package-level names in as much of a Go file as parses.
func declarations(path string, source []byte) map[string]token.Position {
	positions := token.NewFileSet()
	file, _ := parser.ParseFile(positions, path, withoutTables(source), parser.SkipObjectResolution)
	names := map[string]token.Position{}
	for _, id := range gosyntax.Declared(file) {
		names[id.Name] = positions.Position(id.Pos())
	}
	return names
}

// importNames returns the names that a Go file's imports take, where the file alone shows them.
func importNames(path string, source []byte) map[string]token.Position {
	positions, names := token.NewFileSet(), map[string]token.Position{}
	file, _ := parser.ParseFile(positions, path, source, parser.ImportsOnly)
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
