package migrate

import (
	"go/ast"
	"go/build/constraint"
	"go/doc"
	"go/format"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/matchgen/matchgen/internal/cli/generate"
	"github.com/matchgen/matchgen/internal/gosyntax"
	"github.com/matchgen/matchgen/internal/platform"
)

// A folder is a directory of Go files, whichever builds and packages they belong to.
type folder struct {
	path   string
	module *module
	files  []*file // by name
	units  []*unit // those that type-check
}

// A file is a Go source of a folder.
type file struct {
	path      string
	raw       []byte // as on disk
	text      string // with LF line breaks and no byte-order mark; all offsets are into this
	isLink    bool
	positions *token.FileSet
	syntax    *ast.File
	root      inspector.Cursor
	parseErr  error
	examples  func() []*doc.Example

	unit  *unit // the first that holds the file, or nil
	fault error // why a build that holds the file does not type-check
}

const (
	byteOrderMark = "\ufeff"
	parseMode     = parser.ParseComments | parser.SkipObjectResolution
)

func readFolder(positions *token.FileSet, path string) (*folder, error) {
	entries, err := os.ReadDir(path)
	f := &folder{path: path}
	for _, entry := range entries {
		name := entry.Name()
		if entry.IsDir() || !strings.HasSuffix(name, ".go") || name[0] == '.' || name[0] == '_' {
			continue
		}
		raw, err := os.ReadFile(filepath.Join(path, name))
		if err != nil {
			return nil, err
		}
		source := parseFile(positions, filepath.Join(path, name), raw)
		source.isLink = entry.Type()&os.ModeSymlink != 0
		f.files = append(f.files, source)
	}
	return f, err
}

func (f *folder) file(path string) *file {
	if i := slices.IndexFunc(f.files, func(other *file) bool { return other.name() == filepath.Base(path) }); i >= 0 {
		return f.files[i]
	}
	return nil
}

// outputObstacle returns a file that matchgen did not write and that has the name of a source's output.
// The go command refuses two names that differ only in case.
func (f *folder) outputObstacle(source *file) *file {
	output := filepath.Base(generate.DefaultOutput(source.path))
	for _, other := range f.files {
		if strings.EqualFold(other.name(), output) && !generate.IsOutput(other.raw) {
			return other
		}
	}
	return nil
}

func parseFile(positions *token.FileSet, path string, raw []byte) *file {
	text := strings.ReplaceAll(strings.TrimPrefix(string(raw), byteOrderMark), "\r\n", "\n")
	f := &file{path: path, raw: raw, text: text, positions: positions}
	f.syntax, f.parseErr = parser.ParseFile(positions, path, text, parseMode)
	f.examples = sync.OnceValue(func() []*doc.Example { return doc.Examples(f.syntax) })
	f.root, _ = inspector.New([]*ast.File{f.syntax}).Root().FirstChild()
	return f
}

// restyled returns new text for the file in the style of the old: formatted if that was, and with
// its byte-order mark and its kind of line break.
func (f *file) restyled(text string) []byte {
	if old, err := format.Source([]byte(f.text)); err == nil && string(old) == f.text {
		if formatted, err := format.Source([]byte(text)); err == nil {
			text = string(formatted)
		}
	}
	if raw := string(f.raw); 2*strings.Count(raw, "\r\n") > strings.Count(raw, "\n") {
		text = strings.ReplaceAll(text, "\n", "\r\n")
	}
	if strings.HasPrefix(string(f.raw), byteOrderMark) {
		text = byteOrderMark + text
	}
	return []byte(text)
}

func (f *file) name() string               { return filepath.Base(f.path) }
func (f *file) isTest() bool               { return strings.HasSuffix(f.path, "_test.go") }
func (f *file) offset(pos token.Pos) int   { return int(pos - f.syntax.FileStart) }
func (f *file) source(n ast.Node) string   { return f.text[f.offset(n.Pos()):f.offset(n.End())] }
func (f *file) where(pos token.Pos) string { return shortPosition(f.positions.PositionFor(pos, false)) }

// info returns what is known of the file's types, which may be nothing.
func (f *file) info() *types.Info {
	if f.unit == nil {
		return new(types.Info)
	}
	return f.unit.info
}

// idents returns the place of every identifier with one of the names.
func (f *file) idents(named func(name string) bool) (found []inspector.Cursor) {
	for cursor := range f.root.Preorder((*ast.Ident)(nil)) {
		if named(cursor.Node().(*ast.Ident).Name) {
			found = append(found, cursor)
		}
	}
	return found
}

func importsOf(syntax *ast.File, path string) (specs []*ast.ImportSpec) {
	for _, spec := range syntax.Imports {
		if imported, _ := strconv.Unquote(spec.Path.Value); imported == path {
			specs = append(specs, spec)
		}
	}
	return specs
}

// hasOnlyPlusBuild reports whether a file's build constraint has the old form alone.
func hasOnlyPlusBuild(syntax *ast.File) bool {
	isPlusBuild := func(c *ast.Comment) bool { return c.Pos() < syntax.Package && constraint.IsPlusBuild(c.Text) }
	hasPlusBuild := func(g *ast.CommentGroup) bool { return slices.ContainsFunc(g.List, isPlusBuild) }
	return gosyntax.BuildLine(syntax) == nil && slices.ContainsFunc(syntax.Comments, hasPlusBuild)
}

// limits spells what keeps a file out of some builds, apart from being a test. It is "" if nothing does.
func limits(path string, syntax *ast.File) string {
	all := platform.Suffix(filepath.Base(path))
	if line := gosyntax.BuildLine(syntax); line != nil {
		all += " " + line.String()
	}
	if gosyntax.ImportsC(syntax) || hasOnlyPlusBuild(syntax) {
		all += " " + path
	}
	return all
}

func (f *file) limits() string { return limits(f.path, f.syntax) }
