package spec

import (
	"go/doc"
	"go/token"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/matchgen/matchgen/internal/suggest"
	"github.com/matchgen/matchgen/internal/textfile"
)

// Load reads and parses the spec at path.
func Load(path string) (*File, Diagnostics) { return Loader{}.Load(path) }

// Parse parses and checks a spec. It reads list and sample files relative to path.
//
// A path that ends in .go names Go source. Each //matchgen:literal or //matchgen:regexp directive in
// it gives a pattern block, whose entries the go command evaluates from the package on disk.
//
// The file is never nil. It holds the blocks that have no error, so that a caller can go on to find
// what else is wrong with them.
func Parse(path string, source []byte) (*File, Diagnostics) { return Loader{}.parse(path, source) }

func (l Loader) parse(path string, source []byte) (*File, Diagnostics) {
	p := newParser(path)
	p.file.Tags = l.Tags
	if len(source) > textfile.MaxSize {
		p.errorf(Pos{File: path}, "%v", textfile.ErrTooLarge)
	} else if strings.HasSuffix(path, ".go") {
		p.directives(l, source)
	} else if text := textfile.Decode(source); p.checkEncoding(path, text) {
		p.lexer = newLexer(text, Pos{path, 1, 1})
		p.declarations()
	}
	return p.result()
}

// A blockKind is a word that starts a block.
type blockKind struct {
	options []string // besides engine and budget
	// parse starts at the opening brace, and will call parser.body.
	parse func(p *parser, h Header, o options) Block
}

var blockKinds map[string]blockKind

// The table is filled here because its parsers consult it, to recover from errors.
func init() {
	blockKinds = map[string]blockKind{
		"pattern": {patternOptions, (*parser).pattern},
		"grammar": {grammarOptions, (*parser).grammar},
		"tree":    {treeOptions, (*parser).tree},
	}
}

// checkEncoding reports whether a decoded file is text, and if not where it goes wrong.
func (p *parser) checkEncoding(path, text string) bool {
	if utf8.ValidString(text) && !strings.Contains(text, "\x00") {
		return true
	}
	for i, r := range text {
		if r != 0 && (r != utf8.RuneError || strings.HasPrefix(text[i:], "\uFFFD")) {
			continue
		}
		if pos := (Pos{path, 1, 1}).after(text[:i]); r == 0 {
			p.errorf(pos, "NUL byte: the file is binary, or UTF-16 with no byte-order mark; save it as UTF-8")
		} else {
			p.errorf(pos, "byte 0x%02X is not UTF-8: the file seems to be in a legacy code page "+
				"such as Windows-1252; save it as UTF-8", text[i])
		}
		break
	}
	return false
}

func (p *parser) declarations() {
	sawBlock := false
	for p.skipLineEnds(); p.tok.kind != tokenEOF && !p.stopped; p.skipLineEnds() {
		if !p.at("import") {
			sawBlock = true
			p.block()
			continue
		}
		if sawBlock {
			p.errorf(p.tok.pos, "imports come before the first block")
		}
		if p.next(); !p.imports() {
			p.skipToBlock()
		}
	}
	if !sawBlock && p.errors == 0 {
		p.errorf(Pos{p.file.Path, 1, 1}, `the spec has no block; one looks like: pattern Name { "text" }`)
	}
}

func (p *parser) imports() bool {
	if !p.accept("(") {
		return p.importPath()
	}
	for p.skipLineEnds(); !p.accept(")"); p.skipLineEnds() {
		if !p.importPath() {
			return false
		}
	}
	return true
}

func (p *parser) importPath() bool {
	imp := Import{Pos: p.tok.pos}
	if p.tok.kind == tokenName {
		imp.Name = p.next().text
	}
	path, ok := p.expectKind(tokenString, "an import path in quotes")
	if !ok {
		return false
	}
	if imp.Path = path.value; imp.Path == "" || strings.ContainsFunc(imp.Path, func(r rune) bool {
		return !isNameRune(r) && !strings.ContainsRune("-./~+@", r)
	}) {
		p.errorf(path.pos, "invalid import path %s", quote(imp.Path))
	} else if token.IsKeyword(imp.Name) {
		p.errorf(imp.Pos, "%s is a Go keyword, and cannot name an import", imp.Name)
	} else {
		p.file.Imports = append(p.file.Imports, imp)
	}
	return true
}

// atBlock reports whether a block starts at the current token.
func (p *parser) atBlock() bool {
	if p.tok.kind != tokenName || blockKinds[p.tok.text].parse == nil {
		return false
	}
	ahead := p.lexer
	ahead.next()
	return ahead.next().kind == tokenName && (ahead.tok.text == "{" || ahead.tok.text == "(")
}

func (p *parser) skipToBlock() {
	for p.tok.kind != tokenEOF && !p.atBlock() {
		p.next()
	}
}

func (p *parser) block() {
	kind, ok := blockKinds[p.tok.text]
	if !ok {
		kinds := slices.Sorted(maps.Keys(blockKinds))
		p.unexpectedHint("a block ("+strings.Join(kinds, ", ")+")", suggest.Hint(p.tok.text, append(kinds, "import")))
		p.skipToBlock()
		return
	}
	errorsBefore, comment := p.errors, p.commentAbove()
	p.next()
	h, o, ok := p.header(kind.options)
	if !ok {
		for p.tok.kind != tokenEOF && !p.at("{") && !p.atBlock() {
			p.next()
		}
		if !p.at("{") {
			return
		}
	}
	h.Doc = comment
	if b := kind.parse(p, h, o); p.errors == errorsBefore && !p.stopped {
		p.file.Blocks = append(p.file.Blocks, b)
	}
}

// header parses a block's name and options.
func (p *parser) header(known []string) (h Header, o options, ok bool) {
	h.Pos = p.tok.pos
	o = options{p: p}
	name, ok := p.expectKind(tokenName, "the block's name")
	if !ok {
		return h, o, false
	}
	h.Name = name.text
	p.declare(h.Name, h.Pos)
	o, ok = p.options(append([]string{"engine", "budget"}, known...))
	if engine := o.text("engine"); engine != "auto" {
		h.Engine = engine
	}
	h.EnginePos = o.valuePos("engine")
	h.Budget = o.number("budget", 1, 0)
	return h, o, ok
}

// declare claims a package-level name for the generated code.
func (p *parser) declare(name string, pos Pos) {
	switch first, taken := p.declared[name]; {
	case token.IsKeyword(name):
		p.errorf(pos, "%s is a Go keyword; choose another name", name)
	case doc.IsPredeclared(name) || name == "_" || name == "init" || name == "main":
		p.errorf(pos, "%s has its own meaning in Go; choose another name", name)
	case strings.HasPrefix(name, "matchgen_"):
		p.errorf(pos, "names that start with matchgen_ are kept for generated code")
	case taken:
		p.errorf(pos, "the Go name %s is already declared at %s", name, first)
	default:
		p.declared[name] = pos
	}
}
